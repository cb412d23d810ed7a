#include <cmath>
#include <string>

#include "cli/run.hpp"
#include "cli/solved.hpp"
#include "support/catch.hpp"

TEST_CASE("rates give a geometric mean and a product") {
  const auto answer = solved("from,to,rate\na,b,0.5\nb,a,8\na,a,1.9\n", "--product");
  CHECK(std::abs(answer.at("value").get<double>() - 2) < 1e-15);
  CHECK(answer.at("product") == 4);
  CHECK(answer.at("exact").is_null());
  CHECK(solved("a b 0.5\nb a 8\na a 1.9\n", "--product --min").at("product") == 1.9);
  CHECK(solved("a b 2\n", "--product").at("product").is_null());
}

TEST_CASE("whether a loop gains is decided exactly") {
  const auto verdict = [](const std::string& back) {
    return sandbox().run("meancycle solve - --product", "a b 0.1\nb a " + back).out;
  };
  CHECK(holds(verdict("10"), "neither gains nor loses"));
  CHECK(holds(verdict("10.00000000000000000000000001"), "this loop gains"));
  CHECK(holds(verdict("9.99999999999999999999999999"), "this loop loses"));

  // The product passes far beyond a double on its way back to 1.
  std::string ring;
  for (int u = 0; u < 3000; ++u) {
    ring +=
        std::to_string(u) + ' ' + std::to_string((u + 1) % 3000) + (u < 1500 ? " 8\n" : " 0.125\n");
  }
  const auto answer = solved(ring, "--product");
  CHECK(answer.at("product") == 1);
  CHECK(answer.at("gains") == false);
}

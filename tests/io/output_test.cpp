#include <cstdint>
#include <limits>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "io/reading.hpp"
#include "meancycle/io/text.hpp"
#include "meancycle/io/write.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

namespace mc = meancycle;

TEST_CASE("written graphs read back unchanged") {
  using limits = std::numeric_limits<double>;
  const std::vector<mc::timed_edge<std::int64_t>> whole{{0, 1, INT64_MIN, 0}, {1, 0, 5, INT64_MAX}};
  const std::vector<mc::edge<double>> real{{0, 1, 0.1},
                                           {1, 0, limits::max()},
                                           {1, 1, limits::denorm_min()},
                                           {0, 0, -limits::infinity()}};
  const auto check = [](const auto& edges) {
    std::ostringstream dimacs;
    std::ostringstream csv;
    io::write_dimacs(dimacs, 3, edges, "two\nlines");
    io::write_csv(csv, edges);
    CHECK((parsed(dimacs.str()).edges == io::edge_list(edges)));
    CHECK(parsed(dimacs.str()).vertex_count == 3);
    CHECK((parsed(csv.str()).edges == io::edge_list(edges)));
  };
  check(whole);
  check(real);
}

TEST_CASE("a writer throws on a failed stream or an endpoint out of range") {
  const std::vector<mc::edge<int>> edges{{0, 1, 4}};
  std::ostringstream out;
  CHECK_THROWS_AS(io::write_dimacs(out, 1, edges), mc::invalid_edge);
  out.setstate(std::ios::badbit);
  CHECK_THROWS_AS(io::write_csv(out, edges), mc::error);
}

TEST_CASE("names stay text in each kind of output") {
  using namespace io;
  CHECK(terminal_text("a\x1B[31m\n\u009B\xFF") == "a\\u001b[31m\\n\\u009b\u00FF");
  CHECK(dot_string("\"a\\N\" &lt;\n") == R"("\"a\\N\" &amp;lt;\\n")");
  CHECK(dot_string(std::string(5000, 'x')).find("\" + \"") != std::string::npos);
}

TEST_CASE("any bytes give valid JSON") {
  using io::json_string, io::detail::to_utf8;
  random_source random(test_seed());
  const std::string common = "\"\\,; \t\n\r#\xC2\xA0\xE2\x80\xED\xF0\xF4\x90";
  for (int trial = 0; trial < 1000; ++trial) {
    std::string name;
    for (auto left = random.between(1, 6); left > 0; --left) {
      name += random.below(2) == 0 ? common[random.below(common.size())]
                                   : static_cast<char>(random.next());
    }
    CAPTURE(json_string(name));
    REQUIRE(nlohmann::json::parse(json_string(name)).get<std::string>() == to_utf8(name));
  }
}

#include <cstddef>
#include <string>

#include "io/reading.hpp"
#include "support/catch.hpp"

constexpr std::size_t longest_line = 1U << 20U;

TEST_CASE("a header's counts cost nothing") {
  const std::string dimacs = "p x 2000000000 2\na 7 2000000000 1\na 2000000000 7 2\n";
  CHECK(outcome(dimacs) == "7>2000000000 1, 2000000000>7 2");
  CHECK(parsed(dimacs).vertex_count == 2);
  CHECK(parsed("2000000000 1\n0 5 1\n").vertex_count == 2);
  CHECK(parsed("%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 0\n")
            .vertex_count == 0);
  CHECK(refused_on("p x 2 2000000000\na 1 2 3\n", "ends after 1") == "1");
}

TEST_CASE("counts past the limit are refused") {
  CHECK(refused_on("p x 2147483648 0\n", "limit of 2147483647") == "1");
  CHECK(refused_on("p x 1 99999999999999999999999\n", "limit of 2147483647") == "1");
  CHECK(refused_on("#\n2147483648 1\n0 1 1\n", "limit of 2147483647") == "2");
  CHECK(refused_on("%%MatrixMarket matrix array real general\n50000 50000\n", "limit") == "2");
}

TEST_CASE("a line may reach its limit but not pass it") {
  const std::string longest = std::string(longest_line - 4, 'x') + ",b,1\n";
  CHECK(parsed("from,to,weight\n" + longest).vertex_count == 2);
  CHECK(refused_on("from,to,weight\nx" + longest, "limit") == "2");
  CHECK(refused_on("1 2 3\n1 2 3" + std::string(longest_line, ' '), "limit") == "2");
  CHECK(refused_on("p x 1 0\nc " + std::string(2 * longest_line, 'x'), "limit") == "2");
  std::string open_quote = "a,b,1\n\"";
  while (open_quote.size() < longest_line + longest_line / 4)
    open_quote += std::string(99, 'x') + '\n';
  CHECK(refused_on(open_quote + "\",b,1\n", "never closed") == "2");
}

TEST_CASE("a number may reach its limit but not pass it") {
  const std::string longest = "0." + std::string(1998, '3');
  CHECK(outcome("a b " + longest) == "a>b ~0.3333333333333333");
  CHECK(refused_on("a b " + longest + '3', "limit") == "1");
}

TEST_CASE("the format is recognised after many comments") {
  std::string dimacs;
  std::string table;
  for (int k = 0; k < 5000; ++k) {
    dimacs += "c a remark of some length\n";
    table += "# from,to,weight\n";
  }
  CHECK(outcome(dimacs + "p x 1 1\na 1 1 5\n") == "1>1 5");
  CHECK(outcome(table + "to,from,weight\na,b,5\n") == "b>a 5");
}

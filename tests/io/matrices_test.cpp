#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "io/reading.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

namespace {

io::read_options told_matrix() { return {.format = io::file_format::matrix}; }

}  // namespace

TEST_CASE("a labelled matrix gives the same graph however it was saved") {
  const std::string text = GENERATE(
      as<std::string>{}, ",a,b,c\na,,1.5,2\nb,3,,\nc,,-4,0\n",
      "from\\to;a;b;c\r\na;;1,5;2\r\nb;3;;\r\nc;;-4;0\r\n;;;\r\n",
      "Travel times,,,,\n,,,,\n,,a,b,c\n,a,,1.5,2\n,b,3,,\n,c,,-4,0\n",
      "\"a\" \"b\" \"c\"\n\"a\" -Inf 1.5 2\n\"b\" 3 -Inf -Inf\n\"c\" -Inf -4 0\n",
      "3\na -%inf 1.5 2.\nb 3. -%inf -%inf\nc -%inf -4. 0.\n", "a,b,c\n,1.5,2\n3,,\n,-4,0\n",
      ",a,b,c,Total\na,,1.5,2,3.5\nb,3,,,3\nc,,-4,0,-4\nTotal,3,-2.5,2,2.5\n");
  CAPTURE(text);
  CHECK(outcome(text) == "a>b 15e-1, a>c 2, b>a 3, c>b -4, c>c 0");
}

TEST_CASE("a matrix's rows go by their labels") {
  CHECK(outcome(",a,b\nb,1,\na,,2\n") == "b>a 1, a>b 2");
  CHECK(outcome(",0,1\n0,,5\n1,6,\n") == "0>1 5, 1>0 6");
  CHECK(outcome(",101,205\n101,,5\n205,6,\n") == "101>205 5, 205>101 6");
  CHECK(outcome(",0.0,1.0\n0,,5\n1,6,\n") == "0>1 5, 1>0 6");
  CHECK(warned_on(",101,205\n101,,5\n205,6,\n", "corner") == "1");
  CHECK(refused_on(",a,b\na,1,2\nc,3,4\n", "not that of a column") == "3");
  CHECK(refused_on(",a,b\na,1,2\na,3,4\n", "comes twice") == "3");
  const std::string symmetric = ",7,9\n7,,4\n9,4,\n";
  CHECK(warned_on(symmetric, "corner", told_matrix()) == "1");
  CHECK(outcome("km" + symmetric, told_matrix()) == "7>9 4, 9>7 4");
}

TEST_CASE("a broken matrix is refused with its line") {
  CHECK(refused_on(",a,b,c\na,,1,2\nb,3\nc,5,6,\n", "2 fields") == "3");
  CHECK(refused_on(",a,b\na,1,2\nb,x,4\n", "'x' is not a number") == "3");
  CHECK(refused_on("1 2 3 4 5\n5 4 3 2 1\n", "square") == "1");
  CHECK(refused_on("1 x 3\n4 5 6\n7 8 9\n", "'x' is not a number", told_matrix()) == "1");
  CHECK(refused_on(",a,b\na,1,2\nb,3,4\nSource: survey,,\n", "delete it") == "4");
  CHECK(refused_on("[1 2;\n3]\n", "the first has 2") == "2");
  CHECK(refused_on(",a,b\na,1,inf\nb,3,4\n", "--absent inf", {.minimum = false}) == "2");
  CHECK(refused_on(",a,b\na,1,inf\nb,-inf,4\n", "--absent -inf") == "3");
  CHECK(refused_on(",a,b\na,NaN,1\nb,3,4\n", "--absent NaN") == "2");
  CHECK(outcome(",a,b\na,NaN,1\nb,3,4\n", {.absent = {"nan", "4.0"}}) == "a>b 1, b>a 3");
}

TEST_CASE("entries that may mean no edge get a warning") {
  CHECK(warned_on(",a,b\na,0,1\nb,3,0\n", "--absent 0") == "0");
  CHECK(warned_on(",a,b\na,9999,1\nb,3,9999\n", "--absent 9999") == "0");
  CHECK(warned_on(",a,b\na,-1,1\nb,3,-1\n", "--absent -1") == "0");
  CHECK(notes_on(",a,b\na,0,1\nb,3,0\n", {.absent = {"0"}}).empty());
  CHECK(notes_on(",a,b\na,0,1\nb,3,\n").empty());
}

TEST_CASE("what can be a list or a matrix stays a list, with a warning") {
  const std::string both = "1 2 9\n2 3 7\n3 1 8\n";
  CHECK(outcome(both) == "1>2 9, 2>3 7, 3>1 8");
  CHECK(warned_on(both, "--format matrix") == "1");
  CHECK(notes_on(both, {.format = io::file_format::plain}).empty());
  CHECK(outcome(both, told_matrix()) ==
        "1>1 1, 1>2 2, 1>3 9, 2>1 2, 2>2 3, 2>3 7, 3>1 3, 3>2 1, 3>3 8");
  CHECK(outcome("1.1 1.2 9\n1.2 2.1 7\n2.1 1.1 8\n") == "1.1>1.2 9, 1.2>2.1 7, 2.1>1.1 8");
  CHECK(outcome("1,2,9,,\n2,3,7,,\n3,4,8,,\n4,5,6,,\n5,1,5,,\n") ==
        "1>2 9, 2>3 7, 3>4 8, 4>5 6, 5>1 5");
  CHECK(outcome("1.1 1.2 9\n1.2 1.1 7\n1.2 2.1 8\n") == "1.1>1.2 9, 1.2>1.1 7, 1.2>2.1 8");
  CHECK(outcome("inf sup 1\nsup inf 2\n") == "inf>sup 1, sup>inf 2");
  for (const char* const list :
       {"1 2 4\n2 1 5\n", "1 2 4\n2 3 5\n", "3 3\n0 1 4\n1 2 5\n2 0 6\n",
        "from,to,weight\n1,2,9\n2,3,7\n3,1,8\n", "1 2 4 1\n2 3 5 1\n3 1 6 1\n"}) {
    CHECK(notes_on(list).empty());
  }
}

TEST_CASE("what makes no sense as a list is a matrix") {
  CHECK(outcome("-Inf 2 -Inf\n-Inf -Inf 3\n4 -Inf -Inf\n") == "1>2 2, 2>3 3, 3>1 4");
  CHECK(parsed("21.6 2 3\n4 5 6\n7 8 9\n").format == io::file_format::matrix);
  CHECK(warned_on("21.6 2 3\n4 5 6\n", "no square matrix") == "1");
  // A list with a fault is no matrix.
  CHECK(refused_on("1,2,5\n2,3,\n3,1,4\n", "weight is missing") == "2");
  CHECK(warned_on("1 2 5 1\n2 3 5 -1\n3 4 5 1\n4 1 5 1\n", "--format matrix") == "1");
}

TEST_CASE("no advice leads from a matrix to a silent list") {
  const std::string headed = "A,B,C\n25,29,9\n16,26,27\n10,12,30\n";
  CHECK(refused_on(headed, "--format matrix") == "1");
  CHECK(warned_on(headed, "--format matrix", {.columns = {"A", "B", "C"}}) == "2");
  CHECK(warned_on(headed, "--format matrix", {.skip = 1}) == "2");
}

TEST_CASE("random matrices are read entry for entry") {
  random_source random(test_seed());
  for (int round = 0; round < 150; ++round) {
    const std::size_t order = 2 + random.below(7);
    const char delimiter = ",;\t "[random.below(4)];
    const bool labelled = random.below(2) == 0;
    const auto name = [&](std::size_t k) { return (labelled ? "v" : "") + std::to_string(k + 1); };
    std::string text;
    std::string expected;
    for (std::size_t j = 0; labelled && j < order; ++j) text += delimiter + name(j);
    for (std::size_t i = 0; i < order; ++i) {
      text += labelled ? '\n' + name(i) : "\n";
      for (std::size_t j = 0; j < order; ++j) {
        if (labelled || j != 0) text += delimiter;
        if (j != (i + 1) % order && random.below(3) == 0) {
          text += delimiter == ' ' ? "-inf" : "";
          continue;
        }
        const std::string weight = std::to_string(static_cast<int>(random.below(900)) - 300);
        text += weight;
        expected += (expected.empty() ? "" : ", ") + name(i) + '>' + name(j) + ' ' + weight;
      }
    }
    CAPTURE(text);
    CHECK(outcome(text, told_matrix()) == expected);
    if (outcome(text) != expected) {
      CHECK(order <= 5);
      const bool is_refused = outcome(text).starts_with("f:");
      CHECK((is_refused ? outcome(text) : notes_on(text)).find("--format matrix") !=
            std::string::npos);
    }
  }
}

TEST_CASE("rates are read as their logarithms, and are hinted at") {
  const std::string rates = "from,to,rate\na,b,1\nb,a,0.50\n";
  const auto file = parsed(rates, {.product = true});
  const auto& edges = std::get<std::vector<meancycle::edge<double>>>(file.edges);
  CHECK(edges[0].weight == 0);
  CHECK((edges[1].weight > -0.6931471805600 && edges[1].weight < -0.6931471805599));
  CHECK(file.factors[1] == "5e-1");
  CHECK(refused_on(rates, "--product") == "1");
  CHECK(refused_on("base,quote,rate\na,b,1\n", "--product") == "1");
  CHECK(warned_on(rates, "--product", {.columns = {"from", "to", "rate"}}) == "2");
  CHECK(warned_on(",a,b\na,1,0.8\nb,1.2,1\n", "--product") == "0");
  CHECK(refused_on("a b 2\nb a 0\n", "above zero", {.product = true}) == "2");
  CHECK(refused_on(",a,b\na,0,2\nb,3,1\n", "--absent 0", {.product = true}) == "2");
}

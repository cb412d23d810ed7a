/// Models as users hold them: what the flags say, and what gets a warning without them.
#include <cmath>
#include <cstdint>
#include <sstream>
#include <string>
#include <variant>
#include <vector>

#include "io/reading.hpp"
#include "meancycle/io/columns.hpp"
#include "meancycle/io/drawing.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/rates.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

namespace {

using exact = meancycle::fraction<>;

/// Each edge as "a>b FACTOR". Its weight must be the factor's logarithm.
std::string factors_in(const std::string& text, io::read_options options = {}) {
  options.product = true;
  const io::graph_file file = parsed(text, options);
  const auto& edges = std::get<std::vector<meancycle::edge<double>>>(file.edges);
  std::string out;
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const exact factor = io::factor_of(file, k);
    CHECK(std::abs(edges[k].weight - std::log(static_cast<double>(factor))) < 1e-14);
    out += (k == 0 ? "" : ", ") + file.names[edges[k].from] + '>' + file.names[edges[k].to] + ' ' +
           io::decimal_text(factor);
  }
  return out;
}

}  // namespace

TEST_CASE("numbers may be fractions, hexadecimal floats, or as Python prints them") {
  for (const std::string text :
       {"-1/4", "-1//4", "-0.5/2", "-0x1p-2", "-0X0.4P+0", "np.float64(-0.25)", "-np.float32(0.25)",
        "Fraction(-1, 4)", "Decimal('-0.25')"}) {
    CHECK(io::parse_fraction(text) == exact(-1, 4));
    CHECK(outcome("a b {'weight': " + text + "}\n") == "a>b -25e-2");
  }
  CHECK(io::parse_fraction("0x1.999999999999ap-4") == meancycle::to_fraction(0.1));
  CHECK(outcome("a b 0x1.999999999999ap-4\nb a -np.inf\n") == "a>b ~0.1, b>a ~-inf");
  for (const char* const text :
       {"1/0", "1/2/2024", "/4", "1/", "0x10", "0x1p99999", "0xp1", "sqrt(2)", "inf/2", "inf"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(io::parse_fraction(text), meancycle::error);
  }
  CHECK(refused_on("a;b;1/3\nb;a;1.000/3\n", "thousands") == "2");
  CHECK(outcome("p sp 2 2\na 1 2 1/3 1/2\na 2 1 5 1\n") == "1>2 1/3 /5e-1, 2>1 5 /1");
}

TEST_CASE("a column of fractions and decimals is exact, or else holds the nearest doubles") {
  random_source random(test_seed());
  int exact_files = 0;
  for (int round = 0; round < 120; ++round) {
    std::string text = "from,to,weight\n";
    std::vector<exact> values;
    for (int k = 0; k < 8; ++k) {
      const std::int64_t above = random.between(-9999, 9999);
      const bool is_decimal = random.below(3) == 0;
      const std::int64_t below = is_decimal ? 100 : random.between(1, round % 2 == 0 ? 12 : 99'999);
      text += "0,1," + std::to_string(above) + (is_decimal ? "e-2" : '/' + std::to_string(below));
      text += '\n';
      values.emplace_back(above, below);
    }
    CAPTURE(text);
    const io::graph_file file = parsed(text);
    const exact unit = io::file_units(file, meancycle::objective::max_mean).weight;
    exact_files += file.is_exact() ? 1 : 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (file.is_exact()) {
        REQUIRE(std::get<0>(file.edges)[k].weight * unit == values[k]);
      } else {
        REQUIRE(std::get<2>(file.edges)[k].weight == static_cast<double>(values[k]));
      }
    }
  }
  CHECK((exact_files >= 60 && exact_files < 120));
}

TEST_CASE("flags name any column, and unused numbers get a warning that names the flag") {
  const std::string table = "a,b,km,weight,id\nu,v,5,1,0\nv,u,6,-2,1\n";
  CHECK(outcome(table, {.ends = {"b", "A"}, .weight = "km", .time = "weight"}) ==
        "v>u 5 /1, u>v 6 /-2");
  CHECK(notes_on(table, {.ends = {"a", "b"}}) ==
        "f: 'km' has numbers that are not used: choose with --weight NAME, --time NAME or "
        "--columns\n");
  CHECK(notes_on(table, {.ends = {"a", "b"}, .weight = "weight"}).empty());
  CHECK(refused_on(table, "--time NAME", {.ends = {"a", "b"}, .ratio = true}) == "2");
  CHECK(refused_on(table, "'hours', which --time", {.ends = {"a", "b"}, .time = "hours"}) == "1");
  CHECK(outcome(table, {.columns = {"1", "2", "3"}, .time = "weight"}) == "u>v 5 /1, v>u 6 /-2");
  CHECK(warned_on("from,to,weight,toll\nu,v,1,\nv,u,2,n/a\nu,u,2,4\n", "'toll'") == "0");
  CHECK(outcome("from,to,w,W\nu,v,1,2\n", {.weight = "W"}) == "u>v 2");
  CHECK(warned_on("p sp 1 1\na 1 1 4 1 7\n", "after the time") == "2");
  CHECK(refused_on("u v 1 2\n", "no header", {.time = "t"}) == "1");
  CHECK(refused_on("p sp 1 1\na 1 1 4\n", "with names", {.time = "t"}) == "1");
  CHECK(refused_on("u v 1\n", "DOT, GraphML", {.vertex_weight = "d"}) == "1");

  const std::string lists = "u v {'weight': 3, 'regs': np.int64(2)}\n";
  CHECK(warned_on(lists, "'regs'") == "0");
  CHECK(outcome(lists, {.time = "regs"}) == "u>v 3 /2");
  CHECK(refused_on(lists, "'reg', which --time", {.time = "reg"}) == "1");
}

TEST_CASE("the rules for columns serve data that is in no file") {
  const io::column_choice frame = io::choose_columns({"Tokens", "dst", "src", "Cost (EUR)"});
  CHECK((frame.from == 2 && frame.to == 1 && frame.weight == 3 && frame.time == 0U && !frame.ask));
  const io::column_choice market = io::choose_columns({"Ask", "Bid", "Symbol"}, {.product = true});
  CHECK((market.from == 2 && market.to == 2 && market.weight == 1 && market.ask == 0U));
  CHECK_THROWS_AS(io::choose_columns({"from", "to", "cost", "reward"}), meancycle::error);
  CHECK_THROWS_AS(io::choose_columns({"from", "to", "km"}), meancycle::error);
  CHECK(io::notes_on_unused({"id"}, {"x", "y"}).empty());
  CHECK(io::notes_on_unused({"km"}, {"delay"}).size() == 2);
  CHECK(io::notes_on_matrix(std::vector<double>{0, 3, 4, 0}, 2).at(0).ends_with("--absent 0"));
  CHECK(io::notes_on_matrix(std::vector<double>{1, 3, 4, 2}, 2).empty());
}

TEST_CASE("weights on vertices are added exactly to the edges that leave them") {
  const std::string nodes = "@nodes\nlabel delay name\n0 0.1 gate\n1 1/3 latch\n";
  const std::string model = nodes + "@edges\n\t\tcost regs\n0 1 0.2 1\n";
  CHECK(outcome(model, {.time = "regs", .vertex_weight = "delay", .names = "name"}) ==
        "gate>latch 3e-1 /1, latch>gate 8/15 /1");
  const std::string bare = nodes + "@arcs\n\t\t-\n0 1\n";
  CHECK(outcome(bare, {.vertex_weight = "delay"}) == "0>1 1e-1");
  CHECK(outcome(bare, {.vertex_weight = "delay", .transpose = true}) == "1>0 1/3");
  CHECK(refused_on(bare, "--vertex-weight") == "7");
  CHECK(warned_on(model, "--vertex-weight") == "0");
  CHECK(warned_on(model, "--names name") == "0");
  CHECK(refused_on(model, "no vertex has the attribute 'dleay'", {.vertex_weight = "dleay"}) ==
        "3");
  CHECK(refused_on(model, "'gate' is not a number", {.vertex_weight = "name"}) == "3");
  CHECK(outcome("@nodes\nlabel d\n0 9223372036854775807\n@arcs\n\t\tcost\n0 0 1\n",
                {.vertex_weight = "d"}) == "0>0 ~9223372036854775808");
}

TEST_CASE("a market has two edges a row, and fees come off each rate exactly") {
  const std::string both = "A>B 2, B>A 0.4";
  CHECK(factors_in("base,quote,bid,ask\nA,B,2,2.5\n") == both);
  CHECK(factors_in("Ask;Pair;Bid\n2,5;A-B;2\n") == both);
  CHECK(factors_in("time,symbol,bid,ask\n09:30,A/B,2,2.5\n") == both);
  CHECK(factors_in("from to bid ask\nA B 2 2.5\n") == both);
  CHECK(factors_in("symbol,bid,ask\nA/B,2,3\n", {.fee = "10%"}) == "A>B 1.8, B>A 0.3");
  CHECK(factors_in("symbol,bid,ask\nA/B,,4\nB/C,3,0\n", {.absent = {"0"}}) == "B>A 0.25, B>C 3");
  CHECK(warned_on("symbol,bid,ask\nA/B,,4\nTotal,0,4\n", "no edge", {.product = true}) == "2");
  CHECK(factors_in(",A,B\nA,,2\nB,1/3,\n", {.fee = "0.25"}) == "A>B 1.5, B>A 0.25");
  const std::string fees = "from,to,rate,Taker\nA,B,2,0.5\nB,A,1,-1%\n";
  CHECK(factors_in(fees, {.fee = "taker"}) == "A>B 1, B>A 1.01");
  CHECK(warned_on(fees, "--fee", {.columns = {"from", "to", "rate"}, .product = true}) == "0");
  CHECK(warned_on("from,to,rate,fee_pct\nA,B,2,0.1\n", "shares of 1",
                  {.product = true, .fee = "fee_pct"}) == "2");
  CHECK(refused_on(fees, "below 1", {.product = true, .fee = "1"}) == "2");
  CHECK(outcome(fees, {.fee = "0.1"}).ends_with("add --product"));
  CHECK(refused_on("symbol,bid,ask\nA/B,2,3\n", "--product") == "1");
  CHECK(refused_on("symbol,bid,ask\nEURUSD,2,3\n", "BTC/USD", {.product = true}) == "2");
  CHECK(refused_on("from,to,rate\nA,B,0\n", "--absent 0", {.product = true}) == "2");
}

TEST_CASE("a product stands to 1 exactly as that of its fractions does") {
  random_source random(test_seed());
  for (int round = 0; round < 12; ++round) {
    std::vector<exact> factors;
    for (int k = 0; k < 20; ++k) {
      factors.emplace_back(random.between(1, 1 << 30), random.between(1, 1 << 30));
    }
    for (std::size_t k = 0; k < 20; ++k) factors.push_back(1 / factors[k]);
    const int side = round % 3 - 1;
    factors.push_back(1 + exact(side, meancycle::big_int(1) << 600));
    const io::cycle_product product = io::product_of(factors);
    CHECK(product.value == 1);
    CHECK((product.against_one == (side <=> 0)));
  }
}

TEST_CASE("the flags --absent and --transpose work on every kind of list") {
  const io::read_options absent{.absent = {"0", "NaN"}};
  CHECK(outcome("a b nan\nb a 0.0\nb b 2\n", absent) == "b>b 2");
  CHECK(outcome("2 2\n0 1 5\n1 0 0\n", absent) == "0>1 5");
  CHECK(warned_on("1 2 5\n2 3 0\n3 4 2\n", "read as a matrix", absent) == "1");
  CHECK(outcome("p sp 2 3\na 1 2 5\na 2 1 0\na 2 2 NaN\n", absent) == "1>2 5");
  CHECK(outcome("% sym\n1 2 0\n2 3 4\n", absent) == "2>3 4, 3>2 4");
  CHECK(outcome("TimedEventGraph 2 2\n0 1: 0 1\n1 0: 3 1\n", absent) == "1>0 3 /1");
  CHECK(outcome("@arcs\n\t\tcost\na b 0\nb a 3\n", absent) == "b>a 3");
  CHECK(refused_on("from,to,weight\na,b,NaN\n", "--absent NaN") == "2");
  CHECK(outcome("p sp 2 1\na 1 2 5\n", {.transpose = true}) == "2>1 5");
  CHECK(outcome(",a,b\na,,1\nb,2,\n", {.transpose = true}) == "b>a 1, a>b 2");
}

TEST_CASE("a matrix's corner is checked against the way that it is read") {
  const std::string rest = ",a,b\na,,1\nb,2,\n";
  for (const std::string corner : {"to\\from", "Target / Source", "to"}) {
    CHECK(warned_on(corner + rest, "use --transpose") == "1");
    CHECK(notes_on(corner + rest, {.transpose = true}).empty());
  }
  CHECK(warned_on("from\\to" + rest, "--transpose", {.transpose = true}) == "1");
  CHECK(outcome(",B,A\na,1,\nb,,2\n") == "a>b 1, b>a 2");
}

TEST_CASE("a sparse labelled matrix may have its columns in any order and letter case") {
  random_source random(test_seed());
  for (int round = 0; round < 200; ++round) {
    const std::size_t order = 2 + random.below(6);
    std::vector<std::size_t> columns;
    for (std::size_t j = 0; j < order; ++j) {
      columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(random.below(j + 1)), j);
    }
    const char delimiter = ",;\t"[random.below(3)];
    const std::string top = random.below(2) == 0 ? "stop" : "STOP";
    std::string text = random.below(2) == 0 ? "" : "km";
    std::string expected;
    for (const std::size_t j : columns) text += delimiter + top + std::to_string(j);
    for (std::size_t i = 0; i < order; ++i) {
      text += "\nstop" + std::to_string(i);
      for (const std::size_t j : columns) {
        text += delimiter;
        if (random.below(3) != 0 && (i != 1 || j != 0)) continue;
        const std::string weight = std::to_string(random.between(1, 99));
        text += weight;
        expected += std::string(expected.empty() ? "" : ", ") + "stop" + std::to_string(i) +
                    ">stop" + std::to_string(j) + ' ' + weight;
      }
    }
    CAPTURE(text);
    CHECK(outcome(text) == expected);
  }
}

TEST_CASE("a matrix may be in brackets, as programs print it") {
  for (const char* const text :
       {"[[1, -inf], [0.5, 4]]", "[[ 1.  -inf]\n [ 0.5\n   4. ]]\n", "A = [1 -Inf; 0.5 4];\n",
        "# note\nnp.array([[1, -np.inf],\n [Fraction(1, 2), 4]], dtype=object)\n",
        "{{1, -inf}, {1/2, 4}}", "[\n  [\n    1,\n    -Infinity\n  ],\n  [0.5, 4]\n]",
        "[1 -%inf\n 0.5 4]", "[1, -inf]\n[0.5, 4]\n"}) {
    CHECK(outcome(text) == "1>1 1, 2>1 5e-1, 2>2 4");
  }
  CHECK(refused_on("[[1, 2],\n [3, ...]]", "not printed") == "2");
  CHECK(refused_on("[1 2; 3 4]'", "--transpose") == "1");
  CHECK(refused_on("[[1, 2], [3, 4]", "never closed") == "1");
  CHECK(refused_on("[[0, 1, 5], [1, 0, 7]]", "each row is an edge") == "1");
  CHECK(warned_on("[[0, 1, 5], [1, 2, 7], [2, 0, 1]]", "each row is an edge") == "1");
  CHECK(outcome("[1,2] [2,1] 5\n") == "[1,2]>[2,1] 5");
}

TEST_CASE("undirected rows go both ways") {
  const std::string table = "Source,Target,Type,Weight\na,b,Undirected,1\nb,c,Directed,2\n";
  CHECK(outcome(table) == "a>b 1, b>a 1, b>c 2");
  CHECK(parsed(table).description.ends_with("some edges go both ways"));
  CHECK(outcome("from,to,weight,directed\na,b,1,False\n") == "a>b 1, b>a 1");
  CHECK(warned_on("@arcs\n\t\tcost type\na b 1 undirected\n", "both ways") == "3");
}

TEST_CASE("ditto marks and repeated entries get a warning") {
  CHECK(warned_on("from,to,weight,note\na,b,1,x\nb,c,2,\"\nc,a,3,\"\n", "ditto") == "3");
  CHECK(warned_on("from,to,weight\na,b,1\n\",c,2\n\",d,3\n", "ditto") == "3");
  CHECK(warned_on("a,b,1\n'',c,2\n", "ditto") == "2");
  CHECK(refused_on("from,to,weight\na,b,1\n\",c,2\n", "ditto") == "3");
  CHECK(notes_on("from,to,weight,note\na,b,1,\"one,\ntwo\"\n").empty());
  const std::string banner = "%%MatrixMarket matrix coordinate real ";
  CHECK(warned_on(banner + "general\n2 2 3\n2 1 5\n1 2 4\n2 1 6\n", "repeated") == "5");
  CHECK(warned_on(banner + "symmetric\n2 2 2\n2 1 5\n1 2 5\n", "repeated") == "4");
  CHECK(notes_on(banner + "general\n2 2 3\n2 1 5\n1 2 4\n1 1 6\n").empty());
}

TEST_CASE("code fences and a Markdown table's rule are passed over") {
  for (const std::string text :
       {"from,to,weight\n1,2,5\n2,1,6\n", "1 2 5\n2 1 6\n", "p sp 2 2\na 1 2 5\na 2 1 6\n",
        ",1,2\n1,,5\n2,6,\n", "[[-inf, 5], [6, -inf]]\n",
        "| from | to | weight |\n|---|---|--:|\n| 1 | 2 | 5 |\n| 2 | 1 | 6 |\n"}) {
    CHECK(outcome("```text\n" + text + "```") == "1>2 5, 2>1 6");
    CHECK(outcome("~~~\r\n" + text + "~~~\r\n") == "1>2 5, 2>1 6");
  }
  CHECK(outcome("```a b 1\n") == "```a>b 1");
}

TEST_CASE("a read can be cancelled") {
  CHECK(outcome("a b 1\n", {.on_progress = [] { return false; }}).ends_with("cancelled"));
}

TEST_CASE("a large drawing keeps its marked part") {
  io::drawing picture{.vertex_count = 5000, .marked_vertices = {4000}, .marked_edges = {3999}};
  for (meancycle::vertex_id v = 0; v + 1 < 5000; ++v) picture.edges.emplace_back(v, v + 1);
  std::ostringstream out;
  io::write_dot(out, picture);
  CHECK(out.str().find("3999 -> 4000 [label=\"\", color=red") != std::string::npos);
  CHECK(out.str().find("showing 3 of 5000 vertices") != std::string::npos);
  picture.bold_edges = {5000};
  CHECK_THROWS_AS(io::write_dot(out, picture), meancycle::error);
}

#include <cstdint>
#include <string>
#include <vector>

#include "io/reading.hpp"
#include "support/catch.hpp"

TEST_CASE("DIMACS is read with and without times") {
  CHECK(outcome("c note\np sp 2 2\na 1 2 4\na 2 1 -5\n") == "1>2 4, 2>1 -5");
  CHECK(outcome("p x 2 2\n\na\t1\t2\t4\t0\nc note\n a 2 1  5 3 text 7") == "1>2 4 /0, 2>1 5 /3");
  CHECK(outcome("p x 2 2\na 1 2 4 1\na 2 1 5 6p other 1 1") == "1>2 4 /1, 2>1 5 /6");
  CHECK(outcome("p x 2 2\na 1 2 4 # note\na 02 1 0.5\n") == "1>2 4, 2>1 5e-1");
  CHECK(parsed("p x 5 0\n").vertex_count == 5);
  CHECK(parsed("p x 0 0\n").format == io::file_format::dimacs);
}

TEST_CASE("broken DIMACS is refused with its line") {
  CHECK(refused_on("c\np x 2 3\na 1 2 4\na 2 1 5\n", "promises 3 edges") == "2");
  CHECK(refused_on("p x 2 2\na 1 2 4\na 2 1 5\na 1 1 1\n", "one more") == "4");
  CHECK(refused_on("p x 2 2\na 1 2 4\na 2 1\n", "weight is missing") == "3");
  CHECK(refused_on("p x 2 2\na 1 2 4\na 2 3 1\n", "1 to 2") == "3");
  CHECK(refused_on("p x 2 2\na 1 2 4\na 0 1 1\n", "1 to 2") == "3");
  CHECK(refused_on("p x 2 1\na 1 x 4 1\n", "whole number") == "2");
  CHECK(refused_on("p x 2 1\na 1 2 nan\n", "not a number") == "2");
  CHECK(refused_on("p x 2 1\na 1 2 4x\n", "not a number") == "2");
  CHECK(refused_on("p x 2 1\na 1 2 4 1,5\n", "not a number") == "2");
  CHECK(refused_on("p x 2 1\na 1 2 4 0x10\n", "not a number") == "2");
  CHECK(refused_on("p x 2 2\na 1 2 4 1\na 1 2 4 inf\n", "infinite") == "3");
  CHECK(refused_on("p x 2 2\na 1 2 4 1\na 2 1 4\n", "time is missing") == "3");
  CHECK(refused_on("p x 2 2\na 1 2 4\na 2 1 4 1\n", "has none") == "3");
  CHECK(refused_on("p x 2 1\nz 1 2 4\n", "starts with c, p or a") == "2");
  CHECK(refused_on("p x 2 1\np x 2 1\n", "second") == "2");
  CHECK(refused_on("p x -2 0\n", "whole number") == "1");
  CHECK(refused_on("p x 2\na 1 2 4\n", "VERTICES EDGES") == "1");
  CHECK(refused_on("a 1 2 4\na 2 1 5\n", "--format plain") == "1");
  CHECK(refused_on("p min 2 1\na 1 2 0 9 4\n", "flow") == "2");
}

TEST_CASE("vertices called a, c and p do not make a list DIMACS") {
  CHECK(outcome("c a 1\na p 2\np c 3\n") == "c>a 1, a>p 2, p>c 3");
  CHECK(outcome("p q 3 1\nq p 4 1\n") == "p>q 3 /1, q>p 4 /1");
  CHECK(outcome("p a 3 3\nn p 3 1\n") == "p>a 3 /3, n>p 3 /1");
  CHECK(outcome("p a 1 2\nt p 3 1\na t 5 1\n") == "p>a 1 /2, t>p 3 /1, a>t 5 /1");
  CHECK(outcome("c c 7\n") == "c>c 7");
  CHECK(outcome("a 1 2 4\n", {.format = io::file_format::plain}) == "a>1 2 /4");
}

TEST_CASE("Matrix Market is read in each layout") {
  const std::string banner = "%%MatrixMarket matrix ";
  CHECK(outcome(banner + "coordinate real general\n%\n2 2 2\n1 2 1.5\n2 1 -2e1\n") ==
        "1>2 15e-1, 2>1 -20");
  CHECK(outcome(banner + "coordinate integer symmetric\n2 2 2\n2 1 7\n2 2 3\n") ==
        "2>1 7, 1>2 7, 2>2 3");
  CHECK(outcome(banner + "Coordinate Pattern General\n3 3 1\n3 1\n") == "3>1 1");
  CHECK(outcome(banner + "array integer general\n2 2\n1\n2\n3\n0\n") ==
        "1>1 1, 2>1 2, 1>2 3, 2>2 0");
  CHECK(outcome(banner + "array real symmetric\n2 2\n1\n-inf\n3\n") ==
        "1>1 ~1, 2>1 ~-inf, 1>2 ~-inf, 2>2 ~3");
  const auto file = parsed(banner + "coordinate pattern symmetric\n3 3 2\n2 1\n\n3 1\n");
  CHECK(std::vector{file.lines[0], file.lines[1], file.lines[2], file.lines[3]} ==
        std::vector<std::uint64_t>{3, 3, 5, 5});
}

TEST_CASE("broken Matrix Market is refused with its line") {
  const std::string real = "%%MatrixMarket matrix coordinate real general\n";
  CHECK(refused_on(real + "2 3 1\n1 2 1\n", "not square") == "2");
  CHECK(refused_on(real + "2 2 2\n1 2 1\n", "promises 2 entries") == "2");
  CHECK(refused_on(real + "2 2 2\n1 2 1\n2 1 1\n1 1 1\n", "one more") == "5");
  CHECK(refused_on(real + "2 2 1\n1 2\n", "weight is missing") == "3");
  CHECK(refused_on(real + "2 2 2\n1 2 1\n1 2 1 5\n", "nothing more") == "4");
  CHECK(refused_on(real + "2 2 1\n3 1 1\n", "1 to 2") == "3");
  CHECK(refused_on("%%MatrixMarket matrix coordinate complex general\n", "'complex'") == "1");
  CHECK(refused_on("%%MatrixMarket matrix array real lower\n", "'lower'") == "1");
  CHECK(refused_on("%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n", "promises 4") ==
        "2");
  // Under a damaged banner, the sizes must not pass for an edge.
  CHECK(refused_on("%%MatrixMarket\xC2\xA0matrix coordinate real general\n2 2 1\n1 2 3\n",
                   "first line") == "1");
  CHECK(refused_on("%% MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3\n",
                   "first line") == "2");
}

TEST_CASE("plain lists are read with and without their counts") {
  CHECK(outcome("0 1 4\n1 0 5\n") == "0>1 4, 1>0 5");
  CHECK(outcome("% note\n  7\t9 4 1 \n9  7\t5\t2 # note\n") == "7>9 4 /1, 9>7 5 /2");
  CHECK(outcome(" 1  2    4\n10  2  -40  \n 2 10    0\n") == "1>2 4, 10>2 -40, 2>10 0");
  CHECK(outcome("2 2\n1 2 4\n2 1 5\n") == "1>2 4, 2>1 5");
  CHECK(outcome("2 2\nx y 4 1\ny x 5 1\n") == "x>y 4 /1, y>x 5 /1");
  CHECK(outcome("to from weight\nx y 4\n") == "y>x 4");
  CHECK(outcome("# from to weight [time]\nx y 4 2\n") == "x>y 4 /2");
  CHECK(outcome("\"x y\" z 4\n") == "x y>z 4");
  CHECK(outcome("source target 4\ntarget source 5\n") == "source>target 4, target>source 5");
  CHECK(outcome("1 2 3,5 1,5\n") == "1>2 35e-1 /15e-1");
  CHECK(outcome("x y {'weight': 3, 'note': 'a b', 'time': 2}\n") == "x>y 3 /2");
  CHECK(parsed("9 1\n0 1 4\n").vertex_count == 9);
  CHECK(parsed("9 1\n9 1 4\n").vertex_count == 9);
  CHECK(parsed("10 30 4\n30 20 4\n").vertex_count == 3);
}

TEST_CASE("broken plain lists are refused with their line") {
  CHECK(refused_on("0 1 4\n1 0\n", "weight is missing") == "2");
  CHECK(refused_on("0 1\n1 2\n2 0\n", "weight is missing") == "2");
  CHECK(refused_on("0 1 4 1\n1 0 5\n", "time is missing") == "2");
  CHECK(refused_on("0 1 4\n1 0 5 1\n", "4 fields") == "2");
  CHECK(refused_on("0 1 four\n", "a number for the weight") == "1");
  CHECK(refused_on("2 3\n0 1 4\n1 0 5\n", "promises 3") == "1");
  CHECK(refused_on("2 1\n0 1 4\n1 0 5\n", "one more") == "3");
  CHECK(refused_on("2 2\n0 1 4\n1 2 5\n", "past the 2") == "3");
  CHECK(refused_on("2 2\nx y 4\ny z 5\n", "past the 2") == "3");
  CHECK(refused_on("1 2 3 4 5\n", "--columns") == "1");
  CHECK(refused_on("x y {}\n", "weight is missing") == "1");
  CHECK(refused_on("", "empty") == "1");
  CHECK(refused_on("# note\n", "only comments") == "1");
  CHECK(refused_on("PK\3\4", "workbook") == "1");
}

TEST_CASE("names are as the file spells them") {
  CHECK(outcome("1 2 1\n2 1 1\n1 01 1\n-1 x 1\n") == "1>2 1, 2>1 1, 1>01 1, -1>x 1");
  CHECK(outcome("4294967295 0 1\n0 70000000 1\n") == "4294967295>0 1, 0>70000000 1");
  CHECK(outcome("0 1 1\n4294967296 0 1\n") == "0>1 1, 4294967296>0 1");
  CHECK(parsed("1 2.0 1\n2 1.0 1\n").notes.size() == 1);
  CHECK(parsed("1.0 2.0 1\n").notes.empty());
}

TEST_CASE("an edge's fault is given its line") {
  const auto file = parsed("from,to,weight\n\na,\"b\nc\",1\n# note\nb,a,2\nb,b,3\n");
  CHECK(file.lines[0] == 3);
  CHECK(file.locate(meancycle::invalid_edge(2, "bad")).what() == std::string("f:7: edge 2: bad"));
}

TEST_CASE("DIMACS and Matrix Market are read as their generators write them") {
  CHECK(outcome("t rd_2\np sp 2 1\nn 1\na 1 2 4\n") == "1>2 4");
  const std::string banner = "%%MatrixMarket matrix ";
  CHECK(outcome(banner + "coordinate real skew-symmetric\n2 2 1\n2 1 1.5D+01\n") ==
        "2>1 15, 1>2 -15");
  CHECK(outcome(banner + "array integer skew-symmetric\n2 2\n7\n") ==
        "2>1 7, 1>2 -7, 1>1 0, 2>2 0");
  CHECK(outcome(banner + "coordinate unsigned-integer general\n2 2 1\n2 1 3\n") == "2>1 3");
  CHECK(refused_on(banner + "coordinate real skew-symmetric\n2 2 1\n1 1 3\n", "diagonal") == "3");
}

TEST_CASE("KONECT's first line says which way edges go") {
  CHECK(outcome("% sym posweighted\n% 2 2 2\n1 2 5\n2 2 3\n") == "1>2 5, 2>1 5, 2>2 3");
  CHECK(outcome("% asym unweighted\n1 2\n2 3\n") == "1>2 1, 2>3 1");
  CHECK(outcome("% bip unweighted\n1 1\n") == "left 1>right 1 1, right 1>left 1 1");
  CHECK(warned_on("% sym posweighted\n1 2 5 1300000000\n", "dates") == "2");
  CHECK(refused_on("% sym posweighted\n1 2 5\n2 3\n", "as many fields") == "3");
}

TEST_CASE("LGF is read by the names of its maps") {
  const std::string nodes = "@nodes\nlabel coords\n\"a \\\"b\" (1,2)\nc (3,4)\n";
  const std::string arcs =
      nodes + "@arcs\n label capacity cost\nc \"a \\\"b\" 0 9 4\n@attributes\nsource c\n";
  CHECK(outcome(arcs) == "c>a \"b 4");
  CHECK(outcome(arcs, {.columns = {"capacity", "cost"}}) == "c>a \"b 9 /4");
  CHECK(outcome("@edges\n cost\n1 2 5\n") == "1>2 5, 2>1 5");
  CHECK(outcome("@edges\n +cost -cost\n1 2 5 6\n") == "1>2 5, 2>1 6");
  CHECK(refused_on(nodes + "@arcs\n label capacity\nc c 0 9\n", "--columns") == "7");
  CHECK(refused_on(nodes + "@arcs\n cost\nc d 1\n", "not among the nodes") == "7");
  CHECK(refused_on(nodes + "@arcs\n cost\nc c\n", "2 fields") == "7");
}

TEST_CASE("a timed event graph has durations and tokens") {
  CHECK(outcome("TimedEventGraph 2 2\n\n0 1: 2.5 0\n1 0: 3 2\n") == "0>1 25e-1 /0, 1>0 3 /2");
  CHECK(refused_on("TimedEventGraph 2 2\n0 1: 2 0\n", "promises 2") == "1");
  CHECK(refused_on("TimedEventGraph 2 1\n0 1: 2\n", "tokens is missing") == "2");
}

TEST_CASE("many names of every length keep their vertices") {
  const auto name = [](int k) {
    return std::string(static_cast<std::size_t>(k % 23), 'x') + 'v' + std::to_string(k);
  };
  constexpr int count = 3000;
  std::string text = "from,to,weight\n";
  std::string expected;
  for (int k = 0; k < 2 * count; ++k) {
    const std::string from = name(k % count);
    const std::string to = name(k * 7 % count);
    text += (k % 100 == 0 ? from + " ," : from + ',') + to + ",1\n";
    expected += (k == 0 ? "" : ", ") + from + '>' + to + " 1";
  }
  CHECK((outcome(text) == expected));
  CHECK(parsed(text).vertex_count == count);
}

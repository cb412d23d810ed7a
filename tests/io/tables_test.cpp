#include <string>
#include <string_view>
#include <vector>

#include "io/reading.hpp"
#include "support/catch.hpp"

namespace {

std::string utf16(std::u16string_view text, bool little) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(little ? unit : unit >> 8U);
    bytes += static_cast<char>(little ? unit >> 8U : unit);
  }
  return bytes;
}

}  // namespace

TEST_CASE("a table gives the same graph however it was saved") {
  const std::string text = GENERATE(
      as<std::string>{}, "from,to,weight,time\nx,y,1.5,1\ny,x,-2,3\n",
      "\xEF\xBB\xBF"
      "from,to,weight,time\r\nx,y,1.5,1\r\ny,x,-2,3",
      "from,to,weight,time\rx,y,1.5,1\ry,x,-2,3\r",
      "From;To;Weight;Time\nx;y;1,5;1\ny;x;-2;3\n;;;\n",
      "sep=;\nsrc;dst;cost;transit\nx;y;1.5;1\ny;x;-2;3\n",
      "SOURCE\tTARGET\tReward\tTokens\nx\ty\t1,5\t1\ny\tx\t-2\t3\n",
      "from|to|delay (ns)|time [s]\nx|y|15e-1|1.0\ny|x|\xE2\x88\x92"
      "2|+3\n",
      "\"from\",\"to\",\"weight\",\"time\"\n\"x\",\"y\",\"1,5\",\"1\"\n\"y\",\"x\",\"-2\",\"3\"\n",
      "from , to , weight , time\nx , y\xC2\xA0 , 1.5 , 1\n\"y\" , x, -2, 3 # note\n",
      ",time,weight,note,to,from\n0,1,1.5,\"a, \"\"b\"\"\nc\",y,x\n1,3,-2,,x,y\n",
      "from,to,weight,time,\nx,y,1.5,1,\ny,x,-2,3\n",
      "Costs from here to there by weight\n\"Made by "
      "\"us\"\",,\nRows,2\n\nfrom,to,weight,time\nx,y,1.5,1\n\n,,,\n  \ny,x,-2,3\n",
      "# note\nfrom,to,weight,time\n# note, with \" in it\nx,y,1.5,1\ny,x,-2,3\n",
      "# to,from,weight,time\ny,x,1.5,1\nx,y,-2,3\n", "x,y,1.5,1\ny,x,-2,3\n",
      "x;y;1,5;1,0\ny;x;-2;3\n", "x, y, 1.5, 1\ny, x, -2, 3\n",
      "x,y,{'weight': 1.5, 'time': 1}\ny,x,{'time': 3, 'weight': -2}\n",
      utf16(u"\uFEFFfrom\tto\tweight\ttime\r\nx\ty\t1.5\t1\r\ny\tx\t-2\t3\r\n", true),
      utf16(u"\uFEFFfrom,to,weight,time\nx,y,1.5,1\ny,x,-2,3\n", false),
      utf16(u"from,to,weight,time\nx,y,1.5,1\ny,x,-2,3\n", true));
  CAPTURE(text);
  CHECK(outcome(text) == "x>y 15e-1 /1, y>x -2 /3");
}

TEST_CASE("names keep their script, quotes and spaces") {
  CHECK(outcome("from,to,weight\n\" a,\"\"b\"\" \",5\" pipe,1\n") == " a,\"b\" >5\" pipe 1");
  CHECK(outcome("from,to,weight\r\n\"a\rb\",\"a\nb\r\n\",1\r\n") == "a\rb>a\nb\r\n 1");
  CHECK(outcome("New York\tSan Jose\t1\n") == "New York>San Jose 1");
  CHECK(outcome("a\tb\t1\nNode 1\t2\t3\n") == "a>b 1, Node 1>2 3");
  CHECK(outcome("Node 1,Node 2,5\n") == "Node 1>Node 2 5");
  CHECK(outcome(utf16(u"\uFEFF\u6771,\U0001F642,1\n", true)) == "\u6771>\U0001F642 1");
  const std::string mixed = "from,to,weight\nZo\xEB,\x80,1\n\u20AC,Zo\u00EB,2\n";
  CHECK(outcome(mixed) == "Zo\u00EB>\u20AC 1, \u20AC>Zo\u00EB 2");
  CHECK(parsed(mixed).vertex_count == 2);
  CHECK(parsed(mixed).notes == std::vector<std::string>{"f:2: not UTF-8, so read as Windows-1252"});
}

TEST_CASE("a broken table is refused with its line") {
  const std::string head = "from,to,weight\na,b,1\n";
  for (const char* const word :
       {"NaN", "n/a", "#DIV/0!", "1 2", "(2)", "2-", "1e", "--1", ".", "0x1", "5%"}) {
    CHECK(refused_on(head + "b,a," + word + '\n', "not a number") == "3");
  }
  CHECK(refused_on(head + "b,a,\n", "weight is missing") == "3");
  CHECK(refused_on(head + "c,,1\n", "target vertex is missing") == "3");
  CHECK(refused_on(head + "b,a,1,5\n", "4 fields") == "3");
  CHECK(refused_on(head + "\"b,a,1\nb,a,1\n", "never closed") == "3");
  CHECK(refused_on(head + "\"b\"c,a,1\n", "closing quote") == "3");
  CHECK(refused_on(head + head, "not a number") == "3");
  CHECK(refused_on("from,to,weight,time\na,b,1,inf\n", "infinite") == "2");
  CHECK(refused_on("from,to,weight,time\na,b,1,inf\n", "infinite") == "2");
  CHECK(refused_on("from to note weight time\na b x 1 1\na b 1 1\n", "4 fields") == "3");
  CHECK(refused_on(utf16(u"\uFEFFa,b,1\nb,a,1", true) + 'x', "UTF-16") == "2");
}

TEST_CASE("doubtful columns are refused, and the flag that is named settles them") {
  const std::string two_weights = "from,to,cost,reward\na,b,1,2\n";
  CHECK(refused_on(two_weights, "--columns") == "1");
  CHECK(outcome(two_weights, {.columns = {"from", "to", "Reward"}}) == "a>b 2");
  CHECK(refused_on(two_weights, "no column 'gain'", {.columns = {"from", "to", "gain"}}) == "1");
  CHECK(refused_on("Title\nfrom,to,km\na,b,1\n", "no column for the weight") == "2");

  const std::string foreign = "nach;von;km\na;b;1\n";
  CHECK(refused_on(foreign, "--columns") == "1");
  CHECK(outcome(foreign, {.columns = {"von", "nach", "km"}}) == "b>a 1");
  CHECK(outcome(foreign, {.columns = {"2", "1", "3"}}) == "b>a 1");
  CHECK(outcome("5,a,b\n", {.columns = {"weight", "from", "to"}}) == "a>b 5");
  CHECK(refused_on("a,b,x\nb,a,1\n", "--columns", {.columns = {"1", "2", "3"}}) == "1");

  const std::string indexed = "0,7,8,1\n1,8,7,2\n";
  CHECK(refused_on(indexed, "index") == "1");
  CHECK(outcome(indexed, {.columns = {"2", "3", "4"}}) == "7>8 1, 8>7 2");
  CHECK(refused_on("0,1,2\n1,0,5\n", "--skip 1") == "1");
  CHECK(outcome("0,1,2\n1,0,5\n", {.skip = 1}) == "1>0 5");
  CHECK(outcome("0,1,2\n1,0,5\n", {.columns = {"1", "2", "3"}}) == "0>1 2, 1>0 5");
  CHECK(refused_on("a,b,1\nfrom,to,weight\nb,a,2\n", "--skip 1") == "1");
  CHECK(outcome("Exported, March 3, 2024\nfrom,to,weight\nb,a,2\n") == "b>a 2");
  CHECK(parsed("Exported, March 3, 2024\nfrom,to,weight\nb,a,2\n").notes.size() == 1);
  CHECK(outcome("a:b:1\n", {.delimiter = ':'}) == "a>b 1");
  CHECK(parsed(",from,to,weight,hours,note\n0,a,b,1,2,x\n").unused_columns ==
        std::vector<std::string>{"hours"});
}

TEST_CASE("a doubtful decimal mark is refused, and the flag that is named settles it") {
  const std::string head = "from;to;weight\n";
  CHECK(outcome(head + "a;b;1,234\n") == "a>b 1234e-3");
  CHECK(outcome(head + "a;b;1.234\na;b;0.125\n") == "a>b 1234e-3, a>b 125e-3");
  CHECK(outcome("a\tb\t1,234\na\tb\t1,5\n") == "a>b 1234e-3, a>b 15e-1");
  CHECK(refused_on(head + "1;2;7\n1;2;1.234\n", "--decimal") == "3");
  CHECK(refused_on(head + "1;2;2,5\n1;2;1.234\n", "--decimal") == "3");
  CHECK(refused_on("a,b,2.5\na,b,\"1,234\"\n", "--decimal") == "2");
  CHECK(refused_on("a,b,\"1,234\"\n", "--decimal") == "1");
  CHECK(refused_on(head + "a;b;1.234,5\n", "--decimal") == "2");
  CHECK(outcome(head + "1;2;1.234,5\n1;2;1.234\n1;2;-1 234 567\n", {.decimal = ','}) ==
        "1>2 12345e-1, 1>2 1234, 1>2 -1234567");
  CHECK(outcome("a,b,\"1,234.5\"\n", {.decimal = '.'}) == "a>b 12345e-1");
  CHECK(refused_on(head + "a;b;1.5\n", "decimal comma", {.decimal = ','}) == "2");
  CHECK(refused_on(head + "a;b;1,5\n", "decimal point", {.decimal = '.'}) == "2");
}

TEST_CASE("a line that starts with a hash is never dropped in silence if it could be an edge") {
  const std::string tags = "from,to,weight\n#a,b,1\nb,#a,2\n";
  CHECK(refused_on(tags, "--no-comments") == "2");
  CHECK(outcome(tags, {.comments = false}) == "#a>b 1, b>#a 2");
  CHECK(outcome(tags, {.comments = true}) == "b>#a 2");
  CHECK(refused_on("id,from,to,weight\n#1,a,b,1\n2,b,a,1\n", "--no-comments") == "2");
  CHECK(outcome("from,to,weight\n\"#a\",b,1\n") == "#a>b 1");
  const std::string switched_off = "from,to,weight\n#a,b,1\nb,a,2\n";
  CHECK(outcome(switched_off) == "b>a 2");
  CHECK(parsed(switched_off).notes.size() == 1);
}

TEST_CASE("line ends, characters and quotes may straddle the reader's blocks") {
  std::u16string wide = u"from,to,weight\r\n";
  std::string expected;
  for (int row = 0; row < 9000; ++row) {
    wide += u"\"\U0001F642\r\n\",bb,1\r\n";
    expected += std::string(row == 0 ? "" : ", ") + "\U0001F642\r\n>bb 1";
  }
  // Each shift cuts the rows at other places.
  for (int shift = 0; shift < 5; ++shift) {
    wide.insert(0, u" ");
    const std::string bytes = utf16(u'\uFEFF' + wide, true);
    CHECK((outcome(bytes) == expected));
    CHECK(refused_on(bytes + utf16(u"a,b,x", true), "not a number") == "18002");
  }
}

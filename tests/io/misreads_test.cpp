#include <string>

#include "io/reading.hpp"
#include "support/catch.hpp"

TEST_CASE("a first line that may be no edge gets a warning") {
  const std::string edges = "1 2 4\n2 3 5\n3 1 6\n1 3 7\n";
  CHECK(warned_on("% cut\n3 3 4\n" + edges, "--skip 2") == "2");
  CHECK(warned_on("Workshop 3 5\n" + edges, "--skip 1") == "1");
  CHECK(warned_on("Shop floor 3\na b 1\nb a 2\n", "--skip 1") == "1");
  CHECK(outcome("3 3 4\n" + edges, {.skip = 1}) == outcome(edges));
  CHECK(notes_on("3 3 9\n" + edges).empty());
  CHECK(notes_on("start a 3\na b 1\nb a 2\n").empty());
  CHECK(warned_on("# Undirected graph\n" + edges, "one way") == "1");
}

TEST_CASE("a header is not offered for skipping") {
  CHECK(outcome("km,von,nach\n5,1,2\n").find("--skip") == std::string::npos);
  CHECK(refused_on("My graph\n1,2,5\n", "--skip 1") == "1");
}

TEST_CASE("rows of totals and units are passed over with a warning, or named") {
  const std::string head = "from,to,weight\n";
  const std::string edges = "a,b,1\nb,a,2\n";
  for (const char* const units : {",,ns\n", "name,name,s\n", "-,-,[EUR/h]\n", "Unit,,furlongs\n"}) {
    CHECK(outcome(head + units + edges) == "a>b 1, b>a 2");
    CHECK(warned_on(head + units + edges, "units") == "2");
  }
  for (const char* const totals : {"Total,,3\n", ",Sum:,3\n"}) {
    CHECK(outcome(head + edges + totals) == "a>b 1, b>a 2");
    CHECK(warned_on(head + edges + totals, "totals") == "4");
  }
  CHECK(warned_on(head + edges + "TOTAL,-,3\n", "totals") == "4");
  CHECK(refused_on(head + edges + ",,3\n", "totals") == "4");
  CHECK(notes_on(head + "a,total,1\ntotal,a,2\n").empty());
}

TEST_CASE("names that look alike get a warning") {
  for (const char* const other :
       {"old mill", "Old Mill.", "Old  Mill", "OldMill", "Old\xC2\xA0Mill", "\"Old Mill \""}) {
    CHECK(warned_on("Old Mill,b,1\nb," + std::string(other) + ",2\n", "two vertices") == "2");
  }
  CHECK(warned_on("\xC3\x89vry b 1\nb \xC3\xA9vry 2\n", "two vertices") == "2");
  CHECK(warned_on("\u00E9\u00E7\u00F1\u00FF b 1\nb e\u0301c\u0327n\u0303y\u0308 2\n",
                  "two vertices") == "2");
  CHECK(warned_on("USD b 1\nb \uFF35SD 2\n", "two vertices") == "2");
  CHECK(notes_on("Mill,Kiln,1\nKiln,Mill,2\n").empty());
}

TEST_CASE("two slashes start a comment, unless they start a name") {
  CHECK(outcome("// from to weight\n1 2 3 // note\n//note\n2 1 4\n") == "1>2 3, 2>1 4");
  CHECK(outcome("// note\np sp 1 1\na 1 1 4 // note\n") == "1>1 4");
  CHECK(outcome("//a,b,1\n//a,b,2 # note\n") == "//a>b 1, //a>b 2");
}

TEST_CASE("a format with no reader is named, with a way to convert it") {
  CHECK(refused_on("Creator \"yEd\"\ngraph\n[\n", "GML: convert") == "1");
  CHECK(refused_on("*Vertices 2\n*Arcs\n1 2 3\n", "Pajek: convert") == "1");
  CHECK(refused_on("NAME: x\nDIMENSION : 2\nEDGE_WEIGHT_SECTION\n", "TSPLIB: save") == "1");
  CHECK(refused_on("p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n", "flow problem") == "1");
  CHECK(refused_on("\xD0\xCF\x11\xE0", "workbook: save") == "1");
  CHECK(refused_on("<?xml version=\"1.0\"?>\n<sdf3/>", "meancycle throughput") == "1");
  CHECK(refused_on("digraph { a -> b }", "DOT, which the meancycle command reads") == "1");
}

TEST_CASE("a name does not make a list another format") {
  for (const std::string name : {"graph", "digraph", "<a>", "<http://xmlns.com/a>", "@nodes",
                                 "*arcs", "t", "n", "[1]", "NAME:"}) {
    CHECK(outcome(name + " b 1\nb c 2\n") == name + ">b 1, b>c 2");
  }
  CHECK(outcome("% asym posweighted\n2 1\n1 2 3\n") == "1>2 3");
}

TEST_CASE("a file's description has its format, its columns and its directions") {
  CHECK(parsed("Cost,src,dst\n1,a,b\n").description ==
        "CSV; from 'src', to 'dst', weight 'Cost'; edges go one way");
  CHECK(parsed("% sym\n1 2 3\n").description ==
        "KONECT; from column 1, to column 2, weight column 3; edges go both ways");
}

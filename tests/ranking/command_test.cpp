#include <nlohmann/json.hpp>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

namespace {

using nlohmann::json;

run_result best_cycles(const std::string& flags, const std::string& graph) {
  return sandbox().run("meancycle best-cycles - " + flags, graph);
}

/// One field of each cycle.
json ranked(const std::string& field, const std::string& flags, const std::string& graph) {
  const run_result ran = best_cycles(flags + " --json", graph);
  INFO(ran.err);
  REQUIRE(ran.status == 0);
  const json answer = json::parse(ran.out);
  REQUIRE(answer["proved"] == true);
  json column = json::array();
  for (const json& cycle : answer["cycles"]) column.push_back(cycle.at(field));
  return column;
}

const std::string three_loops =
    "from,to,weight,time\nu,v,0.4,0.5\nv,u,0.5,2\nv,v,0.3,10\nv,w,0.9,1\nw,u,0.2,1\n";

}  // namespace

TEST_CASE("best-cycles ranks in the file's units, under each condition") {
  CHECK(ranked("exact", "", three_loops) == json{"1/2", "9/20", "3/10"});
  CHECK(ranked("value", "--min --ratio --count 2", three_loops) == json{0.03, 0.36});
  CHECK(ranked("edges", "--bound 0.45", three_loops) == json{{0, 3, 4}, {0, 1}});
  CHECK(ranked("exact", "--ratio --bound 3/5", three_loops) == json{"3/5"});
  CHECK(ranked("cycle", "--through v --max-length 2 --count all", three_loops) ==
        json::parse(R"([["v", "u"], ["v"]])"));
  CHECK(ranked("cycle", "", "from,to,weight\na,b,1\n").empty());
  CHECK(ranked("unbounded", "--ratio", "from,to,weight,time\na,a,9,1\na,a,1,0\na,a,0,0\n") ==
        json{true, false});
}

TEST_CASE("best-cycles holds a product to its bound exactly") {
  // The rounded logarithms of the first loop add up to less than 0, and those of the second to 0.
  const std::string rates =
      "from,to,weight\na,b,0.025\nb,c,5\nc,a,8\nd,e,2\ne,d,0.49999999999999999999\nf,f,1.5\n";
  CHECK(ranked("gains", "--product --bound 1", rates) == json{true, false});
  CHECK(ranked("edges", "--product --bound 1 --count 2", rates) == json{{5}, {0, 1, 2}});
  CHECK(ranked("product", "--product --bound 1.5", rates) == json{1.5});
  CHECK(ranked("value", "--product --min --bound 1", rates) == json{1, 1});
}

TEST_CASE("best-cycles says when a limit has cut it short") {
  for (const std::string limit : {"time", "memory"}) {
    const run_result ran = best_cycles("--json --" + limit + "-limit 0", three_loops);
    CHECK(ran.status == 1);
    CHECK(holds(ran.err, "--" + limit + "-limit"));
    CHECK(json::parse(ran.out)["proved"] == false);
    CHECK(json::parse(ran.out)["stopped_by"] == limit + "_limit");
  }
  CHECK(holds(best_cycles("--memory-limit 0", three_loops).out, "not proved"));
}

TEST_CASE("best-cycles names what is wrong with a request") {
  for (const std::string flag : {"--through x", "--count -1", "--max-length two", "--bound nan",
                                 "--time-limit -1", "--bound 0 --product"}) {
    const run_result ran = best_cycles(flag, "from,to,weight\na,a,2\n");
    CHECK(ran.status == 2);
    CHECK(holds(ran.err, flag.substr(0, flag.find(' '))));
  }
}

TEST_CASE("best-cycles keeps names as text in tables, JSON and drawings") {
  const std::string graph = "from,to,weight\n\"a\"\"\x1b\",b,1\nb,\"a\"\"\x1b\",2\nb,b,0\n";
  CHECK(ranked("cycle", "", graph)[0] == json{"a\"\x1b", "b"});
  CHECK_FALSE(holds(best_cycles("", graph).out, "\x1b"));
  const std::string drawing = best_cycles("--dot", graph).out;
  CHECK_FALSE(holds(drawing, "\x1b"));
  CHECK(holds(drawing, "0 -> 1 [label=\"1\", color=red"));
  CHECK_FALSE(holds(drawing, "1 -> 1 [label=\"0\", color=red"));
}

#include <nlohmann/json.hpp>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

namespace {

nlohmann::json json_of(const std::string& arguments, const std::string& file) {
  const run_result ran = sandbox().run("meancycle " + arguments + " - --json", file);
  INFO(ran.err);
  REQUIRE(ran.status == 0);
  return nlohmann::json::parse(ran.out);
}

void check_refused(const std::string& arguments, const std::string& file,
                   const std::string& cause) {
  const run_result ran = sandbox().run("meancycle " + arguments + " -", file);
  INFO(ran.err);
  CHECK((ran.status == 2 && ran.out.empty() && holds(ran.err, cause)));
}

const std::string tolls =
    "from,to,weight\na,b,0.4\na,\"c\"\"\",0.1\n\"c\"\"\",b,-0.25\nd,e,0.1\ne,d,-0.3\n";
const std::string shuttle = "from,to,weight,time\na,b,2.5,0.5\nb,a,4,1.5\nb,c,1,0\n";

}  // namespace

TEST_CASE("find-negative-cycle answers in the file's units") {
  CHECK(json_of("find-negative-cycle", tolls) == R"({
      "status": "infeasible", "verified": true, "rounded": false, "source": null,
      "value": -0.2, "exact": "-1/5", "cycle": ["d", "e"], "edges": [3, 4]})"_json);
  CHECK(json_of("find-negative-cycle --source a", tolls)["status"] == "feasible");
  // Decimals in a file are exact, though as doubles these three would add up to less than 0.
  CHECK(json_of("find-negative-cycle", "a b -0.1\nb c -0.2\nc a 0.3\n")["cycle"].empty());
  CHECK(json_of("find-negative-cycle", "a b 1e300\nb c -1e300\nc a -1e-300\n")["value"] == -1e-300);
  check_refused("find-negative-cycle --source z", tolls, "--source: there is no vertex");
}

TEST_CASE("shortest-paths gives distances, a path, or a negative cycle") {
  CHECK(json_of("shortest-paths --source a --target b", tolls) == R"({
      "status": "feasible", "verified": true, "rounded": false, "source": "a",
      "distance": {"a": "0", "b": "-3/20", "c\"": "1/10"}, "parent": {"b": "c\"", "c\"": "a"},
      "path": ["a", "c\"", "b"], "path_edges": [1, 2]})"_json);
  CHECK(json_of("shortest-paths --source a --target d", tolls)["path"].empty());
  CHECK(json_of("shortest-paths --source e", tolls)["exact"] == "-1/5");
  CHECK(json_of("shortest-paths --source 1 --format matrix",
                "0 inf 2\n1 0 inf\ninf -1 0\n")["distance"]["2"] == "1");
  CHECK(sandbox().run("meancycle shortest-paths - --source a --target d", tolls).out ==
        "no path from a to d (verified)\n");
  check_refused("shortest-paths", tolls, "--source");
  check_refused("shortest-paths --source a", "a b -inf\n", ":1: ");
}

TEST_CASE("schedule reads its period in the file's units") {
  CHECK(json_of("schedule", shuttle) == R"({
      "status": "feasible", "verified": true, "rounded": false, "kind": "earliest",
      "period": "13/4", "cycle": ["a", "b"], "edges": [0, 1],
      "start": {"a": "0", "b": "7/8", "c": "15/8"}})"_json);
  CHECK(json_of("schedule --period 3.25", shuttle)["start"]["b"] == "7/8");
  CHECK(json_of("schedule --period 4 --kind balanced", shuttle)["start"] ==
        R"({"a": "0", "b": "5/4", "c": "3"})"_json);
  CHECK(json_of("schedule --period 5 --kind latest", shuttle)["start"] ==
        R"({"a": "0", "b": "0", "c": "1"})"_json);
  const auto refused = json_of("schedule --period 16/5", shuttle);
  CHECK((refused["status"] == "infeasible" && refused["edges"].size() == 2));
  CHECK(json_of("schedule", "from,to,weight,time\na,a,1,0\n")["period"].is_null());
  CHECK(json_of("schedule", "a b 1e300\nb a 1e-300\n")["rounded"] == true);
  check_refused("schedule --period=-1", shuttle, "the period must be 0 or more, not -1");
  check_refused("schedule --period nan", shuttle, "--period");
  check_refused("schedule --kind soon", shuttle, "earliest, latest or balanced");
}

TEST_CASE("the commands on paths draw their answers") {
  const auto drawing = [](const std::string& arguments, const std::string& file) {
    return sandbox().run("meancycle " + arguments + " - --dot", file).out;
  };
  CHECK(holds(drawing("find-negative-cycle", tolls), R"(3 -> 4 [label="0.1", color=red])"));
  CHECK(holds(drawing("shortest-paths --source a", tolls), R"(label="c\": 0.1")"));
  CHECK(holds(drawing("schedule", shuttle), R"(label="b: 0.875", color=red)"));
}

/// Models in the formats that need a library, and the command's flags for them.
#include <nlohmann/json.hpp>
#include <string>

#include "cli/run.hpp"
#include "cli/solved.hpp"
#include "support/catch.hpp"

namespace {

run_result solve_model(const std::string& input, const std::string& flags = "") {
  return sandbox().run("meancycle solve - " + flags, input);
}

std::string two_nodes(const std::string& first, const std::string& second, const std::string& from,
                      const std::string& to) {
  return R"({"directed": true, "nodes": [{"id": )" + first + R"(}, {"id": )" + second +
         R"(}], "links": [{"source": )" + from + R"(, "target": )" + to + R"(, "weight": 1}]})";
}

}  // namespace

TEST_CASE("JSON's ids are matched by value, and never mixed with positions") {
  CHECK(solved(two_nodes("1.0", "2.0", "1", "1.0E+00")).at("cycle") == nlohmann::json{"1.0"});
  CHECK(solved(two_nodes("-1", "0", "-1.0", "-1")).at("cycle") == nlohmann::json{"-1"});
  CHECK(solved(two_nodes("\"a\"", "\"b\"", "1.0", "1")).at("cycle") == nlohmann::json{"b"});
  CHECK(holds(solve_model(two_nodes("0.5", "1.5", "0", "0")).err, "not among the nodes"));
  CHECK(holds(solve_model(two_nodes("\"a\"", "\"b\"", "\"a\"", "0")).err, "by its id"));
  CHECK(holds(solve_model(R"({"links": [{"source": 1.0, "target": 1, "weight": 2}]})").err,
              "two vertices"));
}

TEST_CASE("JSON may have Python's constants, and attributes inside objects") {
  const std::string model =
      R"({"directed": true, "nodes": [{"data": {"d": "1.5"}, "x": NaN, "id": "NaN"}], "links": [)"
      R"({"source": "NaN", "target": "NaN", "data": {"weight": 2, "note": [1]}},)"
      R"({"source": "NaN", "target": "NaN", "weight": NaN}]})";
  CHECK(holds(solve_model(model).err, "--absent NaN"));
  CHECK(solved(model, "--absent NaN --vertex-weight d").at("exact") == "7/2");
  CHECK(holds(solve_model(model, "--absent NaN --vertex-weight x").err, "not a number"));
}

TEST_CASE("vertices have defaults, and one without its weight gets a warning") {
  const std::string dot = "digraph { h; node [delay=5]; a [delay=2]; h -> a -> b -> h }";
  CHECK(solved(dot, "--vertex-weight delay").at("exact") == "7/3");
  CHECK(holds(solve_model(dot, "--vertex-weight delay").err, "the vertex 'h' has no 'delay'"));
  CHECK(holds(solve_model(dot).err, "--vertex-weight"));
  const std::string graphml =
      "<graphml><key id='d' for='node' attr.name='delay'><default>5</default></key><graph "
      "edgedefault='undirected'><edge source='a' target='b'/><node id='b'><data key='d'>2</data>"
      "</node></graph></graphml>";
  CHECK(solved(graphml, "--vertex-weight delay").at("exact") == "7/2");
  CHECK(holds(solve_model(graphml, "--names label").err, "no vertex has the attribute 'label'"));
  CHECK(holds(solve_model("digraph { node [label=x]; a -> b [cost=1] }", "--names label").err,
              "both 'a' and 'b'"));
}

TEST_CASE("DOT's weights default to 1, and its attributes for drawing get no warning") {
  const std::string partly = "digraph { a -> b [weight=4]; b -> a }";
  CHECK(solved(partly).at("exact") == "5/2");
  CHECK(holds(solve_model(partly).err, "default of 1"));
  CHECK(solved("digraph { a -> a }").at("exact") == "1");
  for (const std::string weight : {"", "weight=100, "}) {
    CHECK(
        holds(solve_model("digraph { a -> a [" + weight + "label=\"3 ns\"] }").err, "'label' has"));
  }
  const std::string drawn =
      "```dot\ndigraph { a [width=0.5, pos=\"1,2\"]; a -> a [weight=2, label=2.0, penwidth=3] "
      "}\n```";
  CHECK(solve_model(drawn).err.empty());
  CHECK(solved("digraph { a [d=6]; a -> a [weight=2, label=2] }",
               "--ratio --vertex-weight d --time weight")
            .at("exact") == "3");
}

TEST_CASE("long comments and strings in DOT keep their lines, under a cap on memory and time") {
  const sandbox box;
  std::string cap = "ulimit -v 150000 && ulimit -t 20 && ";
  if (box.run(cap + "meancycle --version").status != 0) cap.clear();
  std::string lines;
  for (int k = 0; k < 100'000; ++k) lines += "some text\n";
  for (const std::string& part :
       {"/*" + lines + "*/", "label=\"" + lines + '"', "b [tooltip=<" + lines + ">]"}) {
    const run_result ran =
        box.run(cap + "meancycle solve -", "digraph { " + part + " a -> a [weight=x] }");
    CHECK(ran.err.starts_with("<stdin>:100001: the weight 'x'"));
  }
  CHECK(holds(box.run("meancycle solve -", "digraph { \"" + lines + "\" }").err, "past the limit"));
}

TEST_CASE("fractions stay exact in each subcommand, and drawings show numbers as written") {
  const sandbox box;
  box.write("f", "from,to,weight,time\na,b,1/4,1\nb,a,1/3,2\n");
  CHECK(holds(box.run("meancycle solve f --ratio --certificate c").out, "7/36"));
  box.write("g", "from,to,weight,time\na,b,0.25,1\nb,a,2/6,2\n");
  CHECK(holds(box.run("meancycle verify g c").out, "verified"));
  for (const std::string words : {"policy", "critical", "max-plus", "trace"}) {
    CHECK(holds(box.run("meancycle " + words + " f").out, "7/24"));
  }
  CHECK(holds(box.run("meancycle solve f --dot").out, "\"1/4\""));
  CHECK(
      holds(box.run("meancycle solve - --ratio --dot", "a a 19.30 0.5").out, "\"19.3, time 0.5\""));
}

TEST_CASE("a trace is given as JSON") {
  const run_result ran =
      sandbox().run("meancycle trace - --steps 1 --json", "a b 0.5\nb a 2\na c 0\n");
  CHECK(nlohmann::json::parse(ran.out) == nlohmann::json::parse(R"({
    "vertices": ["a", "b", "c"],
    "iterations": [
      {"step": 0, "values": ["0", "0", "0"], "edges": [null, null, null],
       "next": [null, null, null], "cycles": []},
      {"step": 1, "values": ["0.5", "2", null], "edges": [0, 1, null], "next": ["b", "a", null],
       "cycles": [{"mean": "5/4", "cycle": ["a", "b"], "edges": [0, 1]}]}]})"));
}

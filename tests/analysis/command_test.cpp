#include <nlohmann/json.hpp>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

namespace {

using nlohmann::json;

json answer(const std::string& arguments, const std::string& graph) {
  const run_result ran = sandbox().run("meancycle " + arguments + " - --json", graph);
  INFO(ran.err);
  REQUIRE(ran.status == 0);
  return json::parse(ran.out);
}

std::size_t count_of(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

const std::string decimals = "from,to,weight,time\nu,v,0.4,0.5\nv,u,0.5,2\nv,v,0.3,10\nv,end,9,1\n";

}  // namespace

TEST_CASE("policy prints gains and biases in the file's units") {
  CHECK(answer("policy", decimals)["vertices"] == json::parse(R"([
      {"name": "u", "gain": "9/20", "bias": "-1/20", "next": "v", "edge": 0},
      {"name": "v", "gain": "9/20", "bias": "0", "next": "u", "edge": 1},
      {"name": "end", "gain": null, "bias": null, "next": null, "edge": null}])"));
  CHECK(answer("policy --ratio", decimals)["vertices"][1] ==
        json::parse(R"({"name": "v", "gain": "9/25", "bias": "-11/50", "next": "u", "edge": 1})"));
  CHECK(answer("policy --min --ratio", decimals)["vertices"][0] ==
        json::parse(R"({"name": "u", "gain": "3/100", "bias": "77/200", "next": "v", "edge": 0})"));
}

TEST_CASE("policy answers for unbounded ratios, doubles and empty graphs") {
  const json stuck = answer("policy --ratio", "from,to,weight,time\na,b,1,1\nb,b,1,0\nc,c,1,2\n");
  CHECK(stuck["status"] == "unbounded");
  CHECK(stuck["vertices"][0] ==
        json::parse(R"({"name": "a", "gain": "unbounded", "bias": null, "next": "b", "edge": 0})"));
  CHECK(stuck["vertices"][2]["gain"] == "1/2");

  const json rounded = answer("policy", "from,to,weight\na,a,-1e300\na,b,0.25\nb,a,0.5\n");
  CHECK(rounded["rounded"] == true);
  CHECK(rounded["vertices"][0]["gain"] == "3/8");
  CHECK(answer("policy", "p empty 0 0\n")["vertices"].empty());

  const run_result infinite =
      sandbox().run("meancycle policy -", "from,to,weight\na,a,1\na,a,inf\n");
  CHECK(infinite.status == 2);
  CHECK(infinite.err.starts_with("<stdin>:3: "));
}

TEST_CASE("policy with a discount prints values, and points from 1 to the average") {
  const json found = answer("policy --discount 0.5", decimals)["vertices"];
  CHECK(std::abs(found[0]["value"].get<double>() - 0.65 / 0.75) < 1e-15);
  CHECK(found[1]["edge"] == 1);
  CHECK(found[2]["value"].is_null());
  CHECK(answer("policy --min --discount 0", decimals)["vertices"][1]["value"] == 0.3);
  CHECK(answer("policy --discount 0.5", "from,to,weight\na,a,1/3\n")["vertices"][0]["value"] ==
        2.0 / 3);
  const sandbox folder;
  CHECK(holds(folder.run("meancycle policy - --discount 1", decimals).err, "average-reward"));
  for (const std::string flags : {"1", "-0.1", "2", "nan", "x", "0.5 --ratio", "0.5 --dot"}) {
    CHECK(folder.run("meancycle policy - --discount " + flags, decimals).status == 2);
  }
}

TEST_CASE("critical lists every optimal cycle's edges, and slacks in the file's units") {
  const json found =
      answer("critical", "from,to,weight\na,a,0.2\na,b,-1\nb,c,0.1\nc,b,0.3\nc,c,0.15\n");
  CHECK(found["mean"] == "1/5");
  REQUIRE(found["components"].size() == 2);
  CHECK(found["components"][0]["cycle"] == json::array({"a"}));
  CHECK(found["components"][1]["edges"] == json::array({2, 3}));
  CHECK(found["slack"][4] == "1/20");
}

TEST_CASE("critical gives the margins of the edges asked for") {
  // The best mean is 9/20, and the edge to the dead end is on no cycle.
  CHECK(answer("critical --margin all", decimals)["margins"] == json::parse(R"([
      {"edge": 0, "margin": "0"}, {"edge": 1, "margin": "0"},
      {"edge": 2, "margin": "3/20"}, {"edge": 3, "margin": null}])"));
  CHECK(answer("critical --min --ratio --margin 1 --margin 2", decimals)["margins"] ==
        json::parse(R"([{"edge": 1, "margin": "33/40"}, {"edge": 2, "margin": "0"}])"));
  CHECK(answer("critical --margin 0", "from,to,weight\na,b,1\n")["margins"][0]["margin"].is_null());
  const sandbox folder;
  CHECK(holds(folder.run("meancycle critical - --margin 4", decimals).err, "there is no edge 4"));
  for (const std::string flags : {"4", "-1", "x", "0 --dot"}) {
    CHECK(folder.run("meancycle critical - --margin " + flags, decimals).status == 2);
  }
}

TEST_CASE("biases and potentials hold for negative times as the file has them") {
  // The ratio is 3, so the edge from a to b earns 4 - 3 * -1 above it.
  const std::string graph = "from,to,weight,time\na,b,4,-1\nb,a,2,3\n";
  const auto drop = [&](const std::string& command, const char* field) {
    const json vertices = answer(command, graph)["vertices"];
    return std::stoi(vertices[0][field].get<std::string>()) -
           std::stoi(vertices[1][field].get<std::string>());
  };
  CHECK(drop("policy --ratio", "bias") == 7);
  CHECK(drop("critical --ratio", "potential") == 7);
}

TEST_CASE("max-plus reads a dense matrix with -inf for no entry") {
  const json found =
      answer("max-plus", "%%MatrixMarket matrix array real general\n2 2\n-inf\n5\n4\n3\n");
  CHECK(found["eigenvalue"] == "9/2");
  CHECK(found["cyclicity"] == 2);
  CHECK(found["cycle_times"] == json::array({"9/2", "9/2"}));
  CHECK(found["eigenvectors"] == json::parse(R"([["0", "1/2"]])"));
}

TEST_CASE("names stay text in every analysis") {
  const std::string graph = "from,to,weight\n\"a\"\"\\\x1b[2J\",\"a\"\"\\\x1b[2J\",1\n";
  CHECK(answer("policy", graph)["vertices"][0]["next"] == "a\"\\\x1b[2J");
  for (const std::string command : {"policy", "policy --discount 0.5", "critical", "max-plus"}) {
    const run_result ran = sandbox().run("meancycle " + command + " -", graph);
    CHECK(holds(ran.out, "[2J"));
    CHECK_FALSE(holds(ran.out, "\x1b"));
  }
}

TEST_CASE("Graphviz renders small and large drawings") {
  const sandbox folder;
  if (folder.run("dot -V").status != 0) skip_test("Graphviz is not installed");
  const auto render = [&](const std::string& command, const std::string& graph) {
    const run_result ran =
        folder.run("meancycle " + command + " - --dot >g.dot && dot -Tsvg g.dot", graph);
    CHECK(ran.err.empty());
    CHECK(ran.status == 0);
    return ran.out;
  };
  for (const char* command : {"solve", "policy --ratio", "critical"}) {
    const std::string svg = render(command, decimals + "\"x\"\"]; y \\N <b>&amp;\\\",u,1,1\n");
    CHECK(count_of(svg, "class=\"node\"") == 4);
    CHECK(count_of(svg, "class=\"edge\"") == 5);
    CHECK(holds(svg, "x&quot;]; y \\N &lt;b&gt;&amp;amp;\\"));
    CHECK(count_of(folder.read("g.dot"), "color=red") == 4);
    CHECK(count_of(folder.read("g.dot"), "color=blue") == 1);
  }
  std::string lane = "from,to,weight\n2500,2499,9\n";
  for (int v = 0; v < 5000; ++v) lane += std::to_string(v) + ',' + std::to_string(v + 1) + ",1\n";
  CHECK(holds(render("critical", lane), "showing 4 of 5001 vertices and 4 of 5001 edges"));
  CHECK(holds(render("critical", "from,to,weight\na,b,1\n"), "acyclic"));
}

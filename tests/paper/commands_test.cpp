// generate, trace and experiment, as a user runs them.
#include <nlohmann/json.hpp>
#include <string>

#include "cli/run.hpp"
#include "meancycle/generators/families.hpp"
#include "support/catch.hpp"

namespace {

const std::string figure_2 = "from,to,weight\nu,v,4\nu,z,5\nv,z,7\nv,u,5\nz,v,1\n";

std::string output_of(const std::string& script, const std::string& input = "") {
  const run_result result = sandbox().run(script, input);
  INFO(script << '\n' << result.err);
  REQUIRE(result.status == 0);
  return result.out;
}

}  // namespace

TEST_CASE("generate writes every family so that solve reads it") {
  for (const auto& family : meancycle::detail::families::all) {
    const std::string generate =
        "meancycle generate " + std::string(family.name) + " --vertices 40";
    const auto dimacs = nlohmann::json::parse(output_of(generate + " | meancycle solve - --json"));
    const auto csv =
        nlohmann::json::parse(output_of(generate + " --csv | meancycle solve - --json"));
    CHECK(dimacs["status"] == "optimal");
    CHECK(dimacs["exact"] == csv["exact"]);
  }
}

TEST_CASE("a seed gives the same graph everywhere") {
  const std::string generate = "meancycle generate two-out --vertices 3 --csv --seed ";
  CHECK(output_of(generate + "7") ==
        "from,to,weight\n0,2,85418\n0,1,314977\n1,0,273981\n1,0,125251\n2,0,156557\n2,0,599743\n");
  CHECK(output_of(generate + "8") != output_of(generate + "7"));
}

TEST_CASE("the worst case's file says how to trace it") {
  const std::string file = output_of("meancycle generate worst-case --k 3");
  CHECK(holds(file, "--values=-27,6=0\n"));
  const std::string table = output_of("meancycle trace - --values=-27,6=0 --steps 7", file);
  CHECK(holds(table, "t=7  mean 0  1 -> 2 -> 3 -> 1\n"));
  CHECK(table.find("mean 0") > table.find("t=7  mean"));
}

TEST_CASE("trace shows Figure 2, Gauss-Seidel, decimals and dead ends") {
  CHECK(holds(output_of("meancycle trace - --steps 3", figure_2),
              "u       0    5 via z  11 via v  14 via v\n"));
  CHECK(holds(output_of("meancycle trace - --gauss-seidel", "0 1 2\n1 0 2\n1 1 3\n"),
              "t=5  mean 2  0 -> 1 -> 0\n"));
  CHECK(output_of("meancycle trace - --steps 2 --min --values 1",
                  "from,to,weight\na,b,-1.05\na,b,2\n") ==
        "vertex  t=0  t=1          t=2\n"
        "a       1    -0.05 via b  none\n"
        "b       1    none         none\n"
        "\ncycles of each policy\nt=1  no cycle\nt=2  no cycle\n");
}

TEST_CASE("trace keeps names as text, and Graphviz draws its pictures") {
  if (sandbox().run("command -v dot").status != 0) skip_test("Graphviz is not installed");
  const std::string file =
      "from,to,weight\n\"a\"\"];\\\",\x1b[2Jb,1e300\n\x1b[2Jb,\"a\"\"];\\\",1e-300\n";
  CHECK_FALSE(holds(output_of("meancycle trace -", file), "\x1b"));
  const std::string picture = output_of("meancycle trace - --dot --steps 1 | dot -Tsvg", file);
  CHECK(holds(picture, "a&quot;];\\: 1e+300"));
  CHECK(holds(picture, "firebrick"));
}

TEST_CASE("the worst-case experiment") {
  const auto one = nlohmann::json::parse(output_of("meancycle experiment worst-case --k 8 --json"));
  CHECK(one["first_formed"] == 52);
  CHECK(one["history_walk_iterations"] == 44);
  CHECK(one["history_walk_mean"] == "0");
  const auto series =
      nlohmann::json::parse(output_of("meancycle experiment worst-case --up-to 5 --json"));
  CHECK(series["rows"].at(0)["first_formed"] == 12);
  CHECK(series["rows"].at(1)["first_formed"] == 19);
}

TEST_CASE("the random experiment depends on its seed and not on threads") {
  const std::string random = "meancycle experiment random --up-to 50 --json ";
  const std::string text = output_of(random + "--threads 1");
  CHECK(text == output_of(random + "--threads 3"));
  CHECK(text != output_of(random + "--seed 2"));
  const auto rows = nlohmann::json::parse(text)["rows"];
  CHECK(rows.at(1)["vertices"] == 50);
  CHECK(rows.at(1)["samples"] == 500);

  // With two vertices the only cycles have two edges, and the first policy takes the best of them.
  const auto pair =
      nlohmann::json::parse(output_of("meancycle experiment random --up-to 2 --json"))["rows"].at(
          0);
  CHECK(pair["cycle_length"] == 2);
  CHECK(pair["first_formed"] == 1);
  CHECK(pair["first_formed_error"] == 0);
}

TEST_CASE("the paper's commands refuse bad usage with its cause") {
  const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
      {"generate cube", "two_out"},
      {"generate ring --vertices 9", "at least 10"},
      {"generate ring --k 5", "--vertices"},
      {"generate worst-case", "--k"},
      {"generate complete --vertices 50000", "too many edges"},
      {"experiment worst-case --k 2", "--k"},
      {"experiment random --samples 1", "--samples"},
      {"trace - --values w=1", "no vertex is named"},
      {"trace - --values u=x", "whole number"},
      {"trace - --steps 4000000000", "fewer --steps"},
  }));
  const run_result result = sandbox().run("meancycle " + arguments, figure_2);
  INFO(arguments << '\n' << result.err);
  CHECK(result.status == 2);
  CHECK(result.out.empty());
  CHECK(holds(result.err, cause));
}

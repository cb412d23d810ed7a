#include <nlohmann/json.hpp>
#include <string>
#include <utility>

#include "cli/run.hpp"
#include "support/catch.hpp"

namespace {

run_result run_on(const sandbox& folder, int ranks, const std::string& arguments) {
  return folder.run(MEANCYCLE_MPIRUN " " + std::to_string(ranks) + " " MEANCYCLE_MPI_COMMAND " " +
                    arguments);
}

bool has_once(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos && text.find(part) == text.rfind(part);
}

}  // namespace

TEST_CASE("meancycle-mpi prints one answer, with the fields of meancycle solve") {
  const sandbox folder;
  folder.write("command.csv", "from,to,weight\nu,v,0.4\nv,u,0.5\n\"w\"\"\",\"w\"\"\",0.3\n");
  const std::string arguments = "solve command.csv --min --solver history-walk --json";
  const run_result least = run_on(folder, 5, arguments);
  REQUIRE(least.status == 0);
  const auto answer = nlohmann::json::parse(least.out);
  CHECK(answer["status"] == "optimal");
  CHECK(answer["exact"] == "3/10");
  CHECK(answer["cycle"] == nlohmann::json::array({"w\""}));
  CHECK(answer["edges"] == nlohmann::json::array({2}));
  CHECK(answer["ranks"] == 5);
#ifdef MEANCYCLE_HAVE_CLI
  const auto alone = nlohmann::json::parse(folder.run("meancycle " + arguments).out);
  for (const auto& field : alone.items()) {
    const std::string& key = field.key();
    INFO(key);
    REQUIRE(answer.contains(key));
    if (key != "seconds" && key != "iterations" && key != "edge_scans") {
      CHECK(answer[key] == field.value());
    }
  }
#endif
  const run_result most = run_on(folder, 2, "solve command.csv");
  CHECK(most.status == 0);
  CHECK(has_once(most.out, "9/20"));
}

TEST_CASE("bad input or usage ends all ranks with one message and status 2") {
  const sandbox folder;
  folder.write("command.d", "p x 2 4\na 1 2 1\na 2 1 1\na 1 1 1\na 2 2 x\n");
  for (const auto& [arguments, message] :
       {std::pair{"solve command.d --json", "command.d:5: the weight 'x' is not a number"},
        {"solve command.d --solver karp", "auto or history-walk"},
        {"solve -", "standard input"}}) {
    const run_result ended = run_on(folder, 3, arguments);
    INFO(ended.err);
    CHECK(ended.status == 2);
    CHECK(ended.out.empty());
    CHECK(has_once(ended.err, message));
  }
}

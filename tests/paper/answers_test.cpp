// The paper's solvers on the files whose answers are known.
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <variant>

#include "meancycle/io/read.hpp"
#include "paper_solvers.hpp"
#include "support/catch.hpp"

namespace {

/// Vertices times edges, past which a solver of n sweeps takes too long for a test.
constexpr std::size_t affordable_work = 2'500'000;

bool is_affordable(mc::solver method, std::size_t work) {
  return work <= affordable_work || method == mc::solver::howard;
}

template <class W>
void check_means(const mc::digraph<W>& graph, int scale,
                 const std::array<std::string, 2>& answers) {
  for (const mc::solver method : paper_solvers) {
    if (!is_affordable(method, graph.vertex_count() * graph.edge_count())) continue;
    for (std::size_t i = 0; i < 2; ++i) {
      INFO(name_of(method) << (i == 0 ? " max" : " min"));
      const auto found = mc::solve(graph, both_means[i], {.solver = method});
      REQUIRE(mc::verify(graph, found).fault == no_fault);
      REQUIRE((found.status == mc::status::acyclic) == (answers[i] == "acyclic"));
      if (!found) continue;
      const std::size_t slash = answers[i].find('/');
      mc::fraction<> expected(
          mc::big_int(answers[i].substr(0, slash)),
          mc::big_int(slash == std::string::npos ? "1" : answers[i].substr(slash + 1)));
      for (int place = 0; place < scale; ++place) expected = expected * 10;
      if constexpr (std::is_same_v<W, double>) {
        const auto nearest = static_cast<double>(expected);
        REQUIRE(std::abs(found.mean - nearest) <= 1e-12 * std::abs(nearest));
      } else {
        REQUIRE(found.mean == expected);
      }
    }
  }
}

/// Returns how many files it checked. `skipped_columns` lie between a file's name and its means.
int check_folder(const std::filesystem::path& folder, int skipped_columns) {
  constexpr std::uintmax_t most_bytes = 200'000;
  std::ifstream table(folder / "answers.tsv");
  std::string line;
  std::getline(table, line);
  int files = 0;
  while (std::getline(table, line)) {
    std::istringstream fields(line);
    std::string name;
    std::array<std::string, 2> answers;
    fields >> name;
    for (int i = 0; i < skipped_columns; ++i) fields >> answers[0];
    fields >> answers[0] >> answers[1];
    if (std::filesystem::file_size(folder / name) > most_bytes) continue;
    INFO(name);
    const auto file = mc::io::read_graph(folder / name);
    std::visit(
        [&](const auto& edges) {
          check_means(mc::digraph(file.vertex_count, edges), file.weight_scale, answers);
        },
        file.edges);
    ++files;
  }
  return files;
}

}  // namespace

TEST_CASE("every solver gets the means of the hard cases") {
  CHECK(check_folder(MEANCYCLE_SOURCE_DIR "/tests/cases", 0) >= 20);
}

TEST_CASE("every solver gets the means of the public graphs that it can afford") {
  if (!std::filesystem::exists(MEANCYCLE_SHARED_DIR "/graphs"))
    skip_test("the public graphs are absent");
  CHECK(check_folder(MEANCYCLE_SHARED_DIR "/graphs", 2) >= 50);
}

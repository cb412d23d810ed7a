// The default solver on two-out graphs of growing size, as a Markdown table.
//
//   scale_bench [VERTICES...]
#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "core/plain_sweep.hpp"
#include "core/stopwatch.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/generators/families.hpp"
#include "meancycle/solve.hpp"
#include "support/allocations.hpp"

namespace mc = meancycle;

namespace {

bool measure(mc::vertex_id n) {
  const std::string name = std::to_string(n);
  const mc::digraph<std::int64_t> graph(n, mc::detail::families::two_out(n, 2).edges);
  allocations::mark();
  const auto best = mc::max_mean_cycle(graph);
  const auto extra_bytes = static_cast<double>(allocations::peak_bytes());
  const auto solve_with = [&](unsigned threads, double& seconds) {
    const auto solve = [&graph, threads] {
      benchmark::DoNotOptimize(mc::max_mean_cycle(graph, {.threads = threads}).status);
    };
    return runner{name + "/auto/" + std::to_string(threads), solve, &seconds};
  };
  double one = never;
  double two = never;
  race({solve_with(1, one), solve_with(2, two)}, 0.15, 30);
  bool verified = false;
  const double check = median_seconds(
      name + "/verify", [&] { verified = static_cast<bool>(mc::verify(graph, best)); });
  std::printf("| %u | %zu | %.2f | %.2f | %.2f | %.2f | %.2f | %.1f |\n", n, best.edges.size(),
              one * 1e3, one / two,
              static_cast<double>(best.edge_scans) / static_cast<double>(graph.edge_count()),
              median_seconds(name + "/sweep", plain_sweep(graph, false)) * 1e3, check * 1e3,
              extra_bytes / n);
  std::fflush(stdout);
  return verified;
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  std::vector<mc::vertex_id> sizes;
  for (int i = 1; i < argc; ++i) sizes.push_back(static_cast<mc::vertex_id>(std::stoul(argv[i])));
  if (sizes.empty()) sizes = {10'000, 100'000, 1'000'000, 10'000'000, 50'000'000};
  std::printf(
      "| Vertices | Cycle length | auto, ms | Gain from a second thread | Scans an edge "
      "| Plain sweep, ms | verify, ms | Extra bytes a vertex |\n"
      "|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  const bool verified = std::all_of(sizes.begin(), sizes.end(), measure);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("\nPeak resident memory, with the edge list and the graph: %.2f GB\n",
              static_cast<double>(usage.ru_maxrss) * 1024 / 1e9);
  return verified ? 0 : 1;
}

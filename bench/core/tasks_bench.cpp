// Ratios, many small graphs and building a graph, beside the peers, as a Markdown table.
//
//   tasks_bench [--seed=N] [ratio | small | build]...
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include "core/contenders.hpp"

namespace {

void print(const std::string& name, const peer_time& peer, double ours) {
  std::printf("| %s | %s | %.2f | %.1f |\n", name.c_str(), peer.cell().c_str(), ours * 1e3,
              peer.seconds / ours);
  std::fflush(stdout);
}

void compare_ratios(const std::string& name, const std::vector<workload>& works) {
  constexpr auto goal = mc::objective::max_ratio;
  peer_time boost_total{0};
  double our_total = 0;
  for (const workload& work : works) {
    const auto graph = work.graph();
    peer_time boost;
    double ours = never;
    race({peer_runner(work.name + "/boost", peers::by_boost(work), verified_mean(graph, goal),
                      boost),
          own_runner(work.name + "/auto", graph, goal, {}, ours)});
    boost_total.add(boost);
    our_total += ours;
  }
  print(name, boost_total, our_total);
}

void ratios(std::uint64_t first_seed) {
  std::vector<workload> works;
  for (const auto seed : two_out_seeds(first_seed)) {
    workload work =
        workload::of("ratio/" + std::to_string(seed), families::two_out(1'000'000, seed));
    work.ratio = true;
    mc::detail::random_source random(work.edges.size());
    for (peers::edge& e : work.edges) e.time = random.between(1, 30);
    works.push_back(std::move(work));
  }
  compare_ratios("Ratio: five two_out graphs with times of 1 to 30", works);
  for (const auto& [name, make] : iscas_circuits(mc::objective::max_ratio)) {
    if (name == "s38417") compare_ratios("Ratio: s38417", {make()});
  }
}

void small_graphs(std::uint64_t seed) {
  constexpr std::uint64_t count = 2000;
  constexpr auto goal = mc::objective::max_mean;
  std::vector<workload> works;
  std::vector<mc::digraph<std::int64_t>> graphs;
  for (std::uint64_t i = 0; i < count; ++i) {
    works.push_back(workload::of("", families::two_out(50, seed * count + i)));
  }
  for (const workload& work : works) graphs.push_back(work.graph());
  const auto all_by = [&](const std::string& name, auto prepare, peer_time& time) -> runner {
    std::vector<peers::solver> solvers;
    for (std::size_t i = 0; i < count; ++i) {
      solvers.push_back(prepare(works[i]));
      if (!solvers.back()) return {name, {}, &time.seconds};
      time.check(solvers.back()(), verified_mean(graphs[i], goal));
    }
    return {name,
            [solvers] {
              for (const auto& solve : solvers) benchmark::DoNotOptimize(solve());
            },
            &time.seconds};
  };
  peer_time lemon;
  peer_time boost;
  double ours = never;
  mc::reusable_solver<std::int64_t> solver;
  const auto solve_all = [&] {
    for (const auto& graph : graphs) benchmark::DoNotOptimize(&solver.solve(graph, goal));
  };
  race({all_by("small/lemon", peers::by_lemon, lemon),
        all_by("small/boost", peers::by_boost, boost),
        {"small/auto", solve_all, &ours}},
       0.4);
  print("2,000 two_out graphs of 50 vertices, one reused solver", faster(lemon, boost), ours);
}

void building(std::uint64_t seed) {
  const auto sorted = families::two_out(1'000'000, seed);
  families::generated shuffled{sorted.vertex_count};
  for (const auto i : mc::detail::random_source(seed).permutation(sorted.edges.size())) {
    shuffled.edges.push_back(sorted.edges[i]);
  }
  const workload work = workload::of("build", shuffled);
  const auto built_by = [&](const std::string& name, auto prepare, peer_time& time) -> runner {
    if (!prepare(work)) return {name, {}, &time.seconds};
    return {name, [&work, prepare] { benchmark::DoNotOptimize(prepare(work)); }, &time.seconds};
  };
  peer_time lemon;
  peer_time boost;
  double ours = never;
  const auto build = [&] {
    benchmark::DoNotOptimize(mc::digraph(shuffled.vertex_count, shuffled.edges));
  };
  race({built_by("build/lemon", peers::by_lemon, lemon),
        built_by("build/boost", peers::by_boost, boost),
        {"build/digraph", build, &ours}},
       0.6);
  print("Building two_out from 2,000,000 unsorted edges", faster(lemon, boost), ours);
}

}  // namespace

int main(int argc, char** argv) {
  const request asked(argc, argv);
  std::printf("| Work | Faster peer, ms | meancycle, ms | Speed-up |\n|---|--:|--:|--:|\n");
  if (asked.wants("ratio")) ratios(asked.seed);
  if (asked.wants("small")) small_graphs(asked.seed);
  if (asked.wants("build")) building(asked.seed);
}

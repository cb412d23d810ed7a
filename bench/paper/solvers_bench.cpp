// Every solver on two-out-edge graphs of growing size, with fitted complexity and peak memory, and
// history-walk beside LEMON's KarpMmc.
//
//   solvers_bench [--benchmark_...] [FILE]     FILE gets the data of Figure 6b, as a table with
//   tabs
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "meancycle/generators/two_out.hpp"
#include "meancycle/solve.hpp"
#include "paper/heap_meter.hpp"
#include "paper/lemon_karp.hpp"
#include "paper/ratio_reporter.hpp"

namespace mc = meancycle;

namespace {

struct instance {
  mc::digraph<std::int64_t> graph;
  mc::fraction<> optimum;
};

bool always_takes_n_sweeps(mc::solver method) {
  return method == mc::solver::karp || method == mc::solver::full_history ||
         method == mc::solver::history_walk;
}

std::vector<std::int64_t> sizes_for(mc::solver method) {
  if (always_takes_n_sweeps(method)) return {250, 500, 1000, 2000, 4000, 10'000};
  return {250, 500, 1000, 2000, 4000, 8000, 16'000, 32'000, 64'000};
}

/// A few graphs in every batch are much harder than the rest, so the others get many seeds.
std::size_t seeds_for(mc::solver method, std::int64_t n) {
  if (always_takes_n_sweeps(method)) return 1;
  return static_cast<std::size_t>(std::clamp<std::int64_t>(1'024'000 / n, 32, 128));
}

const instance& instance_of(std::int64_t n, std::size_t seed) {
  static std::map<std::pair<std::int64_t, std::size_t>, instance> made;
  const auto [place, is_new] = made.try_emplace({n, seed});
  if (is_new) {
    const auto random = mc::two_out_graph(static_cast<std::size_t>(n), seed);
    place->second.graph = mc::digraph(random.vertex_count, random.edges);
    place->second.optimum = mc::max_mean_cycle(place->second.graph)->mean;
  }
  return place->second;
}

std::map<std::string, std::size_t> peak_bytes;

std::string name_at(std::string_view solver, std::int64_t n) {
  return std::string(solver) + '/' + std::to_string(n);
}

/// Times `solve(seed)` over seeds 1 .. `seeds`, and checks each mean that it returns.
void measure(benchmark::State& state, std::string_view name, std::size_t seeds,
             const std::function<mc::fraction<>(std::size_t)>& solve) {
  const std::int64_t n = state.range(0);
  for (std::size_t seed = 1; seed <= seeds; ++seed) instance_of(n, seed);
  bool is_right = true;
  std::size_t bytes = 0;
  while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(seeds))) {
    bytes = peak_heap_of([&] {
      for (std::size_t seed = 1; seed <= seeds; ++seed)
        is_right &= solve(seed) == instance_of(n, seed).optimum;
    });
  }
  if (!is_right) throw mc::error(name_at(name, n) + " gave a wrong mean");
  peak_bytes[name_at(name, n)] = bytes;
  state.counters["peak_bytes"] = static_cast<double>(bytes);
  state.SetComplexityN(n);
}

void run_ours(benchmark::State& state, mc::solver method) {
  measure(state, name_of(method), seeds_for(method, state.range(0)), [&](std::size_t seed) {
    return mc::max_mean_cycle(instance_of(state.range(0), seed).graph, {.solver = method})->mean;
  });
}

constexpr std::int64_t duel_size = 10'000;

void add_lemon() {
  std::vector<peers::edge> edges;
  for (const auto& e : mc::two_out_graph(duel_size, 1).edges)
    edges.push_back({e.from, e.to, e.weight, 1});
  const peers::solver karp = peers::lemon_karp(duel_size, edges);
  if (!karp) return;
  const auto run = [karp](benchmark::State& state) {
    measure(state, "lemon-karp", 1, [&](std::size_t /*seed*/) {
      const peers::totals found = karp();
      return mc::fraction(found.weight, found.time);
    });
  };
  benchmark::RegisterBenchmark("lemon-karp", run)->Arg(duel_size)->Unit(benchmark::kMillisecond);
}

void print_duel(const ratio_reporter& times) {
  const std::string ours = name_at("history-walk", duel_size);
  const std::string theirs = name_at("lemon-karp", duel_size);
  if (times.seconds(ours) == 0 || times.seconds(theirs) == 0) return;
  std::printf(
      "\nhistory-walk against LEMON's KarpMmc at 10,000 vertices: %.1fx as fast, in 1/%zu of the "
      "memory\n",
      times.seconds(theirs) / times.seconds(ours), peak_bytes[theirs] / peak_bytes[ours]);
}

bool write_table(const char* path, const std::vector<mc::solver>& solvers,
                 const ratio_reporter& times) {
  std::ofstream table(path);
  table << "solver\tvertices\tgraphs\tcpu_seconds\tpeak_bytes\n";
  for (const mc::solver method : solvers) {
    for (const std::int64_t n : sizes_for(method)) {
      const std::string name = name_at(name_of(method), n);
      if (times.seconds(name) == 0) continue;
      table << name_of(method) << '\t' << n << '\t' << seeds_for(method, n) << '\t'
            << times.seconds(name) << '\t' << peak_bytes[name] << '\n';
    }
  }
  return static_cast<bool>(table.flush());
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc > 2 || (argc == 2 && argv[1][0] == '-'))
    return benchmark::ReportUnrecognizedArguments(argc, argv) ? 2 : 0;
  std::vector<mc::solver> solvers;
  for (const std::string_view name : mc::detail::solver_names) {
    solvers.push_back(*mc::solver_named(name));
    auto* added = benchmark::RegisterBenchmark(std::string(name).c_str(), run_ours, solvers.back());
    for (const std::int64_t n : sizes_for(solvers.back())) added->Arg(n);
    // The library's own choice of curve follows the largest size alone, so name the one that theory
    // expects: the RMS line tells how well it fits.
    const bool is_quadratic = always_takes_n_sweeps(solvers.back());
    added->Complexity(is_quadratic ? benchmark::oNSquared : benchmark::oNLogN);
    added->MinTime(0.03)->Unit(benchmark::kMillisecond);
  }
  add_lemon();

  ratio_reporter times(false);
  benchmark::RunSpecifiedBenchmarks(&times);
  print_duel(times);
  if (argc == 2 && !write_table(argv[1], solvers, times)) {
    std::perror(argv[1]);
    return 2;
  }
}

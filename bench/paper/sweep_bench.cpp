// One sweep of value iteration on each instruction set, and on one thread and two. Prints the
// ratios.
#include <benchmark/benchmark.h>

#include <cstdint>
#include <cstdio>
#include <deque>
#include <string>

#include "meancycle/generators/families.hpp"
#include "meancycle/generators/generated_graph.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"
#include "paper/ratio_reporter.hpp"

namespace mc = meancycle;
namespace families = mc::detail::families;
using mc::detail::instruction_set;

namespace {

struct workload {
  std::string name;
  mc::detail::process<std::int64_t> graph;
};

/// Weights of 36 bits leave no room for 32-bit lanes.
workload make(const std::string& family, const families::generated& made, bool is_wide = false) {
  workload work{
      family + '/' + std::to_string(made.vertex_count) + (is_wide ? "/64-bit" : "/32-bit"),
      mc::detail::process_of({made.vertex_count, made.edges})};
  for (std::int64_t& reward : work.graph.reward) reward <<= is_wide ? 16 : 0;
  return work;
}

benchmark::internal::Benchmark* add(const std::string& name, const workload& work,
                                    instruction_set level, bool chooses, unsigned threads) {
  const auto run = [=, &work](benchmark::State& state) {
    mc::detail::instruction_set_limit = level;
    const mc::options settings{.threads = threads};
    mc::detail::monitor watch(settings);
    mc::detail::sweeper<std::int64_t> sweeps(work.graph, watch, {});
    sweeps.sweep();  // The first one also lays out the edges.
    for ([[maybe_unused]] auto _ : state) {
      if (chooses) {
        sweeps.sweep();
      } else {
        sweeps.sweep_values();
      }
    }
  };
  return benchmark::RegisterBenchmark(name.c_str(), run)->MinTime(0.004)->Repetitions(25);
}

const char* const level_names[] = {"/scalar", "/avx2"};

std::string row_name(const workload& work, bool chooses) {
  return work.name + (chooses ? "/choices" : "/values");
}

void print_kernel_row(const ratio_reporter& times, const workload& work, bool chooses) {
  const std::string name = row_name(work, chooses);
  const double scalar = times.seconds(name + level_names[0]);
  if (scalar == 0) return;
  std::printf("%-34s %14.3f", name.c_str(), scalar * 1e9 / work.graph.edge_count());
  const double vector = times.seconds(name + level_names[1]);
  if (vector > 0) std::printf(" %7.1fx", scalar / vector);
  std::printf("\n");
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  std::deque<workload> in_cache;
  for (const bool is_wide : {false, true}) {
    in_cache.push_back(make("two_out", families::two_out(1000, 1), is_wide));
    in_cache.push_back(make("two_out", families::two_out(10'000, 1), is_wide));
    in_cache.push_back(make("eight_out", families::eight_out(4000, 1), is_wide));
    in_cache.push_back(make("complete", families::complete(256, 1), is_wide));
    in_cache.push_back(make("complete", families::complete(1500, 1), is_wide));
  }
  in_cache.push_back(make("ties", families::ties(10'000, 1)));
  in_cache.push_back(make("power_law", families::power_law(10'000, 1)));
  const instruction_set best = mc::detail::best_instruction_set();
  for (const workload& work : in_cache) {
    for (const bool chooses : {false, true}) {
      for (int level = 0; level <= static_cast<int>(best); ++level) {
        add(row_name(work, chooses) + level_names[level], work, static_cast<instruction_set>(level),
            chooses, 1);
      }
    }
  }

  std::deque<workload> growing;
  for (const mc::vertex_id n : {1000U, 66'000U, 250'000U, 1'000'000U, 4'000'000U}) {
    growing.push_back(make("two_out", families::two_out(n, 1)));
  }
  for (const mc::vertex_id n : {256U, 730U, 1500U})
    growing.push_back(make("complete", families::complete(n, 1)));
  for (const workload& work : growing) {
    for (const unsigned threads : {1U, 2U}) {
      add(work.name + "/threads" + std::to_string(threads), work, best, true, threads)
          ->UseRealTime();
    }
  }

  ratio_reporter times(true);
  benchmark::RunSpecifiedBenchmarks(&times);
  std::printf("%-34s %14s %8s\n", "one sweep", "scalar ns/edge", "AVX2");
  for (const workload& work : in_cache) {
    for (const bool chooses : {false, true}) print_kernel_row(times, work, chooses);
  }
  std::printf("\n%-34s %14s %11s\n", "with choices, best kernel", "ns/edge", "two threads");
  for (const workload& work : growing) {
    const double one = times.seconds(work.name + "/threads1");
    const double two = times.seconds(work.name + "/threads2");
    if (one == 0 || two == 0) continue;
    std::printf("%-34s %14.3f %10.2fx\n", work.name.c_str(), one * 1e9 / work.graph.edge_count(),
                one / two);
  }
}

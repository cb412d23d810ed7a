/// The experiments of Madani 2002: how long value iteration takes to form an optimal cycle.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <vector>

#include "meancycle/core/detail/team.hpp"
#include "meancycle/generators/two_out.hpp"
#include "meancycle/generators/worst_case.hpp"
#include "meancycle/solve.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"
#include "meancycle/solvers/history_walk.hpp"

namespace meancycle {

struct worst_case_measurement {
  std::size_t vertices;
  std::uint64_t first_formed;  ///< The first iteration whose policy has an optimal cycle.
  std::uint64_t history_walk_iterations;  ///< Until it has the mean.
  fraction<> history_walk_mean;
};

struct sample_summary {
  double mean;
  double standard_error;
  double median;
};

struct random_measurement {
  sample_summary cycle_length;
  sample_summary first_formed;
};

namespace detail {

inline result<std::int64_t> optimum_of(const generated_graph& graph) {
  return max_mean_cycle(digraph(graph.vertex_count, graph.edges));
}

/// The first iteration of value iteration whose policy has a cycle of the optimal mean.
inline std::uint64_t first_formation(const process<std::int64_t>& graph, const fraction<>& optimum,
                                     const options& settings) {
  const quotient<std::int64_t> wanted{static_cast<std::int64_t>(optimum.numerator()),
                                      static_cast<std::int64_t>(optimum.denominator())};
  monitor watch(settings);
  sweeper<std::int64_t> sweeps(graph, watch, graph.initial);
  cycle_finder<std::int64_t> cycles(graph);
  cycle<std::int64_t> best;
  do {
    sweeps.sweep();
    cycles.improve(sweeps.policy(), best);
  } while (wanted.beats(best.mean));
  return watch.state().iterations;
}

inline sample_summary summarise(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, std::sqrt(squares / (count - 1) / count),
          (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2};
}

}  // namespace detail

/// Figure 4: runs value iteration and history-walk on `worst_case_graph(k)`. Of `settings`, only
/// `on_progress` counts.
inline worst_case_measurement measure_worst_case(std::size_t k, const options& settings = {}) {
  const generated_graph graph = worst_case_graph(k);
  const auto made = detail::process_of(graph);
  detail::monitor watch(settings);
  detail::sweeper<std::int64_t> sweeps(made, watch, made.initial);
  const auto found = detail::best_cyclic_super_edge(made, sweeps).mean;
  return {graph.vertex_count,
          detail::first_formation(made, detail::optimum_of(graph)->mean, settings),
          watch.state().iterations, fraction<>(found.reward, found.time)};
}

/// Figure 6a: averages over two or more graphs of `two_out_graph` with n vertices. The result does
/// not depend on `threads`. `on_sample(done)` is called on the caller's thread.
inline random_measurement measure_random(std::size_t n, std::size_t samples, std::uint64_t seed,
                                         unsigned threads = 1,
                                         const std::function<void(std::size_t)>& on_sample = {}) {
  if (samples < 2) throw error("a standard error needs at least two samples");
  const std::uint64_t first_seed = detail::random_source(seed, n).next();
  std::vector<double> lengths(samples);
  std::vector<double> iterations(samples);
  std::atomic<std::size_t> taken = 0;
  detail::team(detail::team_size(threads, samples, 1)).run([&](unsigned member) {
    for (std::size_t i = taken++; i < samples; i = taken++) {
      if (member == 0 && on_sample) on_sample(i);
      const generated_graph graph = two_out_graph(n, first_seed + i);
      const auto optimum = detail::optimum_of(graph);
      lengths[i] = static_cast<double>(optimum->edges.size());
      iterations[i] = static_cast<double>(
          detail::first_formation(detail::process_of(graph), optimum->mean, {}));
    }
  });
  return {detail::summarise(lengths), detail::summarise(iterations)};
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

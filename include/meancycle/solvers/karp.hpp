/// Karp's algorithm (1978), the paper's baseline.
///
/// With x[k][v] the best reward of k edges from v, the optimal mean is
///
///     max over v of  min over k < n of  (x[n][v] - x[k][v]) / (n - k).
///
/// The last n - k edges of that vertex's walk need not be a cycle, but every cycle on the walk is
/// optimal: in the mean-zero graph, cutting out a losing one would give a k with x[k] > x[n].
///
/// Time O(nm), extra space n^2 values.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstdint>
#include <utility>

#include "meancycle/solvers/detail/bellman.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/detail/square_table.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"

namespace meancycle {
namespace detail {

template <class Value>
void karp(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  const vertex_id n = graph.vertex_count();
  square_table<Value> x(solver::karp, n + 1, n, watch.settings());
  sweeper<Value> sweeps(graph, watch, {});
  for (vertex_id k = 0; k <= n; ++k) {
    if (k > 0) sweeps.sweep_values();
    sweeps.copy_values(x[k]);
  }

  buffer<quotient<Value>> least(n);
  for (vertex_id k = 0; k < n; ++k) {
    const Value length(std::int64_t{n - k});
    for (vertex_id v = 0; v < n; ++v) {
      quotient<Value> mean{Value(x[n][v] - x[k][v]), length};
      if (k == 0 || least[v].beats(mean)) least[v] = std::move(mean);
    }
  }
  vertex_id start = 0;
  for (vertex_id v = 1; v < n; ++v) {
    if (least[v].beats(least[start])) start = v;
  }

  const auto along_best_walk = [&](vertex_id steps, vertex_id u) {
    const Value* const rest = x[n - 1 - steps];
    const auto value_of = [&](edge_id e) { return Value(graph.reward[e] + rest[graph.target[e]]); };
    return bellman_choice(graph.first[u], graph.first[u + 1], value_of, first_edge_rule).edge;
  };
  const cycle<Value> optimal = cycle_finder<Value>(graph).first_on_walk(start, along_best_walk);
  certify(graph, optimal, found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> karp(const G& graph, objective goal = objective::max_mean,
                                       const options& settings = {}) {
  return detail::solve_by(solver::karp, graph, goal, settings,
                          [](auto&... problem) { detail::karp(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

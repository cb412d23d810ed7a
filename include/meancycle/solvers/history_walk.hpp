/// The history-walk algorithm (Madani 2002, section 4).
///
/// After n iterations of value iteration come n in which each vertex also carries a super edge. One
/// that returns to its sender is a closed walk, and the best of those has the optimal mean. Every
/// vertex is told that mean, and in at most n further rounds the cycle forms through the sender.
///
/// Time O(nm), extra space O(n).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "meancycle/solvers/detail/bellman.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/detail/super_edge_tracker.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"

namespace meancycle {
namespace detail {

/// The 2n iterations that find the optimal mean, and a vertex on an optimal cycle.
template <class Value>
auto best_cyclic_super_edge(const process<Value>& graph, sweeper<Value>& sweeps) {
  for (vertex_id t = 0; t < graph.vertex_count(); ++t) sweeps.sweep_values();
  super_edge_tracker<Value> tracker(graph, sweeps);
  for (vertex_id t = 0; t < graph.vertex_count(); ++t) tracker.iterate();
  return tracker.best();
}

/// Value iteration on the mean-zero graph, with the sender so far above the rest that every vertex
/// that can reach it comes to choose its best path there. No cycle is positive, so values settle.
template <class Value>
void spread_the_mean(const process<Value>& graph, const quotient<Value>& mean, vertex_id sender,
                     sweeper<Value>& sweeps) {
  Value largest(0);
  for (edge_id e = 0; e < graph.edge_count(); ++e) {
    largest = std::max(largest, absolute(mean.excess(graph, e)));
  }
  const Value longest_path(largest * Value(std::int64_t{graph.vertex_count()}));
  buffer<Value> start(graph.vertex_count(), Value(Value(-1) - longest_path - longest_path));
  start[sender] = Value(0);
  sweeps.restart_with_self_arcs(mean, std::move(start));
  while (sweeps.sweep()) {
  }
}

template <class Value>
void history_walk(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  sweeper<Value> sweeps(graph, watch, graph.initial);
  const auto best = best_cyclic_super_edge(graph, sweeps);
  spread_the_mean(graph, best.mean, best.sender, sweeps);

  // The sender's best edge closes the cycle, and the settled values are its proof.
  buffer<Value> values = sweeps.values();
  buffer<edge_id> policy = sweeps.policy();
  const auto value_of = [&](edge_id e) {
    return Value(best.mean.excess(graph, e) + values[graph.target[e]]);
  };
  policy[best.sender] = bellman_choice(graph.first[best.sender], graph.first[best.sender + 1],
                                       value_of, first_edge_rule)
                            .edge;
  const cycle<Value> optimal = cycle_finder<Value>(graph).through(policy, best.sender);
  rescale(values, best.mean.time, optimal.mean.time);
  conclude(optimal, std::move(values), found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> history_walk(const G& graph, objective goal = objective::max_mean,
                                               const options& settings = {}) {
  return detail::solve_by(solver::history_walk, graph, goal, settings,
                          [](auto&... problem) { detail::history_walk(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

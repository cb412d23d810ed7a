/// Value iteration (Madani 2002, section 2 and Figure 1), from any initial values, with lazy ties.
///
/// Looks at every policy that it visits, and stops once the best of their cycles passes the
/// Bellman-Ford test. By Theorem 3.8 an optimal cycle has appeared after n^2 + n iterations.
///
/// Time O(n^2 m), extra space O(n).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstdint>

#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"

namespace meancycle {
namespace detail {

/// Iterates values, and looks for an optimal cycle in the policy of every `period`-th iteration.
template <class Value>
void iterate_until_proved(const process<Value>& graph, unsigned period, solution<Value>& found,
                          monitor& watch) {
  const std::uint64_t n = graph.vertex_count();
  sweeper<Value> sweeps(graph, watch, graph.initial);
  cycle_finder<Value> cycles(graph);
  optimality_test<Value> test(graph, found.best.mean, watch);
  cycle<Value> best;
  for (std::uint64_t t = 1; t <= n * n + n; ++t) {
    sweeps.sweep();
    if (t % period != 0 && t < n * n + n) continue;
    if (cycles.improve(sweeps.policy(), best)) found.offer(best, watch);
    if (test.is_affordable() && test.passes(best.mean)) {
      return conclude(best, test.take_potentials(), found, watch);
    }
  }
  certify(graph, best, found, watch);
}

template <class Value>
void value_iteration(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  iterate_until_proved(graph, 1, found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> value_iteration(const G& graph,
                                                  objective goal = objective::max_mean,
                                                  const options& settings = {}) {
  return detail::solve_by(solver::value_iteration, graph, goal, settings,
                          [](auto&... problem) { detail::value_iteration(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// The first algorithm of Madani 2002, section 4.
///
/// Runs n iterations of value iteration and remembers every choice. Each history walk then has n
/// edges and so a cycle, and by Lemma 3.6 one of the walks has only optimal cycles.
///
/// Time O(nm), extra space n^2 edge numbers.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>

#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/detail/square_table.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"

namespace meancycle {
namespace detail {

template <class Value>
void full_history(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  const vertex_id n = graph.vertex_count();
  square_table<edge_id> chosen(solver::full_history, n, n, watch.settings());
  sweeper<Value> sweeps(graph, watch, graph.initial);
  for (vertex_id t = 0; t < n; ++t) {
    sweeps.sweep();
    std::copy(sweeps.policy().begin(), sweeps.policy().end(), chosen[t]);
  }

  cycle_finder<Value> cycles(graph);
  cycle<Value> best;
  const auto back_in_time = [&](vertex_id steps, vertex_id u) { return chosen[n - 1 - steps][u]; };
  for (vertex_id v = 0; v < n; ++v) {
    const cycle<Value>& first = cycles.first_on_walk(v, back_in_time);
    if (v == 0 || first.mean.beats(best.mean)) best = first;
    found.offer(first, watch);
    watch.scanned(first.edges.size());
  }
  certify(graph, best, found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> full_history(const G& graph, objective goal = objective::max_mean,
                                               const options& settings = {}) {
  return detail::solve_by(solver::full_history, graph, goal, settings,
                          [](auto&... problem) { detail::full_history(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

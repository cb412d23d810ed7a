/// Phased policy iteration (Madani 2002, section 5 and Figure 5), with values reset to zero.
///
/// Each phase subtracts the best mean so far from every reward, gives each vertex a self-arc of
/// reward zero, and iterates values until a cycle forms, which is then a better one.
///
/// Time O(nm) a phase, extra space O(n).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"

namespace meancycle {
namespace detail {

/// Iterates under self-arcs until the policy has a better cycle, or until no value rises, which
/// proves `best` optimal and gives false. One or the other happens within n iterations.
template <class Value>
bool run_phase(sweeper<Value>& sweeps, cycle_finder<Value>& cycles, cycle<Value>& best) {
  while (sweeps.sweep()) {
    if (cycles.improve(sweeps.policy(), best)) return true;
  }
  return false;
}

template <class Value>
void phased(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  sweeper<Value> sweeps(graph, watch, {});
  cycle_finder<Value> cycles(graph);
  cycle<Value> best;
  const buffer<edge_id> first_edges(graph.first.begin(), graph.first.end() - 1);
  cycles.improve(first_edges, best);
  do {
    found.offer(best, watch);
    sweeps.restart_with_self_arcs(best.mean, {});
  } while (run_phase(sweeps, cycles, best));
  conclude(best, sweeps.values(), found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> phased(const G& graph, objective goal = objective::max_mean,
                                         const options& settings = {}) {
  return detail::solve_by(solver::phased, graph, goal, settings,
                          [](auto&... problem) { detail::phased(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

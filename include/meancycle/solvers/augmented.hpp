/// Augmented value iteration (Madani 2002, section 5).
///
/// Each vertex has a self-arc that pays the best mean of the policies so far, and keeps its value
/// when that mean rises. As the paper suggests, the mean is subtracted from every reward, so that a
/// self-arc pays zero. With a mean p/q, values are multiples of 1/q: they are rounded down to the
/// new q when it changes.
///
/// Time O(n^2 m) by the paper's bound, extra space O(n).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <utility>

#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"
#include "meancycle/solvers/phased.hpp"

namespace meancycle {
namespace detail {

template <class Value>
void augmented(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  sweeper<Value> sweeps(graph, watch, graph.initial);
  cycle_finder<Value> cycles(graph);
  cycle<Value> best;
  sweeps.sweep();
  cycles.improve(sweeps.policy(), best);
  Value scale(1);
  do {
    found.offer(best, watch);
    buffer<Value> values = sweeps.values();
    rescale(values, scale, best.mean.time);
    scale = best.mean.time;
    sweeps.restart_with_self_arcs(best.mean, std::move(values));
  } while (run_phase(sweeps, cycles, best));
  conclude(best, sweeps.values(), found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> augmented(const G& graph, objective goal = objective::max_mean,
                                            const options& settings = {}) {
  return detail::solve_by(solver::augmented, graph, goal, settings,
                          [](auto&... problem) { detail::augmented(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

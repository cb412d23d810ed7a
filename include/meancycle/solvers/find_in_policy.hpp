/// Find-in-policy (Madani 2002, section 6).
///
/// Value iteration that stops every log n iterations to give the best cycle of its policy the
/// Bellman-Ford test. It misses nothing in the end, since an optimal cycle stays (Lemma 3.7).
///
/// Time O(n^2 m), and close to linear on random graphs. Extra space O(n).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <bit>

#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/value_iteration.hpp"

namespace meancycle {
namespace detail {

/// log2 n, rounded to a whole number of iterations above it.
inline unsigned test_period(vertex_id n) { return static_cast<unsigned>(std::bit_width(n)); }

template <class Value>
void find_in_policy(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  iterate_until_proved(graph, test_period(graph.vertex_count()), found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> find_in_policy(const G& graph,
                                                 objective goal = objective::max_mean,
                                                 const options& settings = {}) {
  return detail::solve_by(solver::find_in_policy, graph, goal, settings,
                          [](auto&... problem) { detail::find_in_policy(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

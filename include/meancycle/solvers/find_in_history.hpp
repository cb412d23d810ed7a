/// Find-in-history (Madani 2002, section 6).
///
/// After log n iterations the vertices start to carry super edges, and every log n iterations the
/// best cyclic one gets the Bellman-Ford test. Super edges that start too early may never close
/// (section 4), so they start again whenever the number of iterations has doubled. A start after
/// iteration n is history-walk's second phase, which cannot fail.
///
/// Time O(nm), and close to linear on random graphs. Extra space O(n).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"
#include "meancycle/solvers/detail/super_edge_tracker.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"
#include "meancycle/solvers/find_in_policy.hpp"

namespace meancycle {
namespace detail {

/// The shortest cycle through `sender` on edges that the potentials leave no slack. One must exist.
template <class Value>
cycle<Value> tight_cycle(const process<Value>& graph, const quotient<Value>& mean,
                         const buffer<Value>& potential, vertex_id sender) {
  buffer<std::pair<vertex_id, edge_id>> reached_by(graph.vertex_count(), {none, none});
  buffer<vertex_id> queue{sender};
  for (std::size_t next = 0; reached_by[sender].first == none; ++next) {
    const vertex_id u = queue[next];
    for (edge_id e = graph.first[u]; e < graph.first[u + 1]; ++e) {
      const vertex_id v = graph.target[e];
      if (reached_by[v].first != none || Value(mean.excess(graph, e) + potential[v]) < potential[u])
        continue;
      reached_by[v] = {u, e};
      queue.push_back(v);
    }
  }
  cycle<Value> closed{{reached_by[sender].second}, {}};
  for (vertex_id v = reached_by[sender].first; v != sender; v = reached_by[v].first) {
    closed.edges.push_back(reached_by[v].second);
  }
  std::reverse(closed.edges.begin(), closed.edges.end());
  closed.add_up(graph);
  return closed;
}

template <class Value>
void find_in_history(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  const std::uint64_t n = graph.vertex_count();
  const unsigned period = test_period(graph.vertex_count());
  sweeper<Value> sweeps(graph, watch, graph.initial);
  for (unsigned t = 0; t < period; ++t) sweeps.sweep_values();

  super_edge_tracker<Value> tracker(graph, sweeps);
  optimality_test<Value> test(graph, found.best.mean, watch);
  const auto& best = tracker.best();
  for (std::uint64_t t = period, started = t;;) {
    tracker.iterate();
    const bool is_certain = ++t - started == n && started >= n;
    const bool is_due = is_certain || (t % period == 0 && test.is_affordable());
    if (is_due && best.sender != none && test.passes(best.mean)) break;
    if (t - started == std::min(started, n)) {
      tracker.drop_all();
      started = t;
    }
  }
  buffer<Value> potential = test.take_potentials();
  const cycle<Value> optimal = tight_cycle(graph, best.mean, potential, best.sender);
  rescale(potential, best.mean.time, optimal.mean.time);
  conclude(optimal, std::move(potential), found, watch);
}

}  // namespace detail

/// As `solve`, for a mean, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> find_in_history(const G& graph,
                                                  objective goal = objective::max_mean,
                                                  const options& settings = {}) {
  return detail::solve_by(solver::find_in_history, graph, goal, settings,
                          [](auto&... problem) { detail::find_in_history(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

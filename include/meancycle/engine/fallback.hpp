/// The default solver's last stage, on a copy in exact numbers that are wide enough.
///
/// Where the searches give up, either the incumbent is nearly the best and is slow to prove, which
/// suits Bellman-Ford, or better cycles come slowly, which suits Young, Tarjan and Orlin. So those
/// two take turns under budgets that double. For a mean, history-walk takes over once they have
/// used O(nm) time, so that bounds the whole.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "meancycle/engine/workspace.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"
#include "meancycle/solvers/history_walk.hpp"
#include "meancycle/solvers/yto.hpp"

namespace meancycle::detail::engine {

/// Tests the best cycle, and each better one that a test finds. False if the budget ends first.
template <class Value>
bool climb_by_bellman_ford(const process<Value>& graph, solution<Value>& found, monitor& watch,
                           std::uint64_t scan_budget) {
  using verdict = typename positive_cycle_check<Value>::verdict;
  positive_cycle_check<Value> check;
  const std::uint64_t& scans = watch.state().edge_scans;
  for (const std::uint64_t last = scans + scan_budget; scans < last;) {
    watch.enter("fallback: bellman-ford");
    found.potential.clear();
    const verdict end = check.run(graph, found.best.mean, found.potential, watch, last - scans);
    if (end != verdict::beaten) return end == verdict::proved;
    found.offer(check.found(), watch);
    if (found.unbounded()) return true;
    watch.scanned(graph.vertex_count());  // For starting again.
  }
  return false;
}

template <class Value>
MEANCYCLE_NOINLINE void run_fallback(const process<Value>& graph, solution<Value>& found,
                                     monitor& watch, const stage_limits& limits) {
  const std::uint64_t n = graph.vertex_count();
  const std::uint64_t m = graph.edge_count();
  parametric_tree<Value> tree(graph, found, watch);
  // A scan of yto's may cost a heap operation, and the bound for means has no room for a logarithm.
  std::uint64_t yto_left =
      graph.timed() ? UINT64_MAX : 64 + n / static_cast<unsigned>(std::bit_width(n));
  for (std::uint64_t budget = 2; graph.timed() || budget < (n + 64) * limits.passes_a_vertex;
       budget = std::min<std::uint64_t>(2 * budget, UINT32_MAX / 4)) {
    if (climb_by_bellman_ford(graph, found, watch, budget * limits.bellman_ford_share * m)) return;
    const std::uint64_t passes = std::min(budget * limits.yto_share, yto_left);
    if (passes == 0) continue;
    yto_left -= passes;
    watch.enter("fallback: yto");
    if (tree.run(passes * m)) return;
  }
  watch.enter("fallback: history-walk");
  history_walk(graph, found, watch);
}

}  // namespace meancycle::detail::engine

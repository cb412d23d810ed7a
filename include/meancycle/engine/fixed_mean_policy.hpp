/// Policy iteration at a fixed mean, for large graphs of built-in integers.
///
/// It finds the longest paths that begin at each vertex. Since it evaluates whole paths between its
/// sweeps, it needs few of them even where Bellman-Ford needs many.
#pragma once

#include <cstdint>
#include <vector>

#include "meancycle/engine/exact_incumbent.hpp"
#include "meancycle/engine/policy_iteration.hpp"
#include "meancycle/engine/workspace.hpp"

namespace meancycle::detail::engine {

/// An edge's length is  mean.time * reward - mean.reward * time,  and no time may be negative.
/// False if it gives up. Otherwise it sets `cycle` to the slots of a
/// cycle of positive length, or else sets the values, and each vertex's first edge as a slot or
/// `none`.
template <class View>
MEANCYCLE_NOINLINE bool iterate_policy_at(const View& graph, bool minimise,
                                          const quotient<wide_int>& mean, workspace& space,
                                          monitor& watch, buffer<std::int64_t>& values,
                                          buffer<edge_id>& first_edges,
                                          std::vector<edge_id>& cycle) {
  if (!exact_incumbent<View>::serves(graph)) return false;
  watch.set_unit(minimise ? -1 : 1);
  watch.enter("policy iteration");
  exact_incumbent best(graph, minimise, cycle, watch);
  best.fix_mean(mean);
  const prepared_graph<View> prepared(graph, graph_shape(graph), space, watch);
  const vertex_id n = graph.vertex_count();
  values.assign(n, 0);
  if (policy_iteration(prepared, best, values, space, watch).run() != search_end::solved) {
    return false;
  }
  if (best.is_final()) return true;
  first_edges.resize(n);
  for (vertex_id u = 0; u < n; ++u) {
    const policy_edge chosen = space.policy.chosen[u];
    // A vertex whose cycle was cut keeps a value that no path has.
    if (chosen == no_policy_edge && values[u] != 0) return false;
    first_edges[u] = chosen == no_policy_edge ? none : prepared.original_slot(u, edge_of(chosen));
  }
  prepared.restore_numbering(values);
  prepared.restore_numbering(first_edges);
  return true;
}

}  // namespace meancycle::detail::engine

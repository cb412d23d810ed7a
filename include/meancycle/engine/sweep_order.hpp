/// Orders vertices so that most edges lead forwards, whatever their numbering. One sweep from the
/// last to the first then carries a value along a whole path.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/engine/sweep.hpp"
#include "meancycle/engine/workspace.hpp"

namespace meancycle::detail::engine {

/// Marks the feedback vertices for a sweep in the order of the numbers. With `heeds_zero_time`, it
/// gives up at an edge that leads backwards and has a time of 0.
template <class View>
MEANCYCLE_NOINLINE bool mark_feedback(const View graph, bool heeds_zero_time, std::uint8_t* role,
                                      monitor& watch) {
  for (vertex_id u = 0, n = graph.vertex_count(); u < n; ++u) {
    for (auto [e, end] = graph.row(u); e < end; ++e) {
      const vertex_id to = graph.target(e);
      if (to > u) continue;
      if (heeds_zero_time && to < u && graph.times()[e] == 0) return false;
      role[to] = feedback_vertex;
    }
    watch.check_in(u);
  }
  return true;
}

/// A topological order of the edges of zero time, by depth-first search. Such edges gain under
/// any mean, so their paths are the long ones. It marks the feedback vertices, and counts the
/// edges that may lead backwards.
template <class View>
MEANCYCLE_NOINLINE std::size_t order_by_zero_time_edges(const View graph, workspace& space,
                                                        monitor& watch) {
  constexpr std::uint8_t open = 2;  // Beside the role, until the end.
  constexpr std::uint8_t placed = 4;
  const vertex_id n = graph.vertex_count();
  space.policy.role.assign(n, 0);
  std::uint8_t* const state = space.policy.role.data();
  space.order.assign(n + 2 * order_margin, 0);
  space.next_edge.resize(n);
  // The order fills from its end, and the search's path waits at its start.
  vertex_id* const order = space.order.data() + order_margin;
  edge_id* const next_edge = space.next_edge.data();
  std::size_t backward = 0;
  vertex_id place = n;
  for (vertex_id root = n; root-- > 0;) {
    if (state[root] >= open) continue;
    state[root] |= open;
    std::size_t depth = 0;
    for (vertex_id u = root, e = graph.first(u);;) {
      const edge_id end = graph.first(u + 1);
      for (; e < end; ++e) {
        const vertex_id to = graph.target(e);
        if (state[to] >= placed) continue;
        if (graph.times()[e] == 0 && state[to] < open) break;
        state[to] |= feedback_vertex;
        ++backward;
      }
      if (e < end) {
        order[depth] = u;
        next_edge[depth++] = e + 1;
        state[u = graph.target(e)] |= open;
        e = graph.first(u);
        graph.prefetch_stream(e - std::size_t{16});  // Its neighbours in number mostly come soon.
        continue;
      }
      state[order[--place] = u] |= placed;
      watch.check_in(place);
      if (depth == 0) break;
      u = order[--depth];
      e = next_edge[depth];
    }
  }
  for (std::uint8_t& bits : space.policy.role) bits &= feedback_vertex;
  return backward;
}

/// Kahn's topological sort, which on being stuck takes the vertex that has waited longest, so that
/// a ring comes out as one lap. Empty if it gets stuck so often that no order would help.
template <class View>
MEANCYCLE_NOINLINE buffer<vertex_id> flow_order(const View graph, monitor& watch) {
  const vertex_id n = graph.vertex_count();
  // Counts a vertex's edges from unplaced vertices. The flag also keeps a placed one from zero.
  constexpr std::uint32_t placed = 1U << 31U;
  buffer<std::uint32_t> pending(n, 0);
  buffer<vertex_id> sorted(std::size_t{n} + 1);
  for (edge_id e = 0; e < graph.edge_count(); ++e) ++pending[graph.target(e)];
  vertex_id size = 0;
  for (vertex_id u = 0; u < n; ++u) {
    if (pending[u] == 0) sorted[size++] = u;
  }
  buffer<vertex_id> reached(std::size_t{graph.edge_count()} + 2);
  // With nothing else to go on, the vertex that most edges enter is likeliest to head the loops.
  reached[0] =
      static_cast<vertex_id>(std::max_element(pending.begin(), pending.end()) - pending.begin());
  std::size_t reached_count = 1;
  std::size_t oldest = 0;
  vertex_id unreached = 0;
  vertex_id forced = 0;
  const auto waits = [&](vertex_id v) { return pending[v] != 0 && pending[v] < placed; };
  for (vertex_id next = 0; next < n; ++next) {
    if (next == size) {
      if (++forced > next / 4 + 64 && reached_count - oldest > graph.edge_count() / 16) return {};
      while (oldest < reached_count && !waits(reached[oldest])) ++oldest;
      while (oldest == reached_count && !waits(unreached)) ++unreached;
      sorted[size] = oldest < reached_count ? reached[oldest] : unreached;
      pending[sorted[size++]] |= placed;
    }
    const vertex_id u = sorted[next];
    watch.check_in(next);
    for (edge_id e = graph.first(u), end = graph.first(u + 1); e < end; ++e) {
      const vertex_id v = graph.target(e);
      graph.prefetch_edges(graph.first(v), graph.first(v + 1));
      reached[reached_count++] = sorted[size] = v;
      size += --pending[v] == 0 ? 1U : 0U;
    }
  }
  sorted.pop_back();
  return sorted;
}

}  // namespace meancycle::detail::engine

/// Orders vertices so that most edges lead forwards, whatever their numbering. One sweep from the
/// last to the first then carries a value along a whole path.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/engine/graph_shape.hpp"

namespace meancycle::detail {

/// A topological order of the edges that take no time, by depth-first search; or nothing if the
/// numbering is one. Such edges gain under any mean, so their paths are the long ones.
template <class View>
MEANCYCLE_NOINLINE buffer<vertex_id> order_by_timeless_edges(const View graph) {
  struct frame {
    vertex_id vertex;
    edge_id next;
  };
  const typename View::weight_type zero(0);
  const auto* const times = graph.times();
  const vertex_id n = graph.vertex_count();
  // The vertices from `settled` on can stay where they are.
  vertex_id settled = n;
  for (bool leads_back = false; settled > 0; --settled) {
    for (edge_id e = graph.first(settled - 1), end = graph.first(settled); e < end; ++e) {
      leads_back |= (int{times[e] == zero} & int{graph.target(e) < settled - 1}) != 0;
    }
    if (leads_back) break;
  }
  if (settled == 0) return {};
  buffer<vertex_id> order(n);
  std::iota(order.begin() + settled, order.end(), settled);
  buffer<std::uint8_t> seen(n, 1);
  std::fill_n(seen.begin(), settled, 0);
  buffer<frame> path(n);
  vertex_id place = settled;
  for (vertex_id root = settled; root-- > 0;) {
    if (seen[root] != 0) continue;
    seen[root] = 1;
    std::size_t depth = 0;
    for (frame top{root, graph.first(root)};;) {
      const edge_id end = graph.first(top.vertex + 1);
      while (top.next < end && (seen[graph.target(top.next)] != 0 || times[top.next] != zero)) {
        ++top.next;
      }
      if (top.next < end) {
        const vertex_id v = graph.target(top.next++);
        seen[v] = 1;
        path[depth++] = top;
        top = {v, graph.first(v)};
        continue;
      }
      order[--place] = top.vertex;
      if (depth == 0) break;
      top = path[--depth];
    }
  }
  return order;
}

/// Kahn's topological sort, which on being stuck takes the vertex that has waited longest, so that
/// a ring comes out as one lap. Empty if it gets stuck so often that no order would help.
template <class View>
MEANCYCLE_NOINLINE buffer<vertex_id> order_by_flow(const View graph) {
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
  buffer<vertex_id> reached(std::size_t{graph.edge_count()} + 1);
  std::size_t reached_count = 0;
  std::size_t oldest = 0;
  vertex_id unreached = 0;
  vertex_id forced = 0;
  const auto waits = [&](vertex_id v) { return pending[v] != 0 && pending[v] < placed; };
  for (vertex_id next = 0; next < n; ++next) {
    if (next == size) {
      if (++forced > next / 4 + n / 32 + 8) return {};
      while (oldest < reached_count && !waits(reached[oldest])) ++oldest;
      while (oldest == reached_count && !waits(unreached)) ++unreached;
      sorted[size] = oldest < reached_count ? reached[oldest] : unreached;
      pending[sorted[size++]] |= placed;
    }
    const vertex_id u = sorted[next];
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

/// The vertices in order, or nothing if their own numbering is as good as any. O(n + m).
template <class View>
buffer<vertex_id> sweep_order(const View& graph, const graph_shape& shape) {
  if (shape.runs_on_timeless_edges()) return order_by_timeless_edges(graph);
  if (graph.edge_count() / graph.vertex_count() >= graph.vertex_count() / 8) return {};
  if (!shape.is_in_order()) {
    buffer<vertex_id> order = order_by_flow(graph);
    return order.empty() && shape.has_timeless_edges() ? order_by_timeless_edges(graph)
                                                       : std::move(order);
  }
  buffer<vertex_id> reversed(shape.leads_forwards() ? 0 : graph.vertex_count());
  for (vertex_id v = 0; v < reversed.size(); ++v) reversed[v] = graph.vertex_count() - 1 - v;
  return reversed;
}

}  // namespace meancycle::detail

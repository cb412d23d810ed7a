/// Orders vertices so that most edges lead forwards, whatever their numbering.
///
/// It is Kahn's topological sort, which on being stuck takes the vertex that has waited longest.
/// A ring comes out as one lap, so that a single sweep carries values all the way round.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// In a sample of the vertices, the share of edges that lead to a lower number.
template <class View>
double backward_share(const View& graph) {
  const vertex_id n = graph.vertex_count();
  double edges = 0;
  double backwards = 0;
  for (vertex_id u = 0; u < n; u += n / 251 + 1) {
    for (edge_id e = graph.first(u); e < graph.first(u + 1); ++e) {
      edges += graph.target(u, e) != u ? 1 : 0;
      backwards += graph.target(u, e) < u ? 1 : 0;
    }
  }
  return backwards / std::max(edges, 1.0);
}

/// Empty if it gets stuck so often that no order would help. O(n + m).
template <class View>
buffer<vertex_id> sort_by_flow(const View graph) {
  const vertex_id n = graph.vertex_count();
  // Counts a vertex's edges from unplaced vertices. The flag also keeps a placed one from zero.
  constexpr std::uint32_t placed = 1U << 31U;
  buffer<std::uint32_t> pending(n, 0);
  buffer<vertex_id> sorted(std::size_t{n} + 1);
  for (vertex_id u = 0; u < n; ++u) {
    for (edge_id e = graph.first(u), end = graph.first(u + 1); e < end; ++e)
      ++pending[graph.target(u, e)];
  }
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
      const vertex_id v = graph.target(u, e);
      graph.prefetch_edges(graph.first(v), graph.first(v + 1));
      reached[reached_count++] = sorted[size] = v;
      size += --pending[v] == 0 ? 1U : 0U;
    }
  }
  sorted.pop_back();
  return sorted;
}

/// The vertices in flow order, or nothing if their own numbering is as good as any.
template <class View>
buffer<vertex_id> flow_order(const View& graph) {
  constexpr double few = 1.0 / 64;
  const double share = backward_share(graph);
  if (share <= few) return {};
  if (share < 1 - few) return sort_by_flow(graph);
  buffer<vertex_id> reversed(graph.vertex_count());
  std::iota(reversed.rbegin(), reversed.rend(), vertex_id{0});
  return reversed;
}

}  // namespace meancycle::detail

/// Strongly connected components, by Pearce's one-array form of Tarjan's search, without recursion.
#pragma once

#include <cstdint>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

struct components {
  std::vector<std::uint32_t> of;  // Every edge leads to the same component or a lower one.
  std::uint32_t count = 0;
};

/// `Rows` has vertex_count(), first(u) for u up to that count, and target(u, slot). O(n + m).
template <class Rows>
components strong_components(const Rows& graph) {
  struct frame {
    vertex_id vertex;
    edge_id next;
    std::uint32_t entry_rank;
  };
  const vertex_id n = graph.vertex_count();
  // Open vertices hold the lowest rank that they reach, from 1 up. Closed ones hold their
  // component, counted down from the top of the range, so they never lower a rank.
  components found{std::vector<std::uint32_t>(n, 0), 0};
  auto& rank = found.of;
  buffer<frame> path;
  buffer<vertex_id> open;
  std::uint32_t next_rank = 1;
  const auto enter = [&](vertex_id v) {
    rank[v] = next_rank;
    path.push_back({v, graph.first(v), next_rank++});
  };
  for (vertex_id root = 0; root < n; ++root) {
    if (rank[root] == 0) enter(root);
    while (!path.empty()) {
      frame& top = path.back();
      const vertex_id u = top.vertex;
      if (top.next < graph.first(u + 1)) {
        const vertex_id v = graph.target(u, top.next);
        if (rank[v] == 0) {
          enter(v);  // The edge is looked at again on return.
        } else {
          if (rank[v] < rank[u]) rank[u] = rank[v];
          ++top.next;
        }
        continue;
      }
      if (rank[u] == top.entry_rank) {
        const std::uint32_t label = ~found.count++;
        for (; !open.empty() && rank[open.back()] >= top.entry_rank; open.pop_back()) {
          rank[open.back()] = label;
        }
        rank[u] = label;
      } else {
        open.push_back(u);
      }
      path.pop_back();
    }
  }
  for (auto& label : rank) label = ~label;
  return found;
}

}  // namespace meancycle::detail

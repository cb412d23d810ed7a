/// A graph that an analysis makes for itself, row by row, and its strong components.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// `Edge` has a member `to`. Append a vertex's edges to `edges`, then call `end_row`.
template <class Edge>
struct edge_rows {
  std::vector<edge_id> starts{0};
  buffer<Edge> edges{};

  void end_row() { starts.push_back(static_cast<edge_id>(edges.size())); }

  /// Starts afresh from edges in any order. `list(add)` calls `add(row, make)` for each, where
  /// `make()` gives the edge. It is called twice, and `make` only the second time.
  template <class List>
  void fill(vertex_id n, List list) {
    starts.assign(std::size_t{n} + 1, 0);
    list([&](vertex_id u, const auto& /*make*/) { ++starts[u]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    edges.resize(starts[n]);
    list([&](vertex_id u, const auto& make) { edges[--starts[u]] = make(); });
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(starts.size() - 1); }
  [[nodiscard]] edge_id first(vertex_id u) const { return starts[u]; }
  [[nodiscard]] vertex_id target(vertex_id /*u*/, edge_id e) const { return edges[e].to; }
  [[nodiscard]] std::span<const Edge> row(vertex_id u) const {
    return {edges.data() + starts[u], starts[u + 1] - starts[u]};
  }
};

/// Strong components with their members. Every edge leads to the same component or a lower one.
struct component_list {
  std::vector<std::uint32_t> of;
  std::vector<vertex_id> place;  // Among its component's members.
  std::vector<std::uint32_t> starts;
  std::vector<vertex_id> vertices;

  /// Vertex v of `found` is known as `name(v)`, which is below `name_count`.
  template <class Name>
  component_list(const components& found, vertex_id name_count, Name name)
      : of(name_count),
        place(name_count),
        starts(std::size_t{found.count} + 1),
        vertices(found.of.size()) {
    for (vertex_id v = 0; v < found.of.size(); ++v) {
      of[name(v)] = found.of[v];
      place[name(v)] = starts[found.of[v] + 1]++;
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (vertex_id v = 0; v < found.of.size(); ++v) {
      vertices[starts[found.of[v]] + place[name(v)]] = name(v);
    }
  }

  [[nodiscard]] std::uint32_t count() const {
    return static_cast<std::uint32_t>(starts.size() - 1);
  }
  [[nodiscard]] std::span<const vertex_id> members(std::uint32_t c) const {
    return {vertices.data() + starts[c], starts[c + 1] - starts[c]};
  }
};

}  // namespace meancycle::detail

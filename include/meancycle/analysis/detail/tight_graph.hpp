/// The edges of no slack, and the strong components of them that hold an optimal cycle.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

struct tight_edge {
  vertex_id from;
  vertex_id to;
  edge_id position;
  bool takes_time;
};

class tight_graph {
 public:
  explicit tight_graph(edge_rows<tight_edge> rows)
      : rows_(std::move(rows)),
        parts_(strong_components(rows_)),
        depth_(rows_.vertex_count(), none),
        reached_by_(rows_.vertex_count()) {}

  /// Call it once. They come in the order of their lowest vertices.
  template <class Component>
  std::vector<Component> critical_components() {
    std::vector<Component> found;
    for (const tight_edge& next : rows_.edges) {
      if (next.takes_time && is_inside(next) && depth_[next.to] == none) {
        explore(next, found.emplace_back());
      }
    }
    std::sort(found.begin(), found.end(),
              [](const Component& a, const Component& b) { return a.vertices[0] < b.vertices[0]; });
    return found;
  }

 private:
  [[nodiscard]] bool is_inside(const tight_edge& next) const {
    return parts_.of[next.from] == parts_.of[next.to];
  }

  /// Searches breadth first from the end of `closing`, which gives a shortest cycle through it.
  template <class Component>
  void explore(const tight_edge& closing, Component& part) {
    part.vertices.push_back(closing.to);
    depth_[closing.to] = 0;
    for (std::size_t i = 0; i < part.vertices.size(); ++i) {
      const vertex_id u = part.vertices[i];
      for (const tight_edge& next : rows_.row(u)) {
        if (!is_inside(next)) continue;
        if (depth_[next.to] == none) {
          depth_[next.to] = depth_[u] + 1;
          reached_by_[next.to] = &next;
          part.vertices.push_back(next.to);
        }
        part.edges.push_back(next.position);
        part.cyclicity = std::gcd(part.cyclicity, depth_[u] + 1 - depth_[next.to]);
      }
    }
    for (vertex_id v = closing.from; v != closing.to; v = reached_by_[v]->from) {
      part.cycle_edges.push_back(reached_by_[v]->position);
      part.cycle_vertices.push_back(reached_by_[v]->from);
    }
    part.cycle_edges.push_back(closing.position);
    part.cycle_vertices.push_back(closing.from);
    std::reverse(part.cycle_edges.begin(), part.cycle_edges.end());
    std::reverse(part.cycle_vertices.begin(), part.cycle_vertices.end());
    std::sort(part.vertices.begin(), part.vertices.end());
    std::sort(part.edges.begin(), part.edges.end());
  }

  edge_rows<tight_edge> rows_;
  components parts_;
  std::vector<std::uint32_t> depth_;
  buffer<const tight_edge*> reached_by_;
};

}  // namespace meancycle::detail

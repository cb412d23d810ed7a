/// The edges of no slack, and the strong components of them that hold an optimal cycle.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

class tight_graph {
 public:
  struct tight_edge {
    vertex_id from;
    vertex_id to;
    edge_id position;
    bool takes_time;
  };

  explicit tight_graph(vertex_id vertex_count) : first_(std::size_t{vertex_count} + 1, 0) {}

  /// Edges come in the order of their start vertices.
  void add(const tight_edge& next) {
    edges_.push_back(next);
    ++first_[next.from + 1];
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(first_.size() - 1); }
  [[nodiscard]] edge_id first(vertex_id u) const { return first_[u]; }
  [[nodiscard]] vertex_id target(vertex_id /*u*/, edge_id e) const { return edges_[e].to; }

  /// Call it once, after the last edge. They come in the order of their lowest vertices.
  template <class Component>
  std::vector<Component> critical_components() {
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    parts_ = strong_components(*this);
    depth_.assign(vertex_count(), none);
    reached_by_.resize(vertex_count());
    std::vector<Component> found;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (edges_[e].takes_time && is_inside(e) && depth_[edges_[e].to] == none) {
        explore(e, found.emplace_back());
      }
    }
    std::sort(found.begin(), found.end(),
              [](const Component& a, const Component& b) { return a.vertices[0] < b.vertices[0]; });
    return found;
  }

 private:
  [[nodiscard]] bool is_inside(edge_id e) const {
    return parts_.of[edges_[e].from] == parts_.of[edges_[e].to];
  }

  /// Searches breadth first from the end of `closing`, which gives a shortest cycle through it.
  template <class Component>
  void explore(edge_id closing, Component& part) {
    const vertex_id root = edges_[closing].to;
    part.vertices.push_back(root);
    depth_[root] = 0;
    for (std::size_t i = 0; i < part.vertices.size(); ++i) {
      const vertex_id u = part.vertices[i];
      for (edge_id e = first_[u]; e < first_[u + 1]; ++e) {
        if (!is_inside(e)) continue;
        const vertex_id v = edges_[e].to;
        if (depth_[v] == none) {
          depth_[v] = depth_[u] + 1;
          reached_by_[v] = e;
          part.vertices.push_back(v);
        }
        part.edges.push_back(edges_[e].position);
        part.cyclicity = std::gcd(part.cyclicity, depth_[u] + 1 - depth_[v]);
      }
    }
    for (vertex_id v = edges_[closing].from; v != root; v = edges_[reached_by_[v]].from) {
      part.cycle_edges.push_back(edges_[reached_by_[v]].position);
      part.cycle_vertices.push_back(edges_[reached_by_[v]].from);
    }
    part.cycle_edges.push_back(edges_[closing].position);
    part.cycle_vertices.push_back(edges_[closing].from);
    std::reverse(part.cycle_edges.begin(), part.cycle_edges.end());
    std::reverse(part.cycle_vertices.begin(), part.cycle_vertices.end());
    std::sort(part.vertices.begin(), part.vertices.end());
    std::sort(part.edges.begin(), part.edges.end());
  }

  std::vector<edge_id> first_;
  std::vector<tight_edge> edges_;
  components parts_;
  std::vector<std::uint32_t> depth_;
  std::vector<edge_id> reached_by_;
};

}  // namespace meancycle::detail

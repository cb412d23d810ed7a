/// A list of edges in the order of their start vertices, as `strong_components` reads a graph.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

template <class Edge>
class sorted_edges {
 public:
  sorted_edges(vertex_id n, const std::vector<Edge>& edges)
      : edges_(edges), first_(std::size_t{n} + 1) {
    for (const Edge& next : edges) ++first_[next.from + 1];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(first_.size() - 1); }
  [[nodiscard]] edge_id first(vertex_id u) const { return first_[u]; }
  [[nodiscard]] vertex_id target(vertex_id /*u*/, edge_id e) const { return edges_[e].to; }

 private:
  const std::vector<Edge>& edges_;
  std::vector<edge_id> first_;
};

}  // namespace meancycle::detail

/// What a sample of the vertices says about a graph's walks. It picks the search and the sweeps'
/// order.
#pragma once

#include <algorithm>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

class graph_shape {
 public:
  template <class View>
  MEANCYCLE_NOINLINE explicit graph_shape(const View& graph)
      : degree_(graph.edge_count() / graph.vertex_count()) {
    constexpr vertex_id rows = 251;  // A prime, to keep out of step with grids.
    constexpr edge_id edges_a_row = 16;
    const vertex_id n = graph.vertex_count();
    double edges = 0;
    for (vertex_id u = n / rows / 2; u < n; u += n / rows + 1) {
      const edge_id end = graph.first(u + 1);
      const edge_id stride = (end - graph.first(u)) / edges_a_row + 1;
      for (edge_id e = graph.first(u); e < end; e += stride) {
        edges += graph.target(e) != u ? 1 : 0;
        backward_ += graph.target(e) < u ? 1 : 0;
        timeless_ += takes_no_time(graph, e) ? 1 : 0;
      }
    }
    backward_ /= std::max(edges, 1.0);
    timeless_ /= std::max(edges, 1.0);
    for (vertex_id u = n / 32; has_timeless_edges() && u < n && !is_deep_; u += n / 16 + 1) {
      is_deep_ = starts_deep_timeless_walk(graph, u);
    }
  }

  /// Whether the numbering, or its reverse, is as good an order as any.
  [[nodiscard]] bool is_in_order() const { return std::min(backward_, 1 - backward_) <= 1.0 / 32; }
  [[nodiscard]] bool leads_forwards() const { return backward_ < 0.5; }
  [[nodiscard]] bool has_timeless_edges() const { return timeless_ > 0; }
  [[nodiscard]] bool runs_on_timeless_edges() const { return is_deep_ || timeless_ >= 0.5; }

  /// An active set takes a round for each step of a walk that gains, and those are long in a graph
  /// that has an order. Along rows of hundreds of edges the beam could afford only a few steps.
  [[nodiscard]] bool suits_active_set() const {
    return !is_in_order() && !is_deep_ && degree_ < 256;
  }

 private:
  template <class View>
  static bool takes_no_time(const View& graph, edge_id e) {
    return graph.timed() && graph.times()[e] == typename View::weight_type(0);
  }

  /// Deep is twice the active set's budget of passes.
  template <class View>
  static bool starts_deep_timeless_walk(const View& graph, vertex_id u) {
    constexpr int deep = 12;
    for (int steps = 0; steps < deep; ++steps) {
      edge_id e = graph.first(u);
      const edge_id end = graph.first(u + 1);
      while (e < end && !takes_no_time(graph, e)) ++e;
      if (e == end) return false;
      u = graph.target(e);
    }
    return true;
  }

  edge_id degree_;
  double backward_ = 0;  // Shares of the edges.
  double timeless_ = 0;
  bool is_deep_ = false;
};

}  // namespace meancycle::detail

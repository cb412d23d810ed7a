/// What a sample of the vertices says about a graph's walks. It picks the search and the sweeps'
/// order.
#pragma once

#include <algorithm>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail::engine {

class graph_shape {
 public:
  template <class View>
  MEANCYCLE_NOINLINE explicit graph_shape(const View& graph)
      : degree_(graph.edge_count() / graph.vertex_count()),
        has_long_rows_(graph.vertex_count() >= 128 && degree_ >= 24),
        is_small_or_dense_(graph.vertex_count() < 128 || degree_ >= graph.vertex_count() / 8) {
    constexpr vertex_id rows = 251;  // A prime, to keep out of step with grids.
    constexpr edge_id edges_a_row = 16;
    const vertex_id n = graph.vertex_count();
    double edges = 0;
    double far = 0;
    for (vertex_id u = n / rows / 2; u < n; u += n / rows + 1) {
      const edge_id end = graph.first(u + 1);
      const edge_id stride = (end - graph.first(u)) / edges_a_row + 1;
      for (edge_id e = graph.first(u); e < end; e += stride) {
        edges += graph.target(e) != u ? 1 : 0;
        backward_ += graph.target(e) < u ? 1 : 0;
        far += std::max(graph.target(e), u) - std::min(graph.target(e), u) > n / 8 ? 1 : 0;
        if (!takes_no_time(graph, e)) continue;
        ++timeless_;
        has_backward_timeless_ = has_backward_timeless_ || graph.target(e) < u;
      }
    }
    is_scattered_ = far > 0.6 * edges && graph.edge_count() > 1U << 18U;
    is_thin_ = graph.edge_count() < n + n / 8;
    backward_ /= std::max(edges, 1.0);
    timeless_ /= std::max(edges, 1.0);
    for (vertex_id u = n / 32; has_timeless_edges() && u < n && !is_deep_; u += n / 16 + 1) {
      is_deep_ = starts_deep_timeless_walk(graph, u);
    }
  }

  /// Whether many edges lead to lower numbers.
  [[nodiscard]] bool is_two_way() const { return backward_ > 0.25; }

  /// Whether the graph outgrows the cache, and most edges lead to far-off numbers.
  [[nodiscard]] bool is_scattered() const { return is_scattered_; }

  /// Whether shortlists pay.
  [[nodiscard]] bool has_long_rows() const { return has_long_rows_; }

  /// Whether some other numbering may have far fewer of those.
  [[nodiscard]] bool needs_order() const { return !is_small_or_dense_ && backward_ > few; }

  [[nodiscard]] bool has_backward_timeless_edges() const { return has_backward_timeless_; }
  [[nodiscard]] bool has_timeless_edges() const { return timeless_ > 0; }
  [[nodiscard]] bool runs_on_timeless_edges() const { return is_deep_ || timeless_ >= 0.5; }

  /// An active set takes a round for each step of a walk that gains, and those are long in a graph
  /// that has an order or few choices. Along rows of hundreds of edges the beam could afford only a
  /// few steps.
  [[nodiscard]] bool suits_active_set() const {
    return few < backward_ && backward_ < 1 - few && !is_deep_ && !is_thin_ && degree_ < 256;
  }

 private:
  static constexpr double few = 1.0 / 32;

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
  bool has_long_rows_;
  bool is_small_or_dense_;
  double backward_ = 0;  // Shares of the edges.
  double timeless_ = 0;
  bool has_backward_timeless_ = false;
  bool is_scattered_;
  bool is_thin_;
  bool is_deep_ = false;
};

}  // namespace meancycle::detail::engine

/// What a sample of the vertices says about a graph's walks. It picks the search and the sweeps'
/// order, and nothing that is proved rests on it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/engine/edge_sample.hpp"

namespace meancycle::detail::engine {

class graph_shape {
 public:
  /// A sample of a smaller graph would cost as much as a sweep, so the worst is assumed of it.
  static constexpr vertex_id least_sampled = 128;

  template <class View>
  explicit graph_shape(const View& graph)
      : n_(graph.vertex_count()), m_(graph.edge_count()), has_backward_zero_time_(graph.timed()) {
    zero_time_ = graph.timed() ? 1 : 0;
    if (n_ >= least_sampled) take_sample(graph);
  }

  /// An active set takes a round for each step of a walk that gains, and those are long in a graph
  /// that has an order or few choices. Along rows of hundreds of edges the beam could afford only a
  /// few steps.
  [[nodiscard]] bool suits_active_set() const {
    return few < backward_ && backward_ < 1 - few && !is_deep_ && m_ >= n_ + n_ / 8 &&
           m_ / n_ < 256;
  }

  /// Whether some other numbering may have far fewer edges that lead to lower numbers.
  [[nodiscard]] bool needs_order() const {
    return n_ >= least_sampled && m_ / n_ < n_ / 8 && backward_ > few;
  }

  /// Whether many edges lead to lower numbers.
  [[nodiscard]] bool is_two_way() const { return backward_ > 0.25; }

  /// Whether most edges lead to far-off numbers.
  [[nodiscard]] bool is_scattered() const { return distant_ > 0.6; }

  /// Whether shortlists pay.
  [[nodiscard]] bool has_long_rows() const { return n_ >= least_sampled && m_ / n_ >= 24; }

  [[nodiscard]] bool has_zero_time_edges() const { return zero_time_ > 0; }
  [[nodiscard]] bool has_backward_zero_time_edges() const { return has_backward_zero_time_; }
  [[nodiscard]] bool runs_on_zero_time_edges() const { return is_deep_ || zero_time_ >= 0.5; }

  /// Whether walks from a vertex hardly ever meet, as in a random graph. No order suits such a
  /// graph, and every step of a sweep misses the cache.
  template <class View>
  MEANCYCLE_NOINLINE static bool is_expander(const View graph) {
    constexpr std::size_t steps = 512;
    constexpr unsigned hash_bits = 13;
    if (graph.vertex_count() < 32 * steps) return false;
    // A random walk first leaves any part that walks do not come back to.
    vertex_id start = graph.target(graph.edge_count() / 2);
    for (std::size_t i = 0; i < steps / 8; ++i) {
      const edge_id degree = graph.first(start + 1) - graph.first(start);
      const vertex_id next =
          degree == 0 ? start : graph.target(graph.first(start) + sampled_edge(i, degree));
      if (graph.first(next) != graph.first(next + 1)) start = next;
    }
    std::array<vertex_id, steps> reached{start};
    std::array<bool, 1U << hash_bits> is_seen{};
    std::size_t count = 1;
    std::size_t scanned = 1;
    for (std::size_t next = 0; next < count && scanned < steps; ++next) {
      for (auto [e, end] = graph.row(reached[next]); e < end && scanned < steps; ++e, ++scanned) {
        const vertex_id to = reached[count] = graph.target(e);
        count += std::exchange(is_seen[to * golden_ratio >> (32 - hash_bits)], true) ? 0U : 1U;
      }
    }
    return count > steps * 7 / 8;
  }

 private:
  static constexpr double few = 1.0 / 32;

  template <class View>
  MEANCYCLE_NOINLINE void take_sample(const View graph) {
    constexpr vertex_id rows = 251;  // A prime, to keep out of step with grids.
    constexpr edge_id edges_a_row = 16;
    unsigned edges = 0;
    unsigned backward = 0;
    unsigned distant = 0;
    unsigned zero_time = 0;
    unsigned backward_zero_time = 0;
    for (vertex_id u = n_ / rows / 2; u < n_; u += n_ / rows + 1) {
      const edge_id end = graph.first(u + 1);
      const edge_id stride = (end - graph.first(u)) / edges_a_row + 1;
      for (edge_id e = graph.first(u); e < end; e += stride) {
        const vertex_id to = graph.target(e);
        edges += to != u ? 1U : 0U;
        backward += to < u ? 1U : 0U;
        distant += std::max(to, u) - std::min(to, u) > n_ / 8 ? 1U : 0U;
        zero_time += graph.time(e) == 0 ? 1U : 0U;
        backward_zero_time += unsigned{graph.time(e) == 0} & unsigned{to < u};
      }
    }
    const double sampled = std::max(edges, 1U);
    backward_ = backward / sampled;
    distant_ = distant / sampled;
    zero_time_ = zero_time / sampled;
    has_backward_zero_time_ = backward_zero_time > 0;
    for (vertex_id u = n_ / 32; zero_time > 0 && u < n_ && !is_deep_; u += n_ / 16 + 1) {
      is_deep_ = starts_deep_zero_time_walk(graph, u);
    }
  }

  /// Deep is twice the active set's budget of passes.
  template <class View>
  static bool starts_deep_zero_time_walk(const View& graph, vertex_id u) {
    constexpr int deep = 12;
    for (int steps = 0; steps < deep; ++steps) {
      edge_id e = graph.first(u);
      const edge_id end = graph.first(u + 1);
      while (e < end && graph.time(e) != 0) ++e;
      if (e == end) return false;
      u = graph.target(e);
    }
    return true;
  }

  vertex_id n_;
  edge_id m_;
  double backward_ = 0.5;  // Shares of the edges.
  double distant_ = 1;
  double zero_time_;
  bool has_backward_zero_time_;
  bool is_deep_ = false;
};

}  // namespace meancycle::detail::engine

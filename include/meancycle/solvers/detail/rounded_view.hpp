/// A view that rounds floating weights up to whole numbers as it reads them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// The bits kept of the largest weight that matters: 1e-12 needs 40, and the rest is room for a
/// cycle whose own weights are smaller.
inline constexpr int rounded_weight_bits = 43;

/// Each weight comes out less than 2 too high, or is raised to `floor`, as a losing infinity is.
/// Times must be whole already.
template <class View>
class rounded_view {
 public:
  using weight_type = std::int64_t;
  static constexpr bool contiguous = View::contiguous;
  static constexpr double floor = -static_cast<double>(weight_type{8} << rounded_weight_bits);

  /// `scale` is a power of two, negative for a minimum, under which no reward reaches 2^62.
  rounded_view(const View& graph, double scale) : graph_(graph), scale_(scale) {
    range_.admit(0, round(graph.range().lowest), 1);
    range_.admit(0, round(graph.range().highest), static_cast<weight_type>(graph.range().longest));
  }

  /// The same weights, without their lowest `bits`.
  [[nodiscard]] rounded_view coarser(int bits) const { return {graph_, std::ldexp(scale_, -bits)}; }

  [[nodiscard]] vertex_id vertex_count() const { return graph_.vertex_count(); }
  [[nodiscard]] edge_id edge_count() const { return graph_.edge_count(); }
  [[nodiscard]] edge_id first(vertex_id u) const { return graph_.first(u); }
  [[nodiscard]] vertex_id target(vertex_id u, edge_id e) const { return graph_.target(u, e); }
  [[nodiscard]] weight_type weight(vertex_id u, edge_id e) const {
    return round(graph_.weight(u, e));
  }
  [[nodiscard]] bool timed() const { return graph_.timed(); }
  [[nodiscard]] weight_type time(vertex_id u, edge_id e) const {
    return static_cast<weight_type>(graph_.time(u, e));
  }
  [[nodiscard]] const edge_range<weight_type>& range() const { return range_; }

  [[nodiscard]] edge_id degree() const { return graph_.degree(); }
  [[nodiscard]] vertex_id tail(edge_id e) const { return graph_.tail(e); }
  void prefetch_edges(edge_id begin, edge_id end) const { graph_.prefetch_edges(begin, end); }

  /// For kernels.
  [[nodiscard]] const View& unrounded() const { return graph_; }
  [[nodiscard]] double scale() const { return scale_; }

 private:
  [[nodiscard]] weight_type round(double weight) const {
    const double scaled = weight * scale_;
    return static_cast<weight_type>(scaled > floor ? scaled : floor) + 1;
  }

  View graph_;
  double scale_;
  edge_range<weight_type> range_;
};

template <class View>
inline constexpr bool is_rounded = false;
template <class View>
inline constexpr bool is_rounded<rounded_view<View>> = true;

}  // namespace meancycle::detail

/// Floating weights as whole multiples of a power of two, with their times kept exactly.
///
/// Rounding rewards up, and raising hopeless ones to a floor, can only raise the optimum. So a
/// proof for the whole numbers is a proof of an upper bound for the floating ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/floating_cycle.hpp"
#include "meancycle/solvers/detail/make_process.hpp"

namespace meancycle::detail {

/// value / 2^exponent, rounded up.
template <class Value>
Value whole_multiple(double value, int exponent) {
  const dyadic parts(value);
  const int places = parts.exponent - exponent;
  if (parts.mantissa == 0) return Value(0);
  if (places >= 0) return Value(parts.mantissa) << static_cast<std::size_t>(places);
  return -(-parts.mantissa >> std::min(-places, 63));
}

template <class View>
class grid_edges {
 public:
  usable_edges<View> usable;

  explicit grid_edges(const usable_edges<View>& edges) : usable(edges) {
    const View& graph = edges.graph;
    for (edge_id e = 0; e < graph.edge_count(); ++e) {
      if (!edges.has(e)) continue;
      const double reward = signed_weight(e);
      highest_ = std::max(highest_, reward);
      largest_ = std::max(largest_, std::abs(reward));
      if (reward != 0) lossless_ = std::min(lossless_, dyadic(reward).exponent);
      if (edges.takes_time(e)) {
        time_exponent_ = std::min(time_exponent_, dyadic(graph.time(e)).exponent);
      }
    }
    if (largest_ == 0) lossless_ = 0;
    if (time_exponent_ == unset) time_exponent_ = 0;
  }

  [[nodiscard]] double largest() const { return largest_; }

  /// A whole reward stands for 2^exponent(), and a whole time for 2^time_exponent().
  [[nodiscard]] int exponent() const { return exponent_; }
  [[nodiscard]] int time_exponent() const { return time_exponent_; }

  /// Makes the grid fine enough for weights of this size, or for zero so fine that nothing is
  /// rounded. The floor is so low that no cycle with an edge there reaches `known`.
  void fit(double size, const floating_cycle& known) {
    exponent_ = size == 0 ? lossless_ : std::max(lossless_, std::ilogb(size) - grid_bits);
    const double loss = known.reward < 0 ? round_up(-known.reward / known.time) : 0;
    const double step = highest_ + std::ldexp(1, exponent_) + loss * usable.graph.range().longest;
    floor_ = -2 * step * usable.vertex_count();
  }

  template <class Value>
  [[nodiscard]] Value reward(edge_id e) const {
    return whole_multiple<Value>(std::max(signed_weight(e), floor_), exponent_);
  }
  template <class Value>
  [[nodiscard]] Value time(edge_id e) const {
    return whole_multiple<Value>(usable.graph.time(e), time_exponent_);
  }
  template <class Value>
  [[nodiscard]] Value initial(std::int64_t value) const {
    return whole_multiple<Value>(static_cast<double>(value) * (usable.minimise ? -1 : 1),
                                 exponent_);
  }
  [[nodiscard]] magnitudes sizes() const {
    return {whole_multiple<big_int>(std::min(largest_, -floor_), exponent_),
            whole_multiple<big_int>(usable.graph.range().longest, time_exponent_)};
  }

 private:
  static constexpr int unset = std::numeric_limits<int>::max();

  [[nodiscard]] double signed_weight(edge_id e) const {
    return usable.minimise ? -usable.graph.weight(e) : usable.graph.weight(e);
  }

  double highest_ = 0;
  double largest_ = 0;
  int lossless_ = unset;
  int time_exponent_ = unset;
  int exponent_ = 0;
  double floor_ = 0;
};

}  // namespace meancycle::detail

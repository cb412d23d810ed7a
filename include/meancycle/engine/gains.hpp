/// What each edge gains under a trial mean λ: its reward less λ times its time, as a whole number.
///
/// The searches see the weights only through these types, so they know neither their type nor
/// their sign. An edge gains  earned<Timed>(edge) - offset.  Under a mean, λ is all in the offset,
/// which a vertex then subtracts once for all its edges.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/detail/numbers.hpp"

namespace meancycle::detail::engine {

/// Values and gains stay below 2^this in size, so that a sum of a few fits.
template <class Value>
inline constexpr int room_bits = 8 * static_cast<int>(sizeof(Value)) - 3;

template <class Value>
inline constexpr Value room = Value{1} << room_bits<Value>;

/// Lower earnings are raised to this, which keeps a proof valid. So a huge loss, such as marks a
/// forbidden edge, does not force wider numbers on all the other edges.
template <class Value>
inline constexpr Value least_earning = -(room<Value> + room<Value> / 2);

/// Under the mean p/q an edge gains  q * reward - p * time.
template <class View, class Value>
struct exact_gains {
  using value_type = Value;
  using weight_type = typename View::weight_type;

  static constexpr bool clamps = 2 * sizeof(weight_type) > sizeof(Value);

  View graph;
  std::int64_t per_weight;  // Negative for a minimum.
  Value per_time;
  Value offset;
  weight_type lowest_weight = 0;
  weight_type highest_weight = 0;

  template <bool Timed>
  [[nodiscard]] Value earned(std::size_t e) const {
    weight_type weight = graph.weight(e);
    if constexpr (clamps) weight = std::min(std::max(weight, lowest_weight), highest_weight);
    const Value reward = per_weight * static_cast<Value>(weight);
    if constexpr (Timed) return reward - per_time * static_cast<Value>(graph.times()[e]);
    return reward;
  }
};

/// Floating gains are rounded up to whole steps of a grid, so that values which satisfy them prove
/// a bound for the true weights.
template <class View, class Value>
struct rounded_gains {
  using value_type = Value;

  /// 64 bits truncate, which is quick, and the offset makes up for it. 128 bits round exactly, so
  /// that they can tell a cycle of weight zero from one that gains.
  static constexpr bool truncates = std::is_same_v<Value, std::int64_t>;

  View graph;
  double per_weight;  // A power of two; negative for a minimum.
  double per_time;
  Value offset;

  template <bool Timed>
  [[nodiscard]] Value earned(std::size_t e) const {
    const Value reward = whole_product(graph.weight(e), per_weight);
    if constexpr (Timed) return reward + whole_product(graph.times()[e], -per_time);
    return reward;
  }

  static Value whole_product(double a, double b) {
    constexpr auto least = static_cast<double>(least_earning<Value>);
    const double product = a * b > least ? a * b : least;
    if constexpr (truncates) {
      return static_cast<Value>(product);
    } else {
      if (product == 0) return a != 0 && b != 0 && (a < 0) == (b < 0) ? 1 : 0;  // An underflow.
      if (std::abs(product) < 0x1p62) {
        const auto whole = static_cast<std::int64_t>(product);
        return whole + (static_cast<double>(whole) < product ? 1 : 0);
      }
      const dyadic parts(product);
      return Value{parts.mantissa} << parts.exponent;
    }
  }
};

/// Whether a loop is compiled for graphs with times, or asks at each edge.
enum class timing { untimed, timed, either };

template <timing Times, class Gains>
MEANCYCLE_ALWAYS_INLINE inline auto earned(const Gains& gains, std::size_t e) {
  if constexpr (Times == timing::either) {
    if (gains.graph.timed()) return gains.template earned<true>(e);
  }
  return gains.template earned<Times == timing::timed>(e);
}

template <class Gains>
MEANCYCLE_ALWAYS_INLINE inline auto gain_of(const Gains& gains, std::size_t e) {
  return earned<timing::either>(gains, e) - gains.offset;
}

}  // namespace meancycle::detail::engine

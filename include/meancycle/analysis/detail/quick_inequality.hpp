/// `edge_inequality` in machine arithmetic, for potentials of 64 bits. Only `verify` uses this.
///
/// `test(from)(to, weight, time)` passes an edge only if the inequality holds exactly. It never has
/// the last word on an edge that it does not pass.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

#include "meancycle/analysis/detail/edge_inequality.hpp"
#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/potentials.hpp"

namespace meancycle::detail {

/// The caller knows that no sum overflows `Sum`.
template <class Sum>
struct whole_test {
  const std::int64_t* multiples;
  std::int64_t per_weight;
  std::int64_t per_time;
  std::int64_t per_step;

  auto operator()(vertex_id from) const {
    return [this, most = Sum{per_step} * multiples[from]](std::size_t to, auto weight, auto time) {
      const Sum excess =
          Sum{per_weight} * static_cast<Sum>(weight) + Sum{per_time} * static_cast<Sum>(time);
      return excess + Sum{per_step} * multiples[to] <= most;
    };
  }
};

/// value * 2^exponent for the least whole `value`, which is odd or zero.
struct odd_part {
  big_int value;
  int exponent = 0;

  explicit odd_part(big_int whole) : value(std::move(whole)) {
    for (; value != 0 && value % 2 == 0; ++exponent) value /= 2;
  }
};

/// The inequality times the odd part of the unit's denominator, so that each of its three terms is
/// a whole number times a power of two.
class dyadic_inequality {
 public:
  dyadic_inequality(int sign, double bound, const fraction<>& unit) : bound_(sign * bound) {
    const odd_part above(unit.numerator());
    const odd_part below(unit.denominator());
    usable_ = above.value.bit_width() < 64 && below.value.bit_width() < 64;
    if (!usable_) return;
    per_weight_ = sign * static_cast<std::int64_t>(below.value);
    per_time_ = wide_int{-static_cast<std::int64_t>(below.value)} * bound_.mantissa;
    per_step_ = sign * static_cast<std::int64_t>(above.value);
    step_exponent_ = above.exponent - below.exponent;
  }

  /// `size` is about the sum of the terms' sizes, or more. False if that does not fit 128 bits.
  [[nodiscard]] MEANCYCLE_NOINLINE bool holds(double weight, double time, std::int64_t steps,
                                              double size) const {
    if (!usable_ || !std::isfinite(size)) return false;
    const dyadic w(weight);
    const dyadic t(time);
    const int paid_exponent = bound_.exponent + t.exponent;
    const int low = std::min({w.exponent, paid_exponent, step_exponent_});
    const double scaled_size = size * std::abs(static_cast<double>(per_weight_));
    if (!(std::ldexp(scaled_size, -low) < 0x1p125)) return false;
    const auto lift = [&](const wide_int& x, int by) {
      return x << static_cast<std::size_t>(std::min(by - low, 127));  // Only zero can go further.
    };
    return lift(wide_int{per_weight_} * w.mantissa, w.exponent) +
               lift(per_time_ * t.mantissa, paid_exponent) +
               lift(wide_int{per_step_} * steps, step_exponent_) <=
           0;
  }

 private:
  dyadic bound_;
  bool usable_;
  std::int64_t per_weight_ = 0;
  wide_int per_time_ = 0;
  std::int64_t per_step_ = 0;
  int step_exponent_ = 0;
};

/// Passes an edge that holds by more than floating arithmetic could have got wrong: each term meets
/// at most five roundings of 2^-53, and an underflow loses less than the least normal number.
struct floating_test {
  const std::int64_t* multiples;
  double sign;
  double bound;
  double unit;
  const dyadic_inequality* close_calls;

  auto operator()(vertex_id from) const {
    return [this, start = multiples[from]](std::size_t to, double weight, double time) {
      return holds(weight, time, multiples[to] - start);
    };
  }

  [[nodiscard]] bool holds(double weight, double time, std::int64_t steps) const {
    const double paid = bound * time;
    const double climbed = unit * static_cast<double>(steps);
    const double size = std::abs(weight) + std::abs(paid) + std::abs(climbed) +
                        std::numeric_limits<double>::min() * 0x1p50;
    return sign * (weight - paid + climbed) + size * 0x1p-50 < 0 ||
           close_calls->holds(weight, time, steps, size);
  }
};

/// At least the size of every multiple. The highest digit in which v and 2v differ is above v's
/// own.
inline big_int size_limit(const buffer<std::int64_t>& multiples) {
  constexpr std::size_t block = 16;  // A fixed length lets compilers use vector code at -O2.
  const auto changes = [&](std::size_t v) {
    const auto word = static_cast<std::uint64_t>(multiples[v]);
    return word ^ (word << 1U);
  };
  std::uint64_t digits = 1;
  std::size_t v = 0;
  for (; v + block <= multiples.size(); v += block) {
    for (std::size_t k = 0; k < block; ++k) digits |= changes(v + k);
  }
  for (; v < multiples.size(); ++v) digits |= changes(v);
  return std::bit_floor(digits);
}

/// Holds every weight and time of the graph. A `digraph` knows its own; others have their type's.
template <weighted_graph G, class W = weight_t<G>>
edge_range<W> range_of([[maybe_unused]] const G& graph) {
  if constexpr (std::derived_from<G, digraph<W>>) {
    return digraph_access::storage<W>(graph).range;
  } else {
    using limits = std::numeric_limits<W>;
    return {.lowest = limits::min(), .highest = limits::max(), .longest = limits::max()};
  }
}

/// Calls `use(test)` with a quick test and returns true, if one can hold these numbers.
template <weighted_graph G, class Bound, class I, class Use>
bool with_quick_test([[maybe_unused]] const G& graph, [[maybe_unused]] const Bound& bound,
                     const potentials<I>& values, [[maybe_unused]] bool minimise,
                     [[maybe_unused]] Use use) {
  using W = weight_t<G>;
  const auto& multiples = potentials_access::storage(values).narrow;
  if (multiples.empty()) return false;
  if constexpr (floating<W>) {
    const auto unit = static_cast<double>(values.unit());
    if (!std::isnormal(unit) || size_limit(multiples).bit_width() > 62) return false;
    const dyadic_inequality close_calls(minimise ? -1 : 1, bound, values.unit());
    use(floating_test{multiples.data(), minimise ? -1.0 : 1.0, bound, unit, &close_calls});
    return true;
  } else if constexpr (builtin_integer<W>) {
    const edge_inequality<W> rule(bound, values.unit(), minimise);
    const edge_range<W> range = range_of(graph);
    const big_int weight = std::max({absolute(I(range.lowest)), absolute(I(range.highest)), I(1)});
    const big_int sum = absolute(rule.per_weight) * weight +
                        absolute(rule.per_time) * range.longest +
                        absolute(rule.per_step) * size_limit(multiples);
    const std::size_t factor_bits = std::max(
        {rule.per_weight.bit_width(), rule.per_time.bit_width(), rule.per_step.bit_width()});
    if (factor_bits >= 64 || sum.bit_width() >= 128) return false;
    const auto use_in = [&]<class Sum>(std::type_identity<Sum>) {
      use(whole_test<Sum>{multiples.data(), static_cast<std::int64_t>(rule.per_weight),
                          static_cast<std::int64_t>(rule.per_time),
                          static_cast<std::int64_t>(rule.per_step)});
    };
    sum.bit_width() < 64 ? use_in(std::type_identity<std::int64_t>{})
                         : use_in(std::type_identity<wide_int>{});
    return true;
  } else {
    return false;
  }
}

}  // namespace meancycle::detail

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

#include "meancycle/analysis/detail/edge_inequality.hpp"
#include "meancycle/core/digraph.hpp"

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

/// Rounding keeps order, so if one rounded number is below another, so are the exact ones. Each
/// side here is rounded once, but for a product that has first been moved to the safe side.
template <bool UnitIsPowerOfTwo>
struct floating_test {
  const std::int64_t* multiples;
  double sign;
  double rate;  // sign * bound, or less.
  double unit;  // With the sign. It is normal, and no product with it overflows.

  auto operator()(vertex_id from) const {
    return
        [this, start = multiples[from]](std::size_t to, std::double_t weight, std::double_t time) {
          std::double_t drop = unit * static_cast<std::double_t>(start - multiples[to]);
          if constexpr (!UnitIsPowerOfTwo) drop -= std::abs(drop) * 0x1p-50;
          return sign * weight - rate * time < drop;
        };
  }
};

/// Its product with a time, once rounded, is no more than the exact one with `rate`. An underflow
/// may add half the least double, which a strict inequality between doubles has to spare.
inline double safely_below(double rate) {
  constexpr double down = -std::numeric_limits<double>::infinity();
  return rate == 0 ? 0 : std::nextafter(std::nextafter(rate, down), down);
}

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

// Each of the next two calls `use(test)` and returns true, if a test can hold these numbers.

template <class Use>
bool with_floating_test(const buffer<std::int64_t>& multiples, const fraction<>& unit, double bound,
                        bool minimise, bool timed, Use use) {
  const auto near_unit = static_cast<double>(unit);
  const double sign = minimise ? -1 : 1;
  const double rate = timed ? safely_below(sign * bound) : sign * bound;
  if (!std::isnormal(near_unit) || std::abs(near_unit) > 0x1p800 || !std::isfinite(rate) ||
      size_limit(multiples).bit_width() > 62) {
    return false;
  }
  if (std::abs(dyadic(near_unit).mantissa) == 1 && exact_value(near_unit) == unit) {
    use(floating_test<true>{multiples.data(), sign, rate, sign * near_unit});
  } else {
    use(floating_test<false>{multiples.data(), sign, rate, sign * near_unit});
  }
  return true;
}

template <class W, class Use>
bool with_whole_test(const buffer<std::int64_t>& multiples, const edge_inequality<W>& rule,
                     const edge_range<W>& range, Use use) {
  const big_int weight =
      std::max({absolute(big_int(range.lowest)), absolute(big_int(range.highest)), big_int(1)});
  const big_int sum = absolute(rule.per_weight) * weight + absolute(rule.per_time) * range.longest +
                      absolute(rule.per_step) * size_limit(multiples);
  const std::size_t factor_bits =
      std::max({rule.per_weight.bit_width(), rule.per_time.bit_width(), rule.per_step.bit_width()});
  if (factor_bits >= 64 || sum.bit_width() >= 128) return false;
  const auto use_in = [&]<class Sum>(std::type_identity<Sum>) {
    use(whole_test<Sum>{multiples.data(), static_cast<std::int64_t>(rule.per_weight),
                        static_cast<std::int64_t>(rule.per_time),
                        static_cast<std::int64_t>(rule.per_step)});
  };
  sum.bit_width() < 64 ? use_in(std::type_identity<std::int64_t>{})
                       : use_in(std::type_identity<wide_int>{});
  return true;
}

}  // namespace meancycle::detail

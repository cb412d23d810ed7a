/// The mean that values are measured against, and the number width that it needs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/mpi/detail/part.hpp"

namespace meancycle::mpi::detail {

using meancycle::detail::absolute;
using meancycle::detail::convert;

/// The widest integer that can travel as its bytes.
using widest =
    std::conditional_t<meancycle::detail::has_int128, meancycle::detail::wide_int, std::int64_t>;

template <class Value>
bool fits(const big_int& bound) {
  return bound.bit_width() < 8 * sizeof(Value);
}

/// Calls `use(std::type_identity<Value>{})` with the narrowest type for numbers up to `bound`.
template <class Use>
void with_width(const big_int& bound, Use use) {
  if (fits<std::int64_t>(bound)) return use(std::type_identity<std::int64_t>{});
  if (fits<widest>(bound)) return use(std::type_identity<widest>{});
  throw limit_exceeded("sums of these weights may pass " + std::to_string(8 * sizeof(widest)) +
                       " bits: use smaller weights, or solve on one machine");
}

inline big_int largest_weight(const outline& whole) {
  return std::max(absolute(big_int(whole.lightest)), absolute(big_int(whole.heaviest)));
}

/// Solvers maximise the reward, which is the weight times `sign`. No cycle's mean reward is as low
/// as this, so a graph in which none beats it is acyclic.
inline big_int below_every_reward(const outline& whole, int sign) {
  return big_int(sign > 0 ? whole.lightest : whole.heaviest) * sign - 1;
}

/// What an edge earns above a mean reward p/q, in units of 1/q.
template <class Value>
struct excess {
  Value scale = 1;
  Value cost = 0;

  excess() = default;
  excess(const fraction<>& mean, int sign)
      : scale(convert<Value>(mean.denominator() * sign)), cost(convert<Value>(mean.numerator())) {}

  Value operator()(std::int64_t weight) const { return scale * weight - cost; }
};

}  // namespace meancycle::mpi::detail

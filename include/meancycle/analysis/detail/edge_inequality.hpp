/// A certificate's inequality for one edge, in numbers of any size. Only `verify` uses this.
#pragma once

#include <algorithm>
#include <cstddef>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/fraction.hpp"

namespace meancycle::detail {

/// sign * (weight - bound * time + unit * steps) <= 0, where `steps` is the multiple of the unit at
/// the edge's end less that at its start. The members are its factors, with the denominators
/// multiplied out.
template <class W>
struct edge_inequality {
  using I = exact_t<W>;

  I per_weight;
  I per_time;
  I per_step;

  edge_inequality(const fraction<I>& bound, const fraction<I>& unit, bool minimise) {
    I shared(1);
    if constexpr (is_whole<I>) shared = common_divisor(bound.denominator(), unit.denominator());
    const I common(bound.denominator() / shared);
    per_weight = I(I(common * unit.denominator()) * I(minimise ? -1 : 1));
    per_time = negated(I(I(per_weight / bound.denominator()) * bound.numerator()));
    per_step = I(I(per_weight / unit.denominator()) * unit.numerator());
  }

  /// A number with the sign of the left side. Floating arguments must be finite.
  [[nodiscard]] I left_side(const W& weight, const W& time, const I& steps) const {
    const I climbed(per_step * steps);
    if constexpr (floating<W>) {
      const dyadic w(weight);
      const dyadic t(time);
      const int low = std::min({w.exponent, t.exponent, 0});
      const auto lift = [&](const I& x, int by) { return x << static_cast<std::size_t>(by - low); };
      return lift(per_weight * w.mantissa, w.exponent) + lift(per_time * t.mantissa, t.exponent) +
             lift(climbed, 0);
    } else {
      return I(I(I(per_weight * I(weight)) + I(per_time * I(time))) + climbed);
    }
  }
};

}  // namespace meancycle::detail

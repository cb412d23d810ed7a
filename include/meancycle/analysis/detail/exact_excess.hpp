/// An edge's weight above a gain, without rounding and for every weight type.
#pragma once

#include <algorithm>
#include <cstddef>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/fraction.hpp"

namespace meancycle::detail {

/// (weight - gain * time) / unit. It is not reduced, which would cost far more than the rest.
template <class W>
class exact_excess {
  using I = exact_t<W>;

 public:
  struct terms {
    I numerator;
    I denominator;  // Above zero.
  };

  exact_excess(const fraction<I>& gain, const fraction<I>& unit) {
    const fraction<I> per_weight = fraction<I>(1) / unit;
    const fraction<I> per_time = gain / unit;
    const fraction<I> shared(per_weight.denominator(), per_time.denominator());
    per_weight_ = I(per_weight.numerator() * shared.denominator());
    per_time_ = I(per_time.numerator() * shared.numerator());
    denominator_ = I(per_weight.denominator() * shared.denominator());
  }

  /// A floating weight must be finite.
  terms operator()(const W& weight, const W& time) const {
    if constexpr (floating<W>) {
      const dyadic w(weight);
      const dyadic t(time);
      const int low = std::min({w.exponent, t.exponent, 0});
      const auto lift = [&](const I& x, int by) { return x << static_cast<std::size_t>(by - low); };
      return {lift(per_weight_ * w.mantissa, w.exponent) - lift(per_time_ * t.mantissa, t.exponent),
              lift(denominator_, 0)};
    } else {
      return {I(I(per_weight_ * I(weight)) - I(per_time_ * I(time))), denominator_};
    }
  }

 private:
  I per_weight_;
  I per_time_;
  I denominator_;
};

}  // namespace meancycle::detail

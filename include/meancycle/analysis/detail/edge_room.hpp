/// The most whole units by which the potential may rise along an edge, for every weight type.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/fraction.hpp"

namespace meancycle::detail {

/// (mean * time - weight) / unit, rounded down unless the weights are rational.
template <class W>
class edge_room {
  using I = exact_t<W>;

 public:
  edge_room(const fraction<I>& mean, const fraction<I>& unit) {
    const fraction<I> per_weight = fraction<I>(1) / unit;
    const fraction<I> per_time = mean / unit;
    const fraction<I> shared(per_weight.denominator(), per_time.denominator());
    per_weight_ = I(per_weight.numerator() * shared.denominator());
    per_time_ = I(per_time.numerator() * shared.numerator());
    denominator_ = I(per_weight.denominator() * shared.denominator());
    if constexpr (floating<W>) {
      near_per_weight_ = static_cast<double>(per_weight);
      near_per_time_ = static_cast<double>(per_time);
      is_near_ = std::isnormal(near_per_weight_) && (mean == 0 || std::isnormal(near_per_time_));
      is_scaling_ = is_near_ && std::abs(dyadic(near_per_weight_).mantissa) == 1 &&
                    exact_value(near_per_weight_) == per_weight;
    }
  }

  /// A floating weight must be finite.
  I operator()(const W& weight, const W& time) const {
    if constexpr (floating<W>) {
      // Doubles decide, unless their rounding errors reach across a whole number.
      const double gained = near_per_time_ * time;
      const double spent = near_per_weight_ * weight;
      const double error = (std::abs(gained) + std::abs(spent)) * 0x1p-50 + 0x1p-1000;
      const double low = std::floor(gained - spent - error);
      if (is_near_ && error < 1 && gained - spent + error < low + 1) {
        return static_cast<std::int64_t>(low);
      }
      if (is_scaling_ && time == 0 && error < 1 && (weight == 0 || std::isnormal(spent))) {
        return static_cast<std::int64_t>(std::floor(-spent));
      }
      const dyadic w(weight);
      const dyadic t(time);
      const int least = std::min({w.exponent, t.exponent, 0});
      const auto lift = [&](const I& x, int by) {
        return x << static_cast<std::size_t>(by - least);
      };
      return floor_divide(
          lift(per_time_ * t.mantissa, t.exponent) - lift(per_weight_ * w.mantissa, w.exponent),
          lift(denominator_, 0));
    } else {
      const I above(I(per_time_ * I(time)) - I(per_weight_ * I(weight)));
      return denominator_ == I(1) ? above : floor_divide(above, denominator_);
    }
  }

 private:
  I per_weight_;
  I per_time_;
  I denominator_;
  double near_per_weight_ = 0;
  double near_per_time_ = 0;
  bool is_near_ = false;
  bool is_scaling_ = false;  // By a power of two, which does not round.
};

}  // namespace meancycle::detail

/// The most whole units by which the potential may rise along an edge, for every weight type.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "meancycle/core/detail/int256.hpp"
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
      shift_ = static_cast<int>(denominator_.bit_width()) - 1;
      bits_ = static_cast<int>(std::max(per_weight_.bit_width(), per_time_.bit_width()));
      if (bits_ > most_bits || denominator_ != I(1) << static_cast<std::size_t>(shift_)) return;
      fixed_ = {convert<int256>(per_weight_), convert<int256>(per_time_)};
    }
  }

  /// A floating weight must be finite.
  I operator()(const W& weight, const W& time) const {
    if constexpr (floating<W>) {
      const dyadic w(weight);
      const dyadic t(time);
      const int least = std::min({w.exponent, t.exponent, 0});
      const auto lift = [&](const auto& x, int by) {
        return x << static_cast<std::size_t>(by - least);
      };
      const auto above = [&](const auto& per_weight, const auto& per_time) {
        return lift(per_time * t.mantissa, t.exponent) - lift(per_weight * w.mantissa, w.exponent);
      };
      if constexpr (is_fixed_width<int256>) {
        if (fixed_ &&
            std::max(bits_ + std::max(w.exponent, t.exponent), shift_) - least <= most_bits) {
          return shifted_down(above(fixed_->first, fixed_->second), shift_ - least);
        }
      }
      return floor_divide(above(per_weight_, per_time_), lift(denominator_, 0));
    } else {
      const I above(I(per_time_ * I(time)) - I(per_weight_ * I(weight)));
      return denominator_ == I(1) ? above : floor_divide(above, denominator_);
    }
  }

 private:
  /// With a double's 53 bits and a sign, these fit 256.
  static constexpr int most_bits = 200;

  /// A template, since `int256` has no such shift where it is `big_int`.
  template <class Value>
  static big_int shifted_down(const Value& value, int places) {
    return convert<big_int>(value >> static_cast<std::size_t>(places));
  }

  I per_weight_;
  I per_time_;
  I denominator_;

  // The first two again, which is many times faster, where the denominator is 2^shift_.
  std::optional<std::pair<int256, int256>> fixed_;
  int shift_ = 0;
  int bits_ = 0;
};

}  // namespace meancycle::detail

/// Decides exactly whether one edge meets a certificate's inequality. Only `verify` uses this.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/core/potentials.hpp"

namespace meancycle::detail {

/// sign * (weight - bound * time + potential[to] - potential[from]) <= 0, with the denominators
/// multiplied out:  per_weight * weight + per_time * time + per_step * (x[to] - x[from]) <= 0.
template <class W>
class edge_inequality {
  using I = exact_t<W>;

 public:
  edge_inequality(const fraction<I>& bound, const potentials<I>& values, bool minimise)
      : values_(values), narrow_(potentials_access::storage(values).narrow) {
    const I sign(minimise ? -1 : 1);
    const fraction<I>& unit = values.unit();
    I common = bound.denominator();
    if constexpr (is_whole<I>) common = I(common / common_divisor(common, unit.denominator()));
    common = I(common * unit.denominator());
    per_weight_ = I(sign * common);
    per_time_ = negated(I(I(per_weight_ / bound.denominator()) * bound.numerator()));
    per_step_ = I(I(per_weight_ / unit.denominator()) * unit.numerator());
    if constexpr (floating<W>) {
      rough_ = {minimise ? -1.0 : 1.0, static_cast<double>(bound), static_cast<double>(unit)};
      has_shortcut_ = !narrow_.empty() && std::isnormal(rough_.unit);
    } else if constexpr (builtin_integer<W> && has_int128) {
      // Three products of 60 and 65 bits cannot overflow 128.
      has_shortcut_ = !narrow_.empty() && std::max({per_weight_.bit_width(), per_time_.bit_width(),
                                                    per_step_.bit_width()}) <= 60;
      if (has_shortcut_) {
        small_ = {static_cast<std::int64_t>(per_weight_), static_cast<std::int64_t>(per_time_),
                  static_cast<std::int64_t>(per_step_)};
      }
    }
  }

  void expect(std::size_t to) const {
    if (!narrow_.empty()) prefetch(&narrow_[to]);
  }

  [[nodiscard]] bool holds(vertex_id from, std::size_t to, const W& weight, const W& time) const {
    if constexpr (floating<W>) {
      if (has_shortcut_ && clearly_holds(narrow_[from], narrow_[to], weight, time)) return true;
    } else if constexpr (builtin_integer<W> && has_int128) {
      if (has_shortcut_) {
        return wide_int{small_.weight} * weight + wide_int{small_.time} * time +
                   small_.step * (wide_int{narrow_[to]} - narrow_[from]) <=
               0;
      }
    }
    const I steps(per_step_ * I(values_.multiple(to) - values_.multiple(from)));
    if constexpr (floating<W>) {
      const dyadic w(weight);
      const dyadic t(time);
      const int low = std::min({w.exponent, t.exponent, 0});
      const auto lift = [&](const I& x, int by) { return x << static_cast<std::size_t>(by - low); };
      return lift(per_weight_ * w.mantissa, w.exponent) + lift(per_time_ * t.mantissa, t.exponent) +
                 lift(steps, 0) <=
             0;
    } else {
      return I(I(I(per_weight_ * I(weight)) + I(per_time_ * I(time))) + steps) <= I(0);
    }
  }

 private:
  /// True only if it holds by more than floating arithmetic could have got wrong: each term meets
  /// at most five roundings of 2^-53, and an underflow loses less than the least normal number.
  [[nodiscard]] bool clearly_holds(std::int64_t from, std::int64_t to, double weight,
                                   double time) const {
    if ((from < 0) != (to < 0) &&
        (std::min(from, to) < INT64_MIN / 2 || std::max(from, to) > INT64_MAX / 2)) {
      return false;
    }
    const double paid = rough_.bound * time;
    const double climbed = rough_.unit * static_cast<double>(to - from);
    const double doubt = (std::abs(weight) + std::abs(paid) + std::abs(climbed)) * 0x1p-50 +
                         std::numeric_limits<double>::min();
    return rough_.sign * (weight - paid + climbed) + doubt < 0;
  }

  const potentials<I>& values_;
  const buffer<std::int64_t>& narrow_;
  I per_weight_;
  I per_time_;
  I per_step_;
  bool has_shortcut_ = false;
  struct {
    std::int64_t weight, time, step;
  } small_{};
  struct {
    double sign, bound, unit;
  } rough_{};
};

}  // namespace meancycle::detail

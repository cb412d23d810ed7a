/// An `enclosure` with an exponent of its own, which can neither overflow nor underflow.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "meancycle/analysis/detail/enclosure.hpp"

namespace meancycle::detail {

class scaled_enclosure {
 public:
  scaled_enclosure() = default;

  /// digits * 2^exponent.
  explicit scaled_enclosure(const enclosure& digits, std::int64_t exponent = 0) {
    const double size = std::max(std::abs(digits.high), digits.doubt);
    if (size == 0) return;
    digits_ = shifted(digits, -std::ilogb(size));
    exponent_ = exponent + std::ilogb(size);
  }

  explicit operator double() const { return shifted(digits_, exponent_).high; }

  friend scaled_enclosure operator+(const scaled_enclosure& a, const scaled_enclosure& b) {
    const std::int64_t top = std::max(a.exponent_, b.exponent_);
    return scaled_enclosure(a.digits_at(top) + b.digits_at(top), top);
  }
  friend scaled_enclosure operator*(const scaled_enclosure& a, const scaled_enclosure& b) {
    return scaled_enclosure(a.digits_ * b.digits_, a.exponent_ + b.exponent_);
  }
  friend scaled_enclosure operator/(const scaled_enclosure& a, const scaled_enclosure& b) {
    return scaled_enclosure(a.digits_ / b.digits_, a.exponent_ - b.exponent_);
  }
  friend bool surely_above(const scaled_enclosure& a, const scaled_enclosure& b) {
    const std::int64_t top = std::max(a.exponent_, b.exponent_);
    return surely_above(a.digits_at(top), b.digits_at(top));
  }

 private:
  /// What underflows here is far within the doubt of the sum that follows.
  [[nodiscard]] enclosure digits_at(std::int64_t exponent) const {
    return shifted(digits_, exponent_ - exponent);
  }

  static enclosure shifted(const enclosure& digits, std::int64_t places) {
    constexpr std::int64_t past_any_double = 4096;
    const auto by = static_cast<int>(std::clamp(places, -past_any_double, past_any_double));
    return {std::ldexp(digits.high, by), std::ldexp(digits.low, by), std::ldexp(digits.doubt, by)};
  }

  enclosure digits_;
  std::int64_t exponent_ = INT64_MIN / 4;  // Zero lies below all else.
};

}  // namespace meancycle::detail

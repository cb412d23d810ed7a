/// Sums of doubles without rounding, and the doubles on either side of an exact value.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/fraction.hpp"

namespace meancycle::detail {

/// A fixed-point number that spans every double. It takes up to 2^31 finite terms.
class exact_sum {
 public:
  void add(double term) {
    if (term == 0) return;
    const dyadic parts(std::abs(term));
    const auto place = static_cast<std::size_t>(parts.exponent - lowest_exponent);
    const auto mantissa = static_cast<std::uint64_t>(parts.mantissa);
    const std::uint64_t upper = mantissa >> (digit_bits - place % digit_bits);
    const std::array<std::uint64_t, 3> pieces{mantissa << (place % digit_bits), upper,
                                              upper >> digit_bits};
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const auto piece = static_cast<std::int64_t>(pieces[i] & UINT32_MAX);
      digits_[place / digit_bits + i] += term < 0 ? -piece : piece;
    }
  }

  [[nodiscard]] fraction<> value() const {
    std::size_t low = 0;
    while (low < digits_.size() && digits_[low] == 0) ++low;
    big_int total;
    for (std::size_t i = digits_.size(); i-- > low;) total = (total << digit_bits) + digits_[i];
    if (total == 0) return {};
    return times_power_of_two(total, lowest_exponent + static_cast<int>(low * digit_bits));
  }

 private:
  static constexpr int lowest_exponent = dyadic::lowest_exponent;
  static constexpr std::size_t digit_bits = 32;

  std::array<std::int64_t, 68> digits_{};
};

/// The least double that is not below `value`; infinity if there is none.
inline double round_up(const fraction<>& value) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto nearest = static_cast<double>(value);
  if (nearest == infinity) return nearest;
  return nearest == -infinity || exact_value(nearest) < value ? std::nextafter(nearest, infinity)
                                                              : nearest;
}

inline double round_down(const fraction<>& value) { return 0.0 - round_up(-value); }

}  // namespace meancycle::detail

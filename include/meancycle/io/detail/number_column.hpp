/// The weights, or the times, of a file that is read once: 64-bit integers over one common
/// denominator for as long as there is one, and the bits of doubles from then on. The denominator
/// is a power of ten, times a divisor if the file has fractions.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <numeric>

#include "meancycle/io/detail/number.hpp"

namespace meancycle::io::detail {

/// The cells are kept by the caller, whose `each_cell(f)` calls `f` on each of them.
class number_column {
 public:
  [[nodiscard]] bool is_exact() const { return exact_; }
  [[nodiscard]] int scale() const { return scale_; }
  [[nodiscard]] std::int64_t divisor() const { return divisor_; }

  /// Whether a number's digits are its cell.
  [[nodiscard]] bool takes_as_it_is(const number& value) const {
    return value.exact && exact_ && value.exponent == -scale_ && value.divisor == divisor_;
  }

  /// Whether an integer is its own cell.
  [[nodiscard]] bool holds_integers() const { return exact_ && scale_ == 0 && divisor_ == 1; }

  /// The cell for a new number. Earlier cells are rewritten if it needs another denominator,
  /// which can happen only a few dozen times before they overflow.
  template <class EachCell>
  std::int64_t encode(const number& value, const EachCell& each_cell) {
    if (exact_) {
      if (value.exact && (value.divisor == divisor_ || widen_for(value, each_cell))) {
        const number above{value.digits * (divisor_ / value.divisor), value.exponent};
        if (const auto cell = scaled(above, scale_)) return *cell;
        if (rescale_for(above, each_cell)) return scaled(above, scale_).value_or(0);
      }
      round(each_cell);
    }
    return std::bit_cast<std::int64_t>(to_double(value));
  }

  /// Turns the cells into doubles, if they are not yet.
  template <class EachCell>
  void round(const EachCell& each_cell) {
    if (!exact_) return;
    each_cell([&](std::int64_t& cell) {
      cell = std::bit_cast<std::int64_t>(
          to_double({.digits = cell, .exponent = -scale_, .divisor = divisor_}));
    });
    exact_ = false;
    scale_ = 0;
    divisor_ = 1;
  }

 private:
  static bool can_multiply(std::int64_t digits, std::int64_t factor) {
    const std::int64_t most = std::numeric_limits<std::int64_t>::max() / factor;
    return digits >= -most && digits <= most;
  }

  /// Makes the column's divisor a multiple of the number's.
  template <class EachCell>
  bool widen_for(const number& value, const EachCell& each_cell) {
    const std::int64_t factor = value.divisor / std::gcd(value.divisor, divisor_);
    if (factor != 1) {
      bool fits = can_multiply(divisor_, factor);
      each_cell([&](std::int64_t cell) { fits = fits && can_multiply(cell, factor); });
      if (!fits) return false;
      each_cell([&](std::int64_t& cell) { cell *= factor; });
      divisor_ *= factor;
    }
    return can_multiply(value.digits, divisor_ / value.divisor);
  }

  template <class EachCell>
  bool rescale_for(const number& value, const EachCell& each_cell) {
    int needed = -shortest(value).exponent;
    std::int64_t least = 0;
    std::int64_t greatest = 0;
    each_cell([&](std::int64_t cell) {
      if (cell != 0 && needed < scale_) {
        needed = std::max(needed, -shortest({cell, -scale_}).exponent);
      }
      least = std::min(least, cell);
      greatest = std::max(greatest, cell);
    });
    // A negative scale, as for 1e100 and 2e100, is the last resort.
    for (const int scale : {std::max(needed, 0), needed}) {
      if (scaled(value, scale) && scaled({least, -scale_}, scale) &&
          scaled({greatest, -scale_}, scale)) {
        each_cell([&](std::int64_t& cell) { cell = scaled({cell, -scale_}, scale).value_or(0); });
        scale_ = scale;
        return true;
      }
    }
    return false;
  }

  int scale_ = 0;
  std::int64_t divisor_ = 1;
  bool exact_ = true;
};

}  // namespace meancycle::io::detail

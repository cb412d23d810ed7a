/// The weights, or the times, of a file that is read once: 64-bit integers under one power of
/// ten for as long as there is such a power, and the bits of doubles from then on.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "meancycle/io/detail/number.hpp"

namespace meancycle::io::detail {

/// The cells are kept by the caller, whose `each_cell(f)` calls `f` on each of them.
class number_column {
 public:
  [[nodiscard]] bool is_exact() const { return exact_; }
  [[nodiscard]] int scale() const { return scale_; }

  /// Whether an integer is its own cell.
  [[nodiscard]] bool holds_integers() const { return exact_ && scale_ == 0; }

  /// The cell for a new number. Earlier cells are rewritten if it needs another scale, which can
  /// happen only about twenty times before they overflow.
  template <class EachCell>
  std::int64_t encode(const number& value, const EachCell& each_cell) {
    if (exact_) {
      if (const auto cell = scaled(value, scale_)) return *cell;
      if (value.exact && rescale_for(value, each_cell)) return scaled(value, scale_).value_or(0);
      round(each_cell);
    }
    return std::bit_cast<std::int64_t>(to_double(value));
  }

  /// Turns the cells into doubles, if they are not yet.
  template <class EachCell>
  void round(const EachCell& each_cell) {
    if (!exact_) return;
    each_cell([&](std::int64_t& cell) {
      cell = std::bit_cast<std::int64_t>(to_double({cell, -scale_}));
    });
    exact_ = false;
    scale_ = 0;
  }

 private:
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
  bool exact_ = true;
};

}  // namespace meancycle::io::detail

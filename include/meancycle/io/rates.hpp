/// Weights that multiply along a cycle, such as exchange rates. The solvers add their logarithms.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/core/fraction.hpp"
#include "meancycle/io/detail/decimal.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io {

/// The weight of an edge that multiplies by `rate` * (1 - `fee`). Throws `error` unless the rate
/// is above zero and the fee below one.
inline double log_rate(double rate, double fee = 0) {
  if (!(rate > 0)) {
    throw error(std::string("with --product a weight must be above zero") +
                (rate == 0 ? ": if 0 means no edge, use --absent 0" : ""));
  }
  if (!(fee < 1) || !detail::is_finite(fee)) {
    throw error("a fee must be a finite share below 1, such as 0.001 for 0.1%");
  }
  return std::log(rate) + std::log1p(-fee);
}

/// The exact factor of an edge of a file that was read with `product`, after any fee.
inline fraction<> factor_of(const graph_file& file, std::size_t position) {
  if (position >= file.factors.size()) throw error("the file has no factor for this edge");
  const std::string_view text = file.factors[position];
  const std::size_t mark = text.find('e');
  if (mark == std::string_view::npos) return detail::quotient_in(text);
  return big_int(text.substr(0, mark)) *
         detail::power_of_ten(std::stoi(std::string(text.substr(mark + 1))));
}

struct cycle_product {
  double value;                      ///< Zero or infinite where it is past the range of a double.
  std::strong_ordering against_one;  ///< Exact.
};

namespace detail {

/// A product of whole numbers that lies from `low` to `high`, times 2^`exponent`.
struct product_bounds {
  big_int low = 1;
  big_int high = 1;
  std::int64_t exponent = 0;

  /// Keeps about `bits` bits, so that a long cycle takes linear time.
  void multiply(const big_int& factor, std::size_t bits) {
    low *= factor;
    high *= factor;
    if (low.bit_width() <= 2 * bits) return;
    const std::size_t dropped = low.bit_width() - bits;
    const big_int unit = big_int(1) << dropped;
    low /= unit;
    high = (high + unit - 1) / unit;
    exponent += static_cast<std::int64_t>(dropped);
  }
};

/// Compares `a` * 2^`shift` with `b`. Both are above zero.
inline std::strong_ordering compare_shifted(const big_int& a, std::int64_t shift,
                                            const big_int& b) {
  const std::int64_t longer =
      static_cast<std::int64_t>(a.bit_width()) + shift - static_cast<std::int64_t>(b.bit_width());
  if (longer != 0) return longer <=> 0;
  const auto places = static_cast<std::size_t>(std::abs(shift));
  return shift < 0 ? a <=> (b << places) : (a << places) <=> b;
}

}  // namespace detail

/// The product of factors above zero. It takes linear time, unless the product is so near to 1
/// that all its digits are needed.
inline cycle_product product_of(const std::vector<fraction<>>& factors) {
  // With enough bits nothing is dropped, and the bounds meet.
  for (std::size_t bits = 256;; bits *= 4) {
    detail::product_bounds above;
    detail::product_bounds below;
    for (const fraction<>& factor : factors) {
      if (factor.numerator() <= 0) throw error("a factor must be above zero");
      above.multiply(factor.numerator(), bits);
      below.multiply(factor.denominator(), bits);
    }
    const std::int64_t shift = above.exponent - below.exponent;
    const std::strong_ordering order = detail::compare_shifted(above.low, shift, below.high);
    if (order != detail::compare_shifted(above.high, shift, below.low)) continue;
    // The quotient is brought near to 1 first, since it alone may be past the range of a double.
    const std::size_t up = below.low.bit_width();
    const std::size_t down = above.low.bit_width();
    const std::int64_t power =
        shift + static_cast<std::int64_t>(down) - static_cast<std::int64_t>(up);
    constexpr std::int64_t past_any_range = 1 << 20;
    return {std::ldexp(meancycle::detail::approximate_quotient(above.low << up, below.low << down),
                       static_cast<int>(std::clamp(power, -past_any_range, past_any_range))),
            order};
  }
}

/// The product of the factors of a file's edges at these positions.
inline cycle_product product_of(const graph_file& file, const std::vector<edge_id>& edges) {
  std::vector<fraction<>> factors;
  factors.reserve(edges.size());
  for (const edge_id position : edges) factors.push_back(factor_of(file, position));
  return product_of(factors);
}

/// e to the power of a cycle's mean or ratio of logarithms. Rounding never puts it on the other
/// side of 1 from the cycle's product.
inline double geometric_mean(double mean_of_logarithms, const cycle_product& product) {
  double mean = std::exp(mean_of_logarithms);
  if (std::is_gteq(product.against_one)) mean = std::max(mean, 1.0);
  if (std::is_lteq(product.against_one)) mean = std::min(mean, 1.0);
  return mean;
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

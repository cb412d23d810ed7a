#include "product.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>

#include "meancycle/core/big_int.hpp"
#include "meancycle/io/detail/number.hpp"

namespace meancycle::cli {
namespace {

/// The product lies from `low` to `high`, times 10^`exponent`.
struct product_bounds {
  big_int low = 1;
  big_int high = 1;
  std::int64_t exponent = 0;

  /// Keeps about `bits` bits, so that a long cycle takes linear time.
  product_bounds(const std::vector<std::string_view>& factors, std::size_t bits) {
    constexpr int dropped_digits = 18;
    const big_int unit = std::int64_t{1'000'000'000'000'000'000};
    for (const std::string_view factor : factors) {
      const std::size_t mark = factor.find('e');
      const big_int digits(factor.substr(0, mark));
      low *= digits;
      high *= digits;
      exponent += std::stoi(std::string(factor.substr(mark + 1)));
      for (; low.bit_width() > bits; exponent += dropped_digits) {
        low /= unit;
        high = (high + unit - 1) / unit;
      }
    }
  }

  [[nodiscard]] std::strong_ordering against_one(const big_int& bound) const {
    const std::string digits = bound.to_string();
    const std::int64_t whole_digits = static_cast<std::int64_t>(digits.size()) + exponent;
    if (whole_digits != 1) return whole_digits <=> 1;
    const bool is_one = digits[0] == '1' && digits.find_first_not_of('0', 1) == std::string::npos;
    return is_one ? std::strong_ordering::equal : std::strong_ordering::greater;
  }
};

}  // namespace

cycle_product multiply(const std::vector<std::string_view>& factors) {
  // With enough bits nothing is dropped, and the bounds meet.
  for (std::size_t bits = 256;; bits *= 4) {
    const product_bounds bounds(factors, bits);
    const std::strong_ordering order = bounds.against_one(bounds.low);
    if (order != bounds.against_one(bounds.high)) continue;
    constexpr std::int64_t past_any_range = 1 << 30;
    const auto exponent =
        static_cast<int>(std::clamp(bounds.exponent, -past_any_range, past_any_range));
    return {io::detail::nearest_double(bounds.low.to_string(), exponent), order};
  }
}

}  // namespace meancycle::cli

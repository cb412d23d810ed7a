/// A number of about 106 bits, as the sum of two doubles, with a bound on its error so far.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace meancycle::detail {

/// a * b less its rounded `product`, from halves whose products are exact (Dekker).
inline double product_error_by_halves(double a, double b, double product) {
  const auto upper_half = [](double x) {
    constexpr std::uint64_t unit = std::uint64_t{1} << 27U;
    return std::bit_cast<double>((std::bit_cast<std::uint64_t>(x) + unit / 2) & ~(unit - 1));
  };
  const double a1 = upper_half(a);
  const double b1 = upper_half(b);
  return (a1 * b1 - product) + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

inline double product_error(double a, double b, double product) {
#ifdef __MINGW32__  // Its fma rounds more than once.
  return product_error_by_halves(a, b, product);
#else
  return std::fma(a, b, -product);
#endif
}

struct enclosure {
  double high = 0;
  double low = 0;
  double doubt = 0;

  /// a + b without rounding (Knuth's two-sum).
  static enclosure sum_of(double a, double b) {
    const double sum = a + b;
    const double of_b = sum - a;
    return {sum, (a - (sum - of_b)) + (b - of_b)};
  }

  explicit operator double() const { return high; }

  friend enclosure operator-(const enclosure& a) { return {-a.high, -a.low, a.doubt}; }

  friend enclosure operator+(const enclosure& a, const enclosure& b) {
    const enclosure top = sum_of(a.high, b.high);
    return rounded(top.high, top.low + (a.low + b.low), a.doubt + b.doubt,
                   std::abs(a.high) + std::abs(b.high));
  }

  friend enclosure operator*(const enclosure& a, const enclosure& b) {
    const double top = a.high * b.high;
    return rounded(top, product_error(a.high, b.high, top) + (a.high * b.low + a.low * b.high),
                   a.doubt * std::abs(b.high) + b.doubt * std::abs(a.high), std::abs(top));
  }

  /// Needs b far from zero, compared with its doubt.
  friend enclosure operator/(const enclosure& a, const enclosure& b) {
    const double top = a.high / b.high;
    const enclosure rest = a + -(b * enclosure{top});
    return rounded(top, rest.high / b.high, rest.doubt / std::abs(b.high), std::abs(top));
  }

  /// Whether a is above b whatever their errors. The margin covers the rounding of the doubts.
  friend bool surely_above(const enclosure& a, const enclosure& b) {
    if (a.high < b.high) return false;
    const enclosure difference = a + -b;
    return difference.high > 2 * difference.doubt;
  }

 private:
  /// An operation on numbers of this `size` loses less than 2^-102 of it, or a few least steps.
  static enclosure rounded(double top, double rest, double inherited, double size) {
    enclosure result = sum_of(top, rest);
    result.doubt = inherited + size * 0x1p-102;
    if (size < 0x1p-900 && size != 0) result.doubt += 8 * std::numeric_limits<double>::denorm_min();
    return result;
  }
};

}  // namespace meancycle::detail

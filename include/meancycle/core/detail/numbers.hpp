/// Accumulators, and exact conversions between the number types that solvers work in.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <type_traits>
#include <utility>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/detail/platform.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle::detail {

#if MEANCYCLE_INT128
/// The next accumulator after 64 bits: 128 bits where the compiler has them.
__extension__ using wide_int = __int128;
#else
using wide_int = big_int;
#endif

inline constexpr bool has_int128 = !std::is_class_v<wide_int>;

/// Converts a value that the caller knows to fit.
template <class To, class From>
To convert(const From& value) {
  if constexpr (std::same_as<To, From>) {
    return value;
  } else if constexpr (std::same_as<To, big_int> && sizeof(From) > sizeof(std::int64_t)) {
    const auto low = static_cast<std::int64_t>(value);
    if (low == value) return low;
    return (To(static_cast<std::int64_t>(value >> 64)) << 64) + static_cast<std::uint64_t>(value);
  } else if constexpr (std::same_as<From, big_int> && sizeof(To) > sizeof(std::int64_t)) {
    if (value.bit_width() < 64) return static_cast<std::int64_t>(value);
    const From base = From(1) << 64;
    const To low = static_cast<std::uint64_t>(value < 0 ? -(value % base) : value % base);
    return static_cast<std::int64_t>(value / base) * (To{1} << 64) + (value < 0 ? -low : low);
  } else if constexpr (std::is_class_v<To> && !std::same_as<To, big_int>) {
    return To(static_cast<std::int64_t>(value));
  } else {
    return static_cast<To>(value);
  }
}

/// Users' types need no unary minus.
template <class T>
T negated(const T& value) {
  return T(T(0) - value);
}

template <class T>
T absolute(const T& value) {
  return value < T(0) ? negated(value) : value;
}

/// Whether division truncates, as opposed to being exact.
template <class T>
inline constexpr bool is_whole = !std::is_class_v<T> || whole_class<T>;

struct long_divisors {
  /// Keeps the common divisors of a and b, and leaves b below 2^64 in size.
  MEANCYCLE_NOINLINE static void reduce(big_int& a, big_int& b) {
    magnitude::limbs larger = a.digits();
    magnitude::limbs smaller = b.digits();
    if (std::is_lt(magnitude::compare(larger, smaller))) larger.swap(smaller);
    while (smaller.size() > 2) magnitude::reduce_pair(larger, smaller);
    a = {false, std::move(larger)};
    b = {false, std::move(smaller)};
  }
};

/// The greatest common divisor of whole numbers.
template <class T>
T common_divisor(T a, T b) {
  if constexpr (std::same_as<T, big_int>) {
    if (a.bit_width() > 64 && b.bit_width() > 64) long_divisors::reduce(a, b);
    while (a.bit_width() >= 64 || b.bit_width() >= 64) {
      if (b == 0) return absolute(a);
      a = std::exchange(b, a % b);
    }
    return common_divisor(static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
  }
  while (b != T(0)) a = std::exchange(b, T(a % b));
  return absolute(a);
}

/// a / b rounded down where the type is whole, exact where it is rational. Needs b > 0.
template <class T>
T floor_divide(const T& a, const T& b) {
  const T quotient(a / b);
  return T(quotient * b) > a ? T(quotient - T(1)) : quotient;
}

/// Calls `use(std::type_identity<Value>{})` with the narrowest accumulator that holds every number
/// up to `bound` in size.
template <class Use>
void with_accumulator(const big_int& bound, Use use) {
  if (bound.bit_width() < 64) {
    use(std::type_identity<std::int64_t>{});
  } else if (bound.bit_width() < 128) {
    use(std::type_identity<wide_int>{});
  } else {
    use(std::type_identity<big_int>{});
  }
}

/// A finite double as mantissa * 2^exponent, with an odd mantissa unless it is zero.
struct dyadic {
  static constexpr int lowest_exponent = -1074;

  std::int64_t mantissa = 0;
  int exponent = 0;

  explicit dyadic(double value) {
    constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52U;
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const auto field = static_cast<int>(bits / hidden_bit % 2048);
    const std::uint64_t size = bits % hidden_bit + (field == 0 ? 0 : hidden_bit);
    if (size == 0) return;
    const int zeros = std::countr_zero(size);
    mantissa = static_cast<std::int64_t>(size >> zeros) * (value < 0 ? -1 : 1);
    exponent = lowest_exponent + std::max(field - 1, 0) + zeros;
  }
};

/// The double nearest to a / b, for b > 0.
inline double nearest_double(const big_int& a, const big_int& b) {
  constexpr std::size_t digits = std::numeric_limits<double>::digits;
  if (a.bit_width() <= digits && b.bit_width() <= digits) {
    return static_cast<double>(a) / static_cast<double>(b);
  }
  // A quotient of about 60 bits whose lowest notes a remainder rounds as the whole one would.
  const int shift = 60 + static_cast<int>(b.bit_width()) - static_cast<int>(a.bit_width());
  const big_int top = a << static_cast<std::size_t>(std::max(shift, 0));
  const big_int bottom = b << static_cast<std::size_t>(std::max(-shift, 0));
  const auto quotient = static_cast<std::int64_t>(absolute(top) / bottom);
  const auto size = static_cast<double>(quotient | (top % bottom == 0 ? 0 : 1));
  return std::ldexp(a < 0 ? -size : size, -shift);
}

/// a / b as a double, for b > 0; NaN for a user's type that does not convert.
template <class T>
double approximate_quotient(const T& a, const T& b) {
  if constexpr (std::same_as<T, big_int>) {
    return nearest_double(a, b);
  } else if constexpr (std::is_class_v<T> && requires { static_cast<double>(a); }) {
    // Either side may be past a double's range although the quotient is not.
    const T step(std::int64_t{1} << 60);
    T top = a;
    T bottom = b;
    while (bottom > T(step * step)) {
      const double quotient = static_cast<double>(top) / static_cast<double>(bottom);
      if (std::isnormal(quotient)) return quotient;
      top = T(top / step);
      bottom = T(bottom / step);
    }
    return static_cast<double>(top) / static_cast<double>(bottom);
  } else if constexpr (std::is_class_v<T>) {
    return std::numeric_limits<double>::quiet_NaN();
  } else {
    return static_cast<double>(a) / static_cast<double>(b);
  }
}

}  // namespace meancycle::detail

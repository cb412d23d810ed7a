/// An accumulator for exact sums of doubles, whose digits together seldom fit 128 bits.
///
/// Like a built-in integer it needs no allocation, and its user must rule out overflow.
#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/detail/numbers.hpp"

namespace meancycle::detail {

/// Whether a number is a plain array of bits, as opposed to `big_int` and users' types.
template <class Value>
inline constexpr bool is_fixed_width = !std::is_class_v<Value>;

/// How many bits there are up to the highest in which two numbers differ.
inline unsigned differing_bits(std::int64_t a, std::int64_t b) {
  return 64U - static_cast<unsigned>(std::countl_zero(static_cast<std::uint64_t>(a ^ b)));
}

#if MEANCYCLE_INT128

inline unsigned differing_bits(wide_int a, wide_int b) {
  const unsigned high =
      differing_bits(static_cast<std::int64_t>(a >> 64), static_cast<std::int64_t>(b >> 64));
  if (high != 0) return 64 + high;
  return differing_bits(static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
}

/// In two's complement.
class int256 {
  __extension__ using half = unsigned __int128;

 public:
  int256() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for built-in integers.
  int256(std::int64_t value) : low_(static_cast<half>(value)), high_(value < 0 ? ~half{0} : 0) {}

  template <std::same_as<wide_int> Wide>
  explicit int256(Wide value) : low_(static_cast<half>(value)), high_(value < 0 ? ~half{0} : 0) {}

  explicit operator std::int64_t() const { return static_cast<std::int64_t>(low_); }
  explicit operator wide_int() const { return static_cast<wide_int>(low_); }

  /// Within 2^-50 of the value's size.
  explicit operator double() const {
    const bool negative = signed_high() < 0;
    const int256 size = negative ? int256(0) - *this : *this;
    const auto words = [](half part) {
      return static_cast<double>(static_cast<std::uint64_t>(part >> 64U)) * 0x1p64 +
             static_cast<double>(static_cast<std::uint64_t>(part));
    };
    const double sum = words(size.high_) * 0x1p128 + words(size.low_);
    return negative ? -sum : sum;
  }

  friend int256 operator+(const int256& a, const int256& b) {
    const half low = a.low_ + b.low_;
    return {low, a.high_ + b.high_ + (low < a.low_ ? 1U : 0U)};
  }
  friend int256 operator-(const int256& a, const int256& b) {
    return {a.low_ - b.low_, a.high_ - b.high_ - (a.low_ < b.low_ ? 1U : 0U)};
  }
  MEANCYCLE_ALWAYS_INLINE friend int256 operator*(const int256& a, const int256& b) {
    const auto word = [](half value) { return half{static_cast<std::uint64_t>(value)}; };
    const half bottom = word(a.low_) * word(b.low_);
    const half left = (a.low_ >> 64U) * word(b.low_) + (bottom >> 64U);
    const half right = word(a.low_) * (b.low_ >> 64U) + word(left);
    const half top = (a.low_ >> 64U) * (b.low_ >> 64U) + (left >> 64U) + (right >> 64U);
    return {right << 64U | word(bottom), top + a.low_ * b.high_ + a.high_ * b.low_};
  }

  /// The same as `*`, in fewer steps.
  MEANCYCLE_ALWAYS_INLINE static int256 product(wide_int a, wide_int b) {
    int256 whole = int256(static_cast<half>(a), 0) * int256(static_cast<half>(b), 0);
    whole.high_ -= static_cast<half>(a >> 127 & b) + static_cast<half>(b >> 127 & a);
    return whole;
  }

  friend unsigned differing_bits(const int256& a, const int256& b) {
    if (a.high_ != b.high_) return 128 + differing_bits(a.signed_high(), b.signed_high());
    return differing_bits(static_cast<wide_int>(a), static_cast<wide_int>(b));
  }

  /// Both shifts need bits < 256.
  friend int256 operator<<(const int256& a, std::size_t bits) {
    if (bits >= 128) return {0, a.low_ << (bits - 128)};
    return {a.low_ << bits, a.high_ << bits | a.low_ >> 1U >> (127 - bits)};
  }
  friend int256 operator>>(const int256& a, std::size_t bits) {
    const auto top = [&](std::size_t by) { return static_cast<half>(a.signed_high() >> by); };
    if (bits >= 128) return {top(bits - 128), top(127)};
    return {a.low_ >> bits | a.high_ << 1U << (127 - bits), top(bits)};
  }

  friend bool operator==(const int256&, const int256&) = default;
  friend bool operator<(const int256& a, const int256& b) {
    return a.high_ == b.high_ ? a.low_ < b.low_ : a.signed_high() < b.signed_high();
  }
  friend bool operator>(const int256& a, const int256& b) { return b < a; }
  friend bool operator<=(const int256& a, const int256& b) { return !(b < a); }
  friend bool operator>=(const int256& a, const int256& b) { return !(a < b); }

 private:
  int256(half low, half high) : low_(low), high_(high) {}

  [[nodiscard]] wide_int signed_high() const { return static_cast<wide_int>(high_); }

  half low_;
  half high_;
};

template <>
inline constexpr bool is_fixed_width<int256> = true;

/// Converts limb by limb, which is many times faster than by arithmetic.
struct big_int_access {
  static int256 narrowed(const big_int& value) {
    if (!value.limbs_) return value.small_;
    int256 size = 0;
    for (std::size_t i = value.limbs_->size(); i-- > 0;) {
      size = (size << magnitude::limb_bits) + (*value.limbs_)[i];
    }
    return value.small_ < 0 ? negated(size) : size;
  }

  static big_int widened(const int256& value) {
    if (const auto low = static_cast<std::int64_t>(value); value == low) return low;
    int256 size = absolute(value);
    magnitude::limbs digits(256 / magnitude::limb_bits);
    for (auto& digit : digits) {
      digit = static_cast<std::uint32_t>(static_cast<std::int64_t>(size));
      size = size >> magnitude::limb_bits;
    }
    return {value < 0, magnitude::trimmed(std::move(digits))};
  }
};

template <>
inline int256 convert<int256, big_int>(const big_int& value) {
  return big_int_access::narrowed(value);
}

template <>
inline int256 convert<int256, wide_int>(const wide_int& value) {
  return int256(value);
}

template <>
inline big_int convert<big_int, int256>(const int256& value) {
  return big_int_access::widened(value);
}

#else
using int256 = big_int;
#endif

}  // namespace meancycle::detail

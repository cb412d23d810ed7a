/// A signed integer of any size, in which exact answers are given.
///
/// Values below 2^63 in size need no allocation. Division truncates, as for built-in integers.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <bit>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/core/detail/formatting.hpp"
#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/detail/magnitude.hpp"
#include "meancycle/core/errors.hpp"

namespace meancycle {
namespace detail {
struct big_int_access;
struct long_divisors;
}  // namespace detail

class big_int {
 public:
  big_int() = default;
  big_int(const big_int& other)
      : small_(other.small_), limbs_(other.limbs_ ? keep(*other.limbs_) : nullptr) {}
  big_int(big_int&&) noexcept = default;
  big_int& operator=(const big_int& other) { return *this = big_int(other); }
  big_int& operator=(big_int&&) noexcept = default;
  ~big_int() = default;

  template <std::integral T>
  requires(sizeof(T) <= sizeof(std::int64_t)) big_int(
      T value) {  // NOLINT(google-explicit-constructor): it stands in for built-in integers.
    if constexpr (std::is_signed_v<T>) {
      small_ = value;
      if (small_ < -largest_small) set_long(true, size_of(small_));
    } else if (const auto word = static_cast<std::uint64_t>(value); (word >> 63U) == 0) {
      small_ = static_cast<std::int64_t>(word);
    } else {
      set_long(false, word);
    }
  }

  /// Reads decimal digits with an optional minus sign. Throws `error` on anything else.
  explicit big_int(std::string_view text) {
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative ? 1 : 0);
    if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) {
      throw error("not a whole number");
    }
    for (const char digit : text) *this = *this * 10 + (digit - '0');
    if (negative) *this = -*this;
  }

  /// Throws `limit_exceeded` where the value does not fit.
  template <std::integral T>
  requires(sizeof(T) <= sizeof(std::int64_t) && !std::same_as<T, bool>) MEANCYCLE_NOINLINE explicit
  operator T() const {
    if (!limbs_ && std::is_same_v<T, std::int64_t>) return static_cast<T>(small_);
    if (*this < std::numeric_limits<T>::min() || *this > std::numeric_limits<T>::max()) {
      throw limit_exceeded(to_string() + " does not fit the integer type asked for");
    }
    if (!limbs_) return static_cast<T>(small_);
    const std::uint64_t size = (std::uint64_t{(*limbs_)[1]} << 32U) | (*limbs_)[0];
    return static_cast<T>(small_ < 0 ? 0 - size : size);
  }

  /// The nearest double, or an infinity.
  MEANCYCLE_NOINLINE explicit operator double() const {
    if (!limbs_) return static_cast<double>(small_);
    // Keeps 62 bits and notes in the lowest whether any were dropped, so that it rounds once.
    const std::size_t dropped = bit_width() - 62;
    const auto [top, rest] = divide(*this, big_int(1) << dropped);
    const auto size = static_cast<double>(size_of(top.small_) | (rest == 0 ? 0U : 1U));
    return std::ldexp(small_ < 0 ? -size : size, static_cast<int>(dropped));
  }

  /// The number of binary digits of the absolute value.
  [[nodiscard]] std::size_t bit_width() const {
    if (!limbs_) return static_cast<std::size_t>(64 - std::countl_zero(size_of(small_)));
    return limbs_->size() * 32 - static_cast<std::size_t>(std::countl_zero(limbs_->back()));
  }

  [[nodiscard]] std::string to_string() const {
    constexpr std::size_t group_digits = 18;
    std::string tail;
    big_int head = *this;
    while (head.limbs_) {
      auto [quotient, rest] = divide(head, 1'000'000'000'000'000'000);
      const std::string group = std::to_string(size_of(rest.small_));
      tail.insert(0, std::string(group_digits - group.size(), '0').append(group));
      head = std::move(quotient);
    }
    return std::to_string(head.small_) + tail;
  }

  friend big_int operator-(big_int a) {
    a.small_ = -a.small_;
    return a;
  }
  MEANCYCLE_NOINLINE friend big_int operator+(const big_int& a, const big_int& b) {
    if (both_small(a, b) && size_of(a.small_) + size_of(b.small_) <= size_of(largest_small)) {
      return a.small_ + b.small_;
    }
    return add_long(a, b, false);
  }
  MEANCYCLE_NOINLINE friend big_int operator-(const big_int& a, const big_int& b) {
    return both_small(a, b) ? a + -b : add_long(a, b, true);
  }
  MEANCYCLE_NOINLINE friend big_int operator*(const big_int& a, const big_int& b) {
    if (both_small(a, b) && a.bit_width() + b.bit_width() < 64) return a.small_ * b.small_;
    return multiply_long(a, b);
  }
  MEANCYCLE_NOINLINE friend big_int operator/(const big_int& a, const big_int& b) {
    return both_small(a, b) && b.small_ != 0 ? a.small_ / b.small_ : divide(a, b).first;
  }
  MEANCYCLE_NOINLINE friend big_int operator%(const big_int& a, const big_int& b) {
    return both_small(a, b) && b.small_ != 0 ? a.small_ % b.small_ : divide(a, b).second;
  }
  MEANCYCLE_NOINLINE friend big_int operator<<(const big_int& a, std::size_t bits) {
    if (bits < 63 && a.bit_width() + bits < 64) return a.small_ * (std::int64_t{1} << bits);
    return {a.small_ < 0, detail::magnitude::shift_left(a.digits(), bits)};
  }
  big_int& operator+=(const big_int& b) { return *this = *this + b; }
  big_int& operator-=(const big_int& b) { return *this = *this - b; }
  big_int& operator*=(const big_int& b) { return *this = *this * b; }
  big_int& operator/=(const big_int& b) { return *this = *this / b; }
  big_int& operator%=(const big_int& b) { return *this = *this % b; }

  friend bool operator==(const big_int& a, const big_int& b) { return std::is_eq(a <=> b); }
  friend std::strong_ordering operator<=>(const big_int& a, const big_int& b) {
    return both_small(a, b) ? a.small_ <=> b.small_ : compare_long(a, b);
  }
  friend std::ostream& operator<<(std::ostream& out, const big_int& a) {
    return out << a.to_string();
  }

 private:
  friend detail::big_int_access;
  friend detail::long_divisors;

  using limbs = detail::magnitude::limbs;
  static constexpr std::int64_t largest_small = std::numeric_limits<std::int64_t>::max();

  struct discard {
    MEANCYCLE_NOINLINE void operator()(const limbs* size) const { delete size; }
  };
  using owned_limbs = std::unique_ptr<const limbs, discard>;

  MEANCYCLE_NOINLINE static owned_limbs keep(const limbs& size) {
    return owned_limbs(new limbs(size));
  }

  MEANCYCLE_NOINLINE big_int(bool negative, limbs size) : small_(1) {
    if (size.size() < 2 || (size.size() == 2 && (size[1] >> 31U) == 0)) {
      using detail::magnitude::limb_at;
      small_ = static_cast<std::int64_t>((limb_at(size, 1) << 32U) | limb_at(size, 0));
    } else {
      limbs_ = owned_limbs(new limbs(std::move(size)));
    }
    if (negative) small_ = -small_;
  }

  static constexpr std::uint64_t size_of(std::int64_t value) {
    return value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
  }
  static bool both_small(const big_int& a, const big_int& b) { return !a.limbs_ && !b.limbs_; }
  [[nodiscard]] limbs digits() const {
    return !limbs_ ? detail::magnitude::from_word(size_of(small_)) : *limbs_;
  }

  /// The same without a copy. `spare` holds the digits of a small number.
  [[nodiscard]] const limbs& digits(limbs& spare) const {
    return limbs_ ? *limbs_ : spare = detail::magnitude::from_word(size_of(small_));
  }

  MEANCYCLE_NOINLINE void set_long(bool negative, std::uint64_t size) {
    *this = {negative, detail::magnitude::from_word(size)};
  }

  MEANCYCLE_NOINLINE static std::strong_ordering compare_long(const big_int& a, const big_int& b) {
    if ((a.small_ < 0) != (b.small_ < 0)) return a.small_ <=> b.small_;
    const auto by_size = a.limbs_ && b.limbs_ ? detail::magnitude::compare(*a.limbs_, *b.limbs_)
                                              : a.bit_width() <=> b.bit_width();
    return a.small_ < 0 ? 0 <=> by_size : by_size;
  }

  MEANCYCLE_NOINLINE static big_int multiply_long(const big_int& a, const big_int& b) {
    limbs x;
    limbs y;
    return {(a.small_ < 0) != (b.small_ < 0),
            detail::magnitude::multiply(a.digits(x), b.digits(y))};
  }

  MEANCYCLE_NOINLINE static big_int add_long(const big_int& a, const big_int& b, bool subtract) {
    namespace magnitude = detail::magnitude;
    std::pair<limbs, limbs> spare;
    const limbs& x = a.digits(spare.first);
    const limbs& y = b.digits(spare.second);
    const bool lowers = (b.small_ < 0) != subtract;
    if ((a.small_ < 0) == lowers) return {lowers, magnitude::add(x, y)};
    if (std::is_lt(magnitude::compare(x, y))) return {lowers, magnitude::subtract(y, x)};
    return {a.small_ < 0, magnitude::subtract(x, y)};
  }

  MEANCYCLE_NOINLINE static std::pair<big_int, big_int> divide(const big_int& a, const big_int& b) {
    if (b.small_ == 0) throw error("division by zero");
    if (both_small(a, b)) return {a.small_ / b.small_, a.small_ % b.small_};
    limbs x;
    limbs y;
    auto [quotient, rest] = detail::magnitude::divide(a.digits(x), b.digits(y));
    return {big_int((a.small_ < 0) != (b.small_ < 0), std::move(quotient)),
            big_int(a.small_ < 0, std::move(rest))};
  }

  std::int64_t small_ = 0;  // The value itself, or only its sign where there are limbs.
  owned_limbs limbs_;
};

}  // namespace meancycle

template <>
struct std::hash<meancycle::big_int> {
  std::size_t operator()(const meancycle::big_int& value) const {
    constexpr std::int64_t prime = 9'000'000'000'000'000'041;
    return std::hash<std::int64_t>()(static_cast<std::int64_t>(value % prime));
  }
};

#if MEANCYCLE_HAS_FORMAT
template <>
struct std::formatter<meancycle::big_int, char>
    : meancycle::detail::exact_formatter<meancycle::big_int> {};
#endif

#include "meancycle/core/detail/restore_macros.inc"

/// An exact quotient in lowest terms.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <bit>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <ostream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/detail/formatting.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle {

/// The denominator is above zero. Where `I` is itself rational, the numerator is the whole value.
template <detail::exact_class I = big_int>
class fraction {
 public:
  fraction() = default;

  // NOLINTBEGIN(google-explicit-constructor): a whole number is a fraction.
  fraction(I whole) : numerator_(std::move(whole)) {}
  template <detail::builtin_integer T>
  fraction(T whole) : numerator_(whole) {}
  // NOLINTEND(google-explicit-constructor)

  /// Throws `error` if the denominator is zero.
  MEANCYCLE_NOINLINE fraction(const I& numerator, const I& denominator) {
    if (denominator == I(0)) throw error("a fraction cannot have a denominator of zero");
    if constexpr (detail::is_whole<I>) {
      I divisor = detail::common_divisor(numerator, denominator);
      if (denominator < I(0)) divisor = detail::negated(divisor);
      numerator_ = I(numerator / divisor);
      denominator_ = I(denominator / divisor);
    } else {
      numerator_ = I(numerator / denominator);
    }
  }

  [[nodiscard]] const I& numerator() const { return numerator_; }
  [[nodiscard]] const I& denominator() const { return denominator_; }

  explicit operator double() const requires requires(const I& value) { static_cast<double>(value); }
  { return detail::approximate_quotient(numerator_, denominator_); }

  /// "9/2", or "3" for a whole number.
  [[nodiscard]] std::string to_string() const {
    if constexpr (std::same_as<I, big_int>) {
      std::string text = numerator_.to_string();
      if (denominator_ != 1) text.append("/").append(denominator_.to_string());
      return text;
    } else {
      std::ostringstream text;
      text << numerator_;
      if (denominator_ != I(1)) text << '/' << denominator_;
      return text.str();
    }
  }

  friend fraction operator-(fraction a) {
    a.numerator_ = detail::negated(a.numerator_);
    return a;
  }
  friend fraction operator+(const fraction& a, const fraction& b) {
    return {I(a.cross(b) + b.cross(a)), I(a.denominator_ * b.denominator_)};
  }
  friend fraction operator-(const fraction& a, const fraction& b) { return a + -b; }
  friend fraction operator*(const fraction& a, const fraction& b) {
    return {I(a.numerator_ * b.numerator_), I(a.denominator_ * b.denominator_)};
  }
  friend fraction operator/(const fraction& a, const fraction& b) {
    return {a.cross(b), b.cross(a)};
  }
  fraction& operator+=(const fraction& b) { return *this = *this + b; }
  fraction& operator-=(const fraction& b) { return *this = *this - b; }
  fraction& operator*=(const fraction& b) { return *this = *this * b; }
  fraction& operator/=(const fraction& b) { return *this = *this / b; }

  friend bool operator==(const fraction&, const fraction&) = default;
  friend std::strong_ordering operator<=>(const fraction& a, const fraction& b) {
    if (a == b) return std::strong_ordering::equal;
    return a.cross(b) < b.cross(a) ? std::strong_ordering::less : std::strong_ordering::greater;
  }
  friend std::ostream& operator<<(std::ostream& out, const fraction& a) {
    return out << a.to_string();
  }

 private:
  [[nodiscard]] I cross(const fraction& other) const { return I(numerator_ * other.denominator_); }

  I numerator_ = I(0);
  I denominator_ = I(1);
};

fraction()->fraction<big_int>;
template <detail::builtin_integer A, detail::builtin_integer B>
fraction(A, B) -> fraction<big_int>;

namespace detail {

/// A rational type need not round or show its parts, so this finds the binary digits by comparison.
template <class I>
I floor_of_rational(const I& value) {
  std::vector<I> powers{I(1)};
  while (powers.back() <= absolute(value)) powers.push_back(I(powers.back() + powers.back()));
  I whole = value < I(0) ? negated(powers.back()) : I(0);
  for (; !powers.empty(); powers.pop_back()) {
    if (I next(whole + powers.back()); next <= value) whole = std::move(next);
  }
  return whole;
}

/// value * 2^exponent.
inline fraction<> times_power_of_two(const fraction<>& value, int exponent) {
  const auto places = static_cast<std::size_t>(exponent < 0 ? -exponent : exponent);
  if (exponent < 0) return {value.numerator(), value.denominator() << places};
  return {value.numerator() << places, value.denominator()};
}

/// A weight's exact value. A floating one must be finite.
template <edge_weight W>
fraction<exact_t<W>> exact_value(const W& weight) {
  if constexpr (floating<W>) {
    const dyadic parts(weight);
    return times_power_of_two(parts.mantissa, parts.exponent);
  } else {
    return exact_t<W>(weight);
  }
}

}  // namespace detail

/// A weight of any type as a fraction, with no rounding. Throws `error` for an infinity or a NaN.
template <edge_weight W>
[[nodiscard]] fraction<detail::exact_t<W>> to_fraction(const W& weight) {
  if constexpr (detail::floating<W>) {
    // By its bits, since -ffast-math turns std::isfinite into true.
    if ((std::bit_cast<std::uint64_t>(double{weight}) >> 52U) % 2048 == 2047) {
      throw error("an infinity or a NaN has no value as a fraction");
    }
  }
  return detail::exact_value(weight);
}

/// The greatest whole number that is at most `value`.
template <detail::exact_class I>
[[nodiscard]] I floor(const fraction<I>& value) {
  if constexpr (detail::is_whole<I>) {
    return detail::floor_divide(value.numerator(), value.denominator());
  } else {
    return detail::floor_of_rational(value.numerator());
  }
}

/// The least whole number that is at least `value`.
template <detail::exact_class I>
[[nodiscard]] I ceil(const fraction<I>& value) {
  return detail::negated(meancycle::floor(-value));
}

template <detail::exact_class I>
[[nodiscard]] fraction<I> abs(const fraction<I>& value) {
  return value.numerator() < I(0) ? -value : value;
}

}  // namespace meancycle

template <meancycle::detail::exact_class I>
requires std::default_initializable<std::hash<I>>
struct std::hash<meancycle::fraction<I>> {
  std::size_t operator()(const meancycle::fraction<I>& value) const {
    return std::hash<I>()(value.numerator()) * 1'000'003U + std::hash<I>()(value.denominator());
  }
};

#if MEANCYCLE_HAS_FORMAT
/// "{}" prints 9/2. With a precision or a floating type, as in "{:.2f}", it prints a double.
template <meancycle::detail::exact_class I>
struct std::formatter<meancycle::fraction<I>, char>
    : meancycle::detail::exact_formatter<meancycle::fraction<I>> {};
#endif

#include "meancycle/core/detail/restore_macros.inc"

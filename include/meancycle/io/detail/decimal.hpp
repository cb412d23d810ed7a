/// Decimal numbers, read exactly where their digits fit 64 bits, and the same in every locale.
#pragma once

#include <array>
#include <bit>
#include <cfloat>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "meancycle/core/fraction.hpp"
#include "meancycle/io/detail/text.hpp"

namespace meancycle::io::detail {

/// Under -ffast-math an infinity cannot be held or seen, and a subnormal may be taken for zero.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
inline constexpr bool has_fast_math = true;
#else
inline constexpr bool has_fast_math = false;
#endif

/// By its bits, which -ffast-math cannot assume anything about. NaN is not finite either.
inline bool is_finite(double value) {
  return (std::bit_cast<std::uint64_t>(value) >> 52U & 0x7FFU) != 0x7FF;
}

/// `digits` * 10^`exponent` / `divisor` if `exact`. Otherwise `rounded`, which may be an infinity.
struct number {
  std::int64_t digits = 0;
  int exponent = 0;
  bool exact = true;
  double rounded = 0;
  /// The digits that do not fit, or `P/Q` for such a fraction, without the sign.
  std::shared_ptr<const std::string> long_digits{};
  std::int64_t divisor = 1;

  [[nodiscard]] bool is_negative() const { return digits < 0 || rounded < 0; }
  [[nodiscard]] bool is_infinite() const { return !exact && !long_digits; }
};

/// The same number with no zero at the end of its digits.
inline number shortest(number value) {
  for (; value.digits != 0 && value.digits % 10 == 0; value.digits /= 10) ++value.exponent;
  return value;
}

/// `value` * 10^`scale`, if that is a 64-bit integer.
inline std::optional<std::int64_t> scaled(const number& value, int scale) {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max() / 10;
  if (!value.exact || value.divisor != 1) return std::nullopt;
  std::int64_t digits = value.digits;
  int shift = digits == 0 ? 0 : value.exponent + scale;
  for (; shift > 0 && digits >= -most && digits <= most; --shift) digits *= 10;
  for (; shift < 0 && digits % 10 == 0; ++shift) digits /= 10;
  return shift == 0 ? std::optional(digits) : std::nullopt;
}

inline fraction<> power_of_ten(int exponent) {
  const big_int power('1' + std::string(static_cast<std::size_t>(std::abs(exponent)), '0'));
  return exponent < 0 ? fraction<>(1, power) : power;
}

/// Reads `P` or `P/Q`.
inline fraction<> quotient_in(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return big_int(text);
  return {big_int(text.substr(0, slash)), big_int(text.substr(slash + 1))};
}

/// The exact value of a finite number.
inline fraction<> value_of(const number& value) {
  if (value.exact) return fraction<>(value.digits, value.divisor) * power_of_ten(value.exponent);
  const fraction<> size = quotient_in(*value.long_digits) * power_of_ten(value.exponent);
  return value.is_negative() ? -size : size;
}

/// The double nearest to `digits` * 10^`exponent`: infinite or zero where out of range.
inline double nearest_double(std::string_view digits, int exponent) {
  // With no decimal point in the text, the locale cannot matter to strtod.
  const std::string text = std::string(digits) + 'e' + std::to_string(exponent);
  return std::strtod(text.c_str(), nullptr);
}

/// The double nearest to a number.
inline double to_double(const number& value) {
  static constexpr std::array<double, 23> exact_powers{
      1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  constexpr std::int64_t exact_digits = std::int64_t{1} << 53;
  if (!value.exact) return value.rounded;
  if (value.divisor != 1) return static_cast<double>(value_of(value));
  const auto digits = static_cast<double>(value.digits);
  if (value.exponent == 0) return digits;
  const auto places = static_cast<std::size_t>(std::abs(value.exponent));
  constexpr bool rounds_once = !has_fast_math && FLT_EVAL_METHOD == 0;
  if (rounds_once && value.digits >= -exact_digits && value.digits <= exact_digits &&
      places < exact_powers.size()) {
    // Both operands are exact, so there is one rounding.
    return value.exponent < 0 ? digits / exact_powers[places] : digits * exact_powers[places];
  }
#ifdef __cpp_lib_to_chars
  std::array<char, 40> text{};
  char* end = std::to_chars(text.data(), text.data() + 20, value.digits).ptr;
  *end++ = 'e';
  end = std::to_chars(end, text.data() + text.size(), value.exponent).ptr;
  if (double out = 0; std::from_chars(text.data(), end, out).ec == std::errc{}) return out;
#endif
  return nearest_double(std::to_string(value.digits), value.exponent);
}

/// Removes a sign, and says whether it was a minus.
inline bool take_sign(std::string_view& text) {
  constexpr std::string_view typeset_minus = "\xE2\x88\x92";
  if (text.starts_with(typeset_minus)) {
    text.remove_prefix(typeset_minus.size());
    return true;
  }
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

inline std::string_view take_digits(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && is_digit(text[length])) ++length;
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

/// The number written `whole`.`part` times 10^`exponent`.
inline number number_from_digits(bool negative, std::string_view whole, std::string_view part,
                                 int exponent) {
  while (part.ends_with('0')) part.remove_suffix(1);
  exponent -= static_cast<int>(part.size());
  for (; part.empty() && whole.ends_with('0'); ++exponent) whole.remove_suffix(1);
  const std::uint64_t most = (std::uint64_t{1} << 63U) - (negative ? 0 : 1);
  std::uint64_t digits = 0;
  bool fits = true;
  for (const std::string_view run : {whole, part}) {
    for (const char c : run) {
      fits = fits && digits <= most / 10;
      digits = digits * 10 + static_cast<std::uint64_t>(c - '0');
    }
  }
  if (fits && digits <= most) {
    return {static_cast<std::int64_t>(negative ? 0 - digits : digits), digits == 0 ? 0 : exponent};
  }
  const auto all = std::make_shared<const std::string>(std::string(whole).append(part));
  const double size = nearest_double(*all, exponent);
  return {0, exponent, false, negative ? -size : size, all};
}

inline number negated(number value) {
  if (value.digits == std::numeric_limits<std::int64_t>::min()) {  // No fraction has these.
    return number_from_digits(false, "9223372036854775808", "", value.exponent);
  }
  value.digits = -value.digits;
  value.rounded = -value.rounded;
  return value;
}

/// Fortran writes 1.0D+00. Without a point or a sign, as in 2d6, the letter is part of a name.
inline bool starts_exponent(std::string_view text, bool after_point) {
  if (text.size() < 2) return false;
  const char letter = to_lower(text[0]);
  return letter == 'e' || (letter == 'd' && (after_point || !is_digit(text[1])));
}

/// Whether the double nearest to a number is finite, and zero only if the number is.
inline bool is_in_range(const number& value) {
  constexpr int surely_in_range = 280;
  int size = value.exponent;
  if (const auto& digits = value.long_digits) {
    size += static_cast<int>(digits->size() - digits->find_first_not_of('0'));
  }
  if (std::abs(size) < surely_in_range) return true;
  return !has_fast_math && to_double(value) != 0 && is_finite(to_double(value));
}

enum class number_fault { none, not_a_number, too_long, out_of_range };

/// Reads all of `text` as a decimal, with or without an exponent, or as an infinity. NaN is not
/// a number. An exact result has no zero at the end of its digits.
inline number_fault parse_decimal(std::string_view text, number& out) {
  const bool too_long = text.size() > max_number_bytes;
  const bool negative = take_sign(text);
  if (!text.empty() && is_letter(text.front())) {
    if (!is_one_of(lower_case(text), {"inf", "infinity"})) return number_fault::not_a_number;
    if (has_fast_math) return number_fault::out_of_range;
    constexpr double infinity = std::numeric_limits<double>::infinity();
    out = {.exact = false, .rounded = negative ? -infinity : infinity};
    return number_fault::none;
  }
  const std::string_view whole = take_digits(text);
  std::string_view part;
  const bool has_point = text.starts_with('.');
  if (has_point) {
    text.remove_prefix(1);
    part = take_digits(text);
  }
  int exponent = 0;
  if (starts_exponent(text, has_point)) {
    constexpr int past_any_range = 100000;
    text.remove_prefix(1);
    const bool downward = take_sign(text);
    if (!is_digits(text)) return number_fault::not_a_number;
    for (const char c : take_digits(text)) {
      exponent = std::min(exponent * 10 + (c - '0'), past_any_range);
    }
    if (downward) exponent = -exponent;
  }
  if (!text.empty() || (whole.empty() && part.empty())) return number_fault::not_a_number;
  if (too_long) return number_fault::too_long;
  out = number_from_digits(negative, whole, part, exponent);
  return is_in_range(out) ? number_fault::none : number_fault::out_of_range;
}

}  // namespace meancycle::io::detail

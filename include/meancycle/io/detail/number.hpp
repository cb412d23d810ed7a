/// What counts as a number: decimals, fractions, hexadecimal floats and Python's printed forms.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>

#include "meancycle/io/detail/decimal.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::io::detail {

/// Keeps the divisor even where a decimal would do, so that 1/4 can be shown as it was written.
inline number number_from_fraction(const fraction<>& value) {
  if (value.numerator().bit_width() < 64 && value.denominator().bit_width() < 64) {
    return {.digits = static_cast<std::int64_t>(value.numerator()),
            .divisor = static_cast<std::int64_t>(value.denominator())};
  }
  const std::string size = (value < 0 ? -value : value).to_string();
  return {0, 0, false, static_cast<double>(value), std::make_shared<const std::string>(size)};
}

/// The exact sum. An infinite `a` is kept, and `b` must be finite.
inline number sum(const number& a, const number& b) {
  constexpr std::int64_t half = std::numeric_limits<std::int64_t>::max() / 2;
  if (a.is_infinite()) return a;
  const int exponent = std::min(a.exponent, b.exponent);
  const auto x = scaled(a, -exponent);
  const auto y = scaled(b, -exponent);
  if (x && y && std::max(*x, *y) <= half && std::min(*x, *y) >= -half) {
    return shortest({*x + *y, *x + *y == 0 ? 0 : exponent});
  }
  return number_from_fraction(value_of(a) + value_of(b));
}

/// "2.5" from `np.float64(2.5)` or `Decimal('2.5')`, and "inf" from `np.inf`. Other text is kept.
inline std::string_view unwrapped(std::string_view text) {
  std::string_view rest = text;
  for (const std::string_view module : {"np.", "numpy.", "math."}) {
    if (rest.starts_with(module)) rest.remove_prefix(module.size());
  }
  if (is_one_of(rest, {"inf", "nan"})) return rest;
  const std::size_t open = rest.find('(');
  if (open == std::string_view::npos || !rest.ends_with(')')) return text;
  std::string_view type = rest.substr(0, open);
  while (!type.empty() && is_digit(type.back())) type.remove_suffix(1);
  if (!is_one_of(type, {"float", "int", "uint", "double", "longdouble", "Decimal"})) return text;
  rest = rest.substr(open + 1, rest.size() - open - 2);
  const bool is_quoted =
      rest.size() > 2 && rest[0] == rest.back() && rest.find_first_of("'\"") == 0;
  return is_quoted ? rest.substr(1, rest.size() - 2) : rest;
}

inline number_fault parse_quotient(std::string_view above, std::string_view below, number& out) {
  number top;
  number bottom;
  const number_fault first = parse_decimal(trim(above), top);
  const number_fault second = parse_decimal(trim(below), bottom);
  if (first == number_fault::not_a_number || second == number_fault::not_a_number) {
    return number_fault::not_a_number;
  }
  if (first != number_fault::none || second != number_fault::none) return std::max(first, second);
  if (top.is_infinite() || bottom.is_infinite() || to_double(bottom) == 0) {
    return number_fault::not_a_number;
  }
  out = number_from_fraction(value_of(top) / value_of(bottom));
  const bool fits = out.exact || (is_finite(out.rounded) && out.rounded != 0);
  return fits ? number_fault::none : number_fault::out_of_range;
}

/// Reads what follows "0x" in C's `0x1.8p+1`, as the decimal of the same value. Without its
/// exponent, such a word is more likely a name.
inline number_fault parse_hexadecimal(std::string_view text, number& out) {
  constexpr std::size_t most_digits = 64;
  constexpr int past_any_range = 1500;
  const std::size_t mark = std::min(text.find_first_of("pP"), text.size());
  std::string digits = lower_case(text.substr(0, mark));
  const std::size_t point = digits.find('.');
  const std::size_t places = point == std::string::npos ? 0 : digits.erase(point, 1).size() - point;
  text.remove_prefix(std::min(mark + 1, text.size()));
  const bool downward = take_sign(text);
  if (!is_digits(text) || digits.empty() ||
      digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
    return number_fault::not_a_number;
  }
  int power = 0;
  for (const char c : text) power = std::min(power * 10 + (c - '0'), past_any_range);
  if (digits.size() > most_digits || power == past_any_range) return number_fault::out_of_range;
  power = (downward ? -power : power) - 4 * static_cast<int>(places);
  big_int value;
  for (const char c : digits) value = value * 16 + (is_digit(c) ? c - '0' : c - 'a' + 10);
  for (int k = 0; k < std::abs(power); ++k) value *= power < 0 ? 5 : 2;
  out = number_from_digits(false, value.to_string(), "", std::min(power, 0));
  return is_in_range(out) ? number_fault::none : number_fault::out_of_range;
}

/// The forms other than a decimal, after their sign.
inline number_fault parse_other_form(std::string_view text, number& out) {
  constexpr std::string_view pythons = "Fraction(";
  if (text.starts_with("0x") || text.starts_with("0X")) {
    return parse_hexadecimal(text.substr(2), out);
  }
  if (const std::size_t comma = text.find(',');
      text.starts_with(pythons) && text.ends_with(')') && comma != std::string_view::npos) {
    return parse_quotient(text.substr(pythons.size(), comma - pythons.size()),
                          text.substr(comma + 1, text.size() - comma - 2), out);
  }
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    if (!is_digit(text[0])) return number_fault::not_a_number;
    const std::size_t length = text.substr(slash).starts_with("//") ? 2 : 1;  // Julia has 1//4.
    return parse_quotient(text.substr(0, slash), text.substr(slash + length), out);
  }
  const std::string_view inner = unwrapped(text);
  return inner.size() == text.size() ? number_fault::not_a_number : parse_decimal(inner, out);
}

/// Reads all of `text` as a number in any form. NaN is not a number.
inline number_fault parse_number(std::string_view text, number& out) {
  if (const number_fault fault = parse_decimal(text, out); fault != number_fault::not_a_number) {
    return fault;
  }
  const bool negative = take_sign(text);
  const number_fault fault = parse_other_form(text, out);
  if (negative && fault == number_fault::none) out = negated(out);
  return fault;
}

inline bool is_number(std::string_view text) {
  number unused;
  return parse_number(text, unused) != number_fault::not_a_number;
}

/// "the weight 'abc' is ...".
inline line_fault bad_value(std::string_view what, std::string_view text, std::string_view cause) {
  const std::string subject = "the " + std::string(what);
  if (text.empty()) return line_fault(subject + " is missing");
  return line_fault(subject + ' ' + excerpt(text) + ' ' + std::string(cause));
}

/// Reads a number, or throws a `line_fault` that calls it `what`.
inline number require_number(std::string_view text, std::string_view what) {
  number out;
  const number_fault fault = parse_number(text, out);
  if (fault == number_fault::not_a_number) throw bad_value(what, text, "is not a number");
  if (fault == number_fault::out_of_range) {
    throw bad_value(what, text,
                    has_fast_math ? "is outside the range that is safe under -ffast-math"
                                  : "is outside the range of a double");
  }
  if (fault == number_fault::too_long) {
    throw bad_value(what, text,
                    "is past the limit of " + std::to_string(max_number_bytes) + " characters");
  }
  return out;
}

/// Throws unless a time, which is written `text`, is finite.
inline number finite_time(number time, std::string_view text) {
  if (time.is_infinite()) throw bad_value("time", text, "is infinite");
  return time;
}

/// Reads a count or a vertex's number, or throws a `line_fault` that calls it `what`.
inline std::uint64_t require_count(std::string_view text, std::string_view what,
                                   std::uint64_t most = std::numeric_limits<std::int64_t>::max()) {
  if (!is_digits(text)) throw bad_value(what, text, "is not a whole number of zero or more");
  std::uint64_t out = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), out).ec != std::errc{} ||
      out > most) {
    throw bad_value(what, text, "is past the limit of " + std::to_string(most));
  }
  return out;
}

}  // namespace meancycle::io::detail

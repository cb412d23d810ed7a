/// Numbers as files write them, and the way from a solver's results back to a file's units.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io {

/// The exact value of a finite number in any form that files may have, such as "0.1", "1e-3" or
/// "1/4". Throws `error` for other text, and calls it `what` in the message.
inline fraction<> parse_fraction(std::string_view text, std::string_view what = "value") {
  const detail::number value = detail::require_number(text, what);
  if (value.is_infinite()) throw detail::bad_value(what, text, "is infinite");
  return detail::value_of(value);
}

/// The exact decimal, such as "19.3", or the fraction, such as "1/3", where no decimal is exact.
inline std::string decimal_text(const fraction<>& value) {
  big_int digits = value.numerator() < 0 ? -value.numerator() : value.numerator();
  std::size_t places = 0;
  for (big_int rest = value.denominator(); rest != 1; ++places) {
    const int factor = rest % 10 == 0 ? 10 : rest % 5 == 0 ? 5 : 2;
    if (rest % factor != 0) return value.to_string();
    rest /= factor;
    digits *= 10 / factor;
  }
  std::string text = digits.to_string();
  if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
  if (places != 0) text.insert(text.size() - places, 1, '.');
  return value < 0 ? '-' + text : text;
}

/// What to multiply by, to turn the results for a file's stored edges into the file's own numbers.
struct file_units {
  fraction<> weight;  ///< Also of potentials, biases and slacks.
  fraction<> time;
  fraction<> mean;  ///< Or ratio, as the objective has it.
  bool exact;
  bool has_fractions;

  file_units(const graph_file& file, objective goal)
      : weight(detail::power_of_ten(-file.weight_scale) / file.weight_divisor),
        time(detail::power_of_ten(-file.time_scale) / file.time_divisor),
        mean(is_ratio(goal) ? weight / time : weight),
        exact(file.is_exact()),
        has_fractions(file.weight_divisor != 1 || file.time_divisor != 1) {}

  /// A result in lowest terms, or as the nearest double if the file was read as doubles.
  [[nodiscard]] std::string show(const fraction<>& value) const {
    if (exact) return value.to_string();
    std::array<char, 32> text{};
    char* const end = text.data() + text.size();
    return {text.data(), std::to_chars(text.data(), end, static_cast<double>(value)).ptr};
  }

  /// A weight or a time in the file's own style: a decimal, unless the file has fractions.
  [[nodiscard]] std::string as_written(const fraction<>& value) const {
    return exact && !has_fractions ? decimal_text(value) : show(value);
  }
};

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

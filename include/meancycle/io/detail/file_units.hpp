/// Exact numbers in a file's own units, and as text.
#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdlib>
#include <string>

#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

inline fraction<> power_of_ten(int exponent) {
  const big_int power('1' + std::string(static_cast<std::size_t>(std::abs(exponent)), '0'));
  return exponent < 0 ? fraction<>(1, power) : power;
}

/// What to multiply by, to turn the results for a file's stored edges into the file's own numbers.
struct file_units {
  fraction<> weight;  // Also of potentials, biases and slacks.
  fraction<> time;
  fraction<> mean;
  bool exact;

  file_units(const graph_file& file, objective goal)
      : weight(power_of_ten(-file.weight_scale)),
        time(power_of_ten(-file.time_scale)),
        mean(meancycle::detail::is_ratio(goal) ? weight / time : weight),
        exact(file.is_exact()) {}

  /// For people. What comes of rounded input is shown rounded, not as a fraction of many digits.
  [[nodiscard]] std::string show(const fraction<>& value) const {
    if (exact) return value.to_string();
    std::array<char, 32> text{};
    char* const end = text.data() + text.size();
    return {text.data(), std::to_chars(text.data(), end, static_cast<double>(value)).ptr};
  }
};

}  // namespace meancycle::io::detail

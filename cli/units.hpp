/// Turns the solver's numbers back into the file's, and into text.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/io/graph_file.hpp"
#include "meancycle/io/numbers.hpp"

namespace meancycle::cli {

/// What turns a mean or ratio of the file's stored edges into the file's own units.
inline fraction<> scale_of(const io::graph_file& file, objective goal) {
  return io::file_units(file, goal).mean;
}

inline fraction<> unscaled(const fraction<>& value, const fraction<>& scale) {
  return value * scale;
}

/// A file of doubles is never scaled.
inline double unscaled(double value, const fraction<>& /*scale*/) { return value; }

/// The shortest text that reads back as this double.
inline std::string shortest_text(double value) {
  constexpr double largest_in_full = 1e15;
  constexpr double least_in_full = 1e-5;
  const bool in_full = std::abs(value) < largest_in_full && std::abs(value) >= least_in_full;
  std::array<char, 48> text{};
  char* const end = text.data() + text.size();
  return {text.data(), in_full
                           ? std::to_chars(text.data(), end, value, std::chars_format::fixed).ptr
                           : std::to_chars(text.data(), end, value).ptr};
}

/// "1,234,567".
inline std::string grouped(std::uint64_t count) {
  std::string text = std::to_string(count);
  for (std::size_t at = text.size(); at > 3;) text.insert(at -= 3, 1, ',');
  return text;
}

/// "1 edge", "2,000 edges".
inline std::string counted(std::uint64_t count, const std::string& one, const std::string& many) {
  return grouped(count) + ' ' + (count == 1 ? one : many);
}

}  // namespace meancycle::cli

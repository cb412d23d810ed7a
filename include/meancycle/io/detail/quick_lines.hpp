/// The fast path of every reader: lines of numbers as programs write them, eight digits at a time.
///
/// It reports no errors. It stops at the first line that is in any way unusual, and leaves that
/// line to the format's own parser, which would read all the others in the same way.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "meancycle/io/detail/edge_store.hpp"
#include "meancycle/io/detail/line_reader.hpp"
#include "meancycle/io/detail/number.hpp"

namespace meancycle::io::detail {

/// A usual line: `[a ]FROM TO WEIGHT[ TIME]`, with one separator between its numbers.
struct line_shape {
  bool starts_with_a = false;
  char separator = ' ';
  bool allows_points = true;
  std::uint32_t first_vertex = 0;  // It is stored as 0.
  std::uint64_t vertices = 0;
  std::uint64_t most_edges = 0;
};

inline constexpr std::ptrdiff_t most_quick_digits = 18;

/// Reads digits and moves past them. The value is right if they are 1 to `most_quick_digits`.
inline std::uint64_t scan_digits(const char*& at) {
  std::uint64_t value = 0;
  if constexpr (std::endian::native == std::endian::little) {
    constexpr std::uint64_t each_byte = 0x0101010101010101;
    std::memcpy(&value, at, sizeof value);
    value ^= each_byte * '0';
    const std::uint64_t above_nine = (value | (value + each_byte * 0x76)) & each_byte * 0x80;
    const int length = std::countr_zero(above_nine) / 8;
    at += length;
    // Moves the digits to the top, then joins neighbours: ones to twos to fours to eight.
    value <<= (64 - 8 * length) % 64;
    value = (value * (10 << 8 | 1)) >> 8U & 0x00FF00FF00FF00FF;
    value = (value * (100 << 16 | 1)) >> 16U & 0x0000FFFF0000FFFF;
    value = (value * (std::uint64_t{10000} << 32U | 1U)) >> 32U;
    if (length < 8) return value;
  }
  for (; is_digit(*at); ++at) value = value * 10 + static_cast<std::uint64_t>(*at - '0');
  return value;
}

/// Reads a vertex and the separator after it. A leading zero might be part of a name.
inline bool scan_vertex(const char*& at, const line_shape& shape, std::uint32_t& vertex) {
  const char* const start = at;
  const std::uint64_t value = scan_digits(at) - shape.first_vertex;
  const std::ptrdiff_t length = at - start;
  vertex = static_cast<std::uint32_t>(value);
  return length > 0 && length <= most_quick_digits && (*start != '0' || length == 1) &&
         value < shape.vertices && *at++ == shape.separator;
}

/// Reads `DIGITS[.DIGITS]`.
inline bool scan_decimal(const char*& at, const line_shape& shape, number& out) {
  const char* const start = at;
  std::uint64_t digits = scan_digits(at);
  if (at == start) return false;
  if (*at == '.' && shape.allows_points) {
    const char* const part = ++at;
    for (; is_digit(*at); ++at) digits = digits * 10 + static_cast<std::uint64_t>(*at - '0');
    out.exponent = static_cast<int>(part - at);
  }
  out.digits = static_cast<std::int64_t>(digits);
  return at - start <= most_quick_digits + (out.exponent < 0 ? 1 : 0);
}

/// Adds edges for as long as the lines in memory have this shape. One edge must be there already.
inline void read_quick_lines(line_reader& input, const line_shape shape, edge_store& edges) {
  const bool has_times = edges.has_times();
  const std::string_view text = input.unread();
  const char* const end = text.data() + text.size();
  std::uint64_t room = shape.most_edges - edges.size();
  edges.start_run(input.line() + 1);
  for (const char* line = text.data(); line != end && room != 0; --room) {
    const char* at = line;
    if (shape.starts_with_a) {
      if (at[0] != 'a' || at[1] != shape.separator) return;
      at += 2;
    }
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    number weight;
    number time;
    if (!scan_vertex(at, shape, from) || !scan_vertex(at, shape, to)) return;
    const bool negative = *at == '-';
    at += negative ? 1 : 0;
    if (!scan_decimal(at, shape, weight)) return;
    weight.digits = negative ? -weight.digits : weight.digits;
    if (has_times && (*at++ != shape.separator || !scan_decimal(at, shape, time))) return;
    if (*at++ != '\n') return;
    input.consume(static_cast<std::size_t>(at - line), 1);
    edges.append(from, to, weight, time);
    line = at;
  }
}

/// The separator that a line of blank-separated words uses.
inline char blank_in(std::string_view line) {
  return line.find('\t') == std::string_view::npos ? ' ' : '\t';
}

}  // namespace meancycle::io::detail

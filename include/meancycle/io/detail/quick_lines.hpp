/// The fast path of every reader: lines of numbers as programs write them, eight digits at a time.
///
/// It reports no errors. It stops at the first line that is in any way unusual, and leaves that
/// line to the format's own parser, which would read all the others in the same way.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

#include "meancycle/core/detail/inlining.hpp"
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

/// The value of up to eight digits that lie, as numbers, in a word's high bytes.
MEANCYCLE_ALWAYS_INLINE inline std::uint64_t join_digits(std::uint64_t word) {
  word = (word * (10 << 8 | 1)) >> 8U & 0x00FF00FF00FF00FF;
  word = (word * (100 << 16 | 1)) >> 16U & 0x0000FFFF0000FFFF;
  return (word * (std::uint64_t{10000} << 32U | 1U)) >> 32U;
}

/// Reads 1 to `most_quick_digits` digits, and moves past them.
MEANCYCLE_ALWAYS_INLINE inline bool scan_digits(const char*& at, std::uint64_t& value) {
  const char* const start = at;
  value = 0;
  if constexpr (std::endian::native == std::endian::little) {
    constexpr std::uint64_t each_byte = 0x0101010101010101;
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    word ^= each_byte * '0';
    const std::uint64_t above_nine = (word | (word + each_byte * 0x76)) & each_byte * 0x80;
    if (above_nine != 0) [[likely]] {
      const auto top_bit = static_cast<unsigned>(std::countr_zero(above_nine));
      at += top_bit / 8;
      value = join_digits(word << (71 - top_bit) % 64);
      return top_bit != 7;
    }
    at += 8;
    value = join_digits(word);
  }
  for (; is_digit(*at); ++at) value = value * 10 + static_cast<std::uint64_t>(*at - '0');
  return at != start && at - start <= most_quick_digits;
}

/// Spaces may line the columns up.
MEANCYCLE_ALWAYS_INLINE inline void skip_spaces(const char*& at) {
  while (*at == ' ') [[unlikely]]++ at;
}

MEANCYCLE_ALWAYS_INLINE inline bool scan_separator(const char*& at, const line_shape& shape) {
  if (*at++ != shape.separator) return false;
  skip_spaces(at);
  return true;
}

/// Reads a vertex and the separator after it. A leading zero might be part of a name.
MEANCYCLE_ALWAYS_INLINE inline bool scan_vertex(const char*& at, const line_shape& shape,
                                                std::uint32_t& vertex) {
  if (at[0] == '0' && at[1] != shape.separator) return false;
  std::uint64_t value = 0;
  if (!scan_digits(at, value)) return false;
  value -= shape.first_vertex;
  vertex = static_cast<std::uint32_t>(value);
  return value < shape.vertices && scan_separator(at, shape);
}

/// Reads `DIGITS[.DIGITS]` as `digits` * 10^`exponent`.
MEANCYCLE_ALWAYS_INLINE inline bool scan_decimal(const char*& at, const line_shape& shape,
                                                 std::int64_t& digits, int& exponent) {
  const char* const start = at;
  std::uint64_t value = 0;
  if (!scan_digits(at, value)) return false;
  if (*at == '.' && shape.allows_points) {
    const char* const part = ++at;
    for (; is_digit(*at); ++at) value = value * 10 + static_cast<std::uint64_t>(*at - '0');
    exponent = static_cast<int>(part - at);
    if (at - start > most_quick_digits + 1) return false;
  }
  digits = static_cast<std::int64_t>(value);
  return true;
}

/// An edge's decimals as they are written.
struct exponents {
  int weight = 0;
  int time = 0;
};

/// Reads `WEIGHT[ TIME]`, and moves to the line's end.
template <class Edge>
MEANCYCLE_ALWAYS_INLINE inline bool scan_numbers(const char*& at, const line_shape& shape,
                                                 Edge& out, exponents& written) {
  const bool negative = *at == '-';
  at += negative ? 1 : 0;
  if (!scan_decimal(at, shape, out.weight, written.weight)) return false;
  out.weight = negative ? -out.weight : out.weight;
  if constexpr (requires { out.time; }) {
    if (!scan_separator(at, shape) || !scan_decimal(at, shape, out.time, written.time))
      return false;
  }
  skip_spaces(at);
  return *at == '\n';
}

/// A way to read a line's two vertices. `finish` may put them into a batch's edges afterwards.
struct numbered_endpoints {
  template <class Edge>
  static bool scan(const char*& at, const line_shape& shape, Edge& out, std::size_t /*index*/) {
    if (shape.starts_with_a && (*at++ != 'a' || !scan_separator(at, shape))) return false;
    return scan_vertex(at, shape, out.from) && scan_vertex(at, shape, out.to);
  }

  template <class Edge>
  static void finish(std::span<Edge> /*edges*/) {}
};

inline constexpr std::size_t quick_batch_size = 256;

/// Lines are scanned a batch at a time, so that the loop's state can stay in registers.
template <class Edge>
class quick_batch {
 public:
  static constexpr std::ptrdiff_t longest_line = max_line_bytes;

  /// Scans at most `room` lines, and consumes them. Returns how many.
  template <class Endpoints>
  std::size_t scan(line_reader& input, const line_shape shape, std::size_t room, Endpoints& ends) {
    const std::string_view text = input.unread();
    const char* line = text.data();
    const char* const end = line + text.size();
    std::size_t count = 0;
    int any_exponent = 0;
    for (; count < room && line != end; ++count) {
      // Finding the end apart from the numbers lets the processor work on several lines at once.
      const char* const last =
          std::char_traits<char>::find(line, static_cast<std::size_t>(end - line), '\n');
      exponents written;
      const char* at = line;
      skip_spaces(at);
      if (!ends.scan(at, shape, edges_[count], count) ||
          !scan_numbers(at, shape, edges_[count], written) || last - line > longest_line) {
        break;
      }
      written_[count] = written;
      any_exponent |= written.weight | written.time;
      line = last + 1;
    }
    ends.finish(std::span(edges_.data(), count));
    all_whole_ = any_exponent == 0;
    input.consume(static_cast<std::size_t>(line - text.data()), count);
    return count;
  }

  void store(std::size_t count, edge_store& edges) const {
    if (all_whole_ && edges.holds_integers()) {
      edges.append_integers(std::span(edges_.data(), count));
      return;
    }
    for (std::size_t k = 0; k < count; ++k) {
      const Edge& e = edges_[k];
      number time;
      if constexpr (requires { e.time; }) time = {e.time, written_[k].time};
      edges.append(e.from, e.to, {e.weight, written_[k].weight}, time);
    }
  }

 private:
  std::array<Edge, quick_batch_size> edges_{};
  std::array<exponents, quick_batch_size> written_{};
  bool all_whole_ = true;
};

class quick_reader {
 public:
  /// Adds edges while the lines in memory have this shape. One edge must be there already.
  template <class Endpoints = numbered_endpoints>
  void read(line_reader& input, const line_shape& shape, edge_store& edges, Endpoints&& ends = {}) {
    if (!edges.allows_appending()) return;
    edges.start_run(input.line() + 1);
    if (edges.has_times()) {
      read_batches(timed_, input, shape, edges, ends);
    } else {
      read_batches(plain_, input, shape, edges, ends);
    }
  }

 private:
  template <class Batch, class Endpoints>
  static void read_batches(Batch& batch, line_reader& input, const line_shape& shape,
                           edge_store& edges, Endpoints& ends) {
    for (std::size_t count = quick_batch_size; count == quick_batch_size;) {
      const auto room = std::min<std::uint64_t>(quick_batch_size, shape.most_edges - edges.size());
      count = batch.scan(input, shape, static_cast<std::size_t>(room), ends);
      batch.store(count, edges);
    }
  }

  quick_batch<edge<std::int64_t>> plain_;
  quick_batch<timed_edge<std::int64_t>> timed_;
};

/// The separator that a line of blank-separated words uses.
inline char blank_in(std::string_view line) {
  return line.find('\t') == std::string_view::npos ? ' ' : '\t';
}

}  // namespace meancycle::io::detail

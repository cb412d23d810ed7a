/// One line of a DIMACS file, read with no knowledge of the others and with 64-bit numbers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "meancycle/io/detail/foreign_formats.hpp"
#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/detail/text.hpp"

namespace meancycle::io::detail {

/// `p NAME VERTICES EDGES`
struct dimacs_problem {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
};

/// `a FROM TO WEIGHT [TIME]`, with vertices from 1.
struct dimacs_arc {
  std::uint64_t from = 0;
  std::uint64_t to = 0;
  number weight;
  std::optional<number> time;
};

enum class dimacs_kind { ignored, problem, arc, unknown };

/// Removes the word that says what a line is. Generators write a title, `t NAME`, and a source,
/// `n VERTEX`. With more after it, `n` belongs to a flow problem.
inline dimacs_kind take_dimacs_kind(std::string_view& line) {
  const std::string_view word = take_word(line);
  if (word == "a") return dimacs_kind::arc;
  if (word == "p") return dimacs_kind::problem;
  if (word == "n") {
    std::string_view rest = line;
    take_word(rest);
    const std::string_view more = take_word(rest);
    return more.empty() || starts_any_comment(more) ? dimacs_kind::ignored : dimacs_kind::unknown;
  }
  const bool ignored =
      word.empty() || word.front() == 'c' || word == "t" || starts_any_comment(word);
  return ignored ? dimacs_kind::ignored : dimacs_kind::unknown;
}

inline line_fault unknown_dimacs_line(std::string_view line) {
  if (std::string_view rest = line; take_word(rest) == "n") return line_fault(flow_refusal);
  return line_fault("a DIMACS line starts with c, p or a, or with t or n, but this is " +
                    excerpt(line));
}

/// Reads what follows `p`. Neither count may pass `most`.
inline dimacs_problem parse_dimacs_problem(std::string_view rest, std::uint64_t most) {
  take_word(rest);
  const std::string_view vertices = take_word(rest);
  const std::string_view edges = take_word(rest);
  if (edges.empty()) throw line_fault("expected 'p NAME VERTICES EDGES'");
  return {require_count(vertices, "vertex count", most), require_count(edges, "edge count", most)};
}

/// Reads the number of a vertex that must lie in 1..`vertices`.
inline std::uint64_t require_vertex(std::string_view text, std::string_view what,
                                    std::uint64_t vertices) {
  const std::uint64_t vertex = require_count(text, what);
  if (vertex == 0 || vertex > vertices) {
    throw bad_value(what, text, "is outside the header's range, 1 to " + std::to_string(vertices));
  }
  return vertex;
}

/// Published files have text after the time, even with no space between. Letters there are cut
/// off, but not what might belong to the number, as in 0x10 or 1,5.
inline std::string_view without_trailing_letters(std::string_view word) {
  std::string_view digits = word;
  while (!digits.empty() && is_letter(digits.back())) digits.remove_suffix(1);
  return is_digits(digits) ? digits : word;
}

/// Reads what follows `a`.
inline dimacs_arc parse_dimacs_arc(std::string_view rest, std::uint64_t vertices) {
  dimacs_arc arc;
  arc.from = require_vertex(take_word(rest), "source vertex", vertices);
  arc.to = require_vertex(take_word(rest), "target vertex", vertices);
  arc.weight = require_number(take_word(rest), "weight");
  const std::string_view time = take_word(rest);
  if (time.empty() || starts_any_comment(time)) return arc;
  arc.time = finite_time(require_number(without_trailing_letters(time), "time"), time);
  return arc;
}

}  // namespace meancycle::io::detail

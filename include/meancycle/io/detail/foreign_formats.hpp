/// Recognises files that have no reader here, so that they get their name and a way to convert.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "meancycle/io/detail/text.hpp"

namespace meancycle::io::detail {

inline constexpr const char* workbook_refusal = "this is a workbook: save its sheet as CSV";
inline constexpr const char* brackets_refusal =
    "this is a list in brackets: save it as CSV, with numpy.savetxt or pandas's to_csv";
inline constexpr const char* sdf3_refusal =
    "this is a dataflow model in SDF3 XML: use 'meancycle throughput'";
inline constexpr const char* flow_refusal =
    "this is a DIMACS flow problem, whose arcs have bounds: to list each arc with its last "
    "number, use awk '$1 == \"a\" { print $2, $3, $NF }'";

/// Throws if a file's first bytes are those of something that is not text.
inline void refuse_binary_file(std::string_view head) {
  using namespace std::string_view_literals;
  const auto refuse = [](bool is_it, const char* cause) {
    if (is_it) throw line_fault(cause, 1);
  };
  const auto has_at = [&](std::size_t at, std::string_view mark) {
    return head.size() > at && head.substr(at).starts_with(mark);
  };
  refuse(has_at(0, "\xD0\xCF\x11\xE0"), workbook_refusal);
  refuse(has_at(0, "PK\3\4"),
         "this is a workbook or a zip archive: save its sheet as CSV, or unpack it");
  refuse(has_at(0, "\x1F\x8B"), "this is gzip: unpack it with gzip -d");
  refuse(has_at(0, "\xFD\x37zXZ") || has_at(0, "\x28\xB5\x2F\xFD") ||
             (has_at(0, "BZh") && has_at(4, "1AY&SY")),
         "this is packed with xz, zstd or bzip2: unpack it");
  refuse(has_at(257, "ustar\0"sv) || has_at(257, "ustar  \0"sv),
         "this is a tar archive: unpack it with tar -xf");
  refuse(has_at(0, "\x93NUMPY"), "this is NumPy's binary format: save it with numpy.savetxt");
  refuse(has_at(0, "MATLAB 5.0 MAT") || has_at(0, "MATLAB 7.3 MAT") || has_at(0, "\x89HDF"),
         "this is a MATLAB or HDF5 file: save its matrix as CSV");
  refuse(has_at(0, "PAR1\x15"), "this is Parquet: save it as CSV");
  refuse(has_at(0, "\xFF\xFE\0\0"sv) || has_at(0, "\0\0\xFE\xFF"sv),
         "this is UTF-32: save it as UTF-8");
}

/// `graph [`, perhaps under `Creator "..."` and `Version 1`.
inline bool looks_like_gml(std::string_view head) {
  for (int seen = 0; seen < 8; ++seen) {
    std::string_view line = take_telling_line(head);
    const std::string_view word = take_word(line);
    if (word == "graph[") return true;
    if (word == "graph") {
      if (line.empty()) line = take_telling_line(head);
      return take_word(line) == "[";
    }
    if (!is_one_of(lower_case(word), {"creator", "version"})) break;
  }
  return false;
}

inline bool looks_like_pajek(std::string_view head) {
  std::string_view line = take_telling_line(head);
  const std::string word = lower_case(take_word(line));
  return is_one_of(word, {"*vertices", "*network"}) ||
         (is_one_of(word, {"*arcs", "*edges"}) && line.empty());
}

/// Lines of `KEY: value` that give a dimension, and then a section.
inline bool looks_like_tsplib(std::string_view head) {
  for (bool has_dimension = false;;) {
    const std::string_view line = take_telling_line(head);
    const std::size_t colon = line.find(':');
    const std::string_view key = trim(line.substr(0, colon));
    if (key.ends_with("_SECTION")) return has_dimension;
    if (colon == std::string_view::npos) return false;
    has_dimension = has_dimension || key == "DIMENSION";
  }
}

/// The problem line of a flow or an assignment, and then a line for a source or a supply.
inline bool looks_like_flow_problem(std::string_view head) {
  bool seen_problem = false;
  while (!head.empty()) {
    std::string_view line = take_telling_line(head);
    const std::string_view word = take_word(line);
    if (word.starts_with('c') || word == "t") continue;
    const std::string_view second = take_word(line);
    if (seen_problem) return word == "n" && is_digits(second);
    seen_problem = word == "p" && is_one_of(second, {"min", "max", "asn"});
    if (!seen_problem) break;
  }
  return false;
}

/// A JSON array of arrays or of objects, or an array as NumPy prints it.
inline bool looks_like_nested_list(std::string_view head) {
  if (!trim(head).starts_with('[')) return false;
  const std::size_t next = head.find_first_not_of(" \t\n", head.find('[') + 1);
  if (next == std::string_view::npos) return false;
  const std::size_t third = head.find_first_not_of(" \t\n", next + 1);
  if (third == std::string_view::npos) return false;
  const bool starts_value = is_digit(head[third]) || head[third] == '"' || head[third] == '-';
  return (head[next] == '[' || head[next] == '{') && starts_value;
}

}  // namespace meancycle::io::detail

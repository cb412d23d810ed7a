/// Reads Matrix Market files. The entry in row i and column j is an edge from i to j.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "meancycle/io/detail/dimacs_line.hpp"
#include "meancycle/io/detail/matrix_entries.hpp"
#include "meancycle/io/detail/numbering.hpp"
#include "meancycle/io/detail/quick_lines.hpp"

namespace meancycle::io::detail {

/// Whether a line's first word is the banner's, or a damaged form of it.
inline bool is_matrix_banner(std::string_view word) {
  return lower_case(word).find("%matrixmarket") != std::string::npos;
}

/// Finds the banner among the comments that open a file. Missing it would make the line of sizes
/// an edge.
inline bool looks_like_matrix_market(std::string_view head) {
  while (!head.empty()) {
    std::string_view line = take_line(head);
    const std::string_view word = take_word(line);
    if (is_matrix_banner(word)) return true;
    if (word == "%" || word == "%%") {
      if (lower_case(take_word(line)) == "matrixmarket" && take_word(line) == "matrix") return true;
    }
    if (!word.empty() && !starts_any_comment(word)) return false;
  }
  return false;
}

struct matrix_kind {
  bool dense = false;
  bool pattern = false;
  bool symmetric = false;  // Or skew-symmetric: only one triangle is given.
  bool skew = false;
};

inline matrix_kind read_matrix_banner(line_reader& input) {
  while (input.has_line()) {
    const std::string banner = lower_case(input.next_line());
    std::string_view rest = banner;
    const std::string_view first = take_word(rest);
    if (!first.empty() && !starts_any_comment(first)) break;
    if (!is_matrix_banner(first)) continue;
    if (!first.ends_with("%matrixmarket")) break;
    const std::string_view object = take_word(rest);
    const std::string_view layout = take_word(rest);
    const std::string_view field = take_word(rest);
    const std::string_view symmetry = take_word(rest);
    if (object != "matrix") throw bad_value("object", object, "is not 'matrix'");
    const matrix_kind kind{layout == "array", field == "pattern",
                           is_one_of(symmetry, {"symmetric", "skew-symmetric", "hermitian"}),
                           symmetry == "skew-symmetric"};
    if (!kind.dense && layout != "coordinate") {
      throw bad_value("layout", layout, "is not 'coordinate' or 'array'");
    }
    if (!kind.pattern &&
        !is_one_of(field, {"integer", "unsigned-integer", "unsigned", "real", "double"})) {
      throw bad_value("field", field, "is not 'integer', 'real' or 'pattern'");
    }
    if (!kind.symmetric && symmetry != "general") {
      throw bad_value("symmetry", symmetry, "is not 'general', 'symmetric' or 'skew-symmetric'");
    }
    if (kind.dense && kind.pattern) throw line_fault("an array cannot be a pattern");
    if (kind.skew && kind.pattern) throw line_fault("a pattern cannot be skew-symmetric");
    return kind;
  }
  throw line_fault("expected a first line like '%%MatrixMarket matrix coordinate real general'");
}

inline void require_line_end(std::string_view rest) {
  rest = trim(rest);
  if (!rest.empty() && !starts_any_comment(rest)) {
    throw line_fault("the banner allows nothing more on this line, but it has " + excerpt(rest));
  }
}

struct matrix_size {
  std::uint64_t order = 0;
  std::uint64_t entries = 0;
};

inline matrix_size read_matrix_size(line_reader& input, const matrix_kind& kind) {
  std::string_view rest = input.next_telling_line().value_or("");
  const std::uint64_t order = require_count(take_word(rest), "row count", max_graph_size);
  if (require_count(take_word(rest), "column count", max_graph_size) != order) {
    throw line_fault("the matrix is not square, so it is not a graph");
  }
  if (kind.dense && order * order > max_graph_size) {
    throw line_fault("the entries are past the limit of " + std::to_string(max_graph_size));
  }
  const std::uint64_t entries = !kind.dense
                                    ? require_count(take_word(rest), "entry count", max_graph_size)
                                : kind.skew      ? order * (order + 1) / 2 - order
                                : kind.symmetric ? order * (order + 1) / 2
                                                 : order * order;
  require_line_end(rest);
  return {order, entries};
}

/// Two vertices with more than one edge from the first to the second.
template <class Edge>
std::optional<std::pair<vertex_id, vertex_id>> find_repeated_entry(const std::vector<Edge>& edges,
                                                                   std::size_t vertex_count) {
  // Most files are sorted by rows or by columns, which one pass shows.
  const auto key = [](std::uint64_t high, std::uint64_t low) { return high << 32U | low; };
  bool by_rows = true;
  bool by_columns = true;
  for (std::size_t k = 1; k < edges.size() && (by_rows || by_columns); ++k) {
    const Edge& a = edges[k - 1];
    const Edge& b = edges[k];
    by_rows = by_rows && key(a.from, a.to) < key(b.from, b.to);
    by_columns = by_columns && key(a.to, a.from) < key(b.to, b.from);
  }
  if (by_rows || by_columns) return std::nullopt;
  std::vector<edge_id> first(vertex_count + 1);
  for (const Edge& e : edges) ++first[e.from];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<vertex_id> targets(edges.size());
  for (const Edge& e : edges) targets[--first[e.from]] = e.to;
  std::vector<bool> seen(vertex_count);
  for (vertex_id from = 0; from < vertex_count; ++from) {
    for (edge_id k = first[from]; k < first[from + 1]; ++k) {
      if (seen[targets[k]]) return std::pair(from, targets[k]);
      seen[targets[k]] = true;
    }
    for (edge_id k = first[from]; k < first[from + 1]; ++k) seen[targets[k]] = false;
  }
  return std::nullopt;
}

/// SciPy and MATLAB add such entries up.
inline void note_repeated_entry(graph_file& file) {
  std::visit(
      [&](const auto& edges) {
        const auto ends = find_repeated_entry(edges, file.vertex_count);
        if (!ends) return;
        std::size_t last = edges.size() - 1;
        while (std::pair(edges[last].from, edges[last].to) != *ends) --last;
        add_note(file, file.lines[last],
                 "the entry from " + file.names[ends->first] + " to " + file.names[ends->second] +
                     " is repeated, and repeated entries are read as parallel edges: if they "
                     "should be added up, use SciPy's sum_duplicates before saving");
      },
      file.edges);
}

inline void read_matrix_market(line_reader& input, const read_options& options, graph_file& file) {
  const matrix_kind kind = read_matrix_banner(input);
  const matrix_size size = read_matrix_size(input, kind);
  const std::uint64_t size_line = input.line();
  edge_store edges(input, options);
  matrix_survey survey(options.product);
  const auto add = [&](vertex_id from, vertex_id to, const number& weight) {
    const bool is_edge = edges.add(from, to, weight, std::nullopt, input.line());
    if (is_edge && kind.dense) survey.add(weight, from == to);
  };
  quick_reader quick;
  std::uint64_t entries = 0;
  vertex_id row = kind.skew ? 1 : 0;
  vertex_id column = 0;
  while (const auto line = input.next_telling_line()) {
    if (++entries > size.entries) break;
    std::string_view rest = *line;
    if (!kind.dense) {
      row = static_cast<vertex_id>(require_vertex(take_word(rest), "row", size.order) - 1);
      column = static_cast<vertex_id>(require_vertex(take_word(rest), "column", size.order) - 1);
    }
    const std::string_view text = kind.pattern ? "1" : take_word(rest);
    const std::optional<number> weight =
        edges.passes_over(text) ? std::nullopt : std::optional(require_number(text, "weight"));
    require_line_end(rest);
    if (weight) {
      if (kind.skew && row == column && to_double(*weight) != 0) {
        throw line_fault("a skew-symmetric matrix has only zeros on its diagonal");
      }
      add(row, column, *weight);
      if (kind.symmetric && row != column) add(column, row, kind.skew ? negated(*weight) : *weight);
    }
    if (kind.dense) {
      // An array runs down each column: from the diagonal if it is symmetric, from below if skew.
      if (++row < size.order) continue;
      ++column;
      row = kind.symmetric ? column + (kind.skew ? 1 : 0) : 0;
    } else if (!kind.pattern && !kind.symmetric && options.absent.empty()) {
      quick.read(input,
                 {.separator = blank_in(*line),
                  .first_vertex = 1,
                  .vertices = size.order,
                  .most_edges = size.entries},
                 edges);
      entries = edges.size();
    }
  }
  check_promise(size.entries, entries, "entries", size_line);
  for (vertex_id v = 0; kind.dense && kind.skew && v < size.order; ++v) add(v, v, number{});
  for (const std::string& remark : survey.remarks(size.order)) add_note(file, 0, remark);
  number_declared_vertices(edges, size.order, 1, file);
  edges.finish(file);
  if (!kind.dense) note_repeated_entry(file);
  file.description = std::string(orientation(options)) + (kind.symmetric ? both_ways : one_way) +
                     (kind.skew ? ", with opposite weights" : "");
}

}  // namespace meancycle::io::detail

/// Reads a table of edges, and warns where it may be something else, or start with something else.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>

#include "meancycle/io/detail/matrix_or_list.hpp"
#include "meancycle/io/detail/table.hpp"

namespace meancycle::io::detail {

inline constexpr const char* matrix_hint = "if the file is a square matrix, use --format matrix";

/// Whether any edge but that at `position` touches the vertex.
template <class Edges>
bool is_shared(const Edges& edges, std::size_t position, vertex_id vertex) {
  for (std::size_t k = 0; k < edges.size(); ++k) {
    if (k != position && (edges[k].from == vertex || edges[k].to == vertex)) return true;
  }
  return false;
}

/// "6 6 15" above 15 edges, as in Matrix Market with its banner cut off.
template <class Edges>
bool starts_with_sizes(const Edges& edges, const graph_file& file) {
  if (!is_digits(file.names[edges[0].from]) || !is_digits(file.names[edges[0].to])) return false;
  // Numbered vertices keep their order.
  return std::all_of(edges.begin(), edges.end(),
                     [&](const auto& e) { return e.from <= edges[0].from && e.to <= edges[0].to; });
}

/// "Workshop 3 5": a word that is no vertex, beside numbers where the rest has other things.
template <class Edges>
bool starts_with_title(const Edges& edges, const graph_file& file, bool counts_the_rest) {
  const auto is_numeric = [&](vertex_id v) { return is_number(file.names[v]); };
  if (is_numeric(edges[0].from) || is_shared(edges, 0, edges[0].from)) return false;
  if (counts_the_rest && is_numeric(edges[0].to)) return true;
  const bool rest_is_numbered = std::all_of(edges.begin() + 1, edges.end(),
                                            [&](const auto& e) { return is_numeric(e.from); });
  return rest_is_numbered ||
         (edges.size() > 2 && edges[0].to != edges[0].from && !is_shared(edges, 0, edges[0].to));
}

/// Rows of a matrix that is not square, or of a list that has its weights first.
template <class Edges>
void note_odd_vertex(const Edges& edges, graph_file& file) {
  for (const vertex_id vertex : {edges[0].from, edges[0].to}) {
    const number value = list_reading::number_in(file.names[vertex]);
    if (!value.is_infinite() && (value.exponent >= 0 || is_shared(edges, 0, vertex))) continue;
    return add_note(file, file.lines[0],
                    excerpt(file.names[vertex]) +
                        " is read as a vertex, since this is a list of edges and no square matrix");
  }
}

inline void note_odd_ends(graph_file& file, bool first_row_is_edge) {
  std::visit(
      [&](const auto& edges) {
        if (edges.size() < 2) return;
        const std::size_t last = edges.size() - 1;
        if (names_a_total(file.names[edges[last].from]) &&
            !is_shared(edges, last, edges[last].from)) {
          add_note(file, file.lines[last], total_as_edge);
        }
        if (!first_row_is_edge) return;
        note_odd_vertex(edges, file);
        const auto count = scaled({static_cast<std::int64_t>(last)}, file.weight_scale);
        const bool counts_the_rest =
            count && static_cast<double>(*count) == static_cast<double>(edges[0].weight);
        const bool is_sizes = counts_the_rest && starts_with_sizes(edges, file);
        if (!is_sizes && !starts_with_title(edges, file, counts_the_rest)) return;
        add_note(file, file.lines[0],
                 std::string("read as an edge: if it is ") +
                     (is_sizes ? "a matrix's sizes" : "a title") + ", use --skip " +
                     std::to_string(file.lines[0]));
      },
      file.edges);
}

inline bool may_be_matrix(const line_reader& input, read_options options) {
  options.format = file_format::automatic;
  return odds_of_matrix(head_of(input.unread(), input.line(), options)) != matrix_odds::none;
}

/// The line of an opening comment such as SNAP's "# Undirected graph", or 0.
inline std::uint64_t line_that_says_undirected(const line_reader& input) {
  std::string_view rest = input.unread();
  for (std::uint64_t line = input.line() + 1; starts_any_comment(rest); ++line) {
    if (lower_case(take_line(rest)).find("undirected") != std::string::npos) return line;
  }
  return 0;
}

inline void read_edge_table(line_reader& input, const read_options& options, graph_file& file) {
  const bool is_in_doubt = may_be_matrix(input, options);
  if (const std::uint64_t line = line_that_says_undirected(input); line != 0) {
    add_note(file, line, "edges are read as going one way: if they go both, list each both ways");
  }
  try {
    table_reader reader(input, options);
    reader.read(file);
    const table_layout& layout = reader.layout();
    const bool is_told = options.format != file_format::automatic && options.columns.empty();
    if (is_in_doubt && layout.counts_line == 0 && !is_told) {
      add_note(file, file.lines[0], std::string("read as a list of edges: ") + matrix_hint);
    }
    note_odd_ends(file, layout.header.empty() && layout.counts_line == 0);
  } catch (const line_fault& fault) {
    if (!is_in_doubt) throw;
    throw line_fault(std::string(fault.what()) + "; but " + matrix_hint, fault.line());
  }
}

}  // namespace meancycle::io::detail

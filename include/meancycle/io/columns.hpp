/// The readers' rules for columns and attributes, for data that comes from elsewhere than a file.
///
/// Errors and notes name the command's flags, each of which is a field of `read_options`.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "meancycle/io/detail/absent_entries.hpp"
#include "meancycle/io/detail/unused.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io {

/// The positions of a table's columns.
struct column_choice {
  /// These two are equal where one column holds symbols such as BTC/USD.
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t weight = 0;
  std::optional<std::size_t> time{};
  std::optional<std::size_t> fee{};
  /// If there is one, `weight` is the bid, and each row also has an edge back at 1 / ask.
  std::optional<std::size_t> ask{};
  /// A column such as Gephi's Type, whose "Undirected" makes an edge go both ways.
  std::optional<std::size_t> direction{};
};

/// Chooses among a header's names as the readers do. Throws `error` if a column is missing or two
/// fit one role.
inline column_choice choose_columns(const std::vector<std::string>& header,
                                    const read_options& options = {}) {
  using namespace detail;
  const name_list names(header.begin(), header.end());
  const column_rules rules(options);
  const header_match match = match_header(names, rules);
  const column_map& found = match.columns;
  if (rules.first_missing(found) != role_count) throw error(missing_column(names, found, rules));
  if (!match.conflict.empty()) throw error(match.conflict);
  const auto any = [&](role k) { return found.has(k) ? std::optional(found[k]) : std::nullopt; };
  return {found[from_role], found[to_role], found[weight_role], any(time_role),
          any(fee_role),    any(ask_role),  any(direction_role)};
}

/// What to tell a user whose edges and vertices have numbers under these names that were not used.
/// Identifiers and attributes for drawing get no note.
inline std::vector<std::string> notes_on_unused(const std::vector<std::string>& of_edges,
                                                const std::vector<std::string>& of_vertices,
                                                const read_options& options = {}) {
  return detail::remarks_on_unused(of_edges, of_vertices, options);
}

/// What to tell a user whose square matrix, given row by row, has entries that may mean "no edge",
/// such as many zeros. Entries that are not finite are taken as no edge.
inline std::vector<std::string> notes_on_matrix(std::span<const double> entries, std::size_t order,
                                                bool product = false) {
  if (entries.size() != order * order) throw error("the matrix is not square");
  detail::matrix_survey survey(product);
  for (std::size_t row = 0; row < order; ++row) {
    for (std::size_t column = 0; column < order; ++column) {
      survey.add({.exact = false, .rounded = entries[row * order + column]}, row == column);
    }
  }
  return survey.remarks(order);
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

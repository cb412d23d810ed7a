/// The layout of a table in which no row names the columns: the first edge must show it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/io/detail/absent_entries.hpp"
#include "meancycle/io/detail/table_head.hpp"

namespace meancycle::io::detail {

class shape_finder {
 public:
  explicit shape_finder(const table_head& head) : head_(&head) {}

  [[nodiscard]] std::optional<table_layout> find(const column_map& columns) const {
    std::optional<table_layout> best;
    for (const char delimiter : head_->delimiters) {
      std::optional<table_layout> layout = from_first_edge(delimiter, columns);
      if (layout && (!best || (delimiter == ' ' && blanks_fit_better(*best, *layout)))) {
        best = std::move(layout);
      }
    }
    if (best && best->width != 0 && head_->options->columns.empty()) settle_by_width(*best);
    return best;
  }

 private:
  [[nodiscard]] std::optional<table_layout> from_first_edge(char delimiter,
                                                            const column_map& columns) const {
    table_layout layout{.delimiter = delimiter,
                        .columns = columns,
                        .has_tails = head_->options->columns.empty(),
                        .header = {},
                        .lines_before = head_->lines_before};
    row_cursor at = head_->rows(delimiter);
    at.row.allow_tails(layout.has_tails);
    if (!at.next()) return std::nullopt;
    std::string_view words = at.text();
    const std::array counts{take_word(words), take_word(words), take_word(words)};
    if (is_digits(counts[0]) && is_digits(counts[1]) &&
        (counts[2].empty() || starts_any_comment(counts[2])) &&
        (delimiter == ' ' || delimiter == '\t')) {
      layout.lines_before = layout.counts_line = at.line();
      read_counts(counts[0], counts[1], layout);
      // The reader says best what is wrong with the next row, if anything is.
      if (!at.next()) return layout;
      layout.width = std::max<std::size_t>(at.row.used(), 3);
      return delimiter == ' ' || at.row.used() >= 3 ? std::optional(layout) : std::nullopt;
    }
    if (!head_->options->columns.empty() && is_unnamed_header(at, columns)) {
      return with_header(at, delimiter, columns);
    }
    layout.width = at.row.used();
    const bool is_absent = at.row.used() > columns[weight_role] &&
                           absent_values(*head_->options).has_word(at.row[columns[weight_role]]);
    return is_absent || looks_like_edge(at.row, columns) ? std::optional(layout) : std::nullopt;
  }

  static void read_counts(std::string_view vertices, std::string_view edges, table_layout& layout) {
    try {
      layout.vertices = require_count(vertices, "vertex count", max_graph_size);
      layout.edges = require_count(edges, "edge count", max_graph_size);
    } catch (const line_fault& fault) {
      throw line_fault(fault.what(), layout.counts_line);
    }
  }

  /// With columns given by position, a first row of words is a header unless they name vertices.
  static bool is_unnamed_header(const row_cursor& at, const column_map& columns) {
    const std::string_view weight = at.row[columns[weight_role]];
    if (weight.empty() || looks_numeric(weight) || has_numbered_vertex(at.row, columns))
      return false;
    row_cursor below = at;
    return below.next() && looks_like_edge(below.row, columns) && !shares_a_vertex(at, at, columns);
  }

  /// Both readings make an edge of the first row: "1 2 3,5 1,5", or "Node 1,Node 2,5".
  [[nodiscard]] bool blanks_fit_better(const table_layout& other, const table_layout& blank) const {
    row_cursor at = head_->rows(' ');
    row_cursor by_other = head_->rows(other.delimiter);
    if (other.delimiter == '\t') {
      // Tabs and spaces may be mixed in one list, but only tabs allow a space in a name.
      for (int seen = 0; seen < sampled_rows && at.next() && by_other.next(); ++seen) {
        if (by_other.row.used() >= 3 && at.row.fields.size() != by_other.row.used()) return false;
      }
      return true;
    }
    if (blank.counts_line != 0 || !at.next()) return true;
    return at.row[0].find(other.delimiter) == std::string_view::npos &&
           at.row[1].find(other.delimiter) == std::string_view::npos;
  }

  /// Three columns are from, to and weight, and a fourth is the time.
  void settle_by_width(table_layout& layout) const {
    row_cursor at = head_->rows(layout.delimiter);
    while (at.next() && at.line() <= layout.lines_before) {
    }
    const auto refuse = [&, line = at.line()](const std::string& cause) {
      return line_fault(cause + ": number the columns with " + std::string(columns_hint), line);
    };
    if (layout.width > 4) {
      throw refuse("there are " + std::to_string(layout.width) + " columns and no header");
    }
    if (layout.width == 4) layout.columns[time_role] = 3;
    if (layout.delimiter == ' ' || layout.counts_line != 0) return;
    // What pandas writes for a frame without names.
    if (at.row[0] == "0" && at.row[1] == "1" && at.row[2] == "2" &&
        (layout.width == 3 || at.row[3] == "3")) {
      throw refuse("this row may be a header, for --skip " + std::to_string(at.line()) +
                   ", or an edge");
    }
    if (layout.width == 4 && first_column_is_index(at)) {
      throw refuse("there is no header, and the first column may be an index");
    }
  }

  /// It counts the rows from 0, and the next two columns would be endpoints as well.
  static bool first_column_is_index(row_cursor at) {
    int seen = 0;
    do {
      if (at.row[0] != std::to_string(seen)) return false;
    } while (++seen < sampled_rows && at.next());
    return seen > 1;
  }

  const table_head* head_;
};

}  // namespace meancycle::io::detail

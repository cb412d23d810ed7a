/// Works out, from a table's first lines, its delimiter, its header and its columns.
///
/// In order of trust: a row that names the columns, a comment that names them, and the shape of
/// the first row. Where the lines fit two readings, it refuses and names the flag that decides.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/columns.hpp"
#include "meancycle/io/detail/foreign_formats.hpp"
#include "meancycle/io/detail/headerless.hpp"
#include "meancycle/io/detail/table_head.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

class layout_finder {
 public:
  explicit layout_finder(const table_head& head) : head_(&head), rules_(*head.options) {}

  table_layout find() {
    const std::vector<std::string>& wanted = head_->options->columns;
    if (!head_->rows(' ').next_or_comment())
      throw line_fault("the file is empty", head_->lines_before + 1);
    const bool by_number = !wanted.empty() && std::all_of(wanted.begin(), wanted.end(), is_digits);
    if (!by_number) {
      for (const char delimiter : head_->delimiters) {
        if (auto layout = from_header(delimiter)) return *std::move(layout);
      }
    }
    if (wanted.empty()) {
      if (auto layout = shape_finder(*head_).find({0, 1, 2})) return *std::move(layout);
    } else if (const auto columns = columns_by_position(wanted)) {
      if (auto layout = shape_finder(*head_).find(*columns)) {
        return with_named_columns(*std::move(layout));
      }
    }
    throw refusal();
  }

 private:
  [[nodiscard]] bool names_all(const header_match& match) const {
    return rules_.first_missing(match.columns) == role_count;
  }

  /// Columns that --columns numbers may be joined by some that other flags name.
  [[nodiscard]] table_layout with_named_columns(table_layout layout) const {
    const name_list names(layout.header.begin(), layout.header.end());
    const column_map named = match_header(names, rules_).columns;
    for (std::size_t k = 0; k < role_count && !names.empty(); ++k) {
      if (rules_.wants_by_name(k) || k == direction_role) layout.columns[k] = named[k];
    }
    if (names.empty() || rules_.first_missing(layout.columns) == role_count) return layout;
    throw line_fault(missing_column(names, layout.columns, rules_), layout.lines_before);
  }

  std::optional<table_layout> from_header(char delimiter) {
    std::optional<table_layout> commented;
    row_cursor at = head_->rows(delimiter);
    for (int seen = 0; seen < sampled_rows && at.next_or_comment();) {
      // In "#,from,to,weight" the mark is a column's name, and the fields are in their places.
      const header_match match = match_header(at.row.fields, rules_);
      if (at.is_comment()) {
        if (seen == 0 && names_all(match) && match.conflict.empty()) {
          commented = with_header(at, delimiter, match.columns);
        }
        continue;
      }
      if (++seen == 1 && commented && !fits_header(at.row, commented->width, commented->columns)) {
        commented.reset();
      }
      // Between blanks, a title may hold the same words: "Edges from here to there by cost".
      if (names_all(match) && (delimiter != ' ' || !is_prose(at, match))) {
        if (!match.conflict.empty()) throw line_fault(match.conflict, at.line());
        table_layout layout = with_header(at, delimiter, match.columns);
        check_titles(at.line(), layout);
        return layout;
      }
      if (match.matched >= 2 && !names_all(match) && partial_line_ == 0 &&
          !looks_like_edge(at.row, {0, 1, 2})) {
        partial_line_ = at.line();
        partial_fault_ = missing_column(at.row.fields, match.columns, rules_);
      }
    }
    return commented;
  }

  static bool fits_header(const record& row, std::size_t width, const column_map& columns) {
    return row.fields.size() == width && looks_like_edge(row, columns);
  }

  static bool is_prose(row_cursor at, const header_match& match) {
    const std::size_t width = at.row.fields.size();
    return width > match.matched && !(at.next() && fits_header(at.row, width, match.columns));
  }

  /// "Exported, March 3, 2024" has the shape of an edge, but none of the graph's vertices.
  void check_titles(std::uint64_t header_line, table_layout& layout) const {
    const column_map& columns = layout.columns;
    const row_cursor top = head_->rows(layout.delimiter);
    for (row_cursor at = top; at.next() && at.line() < header_line;) {
      if (!looks_like_edge(at.row, columns)) continue;
      if (layout.doubtful_title != 0 || at.row[columns[from_role]] == at.row[columns[to_role]] ||
          has_numbered_vertex(at.row, columns) || shares_a_vertex(at, top, columns)) {
        throw line_fault("this looks like an edge, but the header is on line " +
                             std::to_string(header_line) + ": pass it over with --skip " +
                             std::to_string(header_line - 1),
                         at.line());
      }
      layout.doubtful_title = at.line();
    }
  }

  /// "base,quote,rate" is a header, and passing it over as a title would add the rates up.
  [[nodiscard]] std::string fault_as_rates(std::string_view line) const {
    const std::string text = std::string(line) + '\n';
    for (const char delimiter : head_->delimiters) {
      record row;
      if (row.split(text, delimiter) != split_status::complete || row.used() < 3) continue;
      const auto is_rate = [](auto name) { return names_a_rate(name) || names_a_bid(name); };
      const column_map columns = match_header(row.fields, rules_).columns;
      if (std::any_of(row.fields.begin(), row.fields.end(), is_rate) &&
          (delimiter != ' ' || row.used() <= 4) && rules_.first_missing(columns) != role_count) {
        return missing_column(row.fields, columns, rules_);
      }
    }
    return "";
  }

  [[nodiscard]] line_fault refusal() const {
    const std::vector<std::string>& wanted = head_->options->columns;
    if (partial_line_ != 0) return line_fault(partial_fault_, partial_line_);
    row_cursor at = head_->rows(' ');
    if (!at.next()) return line_fault("the file has only comments", head_->lines_before + 1);
    if (const std::string cause = fault_as_rates(at.text()); !cause.empty() && wanted.empty()) {
      return line_fault(cause, at.line());
    }
    if (rules_.wants_by_name(from_role)) {
      return line_fault("no header has the column " + rules_.request(from_role), at.line());
    }
    const std::string found = ", but found " + excerpt(at.text());
    if (!wanted.empty())
      return line_fault("expected the columns that --columns gives" + found, at.line());
    if (is_in_brackets(at.text())) return line_fault(brackets_refusal, at.line());
    std::string cause =
        "expected an edge (from, to and a number for the weight) or a header with those names" +
        found + ": name other columns with " + std::string(columns_hint);
    // Without their header, the columns might be taken in the wrong order.
    if (!starts_with_header())
      cause +=
          ", or, if this line is a title, pass it over with --skip " + std::to_string(at.line());
    return line_fault(cause, at.line());
  }

  /// "[1 2 3;" or "(1, 2, 3)".
  static bool is_in_brackets(std::string_view line) {
    line = trim(line);
    if (!line.starts_with('[') && !line.starts_with('(')) return false;
    line = line.substr(std::min(line.find_first_not_of("[( "), line.size()));
    return is_number(line.substr(0, line.find_first_of(" \t,")));
  }

  /// Whether the first row is as wide as the second. Between blanks, a title may be so too.
  [[nodiscard]] bool starts_with_header() const {
    return std::any_of(head_->delimiters.begin(), head_->delimiters.end(), [&](char delimiter) {
      row_cursor at = head_->rows(delimiter);
      const std::size_t width = at.next() ? at.row.used() : 0;
      return delimiter != ' ' && width >= 3 && at.next() && at.row.used() == width;
    });
  }

  const table_head* head_;
  column_rules rules_;
  std::uint64_t partial_line_ = 0;  // The first row that names some of the columns.
  std::string partial_fault_;
};

/// `text` is the table's first lines, and `lines_before` lines of the file precede it.
inline table_layout find_layout(std::string_view text, std::uint64_t lines_before,
                                const read_options& options) {
  if (options.columns.size() == 1 || options.columns.size() == 2) {
    throw line_fault("a table needs three or four columns in " + std::string(columns_hint),
                     lines_before + 1);
  }
  const table_head head = head_of(text, lines_before, options);
  return layout_finder(head).find();
}

}  // namespace meancycle::io::detail

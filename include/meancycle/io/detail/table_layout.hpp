/// Works out, from a table's first lines, its delimiter, its header and its columns.
///
/// In order of trust: a row that names the columns, a comment that names them, and the shape of
/// the first row. Where the lines fit two readings, it refuses and names the flag that decides.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/columns.hpp"
#include "meancycle/io/detail/record.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

struct table_layout {
  char delimiter = ' ';
  column_map columns = no_columns;
  std::size_t width = 0;            // No row has more fields.
  bool has_tails = false;           // See record::allow_tails.
  std::vector<std::string> header;  // Empty if there is none.
  std::uint64_t lines_before = 0;   // The lines that precede the first edge and must be skipped.
  std::uint64_t counts_line = 0;    // The line `VERTICES EDGES`, or 0.
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
};

/// Walks the rows of a text that are not empty. A row with broken quotes has no fields.
class row_cursor {
 public:
  record row;

  row_cursor(std::string_view text, char delimiter, bool comments)
      : rest_(text), delimiter_(delimiter), comments_(comments) {}

  /// A comment's row is its text after the mark.
  bool next_or_comment() {
    while (!rest_.empty()) {
      line_ = consumed_ + 1;
      std::string_view after = rest_;
      text_ = take_line(after);
      is_comment_ = comments_ && starts_comment(trim(text_));
      const std::size_t start = is_comment_ ? text_.find_first_of("#%") + 1 : 0;
      const std::string_view from_start =
          is_comment_ ? rest_.substr(start, text_.size() + 1 - start) : rest_;
      const bool whole = row.split(from_start, delimiter_) == split_status::complete;
      if (!whole) row.fields.clear();
      rest_ = whole ? rest_.substr(start + row.bytes) : after;
      consumed_ += whole ? row.lines : 1;
      if (!whole || !row.is_empty()) return true;
    }
    return false;
  }

  bool next() {
    while (next_or_comment()) {
      if (!is_comment_) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_comment() const { return is_comment_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] std::uint64_t last_line() const { return consumed_; }

 private:
  std::string_view rest_;
  std::string_view text_;
  char delimiter_;
  bool comments_;
  bool is_comment_ = false;
  std::uint64_t line_ = 0;
  std::uint64_t consumed_ = 0;
};

class layout_finder {
 public:
  /// The header must be among this many rows that are not comments.
  static constexpr int sampled_rows = 200;

  /// `head` is the table's first lines, and `lines_before` lines of the file precede it.
  layout_finder(std::string_view head, std::uint64_t lines_before, const read_options& options)
      : head_(head), offset_(lines_before), options_(&options) {
    delimiters_ = options.delimiter                      ? std::string(1, *options.delimiter)
                  : options.format == file_format::plain ? " "
                  : options.format == file_format::csv   ? ";\t|,"
                                                         : ";\t|, ";
    // Excel's way to name the delimiter.
    if (const std::string_view first = take_line(head);
        lower_case(first).starts_with("sep=") && first.size() == 5 && first[4] != '"') {
      if (!options.delimiter) delimiters_ = first.substr(4);
      head_ = head;
      ++offset_;
    }
  }

  table_layout find() {
    const std::vector<std::string>& wanted = options_->columns;
    if (!rows(' ').next_or_comment()) throw line_fault("the file is empty", offset_ + 1);
    const bool by_number = !wanted.empty() && std::all_of(wanted.begin(), wanted.end(), is_digits);
    if (!by_number) {
      for (const char delimiter : delimiters_) {
        if (auto layout = from_header(delimiter)) return *std::move(layout);
      }
    }
    if (wanted.empty()) {
      if (auto layout = from_shape({0, 1, 2, no_column})) return *std::move(layout);
    } else if (const auto columns = columns_by_position(wanted)) {
      if (auto layout = from_shape(*columns)) return *std::move(layout);
    }
    throw refusal();
  }

 private:
  [[nodiscard]] row_cursor rows(char delimiter) const {
    return {head_, delimiter, options_->comments.value_or(true)};
  }

  [[nodiscard]] table_layout with_header(const row_cursor& at, char delimiter,
                                         const column_map& columns) const {
    return {.delimiter = delimiter,
            .columns = columns,
            .width = at.row.fields.size(),
            .header = {at.row.fields.begin(), at.row.fields.end()},
            .lines_before = offset_ + at.last_line()};
  }

  [[nodiscard]] bool names_all(const header_match& match) const {
    return is_complete(match.columns) && match.matched >= options_->columns.size();
  }

  std::optional<table_layout> from_header(char delimiter) {
    std::optional<table_layout> commented;
    row_cursor at = rows(delimiter);
    for (int seen = 0; seen < sampled_rows && at.next_or_comment();) {
      // In "#,from,to,weight" the mark is a column's name, and the fields are in their places.
      const header_match match = match_header(at.row, options_->columns);
      if (at.is_comment()) {
        if (seen == 0 && names_all(match) && match.conflict.empty() && heads_next_row(at, match)) {
          commented = with_header(at, delimiter, match.columns);
        }
        continue;
      }
      ++seen;
      // Between blanks, a title may hold the same words: "Edges from here to there by cost".
      if (names_all(match) && (delimiter != ' ' || !is_prose(at, match))) {
        if (!match.conflict.empty()) {
          throw line_fault(match.conflict + ": choose with " + std::string(columns_hint),
                           offset_ + at.line());
        }
        require_no_edge_above(at, delimiter, match.columns);
        return with_header(at, delimiter, match.columns);
      }
      if (match.matched >= 2 && partial_line_ == 0 && !looks_like_edge(at.row, {0, 1, 2})) {
        partial_line_ = offset_ + at.line();
        partial_ = match.columns;
      }
    }
    return commented;
  }

  static bool heads_next_row(row_cursor at, const header_match& match) {
    const std::size_t width = at.row.fields.size();
    return at.next() && at.row.fields.size() == width && looks_like_edge(at.row, match.columns);
  }

  static bool is_prose(const row_cursor& at, const header_match& match) {
    return at.row.fields.size() > match.matched && !heads_next_row(at, match);
  }

  void require_no_edge_above(const row_cursor& header, char delimiter,
                             const column_map& columns) const {
    for (row_cursor at = rows(delimiter); at.next() && at.line() < header.line();) {
      if (!looks_like_edge(at.row, columns)) continue;
      throw line_fault("this looks like an edge, but the header is on line " +
                           std::to_string(offset_ + header.line()) + ": pass it over with --skip " +
                           std::to_string(offset_ + header.line() - 1),
                       offset_ + at.line());
    }
  }

  /// No header names the columns, so the first edge must show the delimiter.
  std::optional<table_layout> from_shape(const column_map& columns) {
    std::optional<table_layout> best;
    for (const char delimiter : delimiters_) {
      std::optional<table_layout> layout = from_first_edge(delimiter, columns);
      if (layout && (!best || (delimiter == ' ' && blanks_fit_better(*best, *layout)))) {
        best = std::move(layout);
      }
    }
    if (best && best->width != 0 && options_->columns.empty()) settle_by_width(*best);
    return best;
  }

  [[nodiscard]] std::optional<table_layout> from_first_edge(char delimiter,
                                                            const column_map& columns) const {
    table_layout layout{.delimiter = delimiter,
                        .columns = columns,
                        .has_tails = options_->columns.empty(),
                        .header = {},
                        .lines_before = offset_};
    row_cursor at = rows(delimiter);
    at.row.allow_tails(layout.has_tails);
    if (!at.next()) return std::nullopt;
    std::string_view words = at.text();
    const std::array counts{take_word(words), take_word(words), take_word(words)};
    if (is_digits(counts[0]) && is_digits(counts[1]) &&
        (counts[2].empty() || starts_comment(counts[2])) &&
        (delimiter == ' ' || delimiter == '\t')) {
      layout.lines_before = layout.counts_line = offset_ + at.line();
      read_counts(counts[0], counts[1], layout);
      // The reader says best what is wrong with the next row, if anything is.
      if (!at.next()) return layout;
      layout.width = std::max<std::size_t>(at.row.used(), 3);
      return delimiter == ' ' || at.row.used() >= 3 ? std::optional(layout) : std::nullopt;
    }
    if (!options_->columns.empty() && is_unnamed_header(at, columns)) {
      return with_header(at, delimiter, columns);
    }
    layout.width = at.row.used();
    return looks_like_edge(at.row, columns) ? std::optional(layout) : std::nullopt;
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
  static bool is_unnamed_header(row_cursor at, const column_map& columns) {
    const std::string from(at.row[columns[from_role]]);
    const std::string to(at.row[columns[to_role]]);
    const std::string_view weight = at.row[columns[weight_role]];
    if (weight.empty() || looks_numeric(weight) || is_number(from) || is_number(to)) return false;
    for (int seen = 0; seen < sampled_rows && at.next(); ++seen) {
      if (seen == 0 && !looks_like_edge(at.row, columns)) return false;
      for (const std::size_t column : {columns[from_role], columns[to_role]}) {
        if (at.row[column] == from || at.row[column] == to) return false;
      }
    }
    return true;
  }

  /// Both readings make an edge of the first row: "1 2 3,5 1,5", or "Node 1,Node 2,5".
  [[nodiscard]] bool blanks_fit_better(const table_layout& other, const table_layout& blank) const {
    row_cursor at = rows(' ');
    row_cursor by_other = rows(other.delimiter);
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
    row_cursor at = rows(layout.delimiter);
    while (at.next() && offset_ + at.line() <= layout.lines_before) {
    }
    const auto refuse = [&, line = offset_ + at.line()](const std::string& cause) {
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
      throw refuse("this row may be an edge, or a header to pass over with --skip 1");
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

  [[nodiscard]] line_fault refusal() const {
    const std::vector<std::string>& wanted = options_->columns;
    if (partial_line_ != 0) {
      const auto missing = static_cast<std::size_t>(
          std::find(partial_.begin(), partial_.end(), no_column) - partial_.begin());
      if (missing < wanted.size()) {
        return line_fault("the header has no column " + excerpt(wanted[missing]), partial_line_);
      }
      if (missing < time_role) {
        return line_fault("the header has no column for the " + std::string(role_names[missing]) +
                              ": name the columns with " + std::string(columns_hint),
                          partial_line_);
      }
    }
    row_cursor at = rows(' ');
    if (!at.next()) return line_fault("the file has only comments", offset_ + 1);
    const std::string found = ", but found " + excerpt(at.text());
    return line_fault(!wanted.empty()
                          ? "expected the columns that --columns gives" + found
                          : "expected an edge (from, to and a number for the weight) or a header "
                            "with those names" +
                                found + ": name other columns with " + std::string(columns_hint) +
                                ", or pass over a title with --skip",
                      offset_ + at.line());
  }

  std::string_view head_;
  std::uint64_t offset_;
  const read_options* options_;
  std::string delimiters_;
  std::uint64_t partial_line_ = 0;  // The first row that names some of the columns.
  column_map partial_ = no_columns;
};

}  // namespace meancycle::io::detail

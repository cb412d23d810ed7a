/// A table's first lines, and the layout that is worked out from them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/columns.hpp"
#include "meancycle/io/detail/record.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

/// The layout is judged by this many rows that are not comments.
inline constexpr int sampled_rows = 200;

struct table_layout {
  char delimiter = ' ';
  column_map columns{};
  std::size_t width = 0;            // No row has more fields.
  bool has_tails = false;           // See record::allow_tails.
  std::vector<std::string> header;  // Empty if there is none.
  std::uint64_t lines_before = 0;   // The lines that precede the first edge and must be skipped.
  std::uint64_t counts_line = 0;    // The line `VERTICES EDGES`, or 0.
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t doubtful_title = 0;  // A line above the header with the shape of an edge, or 0.
};

/// The line under the header of a Markdown table, or of a database's output: `|---|--:|`.
inline bool is_table_rule(std::string_view line) {
  if (line.empty() || is_letter(line[0]) || is_digit(line[0])) return false;
  return line.find_first_not_of("|-:+ \t") == std::string_view::npos &&
         line.find("--") != std::string_view::npos && line.find_first_of("|+") != line.npos;
}

/// Walks the rows of a text that are not empty. A row with broken quotes has no fields.
class row_cursor {
 public:
  record row;
  bool keeps_empty_rows = false;  // Those with delimiters in them.

  row_cursor(std::string_view text, std::uint64_t lines_before, char delimiter, bool comments)
      : rest_(text), delimiter_(delimiter), comments_(comments), consumed_(lines_before) {}

  /// A comment's row is its text after the mark.
  bool next_or_comment() {
    while (!rest_.empty()) {
      line_ = consumed_ + 1;
      std::string_view after = rest_;
      text_ = take_line(after);
      if (is_table_rule(text_)) {
        rest_ = after;
        ++consumed_;
        continue;
      }
      const bool slashed = is_slash_comment(trim(text_), delimiter_, {0, 1, 2});
      is_comment_ = comments_ && (slashed || starts_comment(trim(text_)));
      const std::size_t start = is_comment_ ? text_.find_first_of("#%/") + (slashed ? 2 : 1) : 0;
      const std::string_view from_start =
          is_comment_ ? rest_.substr(start, text_.size() + 1 - start) : rest_;
      const bool whole = row.split(from_start, delimiter_) == split_status::complete;
      if (!whole) row.fields.clear();
      rest_ = whole ? rest_.substr(start + row.bytes) : after;
      consumed_ += whole ? row.lines : 1;
      if (!whole || !row.is_empty()) return true;
      if (keeps_empty_rows && row.fields.size() > 1) return true;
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
  std::uint64_t consumed_;
};

struct table_head {
  std::string_view text;
  std::uint64_t lines_before;
  const read_options* options;
  std::string delimiters;  // Those that are possible, the likeliest first.

  [[nodiscard]] row_cursor rows(char delimiter) const {
    return {text, lines_before, delimiter, options->comments.value_or(true)};
  }
};

/// `text` is a table's first lines, and `lines_before` lines of the file precede it.
inline table_head head_of(std::string_view text, std::uint64_t lines_before,
                          const read_options& options) {
  table_head head{text, lines_before, &options, ";\t|, "};
  if (options.format == file_format::plain) head.delimiters = " ";
  if (options.format == file_format::csv) head.delimiters.pop_back();
  // Excel's way to name the delimiter.
  const std::string_view first = take_line(text);
  if (first.size() == 5 && lower_case(first).starts_with("sep=") && can_delimit(first[4])) {
    head = {text, lines_before + 1, &options, {first[4]}};
  }
  if (options.delimiter) head.delimiters = *options.delimiter;
  return head;
}

/// Whether a row from `at` on, other than `of`, has one of the two vertices of `of`.
inline bool shares_a_vertex(const row_cursor& of, row_cursor at, const column_map& columns) {
  const std::string_view from = of.row[columns[from_role]];
  const std::string_view to = of.row[columns[to_role]];
  for (int seen = 0; seen < sampled_rows && at.next(); ++seen) {
    for (const std::size_t column : {columns[from_role], columns[to_role]}) {
      if (at.line() != of.line() && (at.row[column] == from || at.row[column] == to)) return true;
    }
  }
  return false;
}

inline table_layout with_header(const row_cursor& at, char delimiter, const column_map& columns) {
  return {.delimiter = delimiter,
          .columns = columns,
          .width = at.row.fields.size(),
          .header = {at.row.fields.begin(), at.row.fields.end()},
          .lines_before = at.last_line()};
}

}  // namespace meancycle::io::detail

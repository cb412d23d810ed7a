/// Reads a matrix as programs print it: `[[1, 2], [3, 4]]`, NumPy's `array([[1 2] [3 4]])`,
/// MATLAB's `A = [1 2; 3 4]` and Mathematica's `{{1, 2}, {3, 4}}`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "meancycle/io/detail/matrix_entries.hpp"

namespace meancycle::io::detail {

/// Removes blanks, commas and comments, and then a bracket, a row's end or an entry.
inline std::string_view take_matrix_token(std::string_view& text) {
  constexpr std::string_view marks = "[]{};\n";
  text.remove_prefix(std::min(text.find_first_not_of(" \t,"), text.size()));
  if (starts_any_comment(text) && !text.starts_with("%inf") && !text.starts_with("#N/A")) {
    text.remove_prefix(std::min(text.find('\n'), text.size()));
  }
  std::size_t length = 0;
  // The comma of Fraction(1, 3) is part of the entry.
  for (bool in_call = false; length < text.size(); ++length) {
    const char c = text[length];
    if (marks.find(c) != std::string_view::npos || (!in_call && (is_blank(c) || c == ','))) break;
    if (c == '(' || c == ')') in_call = c == '(';
  }
  const std::string_view token = text.substr(0, std::max<std::size_t>(length, 1));
  text.remove_prefix(token.size());
  return token;
}

inline std::string_view take_token_past_lines(std::string_view& text) {
  std::string_view token = take_matrix_token(text);
  while (token == "\n") token = take_matrix_token(text);
  return token;
}

/// Removes comments and `A = np.array(`, up to the first bracket. False if something else is there.
inline bool take_matrix_opening(std::string_view& text) {
  std::string_view rest = text;
  const std::string_view line = take_telling_line(rest);
  const std::size_t at = line.find_first_of("[{");
  if (at == std::string_view::npos) return false;
  const std::string_view lead = trim(line.substr(0, at));
  if (!lead.empty() && !lead.ends_with('=') && !lead.ends_with('(')) return false;
  text.remove_prefix(static_cast<std::size_t>(line.data() - text.data()) + at);
  return true;
}

/// A list of edges whose first name is in brackets, as in `[1] [2] 5`, is no matrix.
inline bool looks_like_bracket_matrix(std::string_view head, const read_options& options) {
  if (!take_matrix_opening(head)) return false;
  take_matrix_token(head);
  std::string_view token = take_token_past_lines(head);
  const bool is_nested = token == "[" || token == "{";
  if (is_nested) token = take_token_past_lines(head);
  if (token.empty() || !is_entry(token, options)) return false;
  const std::size_t end = head.find_first_of("]};\n");
  if (is_nested || end == std::string_view::npos) return is_nested;
  if (head[end] == ';' || head[end] == '\n') return true;
  head.remove_prefix(end + 1);
  return take_matrix_token(head) == "\n" && take_matrix_token(head) == "[";
}

class bracket_reader {
 public:
  bracket_reader(line_reader& input, const read_options& options)
      : options_(&options),
        entries_(input, options, ','),
        line_(input.line() + 1),
        text_(input.take_rest()),
        rest_(text_) {}

  void read(graph_file& file) {
    take_matrix_opening(rest_);
    line_ += count_lines({text_.data(), text_.size() - rest_.size()});
    const std::uint64_t first_line = line_;
    try {
      read_rows();
      check_ending();
    } catch (const line_fault& fault) {
      throw line_fault(fault.what(), line_);
    }
    if (row_ != order_) {
      throw line_fault("a matrix must be square, but there are " + std::to_string(row_) +
                           " rows of " + std::to_string(order_) +
                           " entries in brackets: if each row is an edge, save them as CSV",
                       first_line);
    }
    if ((order_ == 3 || order_ == 4) && may_be_edges_ && options_->format != file_format::matrix) {
      add_note(
          file, first_line,
          "read as a matrix, as --format matrix would: if each row is an edge, save them as CSV");
    }
    file.names = vertex_names(1);
    entries_.finish(order_, file);
    file.description = std::to_string(order_) + " x " + std::to_string(order_) +
                       " in brackets, numbered from 1, " + orientation(*options_) + one_way;
  }

 private:
  /// Inside inner brackets a row may go on over several lines, as NumPy prints long ones.
  void read_rows() {
    std::size_t depth = 0;
    bool is_nested = false;
    do {
      const std::string_view token = take_matrix_token(rest_);
      if (token.empty()) throw line_fault("a bracket is never closed");
      if (token == "[" || token == "{") {
        if (++depth > 2 || column_ != 0) throw line_fault("a matrix's entries cannot be lists");
        is_nested = is_nested || depth == 2;
      } else if (token == "]" || token == "}") {
        --depth;
        end_row();
      } else if (token == ";" || token == "\n") {
        if (depth == 1) end_row();
        if (token == "\n" && !rest_.empty()) ++line_;
      } else {
        add_entry(token);
      }
    } while (depth != 0 || (!is_nested && opens_another_row()));
  }

  /// Each row may be in brackets of its own, with none around them all.
  [[nodiscard]] bool opens_another_row() const {
    std::string_view rest = rest_;
    return take_token_past_lines(rest) == "[";
  }

  void add_entry(std::string_view token) {
    if (token == "...") throw line_fault("'...' stands for entries that were not printed");
    may_be_edges_ = may_be_edges_ && (column_ >= 2 || is_digits(token));
    entries_.add(row_, column_++, token, line_);
  }

  void end_row() {
    if (column_ == 0) return;
    if (row_++ == 0) order_ = column_;
    if (column_ != order_) {
      throw line_fault("this row has " + std::to_string(column_) + " entries, but the first has " +
                       std::to_string(order_));
    }
    column_ = 0;
  }

  /// A transposition, a factor or a second matrix would change the graph.
  void check_ending() {
    for (std::string_view token; !(token = take_matrix_token(rest_)).empty();) {
      if (token == "\n") ++line_;
      if (is_one_of(token, {"\n", ";", ")"}) || token.starts_with("dtype=")) continue;
      throw bad_value("text", token,
                      is_one_of(token, {"'", ".'", "';", ").T", ".T"})
                          ? "follows the matrix: delete it, and use --transpose"
                          : "follows the matrix");
    }
  }

  const read_options* options_;
  matrix_entries entries_;
  std::uint64_t line_;
  std::string text_;
  std::string_view rest_;
  vertex_id row_ = 0;
  vertex_id column_ = 0;
  vertex_id order_ = 0;
  bool may_be_edges_ = true;
};

inline void read_bracket_matrix(line_reader& input, const read_options& options, graph_file& file) {
  bracket_reader(input, options).read(file);
}

}  // namespace meancycle::io::detail

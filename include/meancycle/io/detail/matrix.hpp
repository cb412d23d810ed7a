/// Reads a dense matrix, bare or labelled. The entry in row i and column j is an edge from i to j.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/bracket_matrix.hpp"
#include "meancycle/io/detail/lookalikes.hpp"
#include "meancycle/io/detail/matrix_entries.hpp"
#include "meancycle/io/detail/matrix_or_list.hpp"

namespace meancycle::io::detail {

/// Only the count of rows tells labels from entries, so all of a matrix is loaded. Loading stops
/// where the rows are far more than the columns.
inline bool load_matrix(line_reader& input, std::size_t columns) {
  std::size_t scanned = 0;
  std::size_t rows = 0;
  do {
    for (std::string_view rest = input.unread().substr(scanned); !rest.empty();) {
      if (take_telling_line(rest).find_first_not_of(",;|\" \t") != std::string_view::npos) ++rows;
    }
    scanned = input.unread().size();
    if (scanned > max_document_bytes)
      throw line_fault("the matrix is past the limit of 2 GiB", input.line() + 1);
    if (rows > columns + 2 * sampled_rows) return false;
  } while (input.load_more());
  return true;
}

class matrix_reader {
 public:
  /// `head` is the whole text.
  matrix_reader(const line_reader& input, const table_head& head, const matrix_shape& shape)
      : head_(head), shape_(shape), entries_(input, *head.options, shape.delimiter) {}

  void read(graph_file& file) {
    match_labels();
    row_cursor at = head_.rows(shape_.delimiter);
    at.keeps_empty_rows = shape_.has_empty_rows;
    for (std::size_t row = 0; at.next();) {
      if (at.line() == shape_.header_line) check_corner(at, file);
      if (at.line() < shape_.first_line) continue;
      try {
        if (row < shape_.rows) {
          read_row(at, row++);
        } else if (shape_.has_total_row) {
          add_note(file, at.line(), "passed over as a row of totals");
        } else if (!at.row.is_empty()) {
          throw line_fault("with the empty rows above, this is one more than the " +
                           std::to_string(shape_.rows) + " columns");
        }
      } catch (const line_fault& fault) {
        throw line_fault(fault.what(), at.line());
      }
    }
    if (shape_.has_total_column)
      add_note(file, shape_.header_line, "the last column is passed over as totals");
    if (shape_.has_doubtful_labels && shape_.header_line != 0) {
      add_note(file, shape_.header_line,
               "read as labels: if the first row and column are entries, write -inf, or inf for a "
               "minimum, "
               "in the corner");
    } else if (shape_.has_doubtful_labels) {
      add_note(
          file, shape_.first_line,
          "read as entries: if the first row and column are labels, write a word in the corner");
    }
    if (names_.names().size() != 0)
      name_vertices(names_.take_names(), entries_.store(), file);
    else
      file.names = vertex_names(1);
    entries_.finish(shape_.rows, file);
    const std::string order = std::to_string(shape_.rows);
    const bool is_bare = shape_.header_line == 0 && shape_.first_column == 0;
    file.description = order + " x " + order + (is_bare ? ", numbered from 1" : " with labels") +
                       ", " + orientation(*head_.options) + one_way;
  }

 private:
  /// Rows go by their labels, in any order. Where one side only counts, the other gives the names.
  void match_labels() {
    const std::vector<std::string>& tops = shape_.column_labels;
    const std::vector<std::string>& leads = shape_.row_labels;
    const std::set<std::string_view> known(tops.begin(), tops.end());
    const bool agree = std::any_of(leads.begin(), leads.end(),
                                   [&](const std::string& lead) { return known.contains(lead); });
    const bool by_rows = tops.empty() || (!leads.empty() && !agree && counts_up(tops));
    for (const std::string& label : by_rows ? leads : tops) {
      const std::size_t before = names_.names().size();
      const std::uint64_t line = by_rows ? shape_.first_line : shape_.header_line;
      if (label.empty()) throw line_fault("from here on, a row has no label", line);
      if (names_.number_of(to_utf8(label)) != before) {
        throw line_fault("the label " + excerpt(label) + " comes twice" +
                             (by_rows ? " from here on" : ": if this is a row of units, delete it"),
                         line);
      }
    }
    looks_rows_up_ = !by_rows && !leads.empty() && (agree || !counts_up(leads));
    has_row_.assign(shape_.rows, false);
  }

  vertex_id vertex_of_row(const record& row, std::size_t index) {
    if (!looks_rows_up_) return static_cast<vertex_id>(index);
    const std::string_view label = row[shape_.first_column - 1];
    if (label.empty()) throw bad_value("row's label", "", "");
    const vertex_id vertex = names_.number_of(to_utf8(label));
    if (vertex >= shape_.rows) throw bad_value("row's label", label, "is not that of a column");
    if (has_row_[vertex]) throw bad_value("row's label", label, "comes twice");
    has_row_[vertex] = true;
    return vertex;
  }

  void read_row(const row_cursor& at, std::size_t index) {
    const std::size_t width = shape_.width();
    const std::size_t most = width + (shape_.has_total_column ? 1 : 0);
    if (at.row.fields.empty()) throw line_fault("the quotes in this row are broken");
    if (at.row.fields.size() < width || at.row.used() > most) {
      throw line_fault("this row has " + std::to_string(at.row.fields.size()) +
                       " fields, but the matrix has " + std::to_string(most));
    }
    for (std::size_t k = 0; k + 1 < shape_.first_column; ++k) {
      if (!at.row[k].empty())
        throw bad_value("text", at.row[k], "stands to the left of the labels");
    }
    const vertex_id from = vertex_of_row(at.row, index);
    for (vertex_id to = 0; to < shape_.columns; ++to) {
      entries_.add(from, to, at.row[shape_.first_column + to], at.line());
    }
  }

  /// A corner such as "to\from" names the rows first, and then the columns.
  void check_corner(const row_cursor& at, graph_file& file) const {
    if (shape_.first_column == 0 || at.row.fields.size() < shape_.width()) return;
    const std::string_view corner = at.row[shape_.first_column - 1];
    std::string words = lower_case(corner);
    std::replace_if(
        words.begin(), words.end(), [](char c) { return !is_letter(c); }, ' ');
    for (std::string_view rest = words, word; !(word = take_word(rest)).empty();) {
      const bool is_source = role_named(word) == from_role || is_one_of(word, {"base", "origin"});
      const bool is_target = role_named(word) == to_role || is_one_of(word, {"quote", "dest"});
      if (!is_source && !is_target) continue;
      if (is_target == head_.options->transpose) return;
      return add_note(file, at.line(),
                      "the corner says " + excerpt(corner) + ", but edges are read " +
                          (is_target ? "from row to column: for the other way, use --transpose"
                                     : "from column to row, as --transpose asks"));
    }
  }

  const table_head& head_;
  const matrix_shape& shape_;
  matrix_entries entries_;
  name_table names_;
  std::vector<bool> has_row_;
  bool looks_rows_up_ = false;
};

/// The row that keeps a matrix from being square, if one stands out.
inline void refuse_odd_row(const table_head& head, const matrix_shape& shape) {
  const std::set<std::string_view> known(shape.column_labels.begin(), shape.column_labels.end());
  const bool has_labels = shape.first_column != 0 &&
                          std::any_of(shape.row_labels.begin(), shape.row_labels.end(),
                                      [&](const auto& label) { return known.contains(label); });
  // A first row with a fault may have passed for a title, or for labels.
  const bool lacks_a_row = shape.rows + 1 == shape.columns &&
                           (known.empty() || std::any_of(known.begin(), known.end(), is_number));
  for (row_cursor at = head.rows(shape.delimiter); at.next();) {
    if (at.line() >= shape.first_line && has_labels &&
        !known.contains(at.row[shape.first_column - 1])) {
      throw line_fault("no column has this row's label " + excerpt(at.row[shape.first_column - 1]) +
                           ": if it is a row of units, totals or notes, delete it",
                       at.line());
    }
    if (at.line() + 1 != shape.first_line || !lacks_a_row || at.row.fields.size() != shape.width())
      continue;
    for (const std::string_view text : std::span(at.row.fields).subspan(shape.first_column)) {
      if (!is_entry(text, *head.options))
        throw line_fault(bad_value("entry", text, "is not a number").what(), at.line());
    }
  }
}

inline line_fault not_square(const table_head& head, const matrix_shape& shape, bool is_whole) {
  refuse_odd_row(head, shape);
  std::string cause = std::string("a matrix must be square, but from here on there are ") +
                      (is_whole ? "" : "at least ") + std::to_string(shape.rows) + " rows of " +
                      std::to_string(shape.columns) + " entries";
  const list_reading as_list(head, shape);
  if (!shape.has_word_labels && !as_list.is_absurd && head.options->format != file_format::matrix) {
    cause += "; only if each row is an edge, choose its fields with " + std::string(columns_hint);
  }
  return line_fault(cause, shape.first_line);
}

inline void read_matrix(line_reader& input, const read_options& options, graph_file& file) {
  if (looks_like_bracket_matrix(input.peek(), options)) {
    return read_bracket_matrix(input, options, file);
  }
  const auto text = [&] { return head_of(input.unread(), input.line(), options); };
  const bool is_likely =
      options.format != file_format::matrix && odds_of_matrix(text()) == matrix_odds::likely;
  auto shape = find_matrix(text(), sampled_rows);
  const bool is_whole = shape && load_matrix(input, shape->columns);
  const table_head head = text();
  if (shape) shape = find_matrix(head, std::numeric_limits<std::size_t>::max());
  if (!shape) throw line_fault("expected a matrix, but no row has numbers alone", input.line() + 1);
  if (!is_whole || shape->rows != shape->columns) throw not_square(head, *shape, is_whole);
  matrix_reader(input, head, *shape).read(file);
  if (is_likely) {
    add_note(file, shape->first_line,
             "read as a matrix, as --format matrix would: only if each row is an edge, choose its "
             "fields with " +
                 std::string(columns_hint));
  }
}

}  // namespace meancycle::io::detail

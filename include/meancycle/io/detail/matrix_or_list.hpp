/// Tells a dense matrix from a list of edges. Three or four rows of as many numbers can be both.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "meancycle/io/detail/matrix_shape.hpp"
#include "meancycle/io/detail/table_layout.hpp"

namespace meancycle::io::detail {

/// How a matrix's rows would do as edges.
struct list_reading {
  bool is_absurd = false;  // A vertex would be -Inf or 21.6.
  bool is_broken = false;  // A field would be missing, or a time negative, as few are.
  bool closes = false;     // Each target would be a source too.

  list_reading(const table_head& head, const matrix_shape& shape) {
    std::set<std::string> sources;
    std::set<std::string> targets;
    bool has_fraction = false;
    bool has_whole = false;
    bool has_word = false;
    std::size_t rows = 0;
    row_cursor at = head.rows(shape.delimiter);
    for (int seen = 0; seen < sampled_rows && at.next(); ++seen) {
      if (at.line() < shape.first_line) continue;
      for (const std::string_view vertex : {at.row[0], at.row[1]}) {
        const number value = number_in(vertex);
        is_absurd = is_absurd || value.is_infinite();
        is_broken = is_broken || vertex.empty();
        has_fraction = has_fraction || value.exponent < 0;
        has_whole = has_whole || value.exponent >= 0;
      }
      has_word = has_word || !is_entry(at.row[1], *head.options);
      ++rows;
      const number time = number_in(at.row[3]);
      is_broken = is_broken || at.row[2].empty() || at.row.used() < shape.used ||
                  time.is_negative() || time.is_infinite();
      sources.emplace(at.row[0]);
      targets.emplace(at.row[1]);
    }
    closes = !sources.contains("") &&
             std::includes(sources.begin(), sources.end(), targets.begin(), targets.end());
    // Names such as 1.1 and 1.2 show themselves by coming again.
    const bool is_ring = sources == targets && sources.size() >= 3;
    sources.merge(targets);
    const bool are_names = is_ring || (!has_whole && sources.size() <= rows);
    is_absurd = !has_word && (is_absurd || (has_fraction && !are_names));
  }

  /// Zero if there is none.
  static number number_in(std::string_view text) {
    std::string spelled(respelled_entry(text));
    if (!spelled.ends_with(')')) std::replace(spelled.begin(), spelled.end(), ',', '.');
    number value;
    return parse_number(spelled, value) == number_fault::none ? value : number{};
  }
};

/// `unlikely` is read as a list and `likely` as a matrix, each with a word on the other reading.
enum class matrix_odds { none, unlikely, likely, sure };

/// The odds, if a row or a comment names an edge's columns.
inline std::optional<matrix_odds> odds_by_header(const table_head& head, const matrix_shape& shape,
                                                 const read_options& options) {
  const column_rules rules(options);
  for (const char delimiter : head.delimiters) {
    row_cursor at = head.rows(delimiter);
    for (int seen = 0; seen < sampled_rows && at.next_or_comment();) {
      seen += at.is_comment() ? 0 : 1;
      const header_match match = match_header(at.row.fields, rules);
      const bool is_top = at.line() == shape.header_line;
      const bool may_be_prose = delimiter == ' ' && at.row.fields.size() > match.matched;
      // A header may leave out the name of an index.
      const bool fits = at.row.fields.size() == shape.width() ||
                        (!at.is_comment() && at.row.fields.size() + 1 == shape.width());
      if (may_be_prose && !is_top && !fits) continue;
      if (match.columns.is_complete()) {
        return may_be_prose && shape.is_square() ? matrix_odds::unlikely : matrix_odds::none;
      }
      if (match.matched >= 2 && is_top && !shape.has_word_labels) return matrix_odds::none;
    }
  }
  return std::nullopt;
}

/// Whether the table reader finds a first edge, and whether all the rows in sight are like it.
struct list_trial {
  bool starts = false;
  bool goes_on = false;
  bool is_counted = false;  // It opens with `VERTICES EDGES`.

  explicit list_trial(const table_head& head) {
    table_layout layout;
    try {
      layout = layout_finder(head).find();
    } catch (const line_fault&) {
      return;
    }
    starts = goes_on = true;
    is_counted = layout.counts_line != 0;
    row_cursor at = head.rows(layout.delimiter);
    at.row.allow_tails(layout.has_tails);
    for (int seen = 0; seen < sampled_rows && goes_on && at.next(); ++seen) {
      goes_on = at.line() <= layout.lines_before || fits(at.row, layout);
    }
  }

  static bool fits(const record& row, const table_layout& layout) {
    const auto cell = [&](role meaning) { return without_comment(row[layout.columns[meaning]]); };
    const number time = list_reading::number_in(cell(time_role));
    return row.used() <= layout.width && !cell(from_role).empty() && !cell(to_role).empty() &&
           looks_numeric(cell(weight_role)) &&
           (layout.columns[time_role] == no_column ||
            (looks_numeric(cell(time_role)) && !time.is_negative() && !time.is_infinite()));
  }
};

inline matrix_odds odds_of_matrix(const table_head& head) {
  using enum matrix_odds;
  constexpr std::size_t widest_list = 4;
  const auto shape = find_matrix(head, sampled_rows);
  if (!shape || shape->columns < 2) return none;
  const bool has_top = shape->header_line != 0;
  const bool has_side = shape->first_column != 0;
  const bool is_wide = (has_top ? shape->width() : shape->used) > widest_list;
  if (!is_wide && !shape->is_square() && !shape->has_word_labels) return none;
  const list_reading as_list(head, *shape);
  if (!head.options->columns.empty() || !head.options->ends.empty()) {
    const bool is_suspect = has_top ? has_side || !as_list.closes : is_wide;
    return shape->is_square() && is_suspect && !odds_by_header(head, *shape, {}) ? unlikely : none;
  }
  if (const auto odds = odds_by_header(head, *shape, *head.options)) return *odds;
  const list_trial trial(head);
  if (trial.starts && !shape->is_square()) return none;
  // --absent suggests a matrix, though lists take it too.
  if (!head.options->absent.empty()) {
    if (has_top ? trial.is_counted && !counts_up(shape->column_labels)
                : trial.starts && has_side && as_list.closes)
      return none;
    return trial.starts && !has_top && !as_list.is_absurd ? likely : sure;
  }

  // Many a short list has sources that count up, as labels do.
  const bool is_usual_list = has_side && !has_top && (as_list.closes || shape->columns == 2);
  if (trial.goes_on) {
    // What opens as a list stays one, unless that makes no sense.
    const bool is_padded = shape->used < shape->width() && as_list.closes;
    if (as_list.is_absurd && !has_top && !has_side && !is_padded) return sure;
    return is_usual_list || shape->has_word_labels ? none : unlikely;
  }
  if (shape->has_word_labels || (has_top && shape->row_labels == shape->column_labels)) return sure;
  // Names above the columns alone may be those of an edge's fields.
  if (is_wide) return has_top && !counts_up(shape->column_labels) ? likely : sure;
  if (as_list.is_absurd) return sure;
  if (is_usual_list) return none;
  return as_list.is_broken && !as_list.closes && (!has_top || shape->columns > 2) ? likely
                                                                                  : unlikely;
}

}  // namespace meancycle::io::detail

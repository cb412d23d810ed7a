/// Finds a dense matrix in a text: its delimiter, its labels, and where its entries lie.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/lookalikes.hpp"
#include "meancycle/io/detail/table_head.hpp"

namespace meancycle::io::detail {

/// Turns Scilab's and typesetters' infinities into plain ones.
inline std::string_view respelled_entry(std::string_view text) {
  std::string_view size = text;
  const bool negative = take_sign(size);
  if (size != "%inf" && size != "\xE2\x88\x9E") return text;
  return negative ? "-inf" : "inf";
}

inline bool is_entry(std::string_view text, const read_options& options) {
  return text.empty() || looks_numeric(respelled_entry(text)) || is_placeholder(text) ||
         std::find(options.absent.begin(), options.absent.end(), text) != options.absent.end();
}

/// Whether these are 0, 1, 2 and so on, or 1, 2, 3.
inline bool counts_up(const std::vector<std::string>& labels) {
  const std::size_t first = !labels.empty() && labels[0] == "1" ? 1 : 0;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (labels[k] != std::to_string(first + k)) return false;
  }
  return labels.size() >= 2;
}

/// Whether both list the same whole numbers, each once. One may write 2 where the other has 2.0.
inline bool are_same_numbers(const std::vector<std::string>& these,
                             const std::vector<std::string>& those) {
  std::set<std::int64_t> seen;
  return std::equal(these.begin(), these.end(), those.begin(), those.end(),
                    [&](const std::string& a, const std::string& b) {
                      const auto whole = [](const std::string& text) {
                        number value;
                        return parse_number(text, value) == number_fault::none ? scaled(value, 0)
                                                                               : std::nullopt;
                      };
                      const auto value = whole(a);
                      return value && value == whole(b) && seen.insert(*value).second;
                    });
}

struct matrix_shape {
  char delimiter = ' ';
  std::uint64_t header_line = 0;  // 0 if there are no column labels.
  std::uint64_t first_line = 0;   // Of the first row of entries.
  std::vector<std::string> column_labels{};
  std::vector<std::string> row_labels{};
  std::size_t first_column = 0;  // Of the entries.
  std::size_t columns = 0;
  std::size_t rows = 0;
  std::size_t used = 0;          // The most fields in a row, without empty ones at its end.
  bool has_empty_rows = false;   // Rows of delimiters alone are vertices, and not padding.
  bool has_word_labels = false;  // On both sides, and they agree.
  bool has_total_row = false;    // Neither is counted above.
  bool has_total_column = false;
  bool has_doubtful_labels = false;  // The first row and column may be labels or entries.
  bool is_ragged = false;            // A row lacks fields.

  [[nodiscard]] std::size_t width() const { return first_column + columns; }
  [[nodiscard]] bool is_square() const { return rows == columns && !is_ragged; }
};

class matrix_finder {
 public:
  /// Looks at up to `most_rows` rows.
  matrix_finder(const table_head& head, char delimiter, std::size_t most_rows)
      : options_(head.options), shape_{.delimiter = delimiter} {
    row_cursor at = head.rows(delimiter);
    at.keeps_empty_rows = true;
    for (std::size_t empties = 0; rows_.size() < most_rows && at.next();) {
      if (at.row.is_empty() && !at.row.fields.empty()) {
        empty_lines_.push_back(at.line());
        if (++empties > sampled_rows && most_rows <= sampled_rows) break;
        continue;
      }
      // Past the opening, a row's first field is all that can matter.
      const std::size_t kept = rows_.size() < sampled_rows
                                   ? at.row.fields.size()
                                   : std::min<std::size_t>(margin_ + 1, at.row.fields.size());
      rows_.push_back(
          {at.line(),
           at.row.fields.size(),
           at.row.used(),
           {at.row.fields.begin(), at.row.fields.begin() + static_cast<std::ptrdiff_t>(kept)}});
      if (rows_.size() == sampled_rows) find_margin();
    }
    if (rows_.size() < sampled_rows) find_margin();
  }

  /// Nothing if no row holds entries alone. The shape need not be square.
  std::optional<matrix_shape> find() {
    const std::size_t opening = std::min<std::size_t>(rows_.size(), sampled_rows);
    std::size_t last = opening;
    while (last != 0 && !has_numbers(rows_[last - 1])) --last;
    if (last == 0) return std::nullopt;
    const std::size_t width = rows_[last - 1].size;
    start_ = 0;
    while (!(has_numbers(rows_[start_]) && rows_[start_].size >= width) &&
           !follows_its_label(start_))
      ++start_;
    if (!take_numbered_header() && start_ != 0) take_header(rows_[start_ - 1]);
    measure();
    return std::move(shape_);
  }

 private:
  struct row {
    std::uint64_t line;
    std::size_t size;
    std::size_t used;
    std::vector<std::string> fields;
  };

  using labels = std::vector<std::string>;

  /// A sheet may have empty columns to the left of the labels.
  void find_margin() {
    if (rows_.empty()) return;
    const labels& fields = rows_.back().fields;
    const auto first =
        std::find_if(fields.begin(), fields.end(), [](const auto& f) { return !f.empty(); });
    if (first != fields.end() && !is_entry(*first, *options_))
      margin_ = static_cast<std::size_t>(first - fields.begin());
  }

  [[nodiscard]] std::string lead(const row& r) const {
    return margin_ < r.fields.size() ? r.fields[margin_] : "";
  }

  [[nodiscard]] bool has_word_lead(const row& r) const { return !is_entry(lead(r), *options_); }

  static labels fields_from(const row& r, std::size_t first) {
    return {r.fields.begin() + static_cast<std::ptrdiff_t>(std::min(first, r.used)),
            r.fields.begin() + static_cast<std::ptrdiff_t>(r.used)};
  }

  [[nodiscard]] labels leads_from(std::size_t first) const {
    labels found;
    for (std::size_t k = first; k < rows_.size(); ++k) found.push_back(lead(rows_[k]));
    return found;
  }

  [[nodiscard]] bool has_numbers(const row& r) const {
    const labels entries = fields_from(r, has_word_lead(r) ? margin_ + 1 : 0);
    return r.size >= (options_->format == file_format::matrix && rows_.size() == 1 ? 1U : 2U) &&
           !entries.empty() && std::all_of(entries.begin(), entries.end(), [&](const auto& e) {
             return is_entry(e, *options_);
           });
  }

  /// Such a row has entries, even if all are empty or one is broken.
  [[nodiscard]] bool follows_its_label(std::size_t index) const {
    if (index == 0 || !has_word_lead(rows_[index])) return false;
    const labels above = fields_from(rows_[index - 1], margin_ + 1);
    const std::string label = outline(lead(rows_[index]));
    return above.size() >= 2 && std::any_of(above.begin(), above.end(),
                                            [&](const auto& top) { return outline(top) == label; });
  }

  /// The first row of numbers may itself be the labels: ",0,1,2", or "0,1,2" above three rows.
  bool take_numbered_header() {
    const row& top = rows_[start_];
    const std::size_t below = rows_.size() - start_ - 1;
    if (follows_its_label(start_) || below == 0) return false;
    labels found = fields_from(top, margin_ + 1);
    const labels leads = leads_from(start_ + 1);
    const bool has_corner = lead(top).empty() || has_word_lead(top);
    const bool may_be_labels = has_corner && found.size() == below;
    if (may_be_labels && are_same_numbers(found, leads)) {
      // Only a word in the corner, or a count, leaves no doubt.
      shape_.has_doubtful_labels = lead(top).empty() && !counts_up(leads);
      if (shape_.has_doubtful_labels && is_symmetric_without_loops()) return false;
      found = leads;
      shape_.first_column = margin_ + 1;
    } else if (may_be_labels && counts_up(found) && has_word_lead(rows_[start_ + 1])) {
      shape_.first_column = margin_ + 1;
    } else if (found = fields_from(top, 0); !counts_up(found) || found.size() != below) {
      return false;
    }
    shape_.column_labels = std::move(found);
    shape_.header_line = top.line;
    ++start_;
    return true;
  }

  /// In such a matrix, the first row and column agree just as labels do.
  [[nodiscard]] bool is_symmetric_without_loops() const {
    const auto cell = [&](std::size_t i, std::size_t j) {
      const labels& fields = rows_[start_ + i].fields;
      return j < fields.size() ? std::string_view(fields[j]) : "";
    };
    for (std::size_t i = 0; start_ + i < std::min<std::size_t>(rows_.size(), sampled_rows); ++i) {
      if (!cell(i, i).empty()) return false;
      for (std::size_t j = 0; j < i; ++j) {
        if (cell(i, j) != cell(j, i)) return false;
      }
    }
    return true;
  }

  /// Leaves a row that is a title alone.
  void take_header(const row& top) {
    const row& first = rows_[start_];
    const std::size_t below = rows_.size() - start_;
    const bool has_word_labels = has_word_lead(first);
    // R and pandas's to_string leave the corner out.
    const bool lacks_corner = top.size + 1 == first.size && !top.fields[0].empty() &&
                              (has_word_labels || top.used == below);
    const labels after_corner = fields_from(top, margin_ + 1);
    const bool has_corner =
        !lacks_corner && (has_word_labels || lead(top).empty() ||
                          (after_corner.size() == below &&
                           (counts_up(leads_from(start_)) || after_corner == leads_from(start_))));
    labels found = has_corner ? after_corner : fields_from(top, 0);
    const std::size_t first_column = has_corner || lacks_corner ? margin_ + 1 : 0;
    if (found.empty() || std::find(found.begin(), found.end(), "") != found.end() ||
        first_column + found.size() < first.used || first_column + found.size() > first.size ||
        (found.size() == 1 && below != 1)) {
      return;
    }
    shape_.column_labels = std::move(found);
    shape_.first_column = first_column;
    shape_.header_line = top.line;
  }

  void measure() {
    matrix_shape& s = shape_;
    const row& first = rows_[start_];
    s.first_line = first.line;
    s.rows = rows_.size() - start_;
    std::size_t fewest = first.size;
    for (std::size_t k = start_; k < rows_.size(); ++k) {
      s.used = std::max(s.used, rows_[k].used);
      fewest = std::min(fewest, rows_[k].size);
    }
    if (s.header_line == 0 &&
        (has_word_lead(first) || (s.used == s.rows + 1 && counts_up(leads_from(start_))))) {
      s.first_column = margin_ + 1;
    }
    if (s.first_column != 0) s.row_labels = leads_from(start_);
    drop_totals();
    respell_column_labels();
    const std::size_t room = first.size - std::min(first.size, s.first_column);
    s.columns = s.header_line != 0 ? s.column_labels.size() : room;
    if (s.first_column == 0 && s.rows < s.columns) count_empty_rows();
    // Trailing delimiters may be padding, or columns with no entry.
    if (s.header_line == 0 && !s.has_empty_rows)
      s.columns = std::max(s.used - std::min(s.used, s.first_column), std::min(s.rows, room));
    s.is_ragged = fewest < s.width();
    s.has_word_labels = s.header_line != 0 && !s.row_labels.empty() && has_word_lead(first) &&
                        std::find(s.column_labels.begin(), s.column_labels.end(),
                                  s.row_labels[0]) != s.column_labels.end();
  }

  static std::string outline(std::string_view label) {
    std::string room;
    return std::string(outline_of(label, room));
  }

  /// A column whose label differs from one row's only in case or blanks takes that row's spelling.
  void respell_column_labels() {
    const std::set<std::string> tops(shape_.column_labels.begin(), shape_.column_labels.end());
    std::multimap<std::string, std::string> unmatched;
    for (const std::string& label : shape_.row_labels) {
      if (!tops.contains(label)) unmatched.emplace(outline(label), label);
    }
    const std::set<std::string> leads(shape_.row_labels.begin(), shape_.row_labels.end());
    for (std::string& label : shape_.column_labels) {
      if (unmatched.empty() || leads.contains(label)) continue;
      const auto [first, last] = unmatched.equal_range(outline(label));
      if (first != last && std::next(first) == last) label = first->second;
    }
  }

  void count_empty_rows() {
    const std::uint64_t above = start_ == 0 ? 0 : rows_[start_ - 1].line;
    const auto first = std::upper_bound(empty_lines_.begin(), empty_lines_.end(), above);
    if (shape_.rows + static_cast<std::size_t>(empty_lines_.end() - first) < shape_.columns) return;
    shape_.has_empty_rows = true;
    shape_.first_line = std::min(shape_.first_line, *first);
    shape_.rows = shape_.columns;
  }

  /// pandas calls its margins "All".
  void drop_totals() {
    const auto drop = [](labels& list) {
      const bool has_total =
          list.size() > 1 && (names_a_total(list.back()) || list.back() == "All");
      if (has_total) list.pop_back();
      return has_total;
    };
    shape_.has_total_column = drop(shape_.column_labels);
    shape_.has_total_row = drop(shape_.row_labels);
    if (shape_.has_total_row) --shape_.rows;
  }

  const read_options* options_;
  matrix_shape shape_;
  std::vector<row> rows_;
  std::vector<std::uint64_t> empty_lines_;
  std::size_t margin_ = 0;
  std::size_t start_ = 0;
};

/// The first delimiter that makes a square of the text, or else the first that finds entries.
inline std::optional<matrix_shape> find_matrix(const table_head& head, std::size_t most_rows) {
  std::optional<matrix_shape> best;
  for (const char delimiter : head.delimiters) {
    std::optional<matrix_shape> shape = matrix_finder(head, delimiter, most_rows).find();
    if (shape && shape->is_square()) return shape;
    if (!best) best = std::move(shape);
  }
  return best;
}

}  // namespace meancycle::io::detail

/// Reads tables of edges: CSV, TSV, and plain lists with blanks between their fields.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/io/detail/decimal_mark.hpp"
#include "meancycle/io/detail/named_edges.hpp"
#include "meancycle/io/detail/quick_lines.hpp"
#include "meancycle/io/detail/table_layout.hpp"
#include "meancycle/io/detail/table_rows.hpp"

namespace meancycle::io::detail {

class table_reader {
 public:
  table_reader(line_reader& input, const read_options& options)
      : table_reader(input, options, find_layout(input.unread(), input.line(), options)) {}

  /// For a part of a file whose layout is known.
  table_reader(line_reader& input, const read_options& options, table_layout layout)
      : input_(&input),
        layout_(std::move(layout)),
        comments_(options.comments),
        product_(options.product),
        numbers_(options.decimal, layout_.delimiter),
        edges_(input, options) {
    row_.allow_tails(layout_.has_tails);
    if (layout_.columns[time_role] != no_column) edges_.store().expect_times();
  }

  void read(graph_file& file) {
    read_part(file);
    numbers_.finish();
    settle_commented_edge(file);
    file.description = describe(layout_) + one_way;
  }

  /// Leaves open the doubts that the rest of a file may settle: `marks` and `commented_edge`.
  void read_part(graph_file& file) {
    while (input_->line() < layout_.lines_before) input_->next_line();
    edge_store& store = edges_.store();
    const std::uint64_t most_edges = layout_.counts_line != 0 ? layout_.edges : max_graph_size;
    const bool is_usual =
        layout_.columns == column_map{0, 1, 2, layout_.width == 4 ? 3 : no_column};
    while (input_->has_line()) {
      if (!next_row()) continue;
      if (store.size() == 0 && is_units_row(row_, layout_)) {
        if (!std::exchange(noted_units_, true))
          add_note(file, row_line_, "passed over as a row of units");
        continue;
      }
      if (is_totals_row(row_, layout_.columns)) {
        if (!std::exchange(noted_totals_, true))
          add_note(file, row_line_, "passed over as a row of totals, as is any later one");
        continue;
      }
      if (store.size() == 0) list_unused_columns(file);
      add_row();
      if (store.size() > most_edges) break;
      if (!is_usual || store.has_times() != (layout_.width == 4)) continue;
      edges_.read_usual_lines(*input_,
                              {.separator = separator_,
                               .allows_points = numbers_.is_surely_point(),
                               .vertices = std::uint64_t{1} << 32U,
                               .most_edges = most_edges},
                              layout_.delimiter);
    }
    if (layout_.doubtful_title != 0) {
      add_note(file, layout_.doubtful_title, "read as a title, since it is above the header");
    }
    if (total_line_ != 0) add_note(file, total_line_, total_as_edge);
    if (layout_.counts_line == 0) {
      edges_.number_vertices(file);
    } else {
      edges_.number_promised_vertices(layout_.vertices, layout_.edges, layout_.counts_line, file);
    }
    store.finish(file);
    file.format = layout_.delimiter == ' ' ? file_format::plain : file_format::csv;
  }

  [[nodiscard]] const table_layout& layout() const { return layout_; }
  [[nodiscard]] const decimal_mark& marks() const { return numbers_; }
  [[nodiscard]] std::uint64_t commented_edge() const { return commented_edge_; }

 private:
  /// Consumes one row or comment, and says whether it holds an edge.
  bool next_row() {
    std::string_view text = input_->unread();
    row_line_ = input_->line() + 1;
    if (comments_.value_or(true) && starts_comment(text.substr(text.find_first_not_of(' ')))) {
      const std::size_t length = input_->next_line().size();
      if (!comments_ && commented_edge_ == 0 &&
          row_.split(text.substr(0, length + 1), layout_.delimiter) == split_status::complete &&
          row_.used() <= layout_.width && looks_like_edge(row_, layout_.columns)) {
        commented_edge_ = row_line_;
      }
      return false;
    }
    if (std::string_view rest = text;
        comments_.value_or(true) &&
        is_slash_comment(trim(take_line(rest)), layout_.delimiter, layout_.columns)) {
      input_->next_line();
      return false;
    }
    split_status status = row_.split(text, layout_.delimiter);
    while (status == split_status::open_quote && text.size() <= max_line_bytes &&
           input_->load_more()) {
      text = input_->unread();
      status = row_.split(text, layout_.delimiter);
    }
    if (status == split_status::open_quote) throw line_fault("a quote is never closed", row_line_);
    if (status == split_status::text_after_quote) {
      throw line_fault("text follows a closing quote; inside quotes, write a quote twice",
                       row_line_);
    }
    if (row_.bytes > max_line_bytes + 1) throw line_too_long(row_line_);

    separator_ =
        layout_.delimiter == ' ' ? blank_in(text.substr(0, row_.bytes)) : layout_.delimiter;
    const std::size_t bytes = row_.bytes;
    const std::uint64_t lines = row_.lines;
    if (lines > 1) {
      row_text_ = input_->with_own_line_ends(bytes - 1) + '\n';
      row_.split(row_text_, layout_.delimiter);
    }
    input_->consume(bytes, lines);
    return !row_.is_empty();
  }

  void add_row() {
    // Between blanks an empty field cannot be seen, and would shift those after it.
    const std::size_t count = row_.used();
    const bool must_fill = layout_.delimiter == ' ' && !layout_.has_tails;
    if ((count > layout_.width && !row_[layout_.width].starts_with('#') &&
         !row_[layout_.width].starts_with("//")) ||
        (must_fill && count < layout_.width)) {
      throw line_fault("this row has " + std::to_string(count) + " fields, but " +
                       (layout_.header.empty() ? "the first edge" : "the header") + " has " +
                       std::to_string(layout_.width) + extra_field_hint());
    }
    std::array<std::string_view, 4> cells;
    for (std::size_t k = 0; k < cells.size(); ++k) cells[k] = row_[layout_.columns[k]];
    if (layout_.has_tails && cells[weight_role].starts_with('{')) {
      split_attributes(cells[weight_role], cells, product_);
    }
    check_endpoints(cells);
    const number weight = read_number(cells, weight_role);
    std::optional<number> time;
    if (layout_.columns[time_role] != no_column || !cells[time_role].empty()) {
      time = read_number(cells, time_role);
      check_time(*time, cells[time_role]);
    }
    edges_.add(cells[from_role], cells[to_role], weight, time, row_line_);
    // pandas puts the word in the index, and adds up numbered vertices too.
    const bool has_index = layout_.columns[from_role] != 0 && layout_.columns[to_role] != 0;
    total_line_ = has_index && names_a_total(row_[0]) ? row_line_ : 0;
  }

  [[nodiscard]] std::string extra_field_hint() {
    if (layout_.header.empty() && edges_.store().size() == 1 && !edges_.is_numbered() &&
        layout_.delimiter == ' ') {
      const std::string first = std::to_string(edges_.store().lines()[0]);
      return ": a name with blanks needs quotes; if line " + first + " is a title, use --skip " +
             first;
    }
    if (row_.used() < layout_.width) return "";
    if (separator_ == '\t' && layout_.delimiter == ' ')
      return ": if names hold spaces, use --delimiter tab";
    return ": a field that holds the delimiter needs quotes";
  }

  number read_number(const std::array<std::string_view, 4>& cells, role meaning) {
    std::string_view text = cells[meaning];
    if (layout_.columns[meaning] == row_.fields.size() - 1) text = without_comment(text);
    return numbers_.read(text, role_names[meaning], row_line_);
  }

  void list_unused_columns(graph_file& file) const {
    const column_map& used = layout_.columns;
    for (std::size_t k = 0; k < layout_.header.size(); ++k) {
      if (!product_ && k != used[time_role] && names_a_rate(layout_.header[k])) {
        add_note(file, row_line_, "weights are added up: " + rate_hint(layout_.header[k]));
      }
      if (!layout_.header[k].empty() && looks_numeric(row_[k]) &&
          std::find(used.begin(), used.end(), k) == used.end()) {
        file.unused_columns.push_back(to_utf8(layout_.header[k]));
      }
    }
  }

  /// "#a,b,3" is a comment only if nothing suggests that a first field may start with that mark.
  void settle_commented_edge(graph_file& file) const {
    if (commented_edge_ == 0) return;
    bool doubtful = file.vertex_count == 0 || layout_.columns[from_role] != 0;
    for (vertex_id v = 0; !edges_.is_numbered() && v < file.vertex_count; ++v) {
      doubtful = doubtful || starts_comment(file.names[v]);
    }
    if (doubtful) {
      throw line_fault(
          "this may be a comment or an edge: say which with --comments or --no-comments",
          commented_edge_);
    }
    add_note(file, commented_edge_, "read as a comment; if it is an edge, use --no-comments");
  }

  line_reader* input_;
  table_layout layout_;
  std::optional<bool> comments_;
  bool product_;
  decimal_mark numbers_;
  named_edges edges_;
  record row_;
  std::string row_text_;  // Of a row with line ends inside its fields.
  std::uint64_t row_line_ = 0;
  std::uint64_t commented_edge_ = 0;  // The first comment that would do as an edge.
  std::uint64_t total_line_ = 0;      // The last edge's, if it is marked as a total.
  bool noted_totals_ = false;
  bool noted_units_ = false;
  char separator_ = ' ';
};

}  // namespace meancycle::io::detail

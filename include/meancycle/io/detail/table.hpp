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
#include <vector>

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
        rules_(options),
        has_symbols_(options.product && layout_.columns[from_role] == layout_.columns[to_role]),
        numbers_(options.decimal, layout_.delimiter),
        edges_(input, options) {
    row_.allow_tails(layout_.has_tails);
    if (layout_.columns[time_role] != no_column) edges_.store().expect_times();
  }

  void read(graph_file& file) {
    read_part(file);
    numbers_.finish();
    settle_commented_edge(file);
    file.description = describe(layout_) + directions(one_way_rows_, two_way_rows_);
  }

  /// Leaves open the doubts that the rest of a file may settle: `marks` and `commented_edge`.
  void read_part(graph_file& file) {
    while (input_->line() < layout_.lines_before) input_->next_line();
    edge_store& store = edges_.store();
    const std::uint64_t most_edges = layout_.counts_line != 0 ? layout_.edges : max_graph_size;
    const bool is_usual =
        layout_.columns == column_map{0, 1, 2, layout_.width == 4 ? 3 : no_column} &&
        !(layout_.has_tails && rules_.wants_any());
    while (input_->has_line()) {
      if (!next_row(file)) continue;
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
      if (one_way_rows_ + two_way_rows_ == 0) note_header(file);
      find_unused_columns(file);
      add_row(file);
      if (store.listed() > most_edges) break;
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
    if (names_a_total(last_index_)) add_note(file, last_edge_line_, total_as_edge);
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
  static constexpr const char* ditto_hint = "if it is a ditto mark, write the value out";

  /// Consumes the first line of `text` if it is a comment or a rule.
  bool skip_comment(std::string_view text) {
    if (comments_.value_or(true) && starts_comment(text.substr(text.find_first_not_of(' ')))) {
      const std::size_t length = input_->next_line().size();
      if (!comments_ && commented_edge_ == 0 &&
          row_.split(text.substr(0, length + 1), layout_.delimiter) == split_status::complete &&
          row_.used() <= layout_.width && looks_like_edge(row_, layout_.columns)) {
        commented_edge_ = row_line_;
      }
      return true;
    }
    std::string_view rest = text;
    if (const std::string_view line = trim(take_line(rest));
        is_table_rule(line) ||
        (comments_.value_or(true) && is_slash_comment(line, layout_.delimiter, layout_.columns))) {
      input_->next_line();
      return true;
    }
    return false;
  }

  /// Consumes one row or comment, and says whether it holds an edge.
  bool next_row(graph_file& file) {
    std::string_view text = input_->unread();
    row_line_ = input_->line() + 1;
    if (!is_letter(text[0]) && !is_digit(text[0]) && skip_comment(text)) return false;
    split_status status = row_.split(text, layout_.delimiter);
    while (status == split_status::open_quote && text.size() <= max_line_bytes &&
           input_->load_more()) {
      text = input_->unread();
      status = row_.split(text, layout_.delimiter);
    }
    if (status == split_status::open_quote) {
      throw line_fault(std::string("a quote is never closed: ") + ditto_hint, row_line_);
    }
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
      if (!noted_quote_ && swallows_an_edge(text.substr(0, bytes), layout_)) {
        noted_quote_ = true;
        add_note(file, row_line_,
                 "a quote opens here and takes in the next line, which looks like an edge: " +
                     std::string(ditto_hint));
      }
      row_text_ = input_->with_own_line_ends(bytes - 1) + '\n';
      row_.split(row_text_, layout_.delimiter);
    }
    input_->consume(bytes, lines);
    return !row_.is_empty();
  }

  void add_row(graph_file& file) {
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
    edge_cells cells;
    for (std::size_t k = 0; k < cells.size(); ++k) cells[k] = row_[layout_.columns[k]];
    if (layout_.has_tails && cells[weight_role].starts_with('{')) {
      lists_.split(cells, rules_, file.unused_columns);
    } else if (layout_.header.empty()) {
      refuse_named_columns();
    }
    if (has_symbols_) split_symbol(cells);
    check_endpoints(cells);
    add_edge(cells, weight_role, file);
    const std::size_t direction = layout_.columns[direction_role];
    const bool is_undirected = !cells[direction_role].empty() &&
                               says_undirected(layout_.header[direction], cells[direction_role]);
    const bool has_ask = layout_.columns.has(ask_role);
    ++(has_ask || is_undirected ? two_way_rows_ : one_way_rows_);
    if (has_ask || (is_undirected && cells[from_role] != cells[to_role])) {
      std::swap(cells[from_role], cells[to_role]);
      add_edge(cells, has_ask ? ask_role : weight_role, file);
    }
    // pandas puts the word in the index, and adds up numbered vertices too.
    const bool has_index = layout_.columns[from_role] != 0 && layout_.columns[to_role] != 0;
    if (has_index) last_index_ = row_[0];
    last_edge_line_ = row_line_;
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

  void refuse_named_columns() const {
    for (std::size_t k = 0; k < role_count; ++k) {
      if (!rules_.wants_by_name(k)) continue;
      throw line_fault("there is no header, and so no column " + rules_.request(k) +
                       ": number the columns with " + std::string(columns_hint));
    }
  }

  /// `price` is the role of the cell with its weight.
  void add_edge(const edge_cells& cells, role price, graph_file& file) {
    const auto text = [&](role meaning) {
      const bool is_last = layout_.columns[meaning] == row_.fields.size() - 1;
      return is_last ? without_comment(cells[meaning]) : cells[meaning];
    };
    if (layout_.columns.has(ask_role) && cells[price].empty()) {
      if (std::exchange(noted_no_price_, true)) return;
      return add_note(file, row_line_, "an empty bid or ask is read as no edge in that direction");
    }
    const std::string_view written = text(price);
    if (edges_.store().passes_over(written)) return;
    const number weight = numbers_.read(written, role_names[price], row_line_);
    std::optional<number> time;
    if (layout_.columns.has(time_role) || !cells[time_role].empty()) {
      time = finite_time(numbers_.read(text(time_role), "time", row_line_), cells[time_role]);
    }
    std::optional<fraction<>> fee;
    if (rules_.wants(fee_role)) {
      fee = read_fee(text(fee_role),
                     [&](auto part) { return numbers_.read(part, "fee", row_line_); });
    }
    edges_.add(cells[from_role], cells[to_role], weight, time, row_line_,
               {fee ? &*fee : nullptr, price == ask_role});
  }

  /// Once, at the first edge.
  void note_header(graph_file& file) {
    const column_map& used = layout_.columns;
    for (std::size_t k = 0; k < layout_.header.size(); ++k) {
      const std::string& name = layout_.header[k];
      if (!rules_.product() && k != used[time_role] && names_a_rate(name)) {
        add_note(file, row_line_, "weights are added up: " + rate_hint(name));
      }
      if (k == used[fee_role]) note_fee_unit(name, row_[k], row_line_, file);
      if (!name.empty() && !used.uses(k)) unread_columns_.push_back(k);
    }
  }

  /// A column is unused from its first number on, which may come in any row.
  void find_unused_columns(graph_file& file) {
    std::erase_if(unread_columns_, [&](std::size_t k) {
      if (!holds_number(row_[k])) return false;
      file.unused_columns.push_back(to_utf8(layout_.header[k]));
      return true;
    });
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
  column_rules rules_;
  bool has_symbols_;
  attribute_lists lists_;
  decimal_mark numbers_;
  named_edges edges_;
  record row_;
  std::string row_text_;  // Of a row with line ends inside its fields.
  std::uint64_t row_line_ = 0;
  std::uint64_t commented_edge_ = 0;  // The first comment that would do as an edge.
  std::uint64_t last_edge_line_ = 0;
  std::string last_index_;                   // The first field of that row, if it is no vertex.
  std::vector<std::size_t> unread_columns_;  // Those in which no number has come yet.
  std::uint64_t one_way_rows_ = 0;           // Without those of the fast path.
  std::uint64_t two_way_rows_ = 0;
  bool noted_no_price_ = false;
  bool noted_quote_ = false;
  bool noted_totals_ = false;
  bool noted_units_ = false;
  char separator_ = ' ';
};

}  // namespace meancycle::io::detail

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

namespace meancycle::io::detail {

/// Finds the weight and the time in networkx's `{'weight': 3, 'time': 1}`.
inline void split_attributes(std::string_view text, std::array<std::string_view, 4>& cells) {
  if (!trim(text).ends_with('}')) throw bad_value("attribute list", text, "has no closing brace");
  text = trim(text);
  text = text.substr(1, text.size() - 2);
  cells[weight_role] = cells[time_role] = {};
  while (!text.empty()) {
    const std::string_view item = trim(text.substr(0, text.find(", '")));
    text.remove_prefix(std::min(text.size(), std::min(text.find(", '"), text.size()) + 1));
    const std::size_t colon = item.find("':");
    if (colon == std::string_view::npos || colon == 0) continue;
    const auto meaning = role_named(item.substr(1, colon - 1));
    if (!meaning || *meaning < weight_role) continue;
    if (!cells[*meaning].empty()) {
      throw line_fault("two attributes could be the " + std::string(role_names[*meaning]));
    }
    cells[*meaning] = trim(item.substr(colon + 2));
  }
}

class table_reader {
 public:
  table_reader(line_reader& input, const read_options& options)
      : table_reader(input, options, find_layout(input.unread(), input.line(), options)) {}

  /// For a part of a file whose layout is known.
  table_reader(line_reader& input, const read_options& options, table_layout layout)
      : input_(&input),
        layout_(std::move(layout)),
        comments_(options.comments),
        numbers_(options.decimal, layout_.delimiter),
        edges_(input) {
    row_.allow_tails(layout_.has_tails);
    if (layout_.columns[time_role] != no_column) edges_.store().expect_times();
  }

  void read(graph_file& file) {
    read_part(file);
    numbers_.finish();
    settle_commented_edge(file);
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
      if (store.size() == 0) list_unused_columns(file);
      add_row();
      if (store.size() > most_edges) break;
      if (!is_usual || !edges_.is_numbered() || store.has_times() != (layout_.width == 4)) continue;
      quick_.read(*input_,
                  {.separator = separator_,
                   .allows_points = numbers_.is_surely_point(),
                   .vertices = std::uint64_t{1} << 32U,
                   .most_edges = most_edges},
                  store);
    }
    if (layout_.doubtful_title != 0) {
      file.notes.push_back(place(file.source, layout_.doubtful_title) +
                           ": read as a title, since it is above the header");
    }
    number_vertices(file);
    store.finish(file);
    file.format = layout_.delimiter == ' ' ? file_format::plain : file_format::csv;
  }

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
    if ((count > layout_.width && !row_[layout_.width].starts_with('#')) ||
        (must_fill && count < layout_.width)) {
      throw line_fault("this row has " + std::to_string(count) + " fields, but " +
                       (layout_.header.empty() ? "the first edge" : "the header") + " has " +
                       std::to_string(layout_.width) + extra_field_hint());
    }
    std::array<std::string_view, 4> cells;
    for (std::size_t k = 0; k < cells.size(); ++k) cells[k] = row_[layout_.columns[k]];
    if (layout_.has_tails && cells[weight_role].starts_with('{')) {
      split_attributes(cells[weight_role], cells);
    }
    for (const role endpoint : {from_role, to_role}) {
      if (cells[endpoint].empty()) throw bad_value(role_names[endpoint], "", "");
    }
    const number weight = read_number(cells, weight_role);
    std::optional<number> time;
    if (layout_.columns[time_role] != no_column || !cells[time_role].empty()) {
      time = read_number(cells, time_role);
      check_time(*time, cells[time_role]);
    }
    edges_.add(cells[from_role], cells[to_role], weight, time, row_line_);
  }

  [[nodiscard]] std::string extra_field_hint() const {
    if (row_.used() < layout_.width) return "";
    if (separator_ == '\t' && layout_.delimiter == ' ')
      return ": if names hold spaces, use --delimiter tab";
    return ": a field that holds the delimiter needs quotes";
  }

  number read_number(const std::array<std::string_view, 4>& cells, role meaning) {
    std::string_view text = cells[meaning];
    if (layout_.columns[meaning] == row_.fields.size() - 1) text = text.substr(0, text.find(" #"));
    return numbers_.read(text, role_names[meaning], row_line_);
  }

  void list_unused_columns(graph_file& file) const {
    const column_map& used = layout_.columns;
    for (std::size_t k = 0; k < layout_.header.size(); ++k) {
      if (!layout_.header[k].empty() && looks_numeric(row_[k]) &&
          std::find(used.begin(), used.end(), k) == used.end()) {
        file.unused_columns.push_back(to_utf8(layout_.header[k]));
      }
    }
  }

  void number_vertices(graph_file& file) {
    edge_store& store = edges_.store();
    if (layout_.counts_line == 0) {
      edges_.number_vertices(file);
      return;
    }
    check_promise(layout_.edges, store.size(), "edges", layout_.counts_line);
    if (edges_.is_numbered() && store.size() != 0) {
      // The numbers run from 0 if 0 is there, and otherwise perhaps from 1.
      const auto range = endpoint_range(store);
      const std::uint32_t first = range.first == 0 ? 0 : 1;
      if (range.second - first >= layout_.vertices) refuse_endpoint(layout_.vertices + first);
      if (first == 0 || range.second == layout_.vertices) {
        if (first == 1) store.each_endpoint([](vertex_id& v) { --v; });
        number_declared_vertices(store, layout_.vertices, first, file);
        return;
      }
    }
    edges_.number_vertices(file);
    if (file.vertex_count > layout_.vertices) refuse_endpoint(layout_.vertices);
  }

  /// Throws at the first endpoint that is `end` or more.
  void refuse_endpoint(std::uint64_t end) {
    std::size_t index = 0;
    edges_.store().each_endpoint([&](vertex_id v) {
      if (v >= end) {
        throw line_fault("this edge has a vertex past the " + std::to_string(layout_.vertices) +
                             " that line " + std::to_string(layout_.counts_line) + " promises",
                         edges_.store().lines()[index / 2]);
      }
      ++index;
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
    file.notes.push_back(place(file.source, commented_edge_) +
                         ": read as a comment; if it is an edge, use --no-comments");
  }

  line_reader* input_;
  table_layout layout_;
  std::optional<bool> comments_;
  decimal_mark numbers_;
  named_edges edges_;
  quick_reader quick_;
  record row_;
  std::string row_text_;  // Of a row with line ends inside its fields.
  std::uint64_t row_line_ = 0;
  std::uint64_t commented_edge_ = 0;  // The first comment that would do as an edge.
  char separator_ = ' ';
};

}  // namespace meancycle::io::detail

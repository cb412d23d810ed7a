/// Turns the entries of a dense matrix into edges, however its rows are written.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "meancycle/io/detail/decimal_mark.hpp"
#include "meancycle/io/detail/edge_store.hpp"
#include "meancycle/io/detail/matrix_shape.hpp"

namespace meancycle::io::detail {

inline const char* orientation(const read_options& options) {
  return options.transpose ? "from column to row"
                           : "from row to column (--transpose reverses that)";
}

class matrix_entries {
 public:
  matrix_entries(const line_reader& input, const read_options& options, char delimiter)
      : edges_(input, options),
        survey_(options.product),
        numbers_(options.decimal, delimiter),
        minimum_(options.minimum) {}

  edge_store& store() { return edges_; }

  void add(vertex_id row, vertex_id column, std::string_view text, std::uint64_t line) {
    if (text.empty() || edges_.absent().passes_over(text, "entry")) return;
    const number entry = numbers_.read(respelled_entry(text), "entry", line);
    if (!entry.is_infinite()) {
      if (edges_.add(row, column, entry, std::nullopt, line)) survey_.add(entry, row == column);
    } else if (!edges_.absent().has(entry)) {
      check_infinity(entry.is_negative(), text);
    }
  }

  void finish(std::size_t order, graph_file& file) {
    numbers_.finish();
    for (const std::string& remark : survey_.remarks(order)) add_note(file, 0, remark);
    file.vertex_count = order;
    edges_.finish(file);
  }

 private:
  /// Infinities are left out, so that the other entries stay exact.
  void check_infinity(bool negative, std::string_view text) {
    if (!minimum_) minimum_ = !negative;
    if (*minimum_ != negative) return;
    throw bad_value("entry", text,
                    negative
                        ? "would make the minimum infinite: if it means no edge, use --absent -inf"
                        : "would make the maximum infinite: if it means no edge, use --absent inf");
  }

  edge_store edges_;
  matrix_survey survey_;
  decimal_mark numbers_;
  std::optional<bool> minimum_;
};

}  // namespace meancycle::io::detail

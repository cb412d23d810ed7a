/// Collects edges whose vertices have names. No string is kept until a name is not a number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "meancycle/io/detail/edge_store.hpp"
#include "meancycle/io/detail/name_table.hpp"
#include "meancycle/io/detail/numbering.hpp"

namespace meancycle::io::detail {

/// The number that prints as this name, if 32 bits hold one.
inline std::optional<std::uint32_t> name_as_number(std::string_view name) {
  if (name.size() > 10 || !is_digits(name) || (name[0] == '0' && name.size() > 1)) return {};
  std::uint64_t value = 0;
  for (const char c : name) value = value * 10 + static_cast<std::uint64_t>(c - '0');
  if (value > std::numeric_limits<std::uint32_t>::max()) return {};
  return static_cast<std::uint32_t>(value);
}

class named_edges {
 public:
  explicit named_edges(const line_reader& input) : edges_(input) {}

  edge_store& store() { return edges_; }

  /// Whether endpoints are stored as the file's own numbers.
  [[nodiscard]] bool is_numbered() const { return numbered_; }

  void add(std::string_view from, std::string_view to, const number& weight,
           const std::optional<number>& time, std::uint64_t line) {
    if (numbered_) {
      const auto u = name_as_number(from);
      const auto v = name_as_number(to);
      if (u && v) {
        edges_.add(*u, *v, weight, time, line);
        return;
      }
      name_earlier_edges();
    }
    edges_.add(0, 0, weight, time, line);
    request(from);
    request(to);
    if (table_.queued() >= name_table::batch_size) resolve();
  }

  /// Numbers the vertices that the edges touch from 0.
  void number_vertices(graph_file& file) {
    if (numbered_) {
      number_touched_vertices(edges_, 0, file);
      return;
    }
    resolve();
    if (legacy_line_ != 0) {
      file.notes.push_back(place(file.source, legacy_line_) +
                           ": not UTF-8, so read as Windows-1252");
    }
    note_lookalikes(file);
    file.vertex_count = table_.names().size();
    file.names = vertex_names(table_.take_names());
  }

 private:
  void request(std::string_view name) {
    if (is_ascii(name)) {
      table_.request(name);
      return;
    }
    const std::string utf8 = to_utf8(name);
    if (legacy_line_ == 0 && utf8 != name) legacy_line_ = edges_.lines()[edges_.size() - 1];
    table_.request(utf8);
  }

  void resolve() {
    auto next = table_.resolve().begin();
    edges_.each_endpoint([&](vertex_id& v) { v = *next++; }, resolved_);
    resolved_ = edges_.size();
  }

  /// pandas writes 2 as 2.0 in a column that once had a gap, and as 2 in the other.
  void note_lookalikes(graph_file& file) const {
    for (std::size_t v = 0; v < table_.names().size(); ++v) {
      const std::string_view name = table_.names()[v];
      const std::string_view whole = name.substr(0, name.size() - 2);
      if (!name.ends_with(".0") || !is_digits(whole) || !table_.contains(whole)) continue;
      file.notes.push_back(place(file.source, 0) + ": " + excerpt(whole) + " and " + excerpt(name) +
                           " are two vertices, since names are text");
      return;
    }
  }

  void name_earlier_edges() {
    edges_.each_endpoint([&](vertex_id& v) {
      table_.request(std::to_string(v));
      v = table_.resolve().front();
    });
    resolved_ = edges_.size();
    numbered_ = false;
  }

  edge_store edges_;
  name_table table_;
  std::size_t resolved_ = 0;       // Later edges wait for their endpoints.
  std::uint64_t legacy_line_ = 0;  // The first with a name that is not UTF-8.
  bool numbered_ = true;
};

}  // namespace meancycle::io::detail

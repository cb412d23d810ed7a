/// A document's vertices, with the attributes that --vertex-weight and --names ask for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/attribute_table.hpp"
#include "meancycle/io/detail/decimal_mark.hpp"
#include "meancycle/io/detail/name_table.hpp"
#include "meancycle/io/detail/unused.hpp"

namespace meancycle::io::detail {

class attributed_vertices {
 public:
  explicit attributed_vertices(const read_options& options)
      : options_(&options), attributes_([&options](std::string_view name) {
          return is_asked(name, options.vertex_weight) || is_asked(name, options.names) ||
                 may_name(name);
        }) {}

  [[nodiscard]] std::size_t size() const { return ids_.names().size(); }

  /// `id` must be UTF-8.
  [[nodiscard]] bool has(std::string_view id) const { return ids_.contains(id); }

  /// Adds it if it is new.
  vertex_id find(std::string_view id, std::uint64_t line) {
    if (id.empty()) throw line_fault("a vertex has no name", line);
    const vertex_id vertex = is_ascii(id) ? ids_.number_of(id) : ids_.number_of(to_utf8(id));
    if (vertex == lines_.size()) lines_.push_back(line);
    return vertex;
  }

  /// For a reader to which lines are dear to find.
  void set_line(vertex_id vertex, std::uint64_t line) { lines_[vertex] = line; }

  void set(vertex_id vertex, std::string_view name, std::string_view value) {
    attributes_.set(vertex, name, value);
  }

  void set_default(std::string_view name, std::string_view value) {
    attributes_.set_default(name, value);
  }

  /// Once all are added. Throws if no vertex has an attribute that was asked for.
  void choose(graph_file& file) {
    weight_ = asked(options_->vertex_weight, "--vertex-weight");
    names_ = asked(options_->names, "--names");
    for (const attribute* other : attributes_.given()) {
      if (other == weight_ || other == names_) continue;
      if (may_name(other->name) && repeats_ids(other)) continue;
      if (other->has_number) file.unused_vertex_attributes.push_back(other->name);
      if (may_name(other->name) && names_ == nullptr && has_numbered_ids()) {
        add_note(file, 0,
                 "vertices go by their ids: to call them by their " + excerpt(other->name) +
                     ", use --names " + terminal_text(other->name));
      }
    }
  }

  [[nodiscard]] const attribute* weight() const { return weight_; }

  /// A vertex without the attribute weighs 0, and the first of them gets a note.
  number weight_of(vertex_id vertex, decimal_mark& numbers, graph_file& file) {
    const std::string_view text = attributes_.value(weight_, vertex);
    const std::string_view id = ids_.names()[vertex];
    if (text.empty()) {
      if (std::exchange(noted_missing_, true)) return {};
      add_note(file, lines_[vertex],
               "the vertex " + excerpt(id) + " has no " + excerpt(weight_->name) +
                   ", so --vertex-weight adds 0 for it and for any other such vertex");
      return {};
    }
    try {
      number value = numbers.read(text, "vertex weight", lines_[vertex]);
      if (value.is_infinite()) throw bad_value("vertex weight", text, "is infinite");
      return value;
    } catch (const line_fault& fault) {
      throw line_fault("at " + excerpt(id) + ", " + fault.what(), lines_[vertex]);
    }
  }

  /// A vertex that lacks the attribute of --names keeps its id.
  string_list take_names() {
    if (names_ == nullptr) return ids_.take_names();
    name_table table;
    for (vertex_id v = 0; v < size(); ++v) {
      const std::string_view own = attributes_.value(names_, v);
      const std::string name = to_utf8(own.empty() ? ids_.names()[v] : own);
      if (const vertex_id first = table.number_of(name); first != v) {
        throw line_fault("--names would call both " + excerpt(ids_.names()[first]) + " and " +
                             excerpt(ids_.names()[v]) + " by the name " + excerpt(name),
                         lines_[v]);
      }
    }
    return table.take_names();
  }

 private:
  static bool is_asked(std::string_view name, const std::string& wanted) {
    return !wanted.empty() && plain_name(name) == plain_name(wanted);
  }

  static bool may_name(std::string_view name) {
    return is_one_of(bare_name(name), {"name", "label"});
  }

  /// Of two names that differ in case alone, the one that is spelt as asked.
  [[nodiscard]] const attribute* asked(const std::string& wanted, const char* flag) const {
    const attribute* found = nullptr;
    std::string others;
    for (const attribute* next : attributes_.given()) {
      if (is_asked(next->name, wanted) && (found == nullptr || next->name == wanted)) found = next;
      if (others.size() < 200)
        others += (others.empty() ? "; they have " : ", ") + excerpt(next->name);
    }
    if (found != nullptr || wanted.empty() || size() == 0) return found;
    throw line_fault(
        "no vertex has the attribute " + excerpt(wanted) + ", which " + flag + " names" + others,
        lines_[0]);
  }

  [[nodiscard]] bool repeats_ids(const attribute* label) const {
    for (vertex_id v = 0; v < size(); ++v) {
      const std::string_view text = attributes_.value(label, v);
      if (!text.empty() && text != ids_.names()[v]) return false;
    }
    return true;
  }

  /// Such as 0, 1, 2 or igraph's n0, n1, n2.
  [[nodiscard]] bool has_numbered_ids() const {
    for (vertex_id v = 0; v < size(); ++v) {
      const std::string_view id = ids_.names()[v];
      if (!is_digits(id.substr(id.starts_with('n') ? 1 : 0))) return false;
    }
    return true;
  }

  const read_options* options_;
  name_table ids_;
  std::vector<std::uint64_t> lines_;  // Where each vertex first comes.
  attribute_table attributes_;
  const attribute* weight_ = nullptr;
  const attribute* names_ = nullptr;
  bool noted_missing_ = false;
};

}  // namespace meancycle::io::detail

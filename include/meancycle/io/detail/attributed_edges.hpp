/// Collects edges that have named attributes, and at the end chooses the weight and the time.
///
/// LGF, DOT, GraphML and JSON all come through here, so that they choose alike.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/attributed_vertices.hpp"
#include "meancycle/io/detail/lookalikes.hpp"

namespace meancycle::io::detail {

/// `half` is one direction of an edge whose other direction is added apart.
enum class direction { forward, both, half };

class attributed_edges {
 public:
  attributed_edges(const line_reader& input, const read_options& options)
      : options_(&options),
        rules_(with_four_columns(options)),
        absent_(options),
        store_(input, for_store(options)),
        reversed_(options.transpose != lists_target_first(options)),
        vertices_(options),
        attributes_([this](std::string_view name) {
          return has_role(name) || names_a_label(name) || names_a_length(name);
        }) {
    if (!options.ends.empty()) throw line_fault("--ends is for tables", input.line() + 1);
  }
  attributed_edges(const attributed_edges&) = delete;
  attributed_edges& operator=(const attributed_edges&) = delete;

  attributed_vertices& vertices() { return vertices_; }

  void add(vertex_id from, vertex_id to, direction way, std::uint64_t line) {
    if (edges_.size() % 4096 == 0) check_progress(*options_);
    edges_.push_back({line, reversed_ ? to : from, reversed_ ? from : to, way});
  }

  /// Gives the last edge an attribute.
  void set(std::string_view name, std::string_view value) {
    attributes_.set(edges_.size() - 1, name, value);
  }

  void set_default(std::string_view name, std::string_view value) {
    attributes_.set_default(name, value);
  }

  /// In DOT, an edge without the attribute `weight` has a weight of 1.
  void use_graphviz_default() { has_default_weight_ = true; }

  void finish(graph_file& file) {
    vertices_.choose(file);
    if (!edges_.empty()) choose(file);
    std::size_t two_way = 0;
    for (std::size_t k = 0; k < edges_.size(); ++k) {
      try {
        store_edge(k, file);
      } catch (const line_fault& fault) {
        throw line_fault(fault.what(), fault.line() != 0 ? fault.line() : edges_[k].line);
      }
      two_way += edges_[k].way == direction::forward ? 0U : 1U;
    }
    numbers_.finish();
    name_vertices(vertices_.take_names(), store_, file);
    store_.finish(file);
    file.description = describe() + directions(edges_.size() - two_way, two_way);
  }

 private:
  struct pending {
    std::uint64_t line;
    vertex_id from;
    vertex_id to;
    direction way;
  };

  /// Here --columns may leave out FROM and TO.
  static read_options with_four_columns(read_options options) {
    if (!options.columns.empty() && options.columns.size() < 3) {
      options.columns.insert(options.columns.begin(), {"from", "to"});
    }
    return options;
  }

  /// Edges are reversed and left out before a vertex's weight is added.
  static read_options for_store(read_options options) {
    options.transpose = false;
    options.absent.clear();
    return options;
  }

  static bool lists_target_first(const read_options& options) {
    return options.columns.size() >= 3 && role_named(options.columns[0]) == to_role &&
           role_named(options.columns[1]) == from_role;
  }

  static bool names_a_length(std::string_view name) {
    return is_one_of(bare_name(name), {"length", "distance", "value"});
  }

  [[nodiscard]] bool has_role(std::string_view name) const {
    bool found = false;
    rules_.each_role(name, [&](role meaning) { found = found || meaning >= weight_role; });
    return found;
  }

  void choose(graph_file& file) {
    const std::vector<const attribute*> given = attributes_.given();
    name_list names;
    for (const attribute* next : given) names.push_back(next->name);
    header_match match;
    for (std::size_t k = 0; k < names.size(); ++k) {
      rules_.each_role(names[k], [&](role meaning) {
        if (meaning >= weight_role) match.assign(meaning, k, names, rules_);
      });
    }
    const bool stands_in = choose_stand_ins(given, names, match);
    if (!match.conflict.empty()) throw refusal(match.conflict);
    for (std::size_t k = weight_role; k < role_count; ++k) {
      if (match.columns.has(k)) chosen_[k] = given[match.columns[k]];
      if (match.columns.has(k) || !rules_.wants(k)) continue;
      throw refusal("no edge has the attribute " + rules_.request(k));
    }

    // A drawing of a circuit shows each edge's registers as its label.
    if (vertices_.weight() != nullptr && label_ != nullptr && !says_more(label_, false)) {
      label_ = nullptr;
    }
    for (std::size_t k = 0; k < given.size(); ++k) {
      if (match.columns.uses(k) || is_one_of(names[k], {"id", "key"})) continue;
      bool is_unused = given[k]->has_number;
      if (names_a_label(names[k])) {
        // A label that is read, or that only shows the weight or the time, says nothing new.
        is_unused =
            (is_unused || given[k]->has_quantity) && says_more(given[k], given[k] == label_);
      }
      if (is_unused) file.unused_columns.push_back(given[k]->name);
    }
    check_choice(stands_in, file);
  }

  /// A label that is a number stands in for an edge's weight. If there is neither, and no weight on
  /// the vertices, a length does; then this returns true.
  bool choose_stand_ins(const std::vector<const attribute*>& given, const name_list& names,
                        header_match& match) {
    if (rules_.wants(weight_role)) return false;
    const auto is_free = [&](std::size_t k) {
      return given[k]->has_number && !match.columns.uses(k);
    };
    for (std::size_t k = 0; k < given.size() && label_ == nullptr; ++k) {
      if (is_free(k) && names_a_label(names[k])) label_ = given[k];
    }
    if (match.columns.has(weight_role) || label_ != nullptr || vertices_.weight() != nullptr) {
      return false;
    }
    for (std::size_t k = 0; k < given.size(); ++k) {
      if (is_free(k) && names_a_length(names[k])) match.assign(weight_role, k, names, rules_);
    }
    return match.columns.has(weight_role);
  }

  /// Whether a label starts with a number other than its edge's weight and time. One that
  /// `stands_in` is read wherever there is no weight.
  [[nodiscard]] bool says_more(const attribute* label, bool stands_in) const {
    for (std::size_t k = 0; k < edges_.size(); ++k) {
      const std::string_view weight = attributes_.value(chosen_[weight_role], k);
      std::string_view rest = attributes_.value(label, k);
      const std::string_view shown = take_word(rest);
      if (shown.empty() || (stands_in && weight.empty())) continue;
      if (!is_digit(shown[0]) && !holds_number(shown)) continue;
      if (!is_same_number(shown, weight) &&
          !is_same_number(shown, attributes_.value(chosen_[time_role], k)))
        return true;
    }
    return false;
  }

  static bool is_same_number(std::string_view one, std::string_view other) {
    number a;
    number b;
    return one == other ||
           (parse_number(one, a) == number_fault::none &&
            parse_number(other, b) == number_fault::none && to_double(a) == to_double(b));
  }

  void check_choice(bool is_length, graph_file& file) const {
    const std::uint64_t line = edges_[0].line;
    const attribute* const weight = chosen_[weight_role];
    if (weight == nullptr && label_ == nullptr && vertices_.weight() == nullptr) {
      refuse_without_weights(file);
    }
    if (weight != nullptr && names_a_rate(weight->name) && !options_->product) {
      add_note(file, line, "weights are added up: " + rate_hint(weight->name));
    }
    if (is_length) {
      add_note(file, line,
               "there is no weight, so " + excerpt(weight->name) +
                   " is read as it; --weight or --columns chooses another");
    }
    if (const attribute* fee = chosen_[fee_role]) {
      note_fee_unit(fee->name, attributes_.value(fee, 0), line, file);
    }
  }

  /// DOT's default weight will do only where the file has no other numbers.
  void refuse_without_weights(const graph_file& file) const {
    const name_list unused = worth_a_note(file.unused_columns, false);
    const std::string on_vertices = vertex_hint(file.unused_vertex_attributes, *options_);
    const bool is_taken = chosen_[time_role] != nullptr && chosen_[time_role]->name == "weight";
    if (has_default_weight_ && !is_taken && unused.empty() && on_vertices.empty()) return;
    std::string cause = "no edge has a weight, or a number as its label";
    if (!unused.empty()) {
      cause += ", but " + having_numbers(unused) +
               ": choose with --weight NAME or --columns WEIGHT[,TIME]";
    }
    for (const std::string_view name : unused) {
      if (names_a_rate(name) && !options_->product) cause += "; " + rate_hint(name);
    }
    throw refusal(on_vertices.empty() ? cause : cause + "; " + on_vertices);
  }

  /// An edge's weight or time, or what stands in for it.
  std::string_view text_of(role meaning, std::size_t k, graph_file& file) {
    const attribute* const own = chosen_[meaning];
    const std::string_view text = attributes_.value(own, k);
    if (!text.empty()) return text;
    const bool is_weight = meaning == weight_role;
    const bool has_vertex_weights = is_weight && vertices_.weight() != nullptr;
    if (const auto label = attributes_.value(is_weight ? label_ : nullptr, k); !label.empty()) {
      if (!std::exchange(took_label_, true) && (own != nullptr || has_vertex_weights)) {
        add_note(
            file, edges_[k].line,
            "this edge has no " + excerpt(own != nullptr ? own->name : "weight") +
                ", so its label is read as one; --weight NAME and --time NAME choose otherwise");
      }
      return label;
    }
    if (has_vertex_weights) return "0";
    if (!has_default_weight_ || (own != nullptr ? own->name != "weight" : label_ != nullptr))
      return {};
    if (!std::exchange(took_default_, true)) {
      add_note(
          file, edges_[k].line,
          "this edge has no 'weight', so it has Graphviz's default of 1, as has any other such "
          "edge; 'edge [weight=0]' in the file sets another");
    }
    return "1";
  }

  void store_edge(std::size_t k, graph_file& file) {
    const pending& e = edges_[k];
    const std::string_view text = text_of(weight_role, k, file);
    // The 0 of an edge that has only its vertex's weight is no value of the file's.
    const bool is_written = !attributes_.value(chosen_[weight_role], k).empty() ||
                            !attributes_.value(label_, k).empty() || text.empty();
    if (absent_.passes_over(text, "weight")) return;
    const number weight = numbers_.read(text, "weight", e.line);
    if (is_written && absent_.has(weight)) return;
    std::optional<number> time;
    if (chosen_[time_role] != nullptr) {
      const std::string_view written = text_of(time_role, k, file);
      time = finite_time(numbers_.read(written, "time", e.line), written);
    }
    std::optional<fraction<>> fee;
    if (chosen_[fee_role] != nullptr) {
      fee = read_fee(attributes_.value(chosen_[fee_role], k),
                     [&](auto part) { return numbers_.read(part, "fee", e.line); });
    }
    const auto add = [&](vertex_id from, vertex_id to) {
      store_.add(from, to,
                 vertices_.weight() == nullptr
                     ? weight
                     : sum(weight, vertices_.weight_of(from, numbers_, file)),
                 time, e.line, {fee ? &*fee : nullptr});
    };
    add(e.from, e.to);
    if (e.way == direction::both && e.from != e.to) add(e.to, e.from);
    const attribute* const kind = chosen_[direction_role];
    if (kind != nullptr && e.way == direction::forward && !noted_direction_ &&
        says_undirected(kind->name, attributes_.value(kind, k))) {
      noted_direction_ = true;
      add_note(file, e.line,
               "this edge's " + excerpt(kind->name) +
                   " says undirected, but it is read one way, as its graph is directed: if it goes "
                   "both, list it both ways");
    }
  }

  [[nodiscard]] std::string describe() const {
    std::string text;
    const auto add = [&](const char* word, const attribute* used) {
      if (used != nullptr) text += (text.empty() ? "weight " : word) + excerpt(used->name);
    };
    add("", chosen_[weight_role]);
    add(" or else ", took_label_ ? label_ : nullptr);
    add(" plus ", vertices_.weight());
    if (vertices_.weight() != nullptr) text += " of the source vertex";
    if (text.empty()) text = took_default_ ? "weight 1" : "no weights";
    add(", time ", chosen_[time_role]);
    add(", fee ", chosen_[fee_role]);
    return text;
  }

  [[nodiscard]] line_fault refusal(const std::string& cause) const {
    return line_fault(cause, edges_[0].line);
  }

  const read_options* options_;
  column_rules rules_;
  absent_values absent_;
  edge_store store_;
  bool reversed_;
  attributed_vertices vertices_;
  attribute_table attributes_;
  decimal_mark numbers_{options_->decimal, ' '};
  std::vector<pending> edges_;
  std::array<const attribute*, role_count> chosen_{};
  const attribute* label_ = nullptr;
  bool has_default_weight_ = false;
  bool took_default_ = false;
  bool took_label_ = false;
  bool noted_direction_ = false;
};

}  // namespace meancycle::io::detail

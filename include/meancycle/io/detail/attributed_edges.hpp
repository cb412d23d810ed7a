/// Collects edges that have named attributes, and at the end chooses the weight and the time.
///
/// LGF, DOT, GraphML and JSON all come through here, so that they choose alike.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/columns.hpp"
#include "meancycle/io/detail/decimal_mark.hpp"
#include "meancycle/io/detail/lookalikes.hpp"

namespace meancycle::io::detail {

/// `half` is one direction of an edge whose other direction is added apart.
enum class direction { forward, both, half };

class attributed_edges {
 public:
  attributed_edges(const line_reader& input, const read_options& options)
      : options_(&options), store_(input, options), wanted_(options.columns) {
    if (wanted_.size() < 3) return;
    reversed_ = role_named(wanted_[0]) == to_role && role_named(wanted_[1]) == from_role;
    wanted_.erase(wanted_.begin(), wanted_.begin() + 2);
  }

  [[nodiscard]] std::size_t vertex_count() const { return names_.names().size(); }

  /// Adds it if it is new.
  vertex_id vertex(std::string_view name, std::uint64_t line) {
    if (name.empty()) throw line_fault("a vertex has no name", line);
    return is_ascii(name) ? names_.number_of(name) : names_.number_of(to_utf8(name));
  }

  void add(vertex_id from, vertex_id to, direction way, std::uint64_t line) {
    edges_.push_back({line, reversed_ ? to : from, reversed_ ? from : to, way});
  }

  /// Gives the last edge an attribute.
  void set(std::string_view name, std::string_view value) {
    attribute& to = attribute_named(name);
    if (const auto stored = store_value(to, value))
      to.values.push_back({edges_.size() - 1, *stored});
  }

  void set_default(std::string_view name, std::string_view value) {
    attribute& to = attribute_named(name);
    to.fallback = store_value(to, value);
  }

  void finish(graph_file& file) {
    attribute* label = only(use::label);
    attribute* weight = only(use::weight);
    attribute* const time = only(use::time);
    if (weight == nullptr && label == nullptr) weight = only(use::length);
    if (!edges_.empty()) check_choice(weight, label, time, file);
    decimal_mark numbers(options_->decimal, ' ');
    std::size_t two_way = 0;
    bool took_label = false;
    for (std::size_t k = 0; k < edges_.size(); ++k) {
      const pending& e = edges_[k];
      try {
        std::string_view text = value_of(weight, k);
        if (text.empty() && label != nullptr) {
          text = value_of(label, k);
          if (!std::exchange(took_label, true) && weight != nullptr) {
            add_note(file, e.line,
                     "this edge has no " + excerpt(weight->name) +
                         ", so its label is read as one; --columns " + terminal_text(label->name) +
                         " reads labels alone");
          }
        }
        const number cost = numbers.read(text, "weight", e.line);
        std::optional<number> duration;
        if (time != nullptr) {
          text = value_of(time, k);
          duration = numbers.read(text, "time", e.line);
          check_time(*duration, text);
        }
        store_.add(e.from, e.to, cost, duration, e.line);
        if (e.way == direction::both && e.from != e.to)
          store_.add(e.to, e.from, cost, duration, e.line);
      } catch (const line_fault& fault) {
        throw line_fault(fault.what(), e.line);
      }
      two_way += e.way == direction::forward ? 0 : 1;
    }
    numbers.finish();
    name_vertices(names_.take_names(), store_, file);
    store_.finish(file);
    file.description = describe(weight, took_label ? label : nullptr, time) +
                       (two_way == 0               ? one_way
                        : two_way == edges_.size() ? both_ways
                                                   : "; some edges go both ways");
  }

 private:
  /// A label that is a number, or else a length, stands in for a weight.
  enum class use { weight, time, label, length, other };

  struct pending {
    std::uint64_t line;
    vertex_id from;
    vertex_id to;
    direction way;
  };

  struct edge_value {
    std::size_t edge;
    std::size_t text;
  };

  struct attribute {
    std::string name;
    use meaning;
    bool is_given = false;
    bool has_number = false;
    std::optional<std::size_t> fallback{};
    std::vector<edge_value> values{};
    std::size_t next = 0;  // The first of `values` that `value_of` has not passed.
  };

  [[nodiscard]] use use_of(std::string_view name) const {
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      if (plain_name(name) == plain_name(wanted_[k])) return k == 0 ? use::weight : use::time;
    }
    if (!wanted_.empty()) return use::other;
    const auto meaning = role_named(name, options_->product);
    if (meaning == weight_role || meaning == time_role)
      return meaning == weight_role ? use::weight : use::time;
    const std::string word = bare_name(name);
    if (is_one_of(word, {"label", "edge label", "xlabel"})) return use::label;
    return is_one_of(word, {"length", "distance", "value"}) ? use::length : use::other;
  }

  attribute& attribute_named(std::string_view name) {
    const auto found = attributes_.find(name);
    if (found != attributes_.end()) return found->second;
    return attributes_.emplace(name, attribute{std::string(name), use_of(name)}).first->second;
  }

  /// Where the text is kept, if it is wanted. A default that many edges repeat is kept once.
  std::optional<std::size_t> store_value(attribute& of, std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\n");
    if (first == std::string_view::npos) return std::nullopt;
    text = text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
    of.is_given = true;
    of.has_number = of.has_number || (text.size() <= max_number_bytes && looks_numeric(text));
    if (of.meaning == use::other) return std::nullopt;
    if (!of.values.empty() && texts_[of.values.back().text] == text) return of.values.back().text;
    texts_.push_back(text);
    return texts_.size() - 1;
  }

  /// For edges in rising order.
  std::string_view value_of(attribute* of, std::size_t edge) const {
    if (of == nullptr) return {};
    std::optional<std::size_t> text = of->fallback;
    for (; of->next < of->values.size() && of->values[of->next].edge <= edge; ++of->next) {
      if (of->values[of->next].edge == edge) text = of->values[of->next].text;
    }
    return text ? texts_[*text] : std::string_view();
  }

  attribute* only(use meaning) {
    const bool stands_in = meaning == use::label || meaning == use::length;
    attribute* found = nullptr;
    for (auto& [name, candidate] : attributes_) {
      if (candidate.meaning != meaning || !(stands_in ? candidate.has_number : candidate.is_given))
        continue;
      if (found != nullptr && meaning != use::label) {
        throw refusal("both " + excerpt(found->name) + " and " + excerpt(name) + " could be the " +
                      (meaning == use::time ? "time" : "weight") + ": choose with " + hint);
      }
      if (found == nullptr) found = &candidate;
    }
    return found;
  }

  void check_choice(const attribute* weight, const attribute* label, const attribute* time,
                    graph_file& file) const {
    if (!wanted_.empty() && (weight == nullptr || (wanted_.size() == 2 && time == nullptr))) {
      throw refusal("no edge has the attribute " + excerpt(wanted_[weight == nullptr ? 0 : 1]));
    }
    std::string rate;
    for (const auto& [name, other] : attributes_) {
      if (other.has_number && names_a_rate(name) && !options_->product &&
          (weight == nullptr || weight == &other))
        rate = name;
      if (other.has_number && &other != weight && &other != time && other.meaning != use::label &&
          !is_one_of(name, {"id", "key"})) {
        file.unused_columns.push_back(to_utf8(name));
      }
    }
    if (weight == nullptr && label == nullptr) {
      const std::string cause = "no edge has a weight, or a number as its label";
      if (!rate.empty()) throw refusal(cause + ": " + rate_hint(rate));
      if (file.unused_columns.empty()) throw refusal(cause);
      throw refusal(cause + ", but " + excerpt(file.unused_columns[0]) +
                    " has numbers: choose with " + hint);
    }
    if (!rate.empty()) add_note(file, edges_[0].line, "weights are added up: " + rate_hint(rate));
    if (weight != nullptr && weight->meaning == use::length) {
      add_note(file, edges_[0].line,
               "there is no weight, so " + excerpt(weight->name) +
                   " is read as it; --columns chooses another");
    }
  }

  static std::string describe(const attribute* weight, const attribute* label,
                              const attribute* time) {
    if (weight == nullptr && label == nullptr) return "no weights";
    std::string text = "weight " + excerpt((weight != nullptr ? weight : label)->name);
    if (weight != nullptr && label != nullptr) text += " or else " + excerpt(label->name);
    return time != nullptr ? text + ", time " + excerpt(time->name) : text;
  }

  [[nodiscard]] line_fault refusal(const std::string& cause) const {
    return line_fault(cause, edges_.empty() ? 1 : edges_[0].line);
  }

  static constexpr const char* hint = "--columns WEIGHT[,TIME]";

  const read_options* options_;
  edge_store store_;
  std::vector<std::string> wanted_;  // The weight's name, and perhaps the time's.
  bool reversed_ = false;
  name_table names_;
  std::vector<pending> edges_;
  std::map<std::string, attribute, std::less<>> attributes_;
  string_list texts_;
};

}  // namespace meancycle::io::detail

/// Reads the LEMON Graph Format: sections that open with `@`, each a table under its maps' names.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/attributed_edges.hpp"

namespace meancycle::io::detail {

inline bool is_lgf_nodes(std::string_view word) {
  return is_one_of(word, {"@nodes", "@red_nodes", "@blue_nodes"});
}

/// A section's line has at most a caption. With more, it is an edge from someone called @nodes.
inline bool looks_like_lgf(std::string_view head) {
  std::string_view line = take_telling_line(head);
  const std::string_view word = take_word(line);
  take_word(line);
  return (is_lgf_nodes(word) || is_one_of(word, {"@arcs", "@edges", "@attributes"})) &&
         !is_number(take_word(line));
}

/// Removes what follows a backslash, as in C.
inline char take_escape(std::string_view& text) {
  constexpr std::string_view letters = "abfnrtv\\\"'?";
  constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\\"'?";
  if (const std::size_t at = text.empty() ? letters.size() : letters.find(text[0]);
      at < letters.size()) {
    text.remove_prefix(1);
    return meanings[at];
  }
  const bool is_hex = text.starts_with('x');
  const std::string_view digits = text.substr(is_hex ? 1 : 0, is_hex ? 2 : 3);
  unsigned code = 0;
  const auto parsed =
      std::from_chars(digits.data(), digits.data() + digits.size(), code, is_hex ? 16 : 8);
  if (parsed.ec != std::errc{}) throw line_fault("a backslash starts no known escape");
  text.remove_prefix(static_cast<std::size_t>(parsed.ptr - text.data()));
  return static_cast<char>(code);
}

inline void split_lgf_line(std::string_view line, std::vector<std::string>& tokens) {
  tokens.clear();
  for (line = trim(line); !line.empty(); line = trim(line)) {
    std::string& token = tokens.emplace_back();
    const bool quoted = line.starts_with('"');
    line.remove_prefix(quoted ? 1 : 0);
    while (!line.empty() && (quoted ? line[0] != '"' : !is_blank(line[0]))) {
      const char next = line[0];
      line.remove_prefix(1);
      token += next == '\\' ? take_escape(line) : next;
    }
    if (quoted && line.empty()) throw line_fault("a quote is never closed");
    line.remove_prefix(quoted ? 1 : 0);
  }
}

class lgf_reader {
 public:
  lgf_reader(line_reader& input, const read_options& options)
      : input_(&input), edges_(input, options), names_label_(asks_for_label(options)) {}

  void read(graph_file& file) {
    while (input_->has_line()) {
      std::string_view line = trim(input_->next_line());
      if (line.empty() || line[0] == '#') continue;
      if (line[0] == '@') {
        open_section(take_word(line));
      } else if (section_ == section::none) {
        throw line_fault("expected a section, such as @nodes");
      } else if (section_ != section::other) {
        split_lgf_line(line, maps_.empty() ? maps_ : tokens_);
        if (!tokens_.empty()) section_ == section::nodes ? read_node() : read_arc();
      }
    }
    if (!has_arcs_) throw line_fault("there is no section @arcs or @edges");
    edges_.finish(file);
  }

 private:
  enum class section { none, nodes, arcs, edges, other };

  static bool asks_for_label(const read_options& options) {
    return std::count(options.columns.begin(), options.columns.end(), "label") != 0 ||
           options.weight == "label" || options.time == "label";
  }

  void open_section(std::string_view name) {
    maps_.clear();
    tokens_.clear();
    section_ = is_lgf_nodes(name) ? section::nodes
               : name == "@arcs"  ? section::arcs
               : name == "@edges" ? section::edges
                                  : section::other;
    if (section_ == section::nodes) has_nodes_ = true;
    if (section_ != section::arcs && section_ != section::edges) return;
    if (has_arcs_) throw line_fault("a second section of arcs or edges: keep one in the file");
    has_arcs_ = true;
  }

  void check_width(std::size_t width) const {
    if (tokens_.size() == width) return;
    throw line_fault("this row has " + std::to_string(tokens_.size()) +
                     " fields, but the names of its section's maps call for " +
                     std::to_string(width));
  }

  void read_node() {
    check_width(maps_.size());
    const auto label = std::find(maps_.begin(), maps_.end(), "label");
    if (label == maps_.end()) throw line_fault("the nodes have no map called 'label'");
    const std::string& name = tokens_[static_cast<std::size_t>(label - maps_.begin())];
    const std::size_t before = edges_.vertices().size();
    const vertex_id vertex = edges_.vertices().find(name, input_->line());
    if (vertex != before) throw bad_value("node", name, "comes twice");
    for (std::size_t k = 0; k < maps_.size(); ++k)
      edges_.vertices().set(vertex, maps_[k], tokens_[k]);
  }

  vertex_id endpoint(const std::string& name) {
    const std::size_t before = edges_.vertices().size();
    const vertex_id vertex = edges_.vertices().find(name, input_->line());
    if (has_nodes_ && vertex == before) throw bad_value("vertex", name, "is not among the nodes");
    return vertex;
  }

  void read_arc() {
    const bool has_maps = maps_.size() != 1 || maps_[0] != "-";
    check_width(has_maps ? maps_.size() + 2 : 2);
    const vertex_id from = endpoint(tokens_[0]);
    const vertex_id to = endpoint(tokens_[1]);
    // An undirected graph gives a map on its arcs as two, "+cost" and "-cost".
    const bool is_split = section_ == section::edges &&
                          std::any_of(maps_.begin(), maps_.end(),
                                      [](const std::string& map) { return map.starts_with('+'); });
    add(from, to,
        section_ == section::arcs ? direction::forward
        : is_split                ? direction::half
                                  : direction::both,
        '-');
    if (is_split) add(to, from, direction::half, '+');
  }

  void add(vertex_id from, vertex_id to, direction way, char other_sign) {
    edges_.add(from, to, way, input_->line());
    for (std::size_t k = 0; k + 2 < tokens_.size(); ++k) {
      std::string_view map = maps_[k];
      if (way == direction::half && map.starts_with(other_sign)) continue;
      if (way == direction::half && (map.starts_with('+') || map.starts_with('-')))
        map.remove_prefix(1);
      // Here a label only numbers the arcs.
      if (map != "label" || names_label_) edges_.set(map, tokens_[k + 2]);
    }
  }

  line_reader* input_;
  attributed_edges edges_;
  bool names_label_;
  section section_ = section::none;
  std::vector<std::string> maps_;
  std::vector<std::string> tokens_;
  bool has_nodes_ = false;
  bool has_arcs_ = false;
};

inline void read_lgf(line_reader& input, const read_options& options, graph_file& file) {
  lgf_reader(input, options).read(file);
}

}  // namespace meancycle::io::detail

/// Recognises DOT, XML and JSON by their first words. The command has their readers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "meancycle/io/detail/text.hpp"

namespace meancycle::io::detail {

inline std::string_view without_leading_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n\r\f"), text.size()));
}

/// What follows the first `mark` from `start` on, or nothing.
inline std::string_view past(std::string_view text, std::string_view mark, std::size_t start = 0) {
  const std::size_t at = text.find(mark, start);
  return text.substr(at == std::string_view::npos ? text.size() : at + mark.size());
}

/// Removes comments and the next of DOT's tokens: a word, a string, `<HTML>`, an edge's operator or
/// one character. It is empty at the end.
inline std::string_view take_dot_token(std::string_view& text) {
  for (text = without_leading_space(text);
       text.starts_with("/*") || text.starts_with("//") || text.starts_with('#');) {
    text = without_leading_space(text.starts_with("/*") ? past(text, "*/", 2) : past(text, "\n"));
  }
  const auto is_in_word = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || (c & 0x80) != 0;
  };
  std::size_t length = 1;
  if (text.starts_with("->") || text.starts_with("--")) {
    length = 2;
  } else if (text.starts_with('"')) {
    while (length < text.size() && text[length] != '"') length += text[length] == '\\' ? 2U : 1U;
    ++length;
  } else if (text.starts_with('<')) {
    for (std::size_t open = 1; length < text.size() && open != 0; ++length) {
      if (text[length] == '<') ++open;
      if (text[length] == '>') --open;
    }
  } else if (!text.empty() && (is_in_word(text[0]) || text[0] == '-')) {
    while (length < text.size() && is_in_word(text[length])) ++length;
  }
  const std::string_view token = text.substr(0, length);
  text.remove_prefix(token.size());
  return token;
}

/// `[strict] digraph [NAME] {`, but not networkx's `graph x {'weight': 3}`.
inline bool looks_like_dot(std::string_view head) {
  std::string word = lower_case(take_dot_token(head));
  if (word == "strict") word = lower_case(take_dot_token(head));
  if (word != "graph" && word != "digraph") return false;
  // A name that Graphviz refuses, such as my-graph, still leaves no doubt of the format.
  for (int k = 0; k < 4; ++k) {
    if (take_dot_token(head) == "{") return !head.starts_with('\'');
  }
  return false;
}

/// The name of an XML text's first element, without a prefix. It is "?" if that is out of sight,
/// and empty if the text is not XML: `<a> <b> 3` is an edge.
inline std::string_view xml_root_of(std::string_view head) {
  bool is_declared = false;
  for (head = without_leading_space(head); head.starts_with("<?") || head.starts_with("<!");
       is_declared = true) {
    head = past(head, head.starts_with("<!--") ? "-->" : ">");
    head.remove_prefix(std::min(head.find('<'), head.size()));
  }
  if (!head.starts_with('<')) return is_declared ? "?" : "";
  const std::string_view tag = head.substr(1, head.find('>') - 1);
  std::string_view name = tag.substr(0, tag.find_first_of(" \t\n/"));
  name.remove_prefix(name.find(':') + 1);
  const bool is_xml = is_declared ||
                      tag.find("xmlns", tag.find_first_of(" \t\n")) != std::string_view::npos ||
                      is_one_of(name, {"graphml", "sdf3", "gexf"});
  return is_xml ? name : "";
}

/// `{"key":`, whose tokens and comments are as in DOT.
inline bool looks_like_json_object(std::string_view head) {
  return take_dot_token(head) == "{" && take_dot_token(head).starts_with('"') &&
         take_dot_token(head) == ":";
}

}  // namespace meancycle::io::detail

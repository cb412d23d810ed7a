/// Splits a table's rows into fields, with quotes as in RFC 4180.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/text.hpp"

namespace meancycle::io::detail {

inline bool can_delimit(char c) {
  return !is_digit(c) && std::string_view("\"\n\r.-").find(c) == std::string_view::npos;
}

enum class split_status { complete, open_quote, text_after_quote };

/// One row. Its fields point into the text that was split, or into the record itself.
class record {
 public:
  std::vector<std::string_view> fields;
  std::size_t bytes = 0;
  std::uint64_t lines = 0;

  /// Splits the first row of `text`, which ends in '\n'. A space as delimiter stands for any run
  /// of blanks. Blanks around a field are dropped unless they are in quotes.
  split_status split(std::string_view text, char delimiter) {
    fields.clear();
    if (!unquoted_.empty()) unquoted_.clear();
    lines = 1;
    for (std::size_t at = 0;; ++at) {
      at = skip_blanks(text, at, delimiter);
      if (fields.size() >= 2 && is_last_field(text, at)) {
        std::string_view rest = text.substr(at);
        fields.push_back(take_line(rest));
        at += fields.back().size();
        if (fields.back().front() != '{') fields.pop_back();
      } else if (text[at] == '"') {
        if (!take_quoted(text, at)) return split_status::open_quote;
        if (delimiter != ' ') at = skip_blanks(text, at, delimiter);
        if (!ends_field(text[at], delimiter)) return split_status::text_after_quote;
      } else if (delimiter != ' ' || text[at] != '\n') {
        const std::size_t start = at;
        while (!ends_field(text[at], delimiter)) ++at;
        fields.push_back(trim_field(text.substr(start, at - start)));
      }
      if (text[at] == '\n') {
        bytes = at + 1;
        return split_status::complete;
      }
    }
  }

  [[nodiscard]] bool is_empty() const {
    return std::all_of(fields.begin(), fields.end(), [](auto field) { return field.empty(); });
  }

  /// A field, or nothing past the last.
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return index < fields.size() ? fields[index] : std::string_view();
  }

  /// The number of fields up to the last that is not empty.
  [[nodiscard]] std::size_t used() const {
    std::size_t count = fields.size();
    while (count != 0 && fields[count - 1].empty()) --count;
    return count;
  }

  /// Without a header, a row's third field may be networkx's `{'weight': 3, 'time': 1}`, and a
  /// comment may follow its weight. Both run to the end of the line.
  void allow_tails(bool allow) { tails_ = allow; }

 private:
  static bool ends_field(char c, char delimiter) {
    return c == delimiter || c == '\n' || (delimiter == ' ' && c == '\t');
  }

  static std::size_t skip_blanks(std::string_view text, std::size_t at, char delimiter) {
    while (is_blank(text[at]) && (text[at] != delimiter || delimiter == ' ')) ++at;
    return at;
  }

  [[nodiscard]] bool is_last_field(std::string_view text, std::size_t at) const {
    if (!tails_ || fields.size() == 2) return tails_ && text[at] == '{';
    return text[at] == '#' || text.substr(at).starts_with("//");
  }

  bool take_quoted(std::string_view text, std::size_t& at) {
    const std::size_t start = at + 1;
    bool has_doubled = false;
    for (at = start;; at += 2, has_doubled = true) {
      at = text.find('"', at);
      if (at == std::string_view::npos) return false;
      if (text[at + 1] != '"') break;
    }
    const std::string_view inside = text.substr(start, at++ - start);
    lines += count_lines(inside);
    fields.push_back(inside);
    if (has_doubled) {
      std::string& field = unquoted_.emplace_back();
      for (std::size_t k = 0; k < inside.size(); k += inside[k] == '"' ? 2U : 1U)
        field += inside[k];
      fields.back() = field;
    }
    return true;
  }

  std::deque<std::string> unquoted_;
  bool tails_ = false;
};

}  // namespace meancycle::io::detail

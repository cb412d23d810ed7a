/// What all readers share: their limits, their way to fail, and the words of a line.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

#include "meancycle/core/errors.hpp"

namespace meancycle::io::detail {

inline constexpr std::size_t max_line_bytes = std::size_t{1} << 20;
inline constexpr std::size_t max_preamble_bytes = std::size_t{16} << 20;
inline constexpr std::size_t max_number_bytes = 2000;
/// These two are for XML, JSON and DOT, which are held in memory whole.
inline constexpr std::size_t max_document_bytes = (std::size_t{1} << 31) - 1;
inline constexpr std::size_t max_nesting = 100;

/// A cause without a place. Whoever knows the file and the line adds them.
class line_fault : public error {
 public:
  explicit line_fault(const std::string& cause, std::uint64_t line = 0)
      : error(cause), line_(line) {}

  /// The line at fault, or 0 for the one being read.
  [[nodiscard]] std::uint64_t line() const noexcept { return line_; }

 private:
  std::uint64_t line_;
};

inline line_fault too_deep(std::uint64_t line = 0) {
  return line_fault("the nesting is past the limit of " + std::to_string(max_nesting) + " levels",
                    line);
}

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
inline bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

inline bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

inline bool starts_comment(std::string_view text) {
  return text.starts_with('#') || text.starts_with('%');
}

/// For where no name can stand, since names may start with two slashes.
inline bool starts_any_comment(std::string_view text) {
  return starts_comment(text) || text.starts_with("//");
}

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

inline std::string lower_case(std::string_view text) {
  std::string out(text);
  for (char& c : out) c = to_lower(c);
  return out;
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Also drops no-break spaces, which come with text that is pasted from a page.
inline std::string_view trim_field(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  text = trim(text);
  while (text.starts_with(no_break_space)) text = trim(text.substr(2));
  while (text.ends_with(no_break_space)) text = trim(text.substr(0, text.size() - 2));
  return text;
}

/// Removes the first word. It is empty where there is none.
inline std::string_view take_word(std::string_view& text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  std::size_t length = 0;
  while (length < text.size() && !is_blank(text[length])) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

/// Removes the first line, and returns it without its end.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

/// Removes lines up to the first that is neither blank nor a comment, and returns that trimmed.
inline std::string_view take_telling_line(std::string_view& text) {
  while (!text.empty()) {
    const std::string_view line = trim(take_line(text));
    if (!line.empty() && !starts_any_comment(line)) return line;
  }
  return {};
}

inline std::uint64_t count_lines(std::string_view text) {
  return static_cast<std::uint64_t>(std::count(text.begin(), text.end(), '\n'));
}

}  // namespace meancycle::io::detail

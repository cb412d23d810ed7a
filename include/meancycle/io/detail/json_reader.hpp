/// Reads JSON from a stream, one value at a time, so that long arrays are never held as text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <istream>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/io/detail/unicode.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

class json_reader {
 public:
  json_reader(std::istream& in, std::string source) : in_(in.rdbuf()), source_(std::move(source)) {
    if (!in) throw read_error(source_, 0, "cannot be read");
    if (!take(0xEF)) return;
    if (!take(0xBB) || !take(0xBF)) fail("expected JSON in UTF-8");
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw read_error(source_, line_, cause);
  }

  /// Calls `read_value(name)` for each member.
  template <class ReadValue>
  void object(ReadValue read_value) {
    sequence('{', '}', [&] {
      const std::string name = string();
      expect(':');
      read_value(name);
    });
  }

  template <class ReadValue>
  void array(ReadValue read_value) {
    sequence('[', ']', read_value);
  }

  std::string string() {
    expect('"');
    std::string text;
    for (int c = in_->sbumpc(); c != '"'; c = in_->sbumpc()) {
      if (c < ' ') fail("a string is not closed");
      if (c == '\\') {
        append_utf8(text, escaped_character());
      } else {
        text += static_cast<char>(c);
      }
      if (text.size() > longest_text) fail("a string is past the limit of 16 MiB");
    }
    return text;
  }

  /// The content of a string, or a number, `true`, `false` or `null` as it is spelt.
  std::string scalar() {
    if (peek() == '"') return string();
    constexpr std::string_view letters = "0123456789+-.Eaeflnrstu";
    std::string word;
    while (word.size() <= longest_text &&
           letters.find(static_cast<char>(in_->sgetc())) != std::string_view::npos) {
      word += static_cast<char>(in_->sbumpc());
    }
    if (word.empty()) fail("expected a number or a string");
    return word;
  }

  void skip_value(int depth = 0) {
    constexpr int deepest = 64;
    if (depth > deepest) fail("values are nested too deeply");
    if (peek() == '{') return object([&](const std::string& /*name*/) { skip_value(depth + 1); });
    if (peek() == '[') return array([&] { skip_value(depth + 1); });
    scalar();
  }

  void finish() {
    if (peek() != end_of_file) fail("there is text after the end of the JSON");
  }

 private:
  static constexpr int end_of_file = std::char_traits<char>::eof();
  static constexpr std::size_t longest_text = std::size_t{1} << 24U;

  /// The next character that is not a blank.
  int peek() {
    for (int c = in_->sgetc();; c = in_->snextc()) {
      if (c != ' ' && c != '\n' && c != '\r' && c != '\t') return c;
      if (c == '\n') ++line_;
    }
  }

  bool take(int wanted) { return peek() == wanted && in_->sbumpc() == wanted; }

  void expect(char wanted) {
    if (take(wanted)) return;
    fail(peek() == end_of_file ? std::string("the JSON ends too soon")
                               : std::string("expected '") + wanted + "' in the JSON");
  }

  template <class ReadValue>
  void sequence(char open, char close, ReadValue read_value) {
    expect(open);
    if (take(close)) return;
    do {
      read_value();
    } while (take(','));
    expect(close);
  }

  char32_t escaped_character() {
    constexpr std::string_view names = "\"\\/bfnrt";
    constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
    const auto name = static_cast<char>(in_->sbumpc());
    if (const std::size_t at = names.find(name); at != std::string_view::npos) {
      return static_cast<char32_t>(meanings[at]);
    }
    if (name != 'u') fail("a string has an unknown escape");
    const char32_t first = code_unit();
    if (first < 0xD800 || first > 0xDFFF) return first;
    const bool paired = first < 0xDC00 && in_->sbumpc() == '\\' && in_->sbumpc() == 'u';
    const char32_t second = paired ? code_unit() : 0;
    if (second < 0xDC00 || second > 0xDFFF) fail("a string has half of a surrogate pair");
    return 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00);
  }

  char32_t code_unit() {
    constexpr std::string_view digits = "0123456789abcdefABCDEF";
    char32_t code = 0;
    for (int k = 0; k < 4; ++k) {
      const std::size_t at = digits.find(static_cast<char>(in_->sbumpc()));
      if (at == std::string_view::npos) fail("a string has a bad \\u escape");
      code = code * 16 + static_cast<char32_t>(at < 16 ? at : at - 6);
    }
    return code;
  }

  std::streambuf* in_;
  std::string source_;
  std::uint64_t line_ = 1;
};

}  // namespace meancycle::io::detail

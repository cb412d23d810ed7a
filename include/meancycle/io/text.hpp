/// Escapes users' text for a terminal, JSON or DOT. Any bytes may go in, and valid UTF-8 comes out.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "meancycle/io/detail/unicode.hpp"

namespace meancycle::io {
namespace detail {

/// Control characters, and those that break a line or reorder the text around them.
inline bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

/// Appends a character, or the JSON escape of a control character.
inline void append_visible(std::string& out, char32_t code) {
  if (!is_control(code)) {
    append_utf8(out, code);
  } else if (code == '\n' || code == '\t') {
    out += code == '\n' ? "\\n" : "\\t";
  } else {
    out += "\\u";
    for (int shift = 12; shift >= 0; shift -= 4) out += "0123456789abcdef"[(code >> shift) & 15U];
  }
}

}  // namespace detail

/// The text on one line, with no character that a terminal would act on.
inline std::string terminal_text(std::string_view text) {
  std::string out;
  while (!text.empty()) detail::append_visible(out, detail::take_character(text));
  return out;
}

/// The start of a text, in quotes, for an error message.
inline std::string excerpt(std::string_view text) {
  constexpr int most_characters = 60;
  std::string out = "'";
  for (int k = 0; k < most_characters && !text.empty(); ++k) {
    detail::append_visible(out, detail::take_character(text));
  }
  return out + (text.empty() ? "'" : "...'");
}

/// A JSON string, with its quotes.
inline std::string json_string(std::string_view text) {
  std::string out = "\"";
  while (!text.empty()) {
    const char32_t code = detail::take_character(text);
    if (code == '"' || code == '\\') out += '\\';
    detail::append_visible(out, code);
  }
  return out + '"';
}

/// A Graphviz label, with its quotes, that shows what `terminal_text` shows.
inline std::string dot_string(std::string_view text) {
  constexpr std::size_t piece_bytes = 4096;  // Graphviz refuses a quoted string past 16 KiB.
  std::string out = "\"";
  std::size_t piece_start = 0;
  for (const char c : terminal_text(text)) {
    const bool starts_character = (static_cast<unsigned char>(c) & 0xC0U) != 0x80;
    if (starts_character && out.size() - piece_start > piece_bytes) {
      out += "\" + \"";
      piece_start = out.size();
    }
    if (c == '"' || c == '\\') out += '\\';
    out += c;
    if (c == '&') out += "amp;";  // Labels expand HTML entities.
  }
  return out + '"';
}

/// `FILE:LINE`, or `FILE` for line 0.
inline std::string place(std::string_view source, std::uint64_t line) {
  return terminal_text(source) + (line == 0 ? "" : ':' + std::to_string(line));
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

/// UTF-8, UTF-16, and the Windows code page that stands in for bytes that are not UTF-8.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace meancycle::io::detail {

inline void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
  for (int k = trailing - 1; k >= 0; --k) {
    out += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
  }
}

inline char32_t from_windows_1252(unsigned char byte) {
  static constexpr std::array<char16_t, 32> unlike_latin_1{
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? char32_t{unlike_latin_1[byte - 0x80U]} : char32_t{byte};
}

/// Removes the first character of a text that is not empty. A byte that starts no well-formed
/// UTF-8 sequence is read as Windows-1252.
inline char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t length = lead < 0xC2 || lead > 0xF4 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (length > 1 && length <= text.size()) {
    char32_t code = lead & (0x7FU >> length);
    bool continued = true;
    for (const char c : text.substr(1, length - 1)) {
      const auto byte = static_cast<unsigned char>(c);
      continued = continued && (byte & 0xC0U) == 0x80;
      code = (code << 6U) | (byte & 0x3FU);
    }
    const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    if (continued && code >= least && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF)) {
      text.remove_prefix(length);
      return code;
    }
  }
  text.remove_prefix(1);
  return from_windows_1252(lead);
}

inline bool is_ascii(std::string_view text) {
  unsigned seen = 0;
  for (const char c : text) seen |= static_cast<unsigned char>(c);
  return seen < 0x80;
}

/// The text as valid UTF-8. Text that is valid already is unchanged.
inline std::string to_utf8(std::string_view text) {
  if (is_ascii(text)) return std::string(text);
  std::string out;
  while (!text.empty()) append_utf8(out, take_character(text));
  return out;
}

/// Takes a text's byte-order mark away, and turns UTF-16 into UTF-8, a block at a time.
class text_decoder {
 public:
  void detect(std::string& head) {
    if (head.starts_with("\xEF\xBB\xBF")) {
      head.erase(0, 3);
    } else if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) {
      encoding_ = head[0] == '\xFF' ? encoding::utf16_little : encoding::utf16_big;
      head.erase(0, 2);
    } else if (head.size() >= 4 && (head[0] == 0) != (head[1] == 0) &&
               (head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0)) {
      encoding_ = head[1] == 0 ? encoding::utf16_little : encoding::utf16_big;
    }
  }

  /// Rewrites `text` from `start` on. False if it is broken, and then it ends at the fault.
  bool decode(std::string& text, std::size_t start, bool is_last) {
    if (encoding_ == encoding::bytes) return true;
    const std::string raw = text.substr(start);
    text.resize(start);
    const std::size_t high = encoding_ == encoding::utf16_little ? 1 : 0;
    const auto byte = [&](std::size_t k) { return char32_t{static_cast<unsigned char>(raw[k])}; };
    for (std::size_t k = 0; k + 1 < raw.size(); k += 2) {
      const char32_t unit = byte(k + high) << 8U | byte(k + 1 - high);
      const bool second_half = (unit & 0xFC00U) == 0xDC00;
      if (second_half != (first_half_ != 0)) return false;
      if (second_half) {
        append_utf8(text, 0x10000 + ((first_half_ & 0x3FFU) << 10U) + (unit & 0x3FFU));
        first_half_ = 0;
      } else if ((unit & 0xFC00U) == 0xD800) {
        first_half_ = unit;
      } else {
        append_utf8(text, unit);
      }
    }
    return !is_last || (raw.size() % 2 == 0 && first_half_ == 0);
  }

 private:
  enum class encoding { bytes, utf16_little, utf16_big };

  encoding encoding_ = encoding::bytes;
  char32_t first_half_ = 0;  // Of a surrogate pair.
};

}  // namespace meancycle::io::detail

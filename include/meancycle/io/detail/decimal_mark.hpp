/// Reads a table's numbers when its decimal mark may be a point or a comma.
///
/// 1,5 and 0,125 can only be decimals, but 1,234 might be thousands. Each number is read as a
/// decimal, and at the end the file is refused if nothing in it rules the other reading out.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "meancycle/io/detail/number.hpp"

namespace meancycle::io::detail {

class decimal_mark {
 public:
  decimal_mark(std::optional<char> given, char delimiter) : given_(given), delimiter_(delimiter) {}

  /// Whether more numbers with a point can be read without `read` seeing them.
  [[nodiscard]] bool is_surely_point() const {
    return given_ ? given_ == '.' : point_.certain || (point_.line != 0 && delimiter_ != ';');
  }

  [[nodiscard]] bool saw_point() const { return point_.line != 0; }
  [[nodiscard]] bool saw_comma() const { return comma_.line != 0; }

  number read(std::string_view text, std::string_view what, std::uint64_t line) {
    text = trim(text);
    if (number out;
        (is_surely_point() || is_digits(text)) && parse_number(text, out) == number_fault::none)
      return out;
    if (text.ends_with(')')) return require_number(text, what);  // Python's forms have points.
    if (given_) return read_given(text, what, *given_);
    const std::size_t at = text.find_first_of(".,");
    if (at == std::string_view::npos && is_number(text)) return require_number(text, what);
    respelled_ = text;
    if (at != std::string_view::npos) respelled_[at] = '.';
    if (!is_number(respelled_)) {
      const bool grouped = respell(text, '.') || respell(text, ',');
      throw bad_value(what, text,
                      grouped ? "has a thousands separator: " + hint() : "is not a number");
    }
    sighting& seen = text[at] == '.' ? point_ : comma_;
    if (seen.line == 0) seen = {line, excerpt(text)};
    seen.certain = seen.certain || !might_be_thousands(text, at);
    if (point_.line != 0 && comma_.line != 0) {
      throw line_fault(point_.text + " on line " + std::to_string(point_.line) +
                       " has a point and " + comma_.text + " on line " +
                       std::to_string(comma_.line) + " a comma: " + hint());
    }
    return require_number(respelled_, what);
  }

  /// Semicolons are the delimiter where the comma is the decimal mark, so they reverse the doubt.
  void finish() const {
    const sighting& unusual = delimiter_ == ';' ? point_ : comma_;
    if (unusual.line == 0 || unusual.certain) return;
    throw line_fault(unusual.text + " may be a decimal or thousands: " + hint(), unusual.line);
  }

 private:
  struct sighting {
    std::uint64_t line = 0;
    std::string text;
    bool certain = false;
  };

  static std::string hint() {
    return "say which mark is decimal with --decimal point or --decimal comma";
  }

  static bool might_be_thousands(std::string_view text, std::size_t mark) {
    std::string_view before = text.substr(0, mark);
    const std::string_view after = text.substr(mark + 1, text.find('/', mark) - mark - 1);
    before.remove_prefix(before.find('/') + 1);
    take_sign(before);
    return !before.empty() && before.size() <= 3 && before.front() != '0' && after.size() == 3 &&
           is_digits(after);
  }

  number read_given(std::string_view text, std::string_view what, char mark) {
    if (respell(text, mark)) return require_number(respelled_, what);
    throw bad_value(what, text,
                    mark == '.' ? "is not a number with a decimal point"
                                : "is not a number with a decimal comma");
  }

  /// Drops the separators between groups of three digits and makes `mark` a point. False if the
  /// result is no number.
  bool respell(std::string_view text, char mark) {
    const std::array<std::string_view, 5> separators{mark == '.' ? "," : ".", " ", "'", "\xC2\xA0",
                                                     "\xE2\x80\xAF"};
    respelled_ = take_sign(text) ? "-" : "";
    const std::string_view first = take_digits(text);
    respelled_ += first;
    for (const std::string_view separator : separators) {
      while (text.starts_with(separator)) {
        text.remove_prefix(separator.size());
        const std::string_view group = take_digits(text);
        if (first.empty() || first.size() > 3 || first[0] == '0' || group.size() != 3) return false;
        respelled_ += group;
      }
    }
    if (text.starts_with(mark)) {
      text.remove_prefix(1);
      respelled_ += '.';
    } else if (text.starts_with('.') || text.starts_with('-') || text.starts_with('+')) {
      return false;
    }
    respelled_ += text;
    return is_number(respelled_);
  }

  std::optional<char> given_;
  char delimiter_;
  sighting point_;
  sighting comma_;
  std::string respelled_;
};

}  // namespace meancycle::io::detail

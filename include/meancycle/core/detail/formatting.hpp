/// What the library's `std::formatter`s share, where the standard library has `std::format`.
#pragma once

#include <type_traits>
#include <version>

// libc++ had std::format for two releases before it defined the standard macro.
#if defined(__cpp_lib_format) || (defined(_LIBCPP_VERSION) && _LIBCPP_VERSION >= 170000)
#define MEANCYCLE_HAS_FORMAT 1
#else
#define MEANCYCLE_HAS_FORMAT 0
#endif

namespace meancycle::detail {

/// Set to true beside an enumeration that `std::format` is to print by its `name_of`.
template <class Enum>
inline constexpr bool formats_by_name = false;

}  // namespace meancycle::detail

#if MEANCYCLE_HAS_FORMAT
#include <format>
#include <string_view>

template <class Enum>
requires meancycle::detail::formats_by_name<Enum>
struct std::formatter<Enum, char> : std::formatter<std::string_view, char> {
  template <class Context>
  auto format(Enum value, Context& context) const {
    return std::formatter<std::string_view, char>::format(name_of(value), context);
  }
};

namespace meancycle::detail {

/// Whether the format specification at the start of `text` has a precision or a floating type.
constexpr bool asks_for_decimals(std::string_view text) {
  constexpr auto none = std::string_view::npos;
  // The fill character, which comes before the alignment, may be anything.
  const auto alignment = text.find_first_of("<^>}");
  if (alignment != none && text[alignment] != '}') text.remove_prefix(alignment);
  int depth = 0;
  for (const char c : text) {
    if (c == '{') ++depth;
    if (c == '}' && depth-- == 0) break;
    if (std::string_view(".aAeEfFgG").find(c) != none) return true;
  }
  return false;
}

/// Prints a number's exact text. A precision would cut that text short, so it rounds instead.
template <class Number>
class exact_formatter {
 public:
  constexpr auto parse(std::format_parse_context& context) {
    rounds_ = asks_for_decimals({context.begin(), context.end()});
    if (rounds_ && !converts) throw std::format_error("this number does not convert to double");
    return rounds_ ? rounded_.parse(context) : exact_.parse(context);
  }

  template <class Context>
  auto format(const Number& value, Context& context) const {
    if constexpr (converts) {
      if (rounds_) return rounded_.format(static_cast<double>(value), context);
    }
    return exact_.format(value.to_string(), context);
  }

 private:
  static constexpr bool converts = std::is_constructible_v<double, Number>;

  bool rounds_ = false;
  std::formatter<double, char> rounded_;
  std::formatter<std::string_view, char> exact_;
};

}  // namespace meancycle::detail
#endif

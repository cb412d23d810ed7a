#include "sdf3/phase_lists.hpp"

#include <string>

#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/numbers.hpp"

namespace meancycle::dataflow::detail {
namespace {

using io::detail::bad_value;
using io::detail::trim_field;

fraction<> read_time(std::string_view text) {
  fraction<> time = io::parse_fraction(text, "time");
  if (time.numerator() < 0) throw bad_value("time", text, "is negative");
  return time;
}

}  // namespace

std::int64_t read_token_count(std::string_view text, std::string_view what) {
  text = trim_field(text);
  if (text.size() == 1 && io::detail::is_digit(text[0])) return text[0] - '0';
  const io::detail::number value = io::detail::require_number(text, what);
  if (value.is_negative()) throw bad_value(what, text, "is negative");
  if (const auto whole = io::detail::scaled(value, 0)) return *whole;
  const bool is_large = io::detail::to_double(value) >= 0x1p63;
  throw bad_value(what, text, is_large ? "is past the limit of 2^63 - 1" : "is not a whole number");
}

void phase_lists::spend(std::uint64_t values) {
  constexpr std::uint64_t most = 30'000'000;
  if (values > most - spent_) {
    throw io::detail::line_fault("the rates and times are past the limit of " +
                                 std::to_string(most) + " values in all");
  }
  spent_ += values;
}

template <class Value, class Read>
std::vector<Value> phase_lists::read_list(std::string_view text, std::string_view what,
                                          Read read_value) {
  if (text.find(';') != std::string_view::npos) {
    throw bad_value(what, text, "has initial phases, before the ';', which are not supported");
  }
  std::vector<Value> values;
  for (std::string_view rest = text;;) {
    std::string_view item = rest.substr(0, rest.find(','));
    const bool is_last = item.size() == rest.size();
    rest.remove_prefix(item.size() + (is_last ? 0 : 1));
    std::int64_t count = 1;
    if (const std::size_t star = item.find('*'); star != std::string_view::npos) {
      count = read_token_count(item.substr(0, star), "count of phases");
      item.remove_prefix(star + 1);
    }
    spend(static_cast<std::uint64_t>(count));
    values.insert(values.end(), static_cast<std::size_t>(count), read_value(trim_field(item)));
    if (is_last) break;
  }
  if (values.empty()) throw bad_value(what, text, "has no phase");
  return values;
}

std::vector<std::int64_t> phase_lists::rates(std::string_view text) {
  return read_list<std::int64_t>(
      text, "rate", [](std::string_view item) { return read_token_count(item, "rate"); });
}

std::vector<fraction<>> phase_lists::times(std::string_view text) {
  return read_list<fraction<>>(text, "time", read_time);
}

}  // namespace meancycle::dataflow::detail

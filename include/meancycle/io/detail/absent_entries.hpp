/// Leaves out the entries that --absent names, and notices others that look like "no edge".
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

/// What people and programs write for no value.
inline bool is_placeholder(std::string_view text) {
  constexpr std::size_t longest = 32;
  return text.size() <= longest &&
         is_one_of(lower_case(unwrapped(text)),
                   {"nan", "na", "n/a", "#n/a", "<na>", "null", "none", "-", "--", ".", "eps",
                    "\xCE\xB5", "\xE2\x80\x93", "\xE2\x80\x94"});
}

class absent_values {
 public:
  explicit absent_values(const read_options& options) {
    for (std::string text : options.absent) {
      words_.push_back(lower_case(text));
      if (options.decimal == ',') std::replace(text.begin(), text.end(), ',', '.');
      if (number value; parse_number(text, value) == number_fault::none) numbers_.push_back(value);
    }
  }

  [[nodiscard]] bool empty() const { return words_.empty(); }

  [[nodiscard]] bool has_word(std::string_view text) const {
    return !empty() &&
           std::find(words_.begin(), words_.end(), lower_case(unwrapped(text))) != words_.end();
  }

  /// The same, but throws at a word such as NaN that --absent does not name.
  [[nodiscard]] bool passes_over(std::string_view text, std::string_view what) const {
    if (has_word(text)) return true;
    if (text.empty() || is_digit(text.back()) || !is_placeholder(text)) return false;
    const std::string_view word = unwrapped(text);
    const bool is_bare = std::all_of(word.begin(), word.end(), is_letter);
    throw bad_value(what, text,
                    "is not a number: if it means no edge, use --absent " +
                        (is_bare ? std::string(word) : excerpt(word)));
  }

  [[nodiscard]] bool has(const number& value) const {
    return std::any_of(numbers_.begin(), numbers_.end(), [&](const number& absent) {
      if (!absent.exact || !value.exact) return to_double(absent) == to_double(value);
      if (absent.divisor != 1 || value.divisor != 1) return value_of(absent) == value_of(value);
      const number a = shortest(absent);
      const number b = shortest(value);
      return a.digits == b.digits && a.exponent == b.exponent;
    });
  }

 private:
  std::vector<std::string> words_;
  std::vector<number> numbers_;
};

/// Counts the entries of a dense matrix that are read as edges, but look like "no edge".
class matrix_survey {
 public:
  explicit matrix_survey(bool product) : product_(product) {}

  void add(const number& entry, bool on_diagonal) {
    const double value = to_double(entry);
    if (!is_finite(value)) return;
    off_diagonal_ += on_diagonal ? 0 : 1;
    diagonal_ones_ += on_diagonal && value == 1 ? 1 : 0;
    least_ = std::min(least_, value);
    if (value < 0) ++(value == -1 ? minus_ones_ : other_negatives_);
    if (value == 0) ++(on_diagonal ? diagonal_zeros_ : other_zeros_);
    if (std::abs(value) > std::abs(largest_)) {
      next_largest_ = std::abs(largest_);
      largest_ = value;
      largest_entry_ = entry;
      largest_count_ = diagonal_largest_ = 0;
    }
    if (value != largest_) {
      next_largest_ = std::max(next_largest_, std::abs(value));
    } else {
      ++largest_count_;
      diagonal_largest_ += on_diagonal ? 1 : 0;
    }
  }

  /// For a matrix with `order` rows, after all its entries.
  [[nodiscard]] std::vector<std::string> remarks(std::uint64_t order) const {
    std::vector<std::string> found;
    if (order < 2) return found;
    const auto note = [&](std::uint64_t count, const std::string& value) {
      found.push_back(std::to_string(count) + " entries are " + value +
                      ", and are read as edges: if they mean no edge, use --absent " + value);
    };
    // A matrix that already leaves out some pairs needs no second mark, except on its diagonal.
    const bool is_full = off_diagonal_ == order * (order - 1);
    const std::uint64_t zeros = diagonal_zeros_ + other_zeros_;
    if (diagonal_zeros_ == order || (is_full && zeros >= 2 && 10 * zeros >= order * order)) {
      note(zeros, "0");
    }
    if (is_full && minus_ones_ >= order && other_negatives_ == 0) note(minus_ones_, "-1");
    if (!product_ && diagonal_ones_ == order && least_ > 0 && least_ < 1 && largest_ > 1) {
      found.emplace_back(
          "entries are added up: if they multiply, as exchange rates do, use --product");
    }
    const std::string largest = text_of(largest_entry_);
    const bool is_nines =
        largest.size() >= 2 && largest.find_first_not_of("-9") == std::string::npos;
    const double gap = is_nines || diagonal_largest_ == order ? 2 : 10;
    if (largest_count_ >= 2 && next_largest_ != 0 && std::abs(largest_) >= gap * next_largest_ &&
        (!product_ || is_nines || std::abs(largest_) >= 1e6)) {
      note(largest_count_, largest);
    }
    return found;
  }

 private:
  /// A text that --absent reads as this number.
  static std::string text_of(const number& value) {
    if (const auto whole = scaled(value, 0)) return std::to_string(*whole);
    if (!value.exact && !value.long_digits) return shortest_text(value.rounded);
    if (!value.exact || value.divisor != 1) return value_of(value).to_string();
    return std::to_string(value.digits) + 'e' + std::to_string(value.exponent);
  }

  static std::string shortest_text(double value) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
  }

  bool product_;
  std::uint64_t off_diagonal_ = 0;
  std::uint64_t diagonal_zeros_ = 0;
  std::uint64_t other_zeros_ = 0;
  std::uint64_t diagonal_ones_ = 0;
  std::uint64_t minus_ones_ = 0;
  std::uint64_t other_negatives_ = 0;
  double least_ = 1;
  double largest_ = 0;  // In size.
  double next_largest_ = 0;
  number largest_entry_;
  std::uint64_t largest_count_ = 0;
  std::uint64_t diagonal_largest_ = 0;
};

}  // namespace meancycle::io::detail

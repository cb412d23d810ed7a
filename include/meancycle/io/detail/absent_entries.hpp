/// Leaves out the entries that --absent names, and notices others that look like "no edge".
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

class absent_entries {
 public:
  explicit absent_entries(const read_options& options) : product_(options.product) {
    for (std::string text : options.absent) {
      words_.push_back(lower_case(text));
      if (options.decimal == ',') std::replace(text.begin(), text.end(), ',', '.');
      if (number value; parse_number(text, value) == number_fault::none) numbers_.push_back(value);
    }
  }

  [[nodiscard]] bool has_word(std::string_view text) const {
    return !words_.empty() &&
           std::find(words_.begin(), words_.end(), lower_case(text)) != words_.end();
  }

  /// Whether an entry is an edge, as far as --absent goes.
  bool keeps(const number& entry, bool on_diagonal) {
    for (const number& absent : numbers_) {
      if (are_equal(absent, entry)) return false;
    }
    if (entry.is_infinite()) return true;
    const double value = to_double(entry);
    if (value == 0 && product_) {
      throw line_fault(
          "with --product an entry must be above zero: if 0 means no edge, use --absent 0");
    }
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
    return true;
  }

  /// For a dense matrix with `order` rows, after all its entries.
  void note_suspects(std::uint64_t order, graph_file& file) const {
    if (order < 2) return;
    // Who marks some pairs as no edge in one way has no need of a second way, but on the diagonal.
    const bool is_full = off_diagonal_ == order * (order - 1);
    const std::uint64_t zeros = diagonal_zeros_ + other_zeros_;
    if (diagonal_zeros_ == order || (is_full && zeros >= 2 && 10 * zeros >= order * order)) {
      note(file, zeros, "0");
    }
    if (is_full && minus_ones_ >= order && other_negatives_ == 0) note(file, minus_ones_, "-1");
    if (!product_ && diagonal_ones_ == order && least_ > 0 && least_ < 1 && largest_ > 1) {
      add_note(file, 0,
               "entries are added up: if they multiply, as exchange rates do, use --product");
    }
    const std::string largest = text_of(largest_entry_);
    const bool is_nines =
        largest.size() >= 2 && largest.find_first_not_of("-9") == std::string::npos;
    const double gap = is_nines || diagonal_largest_ == order ? 2 : 10;
    if (largest_count_ >= 2 && next_largest_ != 0 && std::abs(largest_) >= gap * next_largest_ &&
        (!product_ || is_nines || std::abs(largest_) >= 1e6)) {
      note(file, largest_count_, largest);
    }
  }

 private:
  static bool are_equal(const number& a, const number& b) {
    if (a.exact && b.exact) return a.digits == b.digits && a.exponent == b.exponent;
    return to_double(a) == to_double(b);
  }

  /// A text that --absent reads as this number.
  static std::string text_of(const number& value) {
    if (const auto whole = scaled(value, 0)) return std::to_string(*whole);
    const std::string digits = value.long_digits
                                   ? (value.rounded < 0 ? "-" : "") + *value.long_digits
                                   : std::to_string(value.digits);
    return digits + 'e' + std::to_string(value.exponent);
  }

  static void note(graph_file& file, std::uint64_t count, const std::string& value) {
    add_note(file, 0,
             std::to_string(count) + " entries are " + value +
                 ", and are read as edges: if they mean no edge, use --absent " + value);
  }

  bool product_;
  std::vector<std::string> words_;
  std::vector<number> numbers_;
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

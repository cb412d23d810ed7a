/// SDF3's lists of one value a phase, in which `3*5,2` is 5, 5, 5, 2.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "meancycle/core/fraction.hpp"

namespace meancycle::dataflow::detail {

/// A whole number of zero or more, which may be written 2.0. Throws `line_fault`.
std::int64_t read_token_count(std::string_view text, std::string_view what);

/// Reads the lists of one file. All three calls throw `line_fault`.
class phase_lists {
 public:
  std::vector<std::int64_t> rates(std::string_view text);
  std::vector<fraction<>> times(std::string_view text);

  /// Counts values against the file's limit, since a few characters can ask for any number.
  void spend(std::uint64_t values);

 private:
  template <class Value, class Read>
  std::vector<Value> read_list(std::string_view text, std::string_view what, Read read_value);

  std::uint64_t spent_ = 0;
};

}  // namespace meancycle::dataflow::detail

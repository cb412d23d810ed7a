/// The product of a cycle's factors, and exactly how it stands to 1.
#pragma once

#include <compare>
#include <string_view>
#include <vector>

namespace meancycle::cli {

struct cycle_product {
  double value;  ///< Zero or infinite where it is past the range of a double.
  std::strong_ordering against_one;
};

/// Each factor is above zero, and written `DIGITSeEXPONENT`.
cycle_product multiply(const std::vector<std::string_view>& factors);

}  // namespace meancycle::cli

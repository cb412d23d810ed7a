/// Weights of any type taken one at a time: their exact sum, and what an infinite one means.
#pragma once

#include <cmath>
#include <cstddef>
#include <type_traits>

#include "meancycle/core/detail/exact_sum.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/options.hpp"

namespace meancycle::detail {

template <class W>
bool is_infinite_weight([[maybe_unused]] const W& weight) {
  if constexpr (floating<W>) {
    return std::isinf(weight);
  } else {
    return false;
  }
}

/// When maximising, an edge of weight -infinity is ignored, and one of +infinity is an error.
template <class W>
void refuse_infinite_optimum(std::size_t position, const W& weight, objective goal) {
  if (!is_infinite_weight(weight) || (W(0) < weight) == minimises(goal)) return;
  throw invalid_edge(position, minimises(goal) ? "an infinite negative weight leaves no minimum"
                                               : "an infinite weight leaves no maximum");
}

/// The sum of up to 2^31 finite weights.
template <class W>
class exact_total {
 public:
  void add(const W& term) {
    if constexpr (floating<W>) {
      sum_.add(term);
    } else {
      sum_ = sum(sum_ + sum(term));
    }
  }

  [[nodiscard]] fraction<exact_t<W>> value() const {
    if constexpr (floating<W>) {
      return sum_.value();
    } else {
      return convert<exact_t<W>>(sum_);
    }
  }

 private:
  using sum = std::conditional_t<floating<W>, exact_sum,
                                 std::conditional_t<builtin_integer<W>, wide_int, W>>;

  static sum zero() {
    if constexpr (floating<W>) {
      return {};
    } else {
      return sum(0);
    }
  }

  sum sum_ = zero();
};

}  // namespace meancycle::detail

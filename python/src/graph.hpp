/// A graph of any of the three weight types, with the units that the caller's numbers were put in.
#pragma once

#include <cmath>
#include <cstdint>
#include <variant>

#include "meancycle/core/digraph.hpp"
#include "numbers.hpp"

namespace bindings {

template <template <class> class Of>
using for_any_weight = std::variant<Of<std::int64_t>, Of<double>, Of<mc::big_int>>;

/// What a stored weight or time of 1 stands for. Both are 1 for doubles.
struct units {
  rational weight = 1;
  rational time = 1;
  bool floating = false;

  [[nodiscard]] rational of_mean() const { return weight / time; }

  /// A number in the caller's terms: a float for a graph of floats, and otherwise a Fraction.
  [[nodiscard]] nb::object express(const rational& number, const rational& unit) const {
    if (unit != 1) return express(number * unit, 1);
    if (!floating) return to_python(number);
    const auto nearest = static_cast<double>(number);
    if (std::isinf(nearest)) {
      throw mc::limit_exceeded("a result is too large for a float: rescale the weights");
    }
    return nb::float_(nearest);
  }
};

struct graph {
  for_any_weight<mc::digraph> edges;
  bindings::units units;
};

}  // namespace bindings

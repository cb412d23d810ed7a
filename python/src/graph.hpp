/// A graph of any of the three weight types, with the units that the caller's numbers were put in.
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>
#include <variant>
#include <vector>

#include "meancycle/core/digraph.hpp"
#include "meancycle/paths/retime.hpp"
#include "numbers.hpp"

namespace bindings {

template <template <class> class Of>
using for_any_weight = std::variant<Of<std::int64_t>, Of<double>, Of<mc::big_int>>;

struct graph {
  for_any_weight<mc::retimed_graph> edges;
  bindings::units units;

  /// Calls `use` with the `digraph`, in which no time is negative.
  template <class Use>
  auto visit(Use use) const {
    const auto as_digraph = [&]<class W>(const mc::retimed_graph<W>& own) {
      return use(static_cast<const mc::digraph<W>&>(own));
    };
    return std::visit(as_digraph, edges);
  }

  /// In stored units, by how much each vertex's times were shifted. Empty if none was negative.
  [[nodiscard]] std::vector<std::optional<rational>> lags() const;
};

inline const rational& exact_number(const rational& mean) { return mean; }
inline rational exact_number(double mean) { return mc::to_fraction(mean); }

/// A number as a mean or a total of weights. Throws `error` if that has to be whole and is not.
template <class T>
T stored_as(const rational& number) {
  if constexpr (std::is_same_v<T, mc::big_int>) {
    if (number.denominator() != 1) throw mc::error("a number is no sum of this graph's weights");
    return number.numerator();
  } else {
    return static_cast<T>(number);
  }
}

}  // namespace bindings

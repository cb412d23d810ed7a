/// `potentials` as a writable list of exact numbers, in 64 bits each for as long as all fit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/potentials.hpp"

namespace meancycle::detail {

template <class I>
void assign_zeros(potentials<I>& list, std::size_t count) {
  auto& stored = potentials_access::storage(list);
  constexpr bool compact = std::is_same_v<I, big_int>;
  stored.narrow.assign(compact ? count : 0, 0);
  stored.wide.assign(compact ? 0 : count, I(0));
}

template <class I>
void set_unit(potentials<I>& list, const fraction<I>& unit) {
  potentials_access::storage(list).unit = unit;
}

/// The caller knows that it fits.
template <class Value, class I>
Value multiple_as(const potentials<I>& list, std::size_t index) {
  const auto& stored = potentials_access::storage(list);
  return stored.wide.empty() ? convert<Value>(stored.narrow[index])
                             : convert<Value>(stored.wide[index]);
}

template <class Value, class I>
void set_multiple(potentials<I>& list, std::size_t index, const Value& value) {
  auto& stored = potentials_access::storage(list);
  if (stored.wide.empty()) {
    if constexpr (std::is_same_v<I, big_int>) {
      if (Value(INT64_MIN) <= value && value <= Value(INT64_MAX)) {
        stored.narrow[index] = convert<std::int64_t>(value);
        return;
      }
    }
    for (const std::int64_t old : stored.narrow) stored.wide.emplace_back(old);
    stored.narrow = {};
  }
  stored.wide[index] = convert<I>(value);
}

/// The greatest size of any multiple.
template <class I>
I largest_multiple(const potentials<I>& list) {
  const auto& stored = potentials_access::storage(list);
  std::int64_t lowest = 0;
  std::int64_t highest = 0;
  for (const std::int64_t value : stored.narrow) {
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  I largest = std::max(negated(I(lowest)), I(highest));
  for (const I& value : stored.wide) largest = std::max(largest, absolute(value));
  return largest;
}

/// value * factor, rounded down. Potentials stay a proof when all are rounded this way, provided
/// that what each edge adds is whole.
template <class I>
I floor_times(const I& value, const fraction<I>& factor) {
  return floor_divide(I(value * factor.numerator()), factor.denominator());
}

/// Restates potentials as multiples of `unit`, rounding the multiples down.
template <class I>
void change_unit(potentials<I>& list, const fraction<I>& unit) {
  const fraction<I> factor = list.unit() / unit;
  if (factor == 1) return;
  for (std::size_t i = 0; i < list.size(); ++i) {
    set_multiple(list, i, floor_times(multiple_as<I>(list, i), factor));
  }
  set_unit(list, unit);
}

}  // namespace meancycle::detail

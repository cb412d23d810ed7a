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
    stored.wide.reserve(stored.narrow.size());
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
  if (stored.wide.empty()) return largest;
  const auto [least, most] = std::minmax_element(stored.wide.begin(), stored.wide.end());
  return std::max(absolute(*least), absolute(*most));
}

/// Restates potentials as multiples of `unit`, rounding the multiples down. They stay a proof,
/// provided that what each edge adds is whole.
template <class I>
void change_unit(potentials<I>& list, const fraction<I>& unit) {
  if (list.unit() == unit) return;
  const fraction<I> factor = list.unit() / unit;
  set_unit(list, unit);
  const auto restate = [&]<class Value>(std::type_identity<Value>) {
    const auto above = convert<Value>(factor.numerator());
    const auto below = convert<Value>(factor.denominator());
    for (std::size_t i = 0; i < list.size(); ++i) {
      const Value product(multiple_as<Value>(list, i) * above);
      set_multiple(list, i, below == Value(1) ? product : floor_divide(product, below));
    }
  };
  if constexpr (std::is_same_v<I, big_int>) {
    with_accumulator(
        (largest_multiple(list) + 1) * absolute(factor.numerator()) + factor.denominator(),
        restate);
  } else {
    restate(std::type_identity<I>{});
  }
}

}  // namespace meancycle::detail

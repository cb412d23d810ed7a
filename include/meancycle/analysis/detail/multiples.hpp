/// `potentials` as a writable list of exact numbers, in 64 or 256 bits each while all fit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/potentials.hpp"

namespace meancycle::detail {

template <class I>
void assign_zeros(potentials<I>& list, std::size_t count) {
  auto& stored = potentials_access::storage(list);
  constexpr bool compact = std::is_same_v<I, big_int>;
  stored.narrow.assign(compact ? count : 0, 0);
  stored.packed.clear();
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
  if constexpr (std::is_same_v<I, big_int>) {
    if (!stored.packed.empty()) return convert<Value>(stored.packed[index]);
  }
  return stored.wide.empty() ? convert<Value>(stored.narrow[index])
                             : convert<Value>(stored.wide[index]);
}

/// Moves the multiples to the narrowest array that holds any `Value`.
template <class Value, class I>
MEANCYCLE_NOINLINE void widen(potentials<I>& list) {
  auto& stored = potentials_access::storage(list);
  if constexpr (std::is_same_v<I, big_int> && is_fixed_width<Value>) {
    stored.packed.resize(stored.narrow.size());
    std::copy(stored.narrow.begin(), stored.narrow.end(), stored.packed.begin());
    stored.narrow = {};
  } else {
    std::vector<I> wide(list.size(), I(0));
    for (std::size_t i = 0; i < wide.size(); ++i) wide[i] = list.multiple(i);
    list = {std::move(wide), list.unit()};
  }
}

template <class Value, class I>
MEANCYCLE_ALWAYS_INLINE inline void set_multiple(potentials<I>& list, std::size_t index,
                                                 const Value& value) {
  auto& stored = potentials_access::storage(list);
  if constexpr (std::is_same_v<I, big_int>) {
    if (!stored.narrow.empty() && Value(INT64_MIN) <= value && value <= Value(INT64_MAX)) {
      stored.narrow[index] = convert<std::int64_t>(value);
      return;
    }
    if constexpr (is_fixed_width<Value>) {
      if (!stored.narrow.empty()) widen<Value>(list);
      if (!stored.packed.empty()) {
        stored.packed[index] = convert<int256>(value);
        return;
      }
    }
  }
  if (stored.wide.empty()) widen<I>(list);
  stored.wide[index] = convert<I>(value);
}

/// The greatest size of any multiple.
template <class I>
I largest_multiple(const potentials<I>& list) {
  const auto largest_of = [](const auto& multiples) {
    auto least = multiples[0];
    auto most = least;
    for (const auto& value : multiples) {
      if (value < least) least = value;
      if (most < value) most = value;
    }
    return std::max(absolute(convert<I>(least)), absolute(convert<I>(most)));
  };
  const auto& stored = potentials_access::storage(list);
  if constexpr (std::is_same_v<I, big_int>) {
    if (!stored.packed.empty()) return largest_of(stored.packed);
  }
  if (!stored.wide.empty()) return largest_of(stored.wide);
  return stored.narrow.empty() ? I(0) : largest_of(stored.narrow);
}

/// Reads potentials as multiples of another unit, rounded down. They stay a proof, provided that
/// what each edge adds is whole. `Value` must hold their `rescaled_limit`.
template <class Value, class I>
class rescaler {
 public:
  rescaler(const potentials<I>& list, const fraction<I>& unit)
      : list_(list), factor_(list.unit() == unit ? fraction<I>(1) : list.unit() / unit) {
    if constexpr (has_quick_form) {
      const auto& narrow = potentials_access::storage(list).narrow;
      if (narrow.empty() || factor_.denominator().bit_width() >= 64) return;
      narrow_ = narrow.data();
      whole_ = convert<Value>(factor_.numerator() / factor_.denominator());
      remainder_ = convert<std::int64_t>(factor_.numerator() % factor_.denominator());
      divisor_ = convert<std::int64_t>(factor_.denominator());
    }
  }

  Value operator()(std::size_t v) const {
    if constexpr (has_quick_form) {
      if (narrow_ != nullptr) {
        const Value product = whole_ * Value(narrow_[v]);
        if (remainder_ == 0) return product;
        const auto rest = floor_divide<wide_int>(wide_int(narrow_[v]) * remainder_, divisor_);
        return product + Value(convert<std::int64_t>(rest));
      }
    }
    return is_unchanged_ ? multiple_as<Value>(list_, v) : of_any_size(v);
  }

 private:
  [[nodiscard]] MEANCYCLE_NOINLINE Value of_any_size(std::size_t v) const {
    I product(list_.multiple(v) * factor_.numerator());
    if (factor_.denominator() != I(1)) product = floor_divide(product, factor_.denominator());
    return convert<Value>(product);
  }

  static constexpr bool has_quick_form = std::is_same_v<I, big_int>;

  const potentials<I>& list_;
  fraction<I> factor_;
  bool is_unchanged_ = factor_ == 1;

  // Where the multiples have 64 bits, the factor as whole_ + remainder_ / divisor_.
  const std::int64_t* narrow_ = nullptr;
  Value whole_ = Value(0);
  std::int64_t remainder_ = 0;
  std::int64_t divisor_ = 1;
};

/// More than the size of any multiple of `unit`, and than that of the factor.
inline big_int rescaled_limit(const potentials<>& list, const fraction<>& unit) {
  const fraction<> factor = list.unit() / unit;
  return (largest_multiple(list) + 1) * absolute(factor.numerator()) / factor.denominator() + 2;
}

template <class I>
void change_unit(potentials<I>& list, const fraction<I>& unit) {
  if (list.unit() == unit) return;
  const potentials<I> old = std::exchange(list, {});
  assign_zeros(list, old.size());
  set_unit(list, unit);
  const auto restate = [&]<class Value>(std::type_identity<Value>) {
    const rescaler<Value, I> restated(old, unit);
    for (std::size_t i = 0; i < old.size(); ++i) set_multiple(list, i, restated(i));
  };
  if constexpr (std::is_same_v<I, big_int>) {
    if (rescaled_limit(old, unit).bit_width() < 64)
      return restate(std::type_identity<std::int64_t>{});
  }
  restate(std::type_identity<I>{});
}

}  // namespace meancycle::detail

/// One exact number a vertex, stored as multiples of a common unit.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle {
namespace detail {

/// At most one of the three arrays is in use.
template <class I>
struct potential_storage {
  buffer<std::int64_t> narrow;
  std::vector<I> wide;
  fraction<I> unit = 1;
  buffer<int256> packed{};  // Only where I is `big_int`.

  void clear() {
    narrow.clear();
    wide.clear();
    packed.clear();
  }
};

struct potentials_access;

}  // namespace detail

template <detail::exact_class I = big_int>
class potentials {
 public:
  potentials() = default;

  /// Vertex v gets multiples[v] * unit.
  potentials(std::vector<I> multiples, fraction<I> unit)
      : data_{{}, std::move(multiples), std::move(unit)} {}

  [[nodiscard]] std::size_t size() const {
    return data_.narrow.size() + data_.wide.size() + data_.packed.size();
  }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] const fraction<I>& unit() const { return data_.unit; }

  /// Both throw `std::out_of_range` unless v < size().
  [[nodiscard]] I multiple(std::size_t v) const {
    if constexpr (std::same_as<I, big_int>) {
      if (!data_.packed.empty()) return detail::convert<I>(data_.packed.at(v));
    }
    return data_.wide.empty() ? I(data_.narrow.at(v)) : data_.wide.at(v);
  }
  fraction<I> operator[](std::size_t v) const { return fraction<I>(multiple(v)) * data_.unit; }

 private:
  friend detail::potentials_access;

  detail::potential_storage<I> data_;
};

namespace detail {

struct potentials_access {
  template <class Potentials>
  static auto& storage(Potentials& values) {
    return values.data_;
  }
};

}  // namespace detail
}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

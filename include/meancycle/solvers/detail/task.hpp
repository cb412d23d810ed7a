/// A solve in progress: what is asked, and the parts of the result that a search fills in.
#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

/// A search maximises rewards, which are the weights, negated for a minimum.
template <class Value, class Weight>
Value reward_of(const Weight& weight, bool minimise) {
  return minimise ? negated(convert<Value>(weight)) : convert<Value>(weight);
}

/// `I` is big_int, or the user's exact type.
template <class I>
struct task {
  monitor& watch;
  bool minimise;
  status& outcome;

  /// The slots of the best cycle so far, since a cancellation may come at any call of the monitor.
  /// It takes time, unless it makes the ratio unbounded.
  std::vector<edge_id>& cycle;

  potential_storage<I>& potentials;
  std::vector<std::uint32_t>& levels;

  /// For floating weights, the reward for a unit of time that the potentials prove no cycle beats.
  fraction<> bound{};

  /// Gives each vertex values[v] * unit as its potential for maximising. May take the array.
  template <class Value>
  void set_potentials(buffer<Value>& values, const fraction<I>& unit) {
    potentials.clear();
    potentials.unit = minimise ? -unit : unit;
    [[maybe_unused]] const auto convert_into = [&]<class Array>(Array& multiples) {
      multiples.reserve(values.size());
      for (const Value& value : values) {
        multiples.push_back(convert<typename Array::value_type>(value));
      }
    };
    [[maybe_unused]] const auto is_narrow = [](const Value& value) {
      return !(value < Value(INT64_MIN) || value > Value(INT64_MAX));
    };
    if constexpr (std::is_same_v<Value, std::int64_t>) {
      std::swap(potentials.narrow, values);
    } else if constexpr (!std::is_same_v<I, big_int>) {
      convert_into(potentials.wide);
    } else if (std::all_of(values.begin(), values.end(), is_narrow)) {
      convert_into(potentials.narrow);
    } else if constexpr (std::is_class_v<Value>) {
      convert_into(potentials.wide);
    } else {
      convert_into(potentials.packed);
    }
  }
};

}  // namespace meancycle::detail

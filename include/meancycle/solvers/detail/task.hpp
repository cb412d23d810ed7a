/// A solve in progress: what is asked, and the parts of the result that a search fills in.
#pragma once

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
    potentials.unit = minimise ? -unit : unit;
    potentials.wide.clear();
    if constexpr (std::is_same_v<Value, std::int64_t>) {
      std::swap(potentials.narrow, values);
    } else {
      potentials.narrow.clear();
      if constexpr (std::is_same_v<I, big_int>) {
        for (const Value& value : values) {
          if (value < Value(INT64_MIN) || value > Value(INT64_MAX)) break;
          potentials.narrow.push_back(convert<std::int64_t>(value));
        }
        if (potentials.narrow.size() == values.size()) return;
        potentials.narrow.clear();
      }
      potentials.wide.reserve(values.size());
      for (const Value& value : values) potentials.wide.push_back(convert<I>(value));
    }
  }
};

}  // namespace meancycle::detail

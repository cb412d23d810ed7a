/// How the paper's solvers test a mean that they have found, and hand in their answer.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

/// Turns values that were multiplied by `from` into values multiplied by `to`. Rounding down keeps
/// every satisfied edge satisfied. Values are held within half of the accumulator's range.
template <class Value>
void rescale(buffer<Value>& values, const Value& from, const Value& to) {
  for (Value& value : values) {
    Value whole = floor_divide(value, from);
    const Value rest(value - whole * from);
    if constexpr (!std::is_class_v<Value>) {
      const Value most = (Value{1} << (8 * sizeof(Value) - 2)) / to;
      whole = std::clamp<Value>(whole, -most, most);
    }
    value = Value(whole * to + floor_divide(Value(rest * to), from));
  }
}

/// Hands in an optimal cycle, with potentials that are multiplied by its time.
template <class Value>
void conclude(const cycle<Value>& optimal, buffer<Value> potential, solution<Value>& found,
              monitor& watch) {
  found.offer(optimal, watch);
  found.best = optimal;  // Even on a tie, since the potentials go with this cycle's time.
  found.potential = std::move(potential);
}

/// Hands in a cycle that theory says is optimal, and finds its potentials from `start`. O(nm).
template <class Value>
void certify(const process<Value>& graph, const cycle<Value>& optimal, solution<Value>& found,
             monitor& watch, buffer<Value> start = {}) {
  found.offer(optimal, watch);
  positive_cycle_check<Value> check;
  if (check.run(graph, optimal.mean, start, watch) !=
      positive_cycle_check<Value>::verdict::proved) {
    throw std::logic_error("meancycle: a solver ended on a cycle that is not optimal");
  }
  conclude(optimal, std::move(start), found, watch);
}

/// The Bellman-Ford test of section 6. A better cycle that it meets serves
/// to refuse later candidates without another run, and is never given to the solver.
template <class Value>
class optimality_test {
 public:
  /// `floor` is the mean of any cycle.
  optimality_test(const process<Value>& graph, quotient<Value> floor, monitor& watch)
      : graph_(&graph), watch_(&watch), floor_(std::move(floor)) {}

  bool passes(const quotient<Value>& mean) {
    if (floor_.beats(mean)) return false;
    const std::uint64_t before = watch_->state().edge_scans;
    potential_.clear();
    const auto verdict = check_.run(*graph_, mean, potential_, *watch_);
    spent_ += watch_->state().edge_scans - before;
    if (verdict == positive_cycle_check<Value>::verdict::proved) return true;
    floor_ = check_.found().mean;
    return false;
  }

  /// Whether tests have so far cost no more than all else. Waiting for that keeps a solver's bound.
  /// The first few scans are free, so that a small example stops as soon as its policy is optimal.
  [[nodiscard]] bool is_affordable() const {
    constexpr std::uint64_t free_scans = 256;
    return 2 * spent_ <= watch_->state().edge_scans + free_scans;
  }

  /// The proof of the mean that has just passed.
  buffer<Value> take_potentials() { return std::move(potential_); }

 private:
  const process<Value>* graph_;
  monitor* watch_;
  quotient<Value> floor_;
  positive_cycle_check<Value> check_;
  buffer<Value> potential_;
  std::uint64_t spent_ = 0;
};

}  // namespace meancycle::detail

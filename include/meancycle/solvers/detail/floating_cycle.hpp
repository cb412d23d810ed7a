/// A cycle of floating weights at its exact value, and how close a bound on it has to be.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "meancycle/core/detail/exact_sum.hpp"
#include "meancycle/solvers/detail/first_cycle.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

/// For each edge of the cycle, a bound may be too high by 2^-this of the cycle's largest weight.
/// That is 9% under 1e-12, which leaves room to round both bounds outward.
inline constexpr int promised_bits = 40;

/// The bits that a grid keeps of the weight that it is fitted to. The rest is room for rounding,
/// and for a cycle whose own weights are a little smaller.
inline constexpr int grid_bits = promised_bits + 3;

struct floating_cycle {
  fraction<> reward;
  fraction<> time;
  double largest = 0;  // Of the weights' sizes.
  std::size_t length = 0;

  /// The weights must be finite.
  template <class View>
  MEANCYCLE_NOINLINE floating_cycle(const View& graph, std::span<const edge_id> slots,
                                    bool minimise)
      : length(slots.size()) {
    exact_sum weights;
    exact_sum times;
    for (const edge_id e : slots) {
      weights.add(graph.weight(e));
      if (graph.timed()) times.add(graph.time(e));
      largest = std::max<double>(largest, std::abs(graph.weight(e)));
    }
    reward = minimise ? -weights.value() : weights.value();
    time = graph.timed() ? times.value() : fraction<>(length);
  }

  /// No cycle at all is beaten by any that counts.
  [[nodiscard]] bool beats(const floating_cycle& other) const {
    if (time == 0) return reward > 0;
    return other.length == 0 || reward * other.time > other.reward * time;
  }

  [[nodiscard]] bool is_settled_by(const fraction<>& bound) const {
    const fraction<> gap = bound * time - reward;
    return gap == 0 || (gap <= times_power_of_two(exact_value(largest) * length, -promised_bits) &&
                        std::isfinite(round_up(bound)));
  }
};

/// A cycle whose worst loss is, within a factor of 2^16, the least that any cycle has; empty if
/// that is not below `loss`. Where losses span hundreds of digits, this finds the scale of the best
/// cycle in a few passes, and refitting a grid would take a solve for each dozen digits.
template <class View>
std::vector<edge_id> cycle_of_least_loss(const View& graph, bool minimise, double loss) {
  std::vector<edge_id> lightest;
  for (int low = dyadic::lowest_exponent - 1, high = std::ilogb(loss); high - low > 16;) {
    const int middle = low + (high - low) / 2;
    auto found = survey_cycles(usable_edges<View>{graph, minimise, -std::ldexp(1, middle)});
    (found.timed_cycle.empty() ? low : high) = middle;
    if (!found.timed_cycle.empty()) lightest = std::move(found.timed_cycle);
  }
  return lightest;
}

}  // namespace meancycle::detail

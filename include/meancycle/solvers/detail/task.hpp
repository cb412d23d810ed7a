/// A problem with exact weights as the stages of a solve pass it on, and its answer so far.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/workspace.hpp"

namespace meancycle::detail {

/// The least multiple of 1 / `denominator` that is not below `mean`.
template <class Value>
quotient<Value> rounded_up(const quotient<Value>& mean, const Value& denominator) {
  return {negated(floor_divide(negated(Value(mean.reward * denominator)), mean.time)), denominator};
}

/// `I` is big_int, or the user's exact type. Until the solve ends, `answer.edges` holds slots.
template <class I>
struct task {
  monitor& watch;
  result<I>& answer;
  workspace& space;
  bool minimise = false;

  /// Weights that were rounded anyway need no proof finer than one unit an edge.
  bool may_round_bound = false;

  std::vector<I> initial_values{};

  /// A reward an edge that long walks were seen to earn, though no cycle may.
  std::optional<I> guess{};

  /// The mean of the cycle in `answer`, and the bound proved. Both are negated for a minimum.
  quotient<I> best{};
  quotient<I> bound{};

  [[nodiscard]] bool has_cycle() const { return !answer.edges.empty(); }

  /// An edge's weight as a reward to maximise.
  template <class Value, class Weight>
  [[nodiscard]] Value reward(const Weight& weight) const {
    return minimise ? negated(convert<Value>(weight)) : convert<Value>(weight);
  }

  /// Adds up the cycle in `answer`.
  template <class View>
  void add_up(const View& graph) {
    best = {I(0), I(0)};
    for (std::size_t i = 0; i < answer.edges.size(); ++i) {
      const vertex_id u = answer.vertices[i];
      best.reward = I(best.reward + reward<I>(graph.weight(u, answer.edges[i])));
      best.time = I(best.time + convert<I>(graph.time(u, answer.edges[i])));
    }
  }

  /// Takes values[v] / scale as each vertex's potential for maximising, without a copy.
  void adopt_potentials(buffer<std::int64_t>& values, const I& scale) {
    auto& stored = potentials_access::storage(answer.potentials);
    stored.unit = fraction<I>(I(minimise ? -1 : 1), scale);
    std::swap(stored.narrow, values);
  }

  /// Stores potential_of(v) / scale as each vertex's potential for maximising.
  template <class Value, class PotentialOf>
  void set_potentials(vertex_id n, const I& scale, PotentialOf potential_of) {
    auto& stored = potentials_access::storage(answer.potentials);
    stored.unit = fraction<I>(I(minimise ? -1 : 1), scale);
    if constexpr (std::is_same_v<I, big_int>) {
      stored.narrow.resize(n);
      vertex_id v = 0;
      for (; v < n; ++v) {
        const Value value = potential_of(v);
        if (value < Value(INT64_MIN) || value > Value(INT64_MAX)) break;
        stored.narrow[v] = convert<std::int64_t>(value);
      }
      if (v == n) return;
    }
    stored.narrow.clear();
    stored.wide.resize(n);
    for (vertex_id v = 0; v < n; ++v) stored.wide[v] = convert<I>(Value(potential_of(v)));
  }
};

}  // namespace meancycle::detail

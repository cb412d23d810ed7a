/// The one problem that solvers are written for: a deterministic decision process, to maximise.
///
/// Sign, number width and dead ends are settled before a solver sees it (see make_process.hpp).
#pragma once

#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// No vertex, or no edge.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// The edges out of u are first[u] .. first[u + 1] - 1. Every vertex has one whose time is above
/// zero: where the caller's graph has none, a self-loop too poor to be optimal stands in.
///
/// `Value` is std::int64_t, wide_int, big_int or a user's exact type, which may be rational and may
/// use expression templates: write `Value(a + b)`, never `auto`, and use numbers.hpp.
template <class Value>
struct process {
  buffer<edge_id> first;
  buffer<vertex_id> target;
  buffer<Value> reward;
  buffer<Value> time;     // Empty where every edge takes one unit.
  buffer<Value> initial;  // The values to start from; empty for zeros.

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(first.size() - 1); }
  [[nodiscard]] edge_id edge_count() const { return static_cast<edge_id>(target.size()); }
  [[nodiscard]] bool timed() const { return !time.empty(); }
  [[nodiscard]] Value time_of(edge_id e) const { return timed() ? time[e] : Value(1); }
};

/// A mean, not necessarily in lowest terms. A time of zero, with a reward above zero, is infinity.
template <class Value>
struct quotient {
  Value reward = Value(0);
  Value time = Value(1);

  [[nodiscard]] bool beats(const quotient& other) const {
    return Value(reward * other.time) > Value(other.reward * time);
  }

  /// What edge e earns above this mean, multiplied by `time` to keep it whole.
  [[nodiscard]] Value excess(const process<Value>& graph, edge_id e) const {
    if (!graph.timed()) return Value(time * graph.reward[e] - reward);
    return Value(time * graph.reward[e] - reward * graph.time[e]);
  }
};

/// A simple cycle: its edges in the order travelled, and their totals.
template <class Value>
struct cycle {
  std::vector<edge_id> edges;
  quotient<Value> mean;

  void add_up(const process<Value>& graph) {
    mean = {Value(0), Value(0)};
    for (const edge_id e : edges) {
      mean.reward = Value(mean.reward + graph.reward[e]);
      mean.time = Value(mean.time + graph.time_of(e));
    }
  }
};

/// What a solver fills in. A solver is a function
///
///     template <class Value> void name(const process<Value>&, solution<Value>&, monitor&);
///
/// On entry `best` is some cycle with a time above zero. It must always hold a real cycle, as a
/// cancellation may come at any call of the monitor. On return it is optimal and every edge u -> v
/// has  best.mean.excess(e) + potential[v] <= potential[u];  or its time is zero, for unbounded.
template <class Value>
struct solution {
  cycle<Value> best;
  buffer<Value> potential;

  /// Keeps `found` if it is better, and tells whether it was.
  bool offer(const cycle<Value>& found, monitor& watch) {
    if (!found.mean.beats(best.mean)) return false;
    best = found;
    watch.improved(best.mean.reward, best.mean.time);
    return true;
  }

  [[nodiscard]] bool unbounded() const { return best.mean.time == Value(0); }
};

}  // namespace meancycle::detail

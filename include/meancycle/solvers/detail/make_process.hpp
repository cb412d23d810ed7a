/// Turns a caller's graph into the process that solvers work on, and their solution back.
///
/// The graph comes as `Edges`, which has `usable` (see first_cycle.hpp), and gives whole numbers of
/// any width: reward<Value>(slot), time<Value>(slot), initial<Value>(value), and their sizes().
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/first_cycle.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

/// The largest sizes of the numbers in a graph.
struct magnitudes {
  big_int reward;
  big_int time;
};

/// No number that a solver computes is larger than this.
///
/// With rewards up to W, a value moves by at most W an iteration, for at most n^2 + n iterations. A
/// mean is of at most n edges, so an excess is at most 2nW, and a path of them 2n^2 W; potentials
/// start within two such paths of zero and move by one more. Times multiply all that. `augmented`
/// multiplies its initial values by a cycle's length, and each of its phases starts within half of
/// the range (see rescale).
inline big_int value_bound(vertex_id vertex_count, const magnitudes& sizes,
                           const big_int& initial_value) {
  const big_int n = big_int(vertex_count) + 1;
  const big_int reward = sizes.reward + 2;  // Allows for the self-loops that stand in.
  return n * (n * reward * (sizes.time + 1) + initial_value) * 8;
}

/// The edges of a graph whose weights are exact already.
template <class View>
struct exact_edges {
  usable_edges<View> usable;

  template <class Value>
  [[nodiscard]] Value reward(edge_id e) const {
    return reward_of<Value>(usable.graph.weight(e), usable.minimise);
  }
  template <class Value>
  [[nodiscard]] Value time(edge_id e) const {
    return convert<Value>(usable.graph.time(e));
  }
  template <class Value>
  [[nodiscard]] Value initial(std::int64_t value) const {
    return reward_of<Value>(value, usable.minimise);
  }
  [[nodiscard]] magnitudes sizes() const {
    const auto& range = usable.graph.range();
    return {std::max(absolute(big_int(range.lowest)), absolute(big_int(range.highest))),
            range.longest};
  }
};

/// What a solve on a copy starts from: a cycle that takes time, or if there is none, the
/// components, within which it then looks for a cycle of zero time and positive reward.
struct starting_point {
  std::span<const edge_id> cycle;
  std::span<const std::uint32_t> component;
  std::span<const std::int64_t> values;
};

/// Copies the graph row by row. An edge that is left out becomes a stand-in, so that rows keep
/// their order.
template <class Value, class Edges>
MEANCYCLE_NOINLINE void make_process(const Edges& edges, const starting_point& start,
                                     process<Value>& made, cycle<Value>& best) {
  const auto& graph = edges.usable.graph;
  best.mean.time = Value(start.cycle.empty() ? 1 : 0);
  for (const edge_id e : start.cycle) {
    best.mean.reward = Value(best.mean.reward + edges.template reward<Value>(e));
    best.mean.time = Value(best.mean.time + edges.template time<Value>(e));
  }
  const Value stand_in(floor_divide(best.mean.reward, best.mean.time) - Value(1));
  const vertex_id n = graph.vertex_count();
  const std::size_t room = std::size_t{graph.edge_count()} + n;
  made.first.resize(std::size_t{n} + 1);
  made.target.resize(room);
  made.reward.resize(room);
  made.time.resize(graph.timed() ? room : 0);
  edge_id next = 0;
  const auto add_stand_in = [&](vertex_id u) {
    made.target[next] = u;
    made.reward[next] = stand_in;
    if (graph.timed()) made.time[next] = Value(1);
    ++next;
  };
  for (vertex_id u = 0; u < n; ++u) {
    made.first[u] = next;
    bool takes_time = false;
    for (edge_id e = graph.first(u), end = graph.first(u + 1); e < end; ++e) {
      const vertex_id v = graph.target(e);
      if (!edges.usable.has(e) ||
          (!start.component.empty() && start.component[u] != start.component[v])) {
        add_stand_in(u);
        continue;
      }
      made.target[next] = v;
      made.reward[next] = edges.template reward<Value>(e);
      if (graph.timed()) made.time[next] = edges.template time<Value>(e);
      takes_time = takes_time || edges.usable.takes_time(e);
      ++next;
    }
    if (!takes_time) add_stand_in(u);
  }
  made.first[n] = next;
  made.target.resize(next);
  made.reward.resize(next);
  made.time.resize(graph.timed() ? next : 0);
  made.initial.resize(start.values.size());
  for (std::size_t v = 0; v < start.values.size(); ++v) {
    made.initial[v] = edges.template initial<Value>(start.values[v]);
  }

  if (start.cycle.empty()) best = {{made.first[1] - 1}, {stand_in, Value(1)}};
  for (std::size_t i = 0; i < start.cycle.size(); ++i) {
    const vertex_id u = graph.target(i == 0 ? start.cycle.back() : start.cycle[i - 1]);
    best.edges.push_back(made.first[u] + (start.cycle[i] - graph.first(u)));
  }
}

/// The slots of a cycle of the process.
template <class View>
std::vector<edge_id> slots_of(const std::vector<edge_id>& edges, const View& graph,
                              const buffer<edge_id>& first, const buffer<vertex_id>& target) {
  std::vector<edge_id> slots = edges;
  vertex_id u = target[edges.back()];
  for (edge_id& e : slots) {
    const vertex_id next = target[e];
    e = graph.first(u) + (e - first[u]);
    u = next;
  }
  return slots;
}

/// Calls `use(std::type_identity<Value>{})` with the narrowest accumulator that is wide enough.
/// `Narrowest` is std::int64_t, or wide_int to compile less. A user's type is its own accumulator.
template <class Narrowest, class I, class Edges, class Use>
void with_accumulator_for([[maybe_unused]] const Edges& edges,
                          [[maybe_unused]] const starting_point& start, Use use) {
  if constexpr (std::is_same_v<I, big_int>) {
    big_int initial;
    if (!start.values.empty()) {
      const auto [low, high] = std::minmax_element(start.values.begin(), start.values.end());
      initial = absolute(edges.template initial<big_int>(*low)) +
                absolute(edges.template initial<big_int>(*high));
    }
    const big_int bound = value_bound(edges.usable.vertex_count(), edges.sizes(), initial);
    if constexpr (std::is_same_v<Narrowest, std::int64_t>) {
      if (bound.bit_width() < 64) return use(std::type_identity<std::int64_t>{});
    }
    if (bound.bit_width() < 128) return use(std::type_identity<wide_int>{});
    using stored = typename decltype(edges.usable.graph)::weight_type;
    if constexpr (has_int128 && std::is_same_v<stored, std::int32_t>) {
      // Leaving out big_int here spares every user the time to compile it.
      throw limit_exceeded("this graph needs more than 128 bits: use big_int weights");
    } else {
      use(std::type_identity<big_int>{});
    }
  } else {
    use(std::type_identity<I>{});
  }
}

/// Runs `method(process, solution, monitor)`. It then sets the outcome and the potentials, and
/// leaves the optimum in `proved`. Any better cycle goes to `better`, also on a cancellation.
template <class Narrowest, class Edges, class I, class Method>
void solve_as_process(const Edges& edges, const starting_point& start, task<I>& job,
                      std::vector<edge_id>& better, quotient<I>& proved, const Method& method) {
  with_accumulator_for<Narrowest, I>(edges, start, [&]<class Value>(std::type_identity<Value>) {
    process<Value> made;
    solution<Value> found;
    make_process(edges, start, made, found.best);
    const quotient<Value> first_mean = found.best.mean;
    const auto take_cycle = [&] {
      if (!found.best.mean.beats(first_mean)) return;
      better = slots_of(found.best.edges, edges.usable.graph, made.first, made.target);
    };
    try {
      method(made, found, job.watch);
    } catch (const cancellation&) {
      take_cycle();
      throw;
    }
    take_cycle();
    job.outcome = found.unbounded() ? status::unbounded : status::optimal;
    if (found.unbounded()) return;
    proved = {convert<I>(found.best.mean.reward), convert<I>(found.best.mean.time)};
    job.set_potentials(found.potential, fraction<I>(I(1), proved.time));
  });
}

}  // namespace meancycle::detail

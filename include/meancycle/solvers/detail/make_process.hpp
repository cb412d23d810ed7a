/// Turns a caller's graph into the process that solvers work on, and their solution back.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

/// The sizes that decide how wide an accumulator must be. Each is at least 1.
struct magnitudes {
  big_int vertices;
  big_int reward;  // Allows for the self-loops that stand in at dead ends.
  big_int time;
  big_int initial_value;
};

template <class View>
magnitudes magnitudes_of(const View& graph, const task<big_int>& job) {
  const auto& range = graph.range();
  magnitudes sizes{big_int(graph.vertex_count()) + 1,
                   std::max(absolute(big_int(range.lowest)), absolute(big_int(range.highest))) + 2,
                   range.longest, 1};
  for (const big_int& value : job.initial_values) {
    sizes.initial_value = std::max(sizes.initial_value, absolute(value));
  }
  return sizes;
}

/// Covers sums of a few walks of n edges, each edge measured against a cycle of n edges.
inline big_int walk_bound(const magnitudes& sizes) {
  return sizes.vertices * sizes.vertices * sizes.reward * sizes.time * 8;
}

/// Copies the graph, and the cycle that `job` holds, which must take time.
template <class Value, class View, class I>
void make_process(const View& graph, const task<I>& job, process<Value>& made,
                  cycle<Value>& start) {
  const vertex_id n = graph.vertex_count();
  const auto stand_in = convert<Value>(I(floor_divide(job.best.reward, job.best.time) - I(1)));
  const std::size_t room = std::size_t{graph.edge_count()} + n;
  made.first.resize(std::size_t{n} + 1);
  made.target.resize(room);
  made.reward.resize(room);
  made.time.resize(graph.timed() ? room : 0);
  edge_id next = 0;
  for (vertex_id u = 0; u < n; ++u) {
    made.first[u] = next;
    bool takes_time = false;
    for (edge_id e = graph.first(u), end = graph.first(u + 1); e < end; ++e, ++next) {
      made.target[next] = graph.target(u, e);
      made.reward[next] = job.template reward<Value>(graph.weight(u, e));
      if (graph.timed()) made.time[next] = convert<Value>(graph.time(u, e));
      takes_time = takes_time || !graph.timed() || made.time[next] != Value(0);
    }
    if (takes_time) continue;
    made.target[next] = u;
    made.reward[next] = stand_in;
    if (graph.timed()) made.time[next] = Value(1);
    ++next;
  }
  made.first[n] = next;
  made.target.resize(next);
  made.reward.resize(next);
  made.time.resize(graph.timed() ? next : 0);
  made.initial.clear();
  for (const I& value : job.initial_values) made.initial.push_back(convert<Value>(value));

  start.edges.clear();
  for (std::size_t i = 0; i < job.answer.edges.size(); ++i) {
    const vertex_id u = job.answer.vertices[i];
    start.edges.push_back(made.first[u] + (job.answer.edges[i] - graph.first(u)));
  }
  start.add_up(made);
}

template <class Value, class View, class I>
void take_cycle(const View& graph, const process<Value>& solved, const cycle<Value>& best,
                task<I>& job) {
  job.answer.vertices.clear();
  job.answer.edges.clear();
  vertex_id u = solved.target[best.edges.back()];
  for (const edge_id e : best.edges) {
    job.answer.vertices.push_back(u);
    job.answer.edges.push_back(graph.first(u) + (e - solved.first[u]));
    u = solved.target[e];
  }
  job.best = {convert<I>(best.mean.reward), convert<I>(best.mean.time)};
}

/// Runs `solve(process, solution)` on the graph, from the cycle that `job` holds. Both tell whether
/// it finished.
template <class Value, class View, class I, class Solve>
bool solve_as_process(const View& graph, task<I>& job, Solve solve) {
  process<Value> made;
  solution<Value> found;
  make_process(graph, job, made, found.best);
  bool finished = false;
  try {
    finished = solve(made, found);
  } catch (const cancellation&) {
    take_cycle(graph, made, found.best, job);
    throw;
  }
  take_cycle(graph, made, found.best, job);
  if (!finished) return false;
  job.answer.status = found.unbounded() ? status::unbounded : status::optimal;
  if (found.unbounded()) return true;
  job.bound = job.best;
  job.template set_potentials<Value>(graph.vertex_count(), job.best.time,
                                     [&](vertex_id v) { return found.potential[v]; });
  return true;
}

/// Calls `use(std::type_identity<Value>{})` with the accumulator for `bound_of(magnitudes)`.
/// A user's type is its own accumulator.
template <class View, class I, class BoundOf, class Use>
void with_accumulator_for([[maybe_unused]] const View& graph, [[maybe_unused]] const task<I>& job,
                          [[maybe_unused]] BoundOf bound_of, Use use) {
  if constexpr (has_int128 && builtin_integer<typename View::weight_type> &&
                sizeof(typename View::weight_type) <= 4) {
    // Leaving out big_int here spares every user the time to compile it.
    const std::size_t bits = bound_of(magnitudes_of(graph, job)).bit_width();
    if (bits >= 128)
      throw limit_exceeded("this graph needs more than 128 bits: use big_int weights");
    bits < 64 ? use(std::type_identity<std::int64_t>{}) : use(std::type_identity<wide_int>{});
  } else if constexpr (std::is_same_v<I, big_int>) {
    with_accumulator(bound_of(magnitudes_of(graph, job)), use);
  } else {
    use(std::type_identity<I>{});
  }
}

}  // namespace meancycle::detail

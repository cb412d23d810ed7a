/// The answer of `solve` in the units of an `exact_problem`, and exact for floating weights too.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/analysis/detail/potential_correction.hpp"
#include "meancycle/analysis/detail/slacks.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

template <class I>
struct exact_optimum {
  meancycle::status status;
  listed_cycle cycle;
  fraction<I> gain{};  // Zero unless optimal.

  /// In multiples of the gain's `slack_unit`.
  potentials<I> potential{};
};

template <class W>
fraction<exact_t<W>> gain_of(const exact_problem<W>& problem, const listed_cycle& cycle,
                             monitor& watch) {
  using I = exact_t<W>;
  fraction<I> gain;
  problem.with_walk_accumulator({}, I(0), [&]<class Value>(std::type_identity<Value>) {
    Value weight(0);
    Value time(0);
    for (std::size_t i = 0; i < cycle.edges.size(); ++i) {
      problem.for_each_out(cycle.vertices[i], [&](const auto& out) {
        if (out.position != cycle.edges[i]) return;
        weight = Value(weight + problem.template weight<Value>(out.weight));
        time = Value(time + problem.template time<Value>(out.time));
      });
      count_work<Value>(watch);
    }
    gain = {I(convert<I>(weight) * I(problem.sign())), convert<I>(time)};
  });
  return gain;
}

/// A floating solve's cycle and potentials are right but for rounding. This makes the potentials
/// exact and returns true, or else replaces the cycle with an optimal one.
template <class W>
bool correct(const exact_problem<W>& problem, const result<W>& found, monitor& watch,
             exact_optimum<big_int>& best) {
  best.gain = gain_of(problem, best.cycle, watch);
  const fraction<> unit = slack_unit(problem, best.gain);
  const vertex_id n = problem.vertex_count();
  // The potentials prove a bound within this gap of the gain, so no slack is far below zero.
  const fraction<> gap =
      (exact_value(found.upper) - exact_value(found.lower)) / problem.gain_unit();
  const big_int shortfall_limit =
      (ceil(abs(gap) * best.gain.denominator() * problem.longest_time()) + 1) * n;
  // One very long time makes that limit loose. Rounding seldom reaches the potentials' 24th bit.
  const big_int largest = rescaled_limit(found.potentials, unit);
  const big_int guess = std::min(shortfall_limit, largest / (1 << 24) + n);
  bool proved = false;
  problem.with_walk_accumulator(
      {&best.gain, 1}, largest + shortfall_limit, [&]<class Value>(std::type_identity<Value>) {
        const rescaler<Value, big_int> rough(found.potentials, unit);
        slack_function<Value, W> slack{{problem, best.gain}, buffer<Value>(n)};
        for (vertex_id v = 0; v < n; ++v) {
          slack.potential[v] = rough(v);
          count_work<Value>(watch);
        }
        proved = potential_correction<Value, W>(problem, slack, best.cycle, watch)
                     .run(convert<Value>(guess));
        if (!proved) return;
        assign_zeros(best.potential, n);
        set_unit(best.potential, unit);
        for (vertex_id v = 0; v < n; ++v) {
          set_multiple(best.potential, v, slack.potential[v]);
          count_work<Value>(watch);
        }
      });
  return proved;
}

/// `found` is what `solve` says of the problem's graph. A cancellation shows in the status.
template <class W>
exact_optimum<exact_t<W>> make_exact(const exact_problem<W>& problem, result<W> found,
                                     [[maybe_unused]] const options& settings) {
  exact_optimum<exact_t<W>> best{found.status, {std::move(found.edges), std::move(found.vertices)}};
  if (found) {
    if constexpr (floating<W>) {
      try {
        monitor watch(settings);
        watch.enter("exact potentials");
        // A second round starts from an optimal cycle, and so is the last.
        for (bool proved = false; !proved;) proved = correct(problem, found, watch, best);
      } catch (const cancellation&) {
        best.status = status::cancelled;
      }
      return best;
    } else {
      best.gain = problem.sign() < 0 ? -found.value : found.value;
    }
  }
  best.potential = std::move(found.potentials);
  if (!best.potential.empty()) change_unit(best.potential, slack_unit(problem, best.gain));
  return best;
}

/// Solves the problem's graph. Throws what `solve` throws; a cancellation shows in the status.
template <class W>
exact_optimum<exact_t<W>> solve_exactly(const exact_problem<W>& problem, const options& settings) {
  return make_exact(problem, meancycle::solve(problem.graph(), problem.goal(), settings), settings);
}

}  // namespace meancycle::detail

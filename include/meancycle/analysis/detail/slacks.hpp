/// The exact slack of each edge under some potentials, for every weight type.
///
///     const exact_problem problem(graph, goal);
///     const auto best = solve_exactly(problem, settings);
///     with_slacks(problem, best.gain, best.potential, [&]<class Value>(const slack_function<Value,
///     W>& slack) {
///       const cost_rows<Value> rows = slack_rows(problem, slack, direction::along, watch);
///     });
///
/// The slacks around a cycle add up to gain * time - reward, times the gain's denominator.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/detail/monitor.hpp"

namespace meancycle::detail {

/// How far an edge's excess falls short of the drop in potential along it. The potentials prove a
/// gain if no slack is below zero.
template <class Value, class W>
struct slack_function {
  excess_over<Value, W> excess;
  buffer<Value> potential;

  Value operator()(vertex_id u, const typename exact_problem<W>::out_edge& out) const {
    return Value(Value(potential[u] - potential[out.to]) - excess(out));
  }
};

/// One unit of slack or potential as a weight. It is negative under a minimum.
template <class W, class I>
fraction<I> slack_unit(const exact_problem<W>& problem, const fraction<I>& gain) {
  return problem.reward_unit() / gain.denominator();
}

/// Calls `use(slack_function<Value, W>)`, where `Value` holds the sums of a few paths' slacks.
template <class W, class I, class Use>
void with_slacks(const exact_problem<W>& problem, const fraction<I>& gain,
                 const potentials<I>& given, Use use) {
  problem.with_walk_accumulator(
      {&gain, 1}, largest_multiple(given), [&]<class Value>(std::type_identity<Value>) {
        slack_function<Value, W> slack{{problem, gain}, buffer<Value>(given.size())};
        for (std::size_t v = 0; v < given.size(); ++v) {
          slack.potential[v] = multiple_as<Value>(given, v);
        }
        use(std::as_const(slack));
      });
}

enum class direction { along, against };

/// Every edge of finite weight, with its slack as its cost and its input position as its name.
template <class Value, class W>
cost_rows<Value> slack_rows(const exact_problem<W>& problem, const slack_function<Value, W>& slack,
                            direction way, monitor& watch) {
  const bool along = way == direction::along;
  cost_rows<Value> rows;
  rows.fill(problem.vertex_count(), [&](auto add) {
    for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
      problem.for_each_out(u, [&](const auto& out) {
        add(along ? u : out.to, [&] {
          return cost_arc<Value>{slack(u, out), along ? out.to : u, out.position};
        });
      });
      count_work<Value>(watch, problem.graph().out_degree(u));
    }
  });
  return rows;
}

}  // namespace meancycle::detail

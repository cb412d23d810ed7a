/// The optimal policy, starting from the best cycle of the whole graph.
///
/// Every vertex that reaches that cycle has its gain. One sweep, or else one backward search, gives
/// their biases.
/// On most graphs that is nearly all of them, which spares the search for components. The rest,
/// which no edge leaves, is solved by components.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "meancycle/analysis/detail/component_policy.hpp"
#include "meancycle/analysis/detail/exact_optimum.hpp"
#include "meancycle/analysis/detail/ordered_sweep.hpp"
#include "meancycle/analysis/detail/paths_to.hpp"

namespace meancycle::detail {

template <class W>
policy_table<exact_t<W>> empty_table(const exact_problem<W>& problem) {
  policy_table<exact_t<W>> table;
  table.reset(problem.vertex_count());
  table.gain_unit = problem.gain_unit();
  set_unit(table.bias, problem.reward_unit());
  return table;
}

/// Solves the vertices that have no edge yet, and tells whether their gains are all below `gain`.
template <class W, class I>
bool choose_rest(const exact_problem<W>& problem, const fraction<I>& gain, monitor& watch,
                 policy_table<I>& table) {
  std::vector<vertex_id> rest;
  for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
    if (table.next[u] == none) rest.push_back(u);
  }
  choose_by_components(problem, rest, watch, table);
  return table.gains.size() == 1 || table.gains.back() < gain;
}

/// False if the sweep fails. It needs no potentials, which saves making those of doubles exact.
template <class W, class I>
bool choose_by_sweep(const exact_problem<W>& problem, const listed_cycle& cycle,
                     const fraction<I>& gain, monitor& watch, policy_table<I>& table) {
  bool swept = false;
  problem.with_walk_accumulator({&gain, 1}, I(0), [&]<class Value>(std::type_identity<Value>) {
    swept = sweep_in_order<Value>(problem, cycle, gain, watch, table);
  });
  if (!swept || !choose_rest(problem, gain, watch, table)) return false;
  for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
    if (table.next[u] != none && table.rank[u] == no_gain)
      table.rank[u] = static_cast<std::uint32_t>(table.gains.size());
  }
  table.gains.push_back(gain);
  return true;
}

template <class Value, class W, class I>
void choose_by_search(const exact_problem<W>& problem, const exact_optimum<I>& best,
                      const slack_function<Value, W>& slack, monitor& watch,
                      policy_table<I>& table) {
  const auto& [edges, vertices] = best.cycle;
  const vertex_id n = problem.vertex_count();
  Value peak = slack.potential[vertices[0]];
  for (const vertex_id u : vertices) peak = std::max(peak, slack.potential[u]);
  const path_labels<Value> paths = paths_to(problem, slack, vertices, watch);
  const auto bias = [&](vertex_id u) {
    return Value(Value(slack.potential[u] - peak) - paths[u].distance);
  };
  for (vertex_id u = 0; u < n; ++u) table.choose(u, paths[u].edge, paths[u].parent);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    table.choose(vertices[i], edges[i], vertices[(i + 1) % edges.size()]);
  }

  const bool tied = !choose_rest(problem, best.gain, watch, table);
  if (!tied) table.gains.push_back(best.gain);
  const auto rank = static_cast<std::uint32_t>(table.gains.size() - 1);

  // If the rest has a cycle of the best gain too, these biases rise until no edge into it beats
  // them.
  Value lift(0);
  for (vertex_id u = 0; tied && u < n; ++u) {
    if (!paths[u].reached()) continue;
    problem.for_each_out(u, [&](const auto& out) {
      if (table.rank[out.to] != rank) return;
      const Value through(slack.excess(out) + multiple_as<Value>(table.bias, out.to));
      lift = std::max(lift, Value(through - bias(u)));
    });
    count_work<Value>(watch, problem.graph().out_degree(u));
  }
  for (vertex_id u = 0; u < n; ++u) {
    if (!paths[u].reached()) continue;
    table.rank[u] = rank;
    set_multiple(table.bias, u, Value(bias(u) + lift));
    count_work<Value>(watch);
  }
}

/// `outcome` and `cycle` are what `solve` says of the graph. `exact_best()` gives that answer as an
/// `exact_optimum`, if it is needed. Throws `cancellation`.
template <class W, class ExactBest>
policy_table<exact_t<W>> find_policy(const exact_problem<W>& problem, status outcome,
                                     const listed_cycle& cycle, ExactBest exact_best,
                                     const options& settings) {
  if (outcome == status::cancelled) throw cancellation{};
  monitor watch(settings);
  watch.enter("policy");
  auto table = empty_table(problem);
  if (outcome != status::optimal) {
    choose_rest(problem, fraction<exact_t<W>>(), watch, table);
    return table;
  }
  if (choose_by_sweep(problem, cycle, gain_of(problem, cycle, watch), watch, table)) return table;
  table.reset(problem.vertex_count());
  const auto& best = exact_best();
  if (best.status == status::cancelled) throw cancellation{};
  with_slacks(problem, best.gain, best.potential,
              [&](const auto& slack) { choose_by_search(problem, best, slack, watch, table); });
  return table;
}

}  // namespace meancycle::detail

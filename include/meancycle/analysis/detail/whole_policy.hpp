/// The optimal policy, starting from the best cycle of the whole graph.
///
/// Every vertex that reaches that cycle has its gain, and one backward search gives their biases.
/// On most graphs that is nearly all of them, which spares the search for components. The rest,
/// which no edge leaves, is solved by components.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "meancycle/analysis/detail/component_policy.hpp"
#include "meancycle/analysis/detail/exact_optimum.hpp"

namespace meancycle::detail {

template <class Value, class W, class I>
void choose_towards_cycle(const exact_problem<W>& problem, const exact_optimum<I>& best,
                          const slack_function<Value, W>& slack, monitor& watch,
                          policy_table<I>& table) {
  const auto& [edges, vertices] = best.cycle;
  const vertex_id n = problem.vertex_count();
  Value peak = slack.potential[vertices[0]];
  for (const vertex_id u : vertices) peak = std::max(peak, slack.potential[u]);
  dijkstra<Value> search;
  search.reset(n);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    search.relax(vertices[i], {peak, edges[i], vertices[(i + 1) % edges.size()]});
  }
  search.run(slack_rows(problem, slack, direction::against, watch), watch);
  const auto bias = [&](vertex_id u) { return Value(slack.potential[u] - search[u].distance); };

  std::vector<vertex_id> rest;
  rest.reserve(n - search.reached().size());
  for (vertex_id u = 0; u < n; ++u) {
    if (!search[u].reached()) rest.push_back(u);
  }
  choose_by_components(problem, rest, watch, table);
  const bool tied = table.gains.size() > 1 && table.gains.back() == best.gain;
  if (!tied) table.gains.push_back(best.gain);
  const auto rank = static_cast<std::uint32_t>(table.gains.size() - 1);

  // If the rest has a cycle of the best gain too, these biases rise until no edge into it beats
  // them.
  Value lift(0);
  for (vertex_id u = 0; tied && u < n; ++u) {
    if (!search[u].reached()) continue;
    problem.for_each_out(u, [&](const auto& out) {
      if (table.rank[out.to] != rank) return;
      const Value through(slack.excess(out) + multiple_as<Value>(table.bias, out.to));
      lift = std::max(lift, Value(through - bias(u)));
    });
    count_work<Value>(watch, problem.graph().out_degree(u));
  }
  for (vertex_id u = 0; u < n; ++u) {
    if (!search[u].reached()) continue;
    table.rank[u] = rank;
    table.choose(u, search[u].edge, search[u].parent);
    set_multiple(table.bias, u, Value(bias(u) + lift));
    count_work<Value>(watch);
  }
}

/// Throws `cancellation`.
template <class W, class I>
policy_table<I> find_policy(const exact_problem<W>& problem, const exact_optimum<I>& best,
                            const options& settings) {
  if (best.status == status::cancelled) throw cancellation{};
  monitor watch(settings);
  watch.enter("policy");
  policy_table<I> table;
  table.reset(problem.vertex_count());
  table.gain_unit = problem.gain_unit();
  set_unit(table.bias, problem.reward_unit());
  if (best.status == status::optimal) {
    with_slacks(problem, best.gain, best.potential, [&](const auto& slack) {
      choose_towards_cycle(problem, best, slack, watch, table);
    });
  } else {
    std::vector<vertex_id> all(problem.vertex_count());
    std::iota(all.begin(), all.end(), 0);
    choose_by_components(problem, all, watch, table);
  }
  return table;
}

}  // namespace meancycle::detail

/// The optimal policy, starting from the best cycle of the whole graph.
///
/// Every vertex that reaches that cycle has its gain, and one backward search gives their biases.
/// On most graphs that is nearly all of them, which spares the search for components. The rest,
/// which no edge leaves, is solved by components.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "meancycle/analysis/detail/component_policy.hpp"
#include "meancycle/analysis/detail/exact_optimum.hpp"

namespace meancycle::detail {

/// Fills in the edges and biases of the vertices that reach the cycle.
template <class Value, class W>
void walk_back(const exact_problem<W>& problem, const slack_function<Value, W>& slack,
               const listed_cycle& cycle, policy_table<exact_t<W>>& table) {
  dijkstra<Value> search;
  search.reset(problem.vertex_count());
  Value peak = slack.potential[cycle.vertices[0]];
  for (const vertex_id u : cycle.vertices) peak = std::max(peak, slack.potential[u]);
  for (std::size_t i = 0; i < cycle.edges.size(); ++i) {
    search.relax(cycle.vertices[i],
                 {peak, cycle.edges[i], cycle.vertices[(i + 1) % cycle.edges.size()]});
  }
  const options quiet;
  monitor watch(quiet);
  search.run(slack_rows(problem, slack, direction::against, watch), watch);
  for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
    const auto& found = search[u];
    if (!found.reached()) continue;
    table.edge[u] = found.edge;
    table.next[u] = found.parent;
    set_multiple(table.bias, u, Value(slack.potential[u] - found.distance));
  }
}

/// The rest has a cycle of the best gain too. Raises the biases of the vertices that `lead` to the
/// first such cycle, until no edge into the rest beats them.
template <class W, class I>
void lift_above_rest(const exact_problem<W>& problem, const std::vector<bool>& leads,
                     policy_table<I>& table) {
  const excess_over<I, W> excess(problem, table.gains.back());
  const auto bias = [&](vertex_id u) { return multiple_as<I>(table.bias, u); };
  I lift(0);
  for (vertex_id u = 0; u < leads.size(); ++u) {
    if (!leads[u]) continue;
    problem.for_each_out(u, [&](const auto& out) {
      if (leads[out.to] || table.rank[out.to] != table.rank[u]) return;
      lift = std::max(lift, I(I(excess(out) + bias(out.to)) - bias(u)));
    });
  }
  for (vertex_id u = 0; u < leads.size() && lift != I(0); ++u) {
    if (leads[u]) set_multiple(table.bias, u, I(bias(u) + lift));
  }
}

/// False if it was cancelled.
template <class W, class I>
bool find_policy(const exact_problem<W>& problem, const exact_optimum<I>& best,
                 const options& settings, policy_table<I>& table) {
  if (best.status == status::cancelled) return false;
  const vertex_id n = problem.vertex_count();
  table.reset(n);
  table.gain_unit = problem.gain_unit();
  set_unit(table.bias, problem.reward_unit());
  if (best.status == status::optimal) {
    with_slacks(problem, best.gain, best.potential,
                [&](const auto& slack) { walk_back(problem, slack, best.cycle, table); });
  }
  std::vector<bool> leads(n, true);
  std::vector<vertex_id> rest;
  for (vertex_id u = 0; u < n; ++u) {
    if (table.next[u] != none) continue;
    leads[u] = false;
    rest.push_back(u);
  }
  if (!rest.empty() && !component_policy<W>(problem, rest, table).run(settings)) return false;
  if (best.status != status::optimal) return true;

  const bool tied = table.gains.size() > 1 && table.gains.back() == best.gain;
  if (!tied) table.gains.push_back(best.gain);
  for (vertex_id u = 0; u < n; ++u) {
    if (leads[u]) table.rank[u] = static_cast<std::uint32_t>(table.gains.size() - 1);
  }
  if (tied) lift_above_rest(problem, leads, table);
  return true;
}

}  // namespace meancycle::detail

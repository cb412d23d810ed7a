/// The policy towards a cycle in one sweep, for a graph that is numbered in the order of its flow.
///
/// The cycle's biases follow from its edges. Then each other vertex, from the last to the first,
/// takes the best of its edges whose ends have a bias. If no edge that was left out beats the
/// result, it is optimal. Dataflow graphs are often like that, and most others fail early.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/policy_table.hpp"
#include "meancycle/analysis/detail/potential_correction.hpp"

namespace meancycle::detail {

/// If it returns true, the vertices that reach the cycle have their edges and biases in the table,
/// which was empty, and no cycle among them beats the gain. O(n + m).
template <class Value, class W, class I>
bool sweep_in_order(const exact_problem<W>& problem, const listed_cycle& cycle,
                    const fraction<I>& gain, monitor& watch, policy_table<I>& table) {
  const vertex_id n = problem.vertex_count();
  const excess_over<Value, W> excess(problem, gain);
  const auto has_bias = [&](vertex_id v) { return table.next[v] != none; };
  buffer<Value> bias(n);
  Value ahead(0);
  Value peak(0);
  for (std::size_t i = 0; i < cycle.edges.size(); ++i) {
    const vertex_id u = cycle.vertices[i];
    bias[u] = ahead;
    peak = std::max(peak, ahead);
    problem.for_each_out(u, [&](const auto& out) {
      if (out.position != cycle.edges[i]) return;
      ahead = Value(ahead - excess(out));
      table.choose(u, out.position, out.to);
    });
    count_work<Value>(watch);
  }
  std::vector<vertex_id> unchecked = cycle.vertices;
  std::vector<bool> too_late(n);  // A vertex that leads here has been left without a bias.
  for (vertex_id u = n; u-- > 0;) {
    if (has_bias(u)) continue;
    bool left_out = false;
    problem.for_each_out(u, [&](const auto& out) {
      left_out = left_out || out.to <= u;
      if (out.to == u || !has_bias(out.to)) return;
      Value through(excess(out) + bias[out.to]);
      if (has_bias(u) && !(bias[u] < through)) return;
      bias[u] = std::move(through);
      table.choose(u, out.position, out.to);
    });
    if (has_bias(u) && too_late[u]) return false;
    if (has_bias(u) && left_out) unchecked.push_back(u);
    if (!has_bias(u)) problem.for_each_out(u, [&](const auto& out) { too_late[out.to] = true; });
    count_work<Value>(watch, problem.graph().out_degree(u));
  }
  for (const vertex_id u : unchecked) {
    bool beaten = false;
    problem.for_each_out(u, [&](const auto& out) {
      beaten = beaten || (has_bias(out.to) && bias[u] < Value(excess(out) + bias[out.to]));
    });
    if (beaten) return false;
    count_work<Value>(watch, problem.graph().out_degree(u));
  }
  for (vertex_id u = 0; u < n; ++u) {
    if (has_bias(u)) set_multiple(table.bias, u, Value(bias[u] - peak));
    count_work<Value>(watch);
  }
  return true;
}

}  // namespace meancycle::detail

/// Checks the answers of find_negative_cycle, shortest_paths and schedule, without solving.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/verify.hpp"
#include "meancycle/paths/detail/check_balance.hpp"
#include "meancycle/paths/detail/check_tree.hpp"
#include "meancycle/paths/negative_cycle.hpp"
#include "meancycle/paths/schedule.hpp"
#include "meancycle/paths/shortest_paths.hpp"

namespace meancycle {
namespace detail {

/// Checks that the claim's cycle is one, and adds it up.
template <class W, class Claim>
cycle_totals<exact_t<W>> check_cycle(const claimed_graph<W>& graph, const Claim& claim) {
  const std::size_t length = claim.edges.size();
  demand(length > 0 && claim.vertices.size() == length,
         "the cycle is empty, or has not one vertex for each edge");
  std::vector<bool> seen(graph.vertex_count());
  for (std::size_t i = 0; i < length; ++i) {
    const vertex_id u = claim.vertices[i];
    demand(u < seen.size() && !seen[u],
           "the cycle repeats a vertex or has one that is not in the graph");
    seen[u] = true;
    bool leads_on = false;
    graph.for_each_out(u, [&](vertex_id /*from*/, const auto& out) {
      leads_on |= out.position == claim.edges[i] && out.to == claim.vertices[(i + 1) % length];
    });
    demand_of_edge(leads_on, claim.edges[i], "does not join the cycle's vertices");
  }
  return totals_of(graph.graph, claim);
}

template <class W>
bool reaches(const claimed_graph<W>& graph, vertex_id source, vertex_id wanted) {
  std::vector<bool> seen(graph.vertex_count());
  std::vector<vertex_id> found{source};
  seen[source] = true;
  for (std::size_t i = 0; i < found.size() && !seen[wanted]; ++i) {
    graph.for_each_out(found[i], [&](vertex_id /*from*/, const auto& out) {
      if (!seen[out.to]) found.push_back(out.to);
      seen[out.to] = true;
    });
  }
  return seen[wanted];
}

/// Checks a claim that there is a negative cycle. False if it claims that there is none.
template <class W, class Claim>
bool check_negative_cycle(const claimed_graph<W>& graph, const Claim& claim,
                          std::optional<vertex_id> source) {
  demand(!source || *source < graph.vertex_count(), "the source is not in the graph");
  if (claim.status == feasibility::feasible) {
    demand(claim.edges.empty() && claim.vertices.empty(), "a feasible answer holds a cycle");
    return false;
  }
  const auto weight = check_cycle(graph, claim).weight;
  demand(weight < 0, "the cycle's weight is not below zero");
  if constexpr (floating<W>) {
    demand(static_cast<double>(weight) == claim.value, "the value is not the cycle's weight");
  } else {
    demand(weight == claim.value, "the value is not the cycle's weight");
  }
  demand(!source || reaches(graph, *source, claim.vertices[0]),
         "the source does not reach the cycle");
  return true;
}

template <class W>
void check_claim(const digraph<W>& rows, const negative_cycle_result<W>& claim) {
  const claimed_graph<W> graph{rows, nullptr};
  if (check_negative_cycle(graph, claim, claim.source)) return;
  check_tree(graph, claim.tree, claim.source ? tree_edges::enter : tree_edges::either, claim.source,
             [](const auto&... /*heights*/) {});
}

template <class W>
void check_claim(const digraph<W>& rows, const shortest_paths_result<W>& claim) {
  const claimed_graph<W> graph{rows, nullptr};
  if (check_negative_cycle(graph, claim, claim.source)) return;
  demand(claim.distance.size() == rows.vertex_count(), "the distances are of another graph");
  check_tree(
      graph, claim.tree, tree_edges::enter, claim.source,
      [&](const auto& found, const auto& lengths) {
        demand(found.parent == claim.parent, "the parents are not those of the tree's edges");
        for (std::size_t v = 0; v < found.height.size(); ++v) {
          const bool is_right =
              claim.distance.contains(v) == found.reached[v] &&
              (!found.reached[v] ||
               lengths.matches(claim.distance[v], convert<exact_t<W>>(negated(found.height[v]))));
          demand_of_vertex(is_right, v, "has the wrong distance");
        }
      });
}

/// A start is as early as can be if tight edges lead to it from a start of 0. In the latest
/// schedule they lead on to a start at the horizon, which is least if some start is 0.
template <class W>
void check_extreme_starts(const claimed_graph<W>& graph, const schedule_result<W>& claim) {
  const bool is_latest = claim.kind == schedule_kind::latest;
  check_tree(graph, claim.tree, is_latest ? tree_edges::leave : tree_edges::enter, std::nullopt,
             [&]<class Value>(const tree_heights<Value>& found, const auto& lengths) {
               Value lowest(0);
               for (const Value& height : found.height) lowest = std::min(lowest, height);
               demand(is_latest || lowest == Value(0), "a start is below 0");
               for (std::size_t v = 0; v < found.height.size(); ++v) {
                 demand_of_vertex(!is_latest || !(Value(0) < found.height[v]), v,
                                  "starts too late");
                 const auto start = convert<exact_t<W>>(Value(found.height[v] - lowest));
                 demand_of_vertex(claim.start.contains(v) && lengths.matches(claim.start[v], start),
                                  v, "has the wrong start");
               }
             });
}

template <class W>
void check_balanced_starts(const claimed_graph<W>& graph, const schedule_result<W>& claim) {
  if constexpr (floating<W>) {
    check_balance(graph, claim.unrounded);
    for (std::size_t v = 0; v < graph.vertex_count(); ++v) {
      demand_of_vertex(
          claim.start.contains(v) && claim.start[v] == static_cast<double>(claim.unrounded[v]), v,
          "has the wrong start");
    }
  } else {
    check_balance(graph, claim.start);
  }
}

template <class W>
void check_claim(const digraph<W>& rows, const schedule_result<W>& claim) {
  fraction<exact_t<W>> period;
  if constexpr (floating<W>) {
    demand(std::isfinite(claim.period), "the period is not finite");
    period = exact_value(claim.period);
  } else {
    period = claim.period;
  }
  demand(period >= 0, "the period is negative");
  const claimed_graph<W> graph{rows, &claim.period};
  if (claim.status == feasibility::infeasible) {
    const auto [weight, time] = check_cycle(graph, claim);
    demand(weight > period * time, "the cycle does not forbid the period");
    demand(!claim.is_least || time == 0, "the cycle does not forbid every period");
    return;
  }
  if (claim.is_least && period > 0) {
    const auto [weight, time] = check_cycle(graph, claim);
    demand(time > 0, "the cycle has a total time of 0");
    if constexpr (floating<W>) {
      demand(round_up(weight / time) == claim.period, "the cycle allows a smaller period");
    } else {
      demand(weight / time == period, "the cycle allows a smaller period");
    }
  }
  demand(claim.start.size() == rows.vertex_count(), "there is not one start for each vertex");
  claim.kind == schedule_kind::balanced ? check_balanced_starts(graph, claim)
                                        : check_extreme_starts(graph, claim);
}

template <weighted_graph G, class Claim>
verdict verify_claim(const G& graph, const Claim& claim) {
  require_ieee_rules<weight_t<G>>();
  try {
    demand(claim.status == feasibility::feasible || claim.status == feasibility::infeasible,
           "the search was stopped before it had a proof");
    const digraph<weight_t<G>>& rows = compact(graph);
    check_claim(with_given_times(graph, rows), claim);
    return {};
  } catch (claim_fault& fault) {
    return {std::move(fault.text), fault.edge};
  } catch (const invalid_edge& fault) {
    return {fault.what(), static_cast<edge_id>(fault.position())};
  }
}

}  // namespace detail

/// Whether the cycle is negative and reached, or the tree proves that none is. O(n + m).
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const negative_cycle_result<weight_t<G>>& claim) {
  return detail::verify_claim(graph, claim);
}

/// Whether the paths are shortest and the distances theirs, or the cycle is as above. O(n + m).
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const shortest_paths_result<weight_t<G>>& claim) {
  return detail::verify_claim(graph, claim);
}

/// Whether the starts meet every edge and are of their kind, and a least period is the least; or
/// the cycle forbids the period. O(n + m), and for a balanced schedule O(m log m).
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const schedule_result<weight_t<G>>& claim) {
  return detail::verify_claim(graph, claim);
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// Finds some cycle that takes time, for the solvers to improve on, or shows that there is none.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/weight.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

/// The edges that count: for floating weights, those whose reward is at least `least_reward`.
template <class View>
struct usable_edges {
  View graph;
  bool minimise;
  double least_reward = std::numeric_limits<double>::lowest();

  [[nodiscard]] bool has([[maybe_unused]] edge_id e) const {
    if constexpr (floating<typename View::weight_type>) {
      return (minimise ? -graph.weight(e) : graph.weight(e)) >= least_reward;
    }
    return true;
  }
  [[nodiscard]] bool takes_time(edge_id e) const {
    return graph.time(e) != typename View::weight_type(0);
  }

  // For strong_components(), to which an edge that does not count is a self-loop.
  [[nodiscard]] vertex_id vertex_count() const { return graph.vertex_count(); }
  [[nodiscard]] edge_id first(vertex_id u) const { return graph.first(u); }
  [[nodiscard]] vertex_id target(vertex_id u, edge_id e) const {
    return has(e) ? graph.target(e) : u;
  }
};

struct cycle_survey {
  std::vector<edge_id> timed_cycle;  // If there is none, the other members are set.
  std::vector<std::uint32_t> component;
  bool has_zero_time_cycle = false;
};

/// Follows first edges from vertex 0, which on most graphs spares the search for components.
template <class View>
std::vector<edge_id> follow_first_edges(const usable_edges<View>& edges) {
  const View& graph = edges.graph;
  if (graph.vertex_count() == 0) return {};
  std::vector<bool> seen(graph.vertex_count());
  std::vector<edge_id> walk;
  vertex_id u = 0;
  for (; !seen[u]; u = graph.target(walk.back())) {
    seen[u] = true;
    if (graph.first(u) == graph.first(u + 1) || !edges.has(graph.first(u))) return {};
    walk.push_back(graph.first(u));
  }
  walk.erase(walk.begin(), std::find(walk.begin(), walk.end(), graph.first(u)));
  for (const edge_id e : walk) {
    if (edges.takes_time(e)) return walk;
  }
  return {};
}

/// Closes the edge `slot` out of `tail` into a cycle, by breadth-first search. One must exist.
template <class View>
std::vector<edge_id> close_cycle(const usable_edges<View>& edges, vertex_id tail, edge_id slot) {
  const View& graph = edges.graph;
  buffer<edge_id> reached_by(graph.vertex_count(), none);
  buffer<vertex_id> queue{graph.target(slot)};
  reached_by[queue[0]] = slot;
  for (std::size_t next = 0; reached_by[tail] == none; ++next) {
    for (edge_id e = graph.first(queue[next]); e < graph.first(queue[next] + 1); ++e) {
      if (reached_by[graph.target(e)] != none || !edges.has(e)) continue;
      reached_by[graph.target(e)] = e;
      queue.push_back(graph.target(e));
    }
  }
  std::vector<edge_id> found{reached_by[tail]};
  while (found.back() != slot) found.push_back(reached_by[graph.tail(found.back())]);
  std::reverse(found.begin(), found.end());
  return found;
}

/// O(m + n log n).
template <class View>
MEANCYCLE_NOINLINE cycle_survey survey_cycles(const usable_edges<View>& edges) {
  cycle_survey found{follow_first_edges(edges), {}};
  if (!found.timed_cycle.empty()) return found;
  found.component = strong_components(edges).of;
  for (vertex_id u = 0; u < edges.vertex_count(); ++u) {
    for (edge_id e = edges.first(u); e < edges.first(u + 1); ++e) {
      if (found.component[edges.graph.target(e)] != found.component[u] || !edges.has(e)) continue;
      if (edges.takes_time(e)) return {close_cycle(edges, u, e), {}};
      found.has_zero_time_cycle = true;
    }
  }
  return found;
}

}  // namespace meancycle::detail

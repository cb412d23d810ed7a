/// Finds some cycle that takes time, for the solvers to improve on, or proves that there is none.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meancycle/core/detail/components.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

/// Follows first edges from vertex 0, which on most graphs spares the search for components.
template <class View, class I>
bool follow_first_edges(const View& graph, task<I>& job) {
  if (graph.vertex_count() == 0) return false;
  vertex_id u = 0;
  vertex_id mark = 0;
  // Brent's method: the mark jumps ahead at each power of two, until the walk comes back to it.
  for (std::size_t steps = 1;; ++steps) {
    if (graph.first(u) == graph.first(u + 1)) return false;
    u = graph.target(u, graph.first(u));
    if (u == mark) break;
    if ((steps & (steps - 1)) == 0) mark = u;
  }
  do {
    job.answer.vertices.push_back(u);
    job.answer.edges.push_back(graph.first(u));
    u = graph.target(u, graph.first(u));
  } while (u != mark);
  job.add_up(graph);
  if (job.best.time != I(0)) return true;
  job.answer.vertices.clear();
  job.answer.edges.clear();
  return false;
}

/// Closes the edge `slot` out of `tail` into a cycle, by breadth-first search. One must exist.
template <class View, class I>
void close_cycle(const View& graph, vertex_id tail, edge_id slot, task<I>& job) {
  std::vector<std::pair<vertex_id, edge_id>> reached_by(graph.vertex_count(), {none, none});
  std::vector<vertex_id> queue{graph.target(tail, slot)};
  reached_by[queue[0]] = {tail, slot};
  for (std::size_t next = 0; reached_by[tail].first == none; ++next) {
    const vertex_id u = queue[next];
    for (edge_id e = graph.first(u); e < graph.first(u + 1); ++e) {
      const vertex_id v = graph.target(u, e);
      if (reached_by[v].first != none) continue;
      reached_by[v] = {u, e};
      queue.push_back(v);
    }
  }
  vertex_id v = tail;
  do {
    job.answer.edges.push_back(reached_by[v].second);
    v = reached_by[v].first;
    job.answer.vertices.push_back(v);
  } while (v != tail);
  std::reverse(job.answer.edges.begin(), job.answer.edges.end());
  std::reverse(job.answer.vertices.begin(), job.answer.vertices.end());
  job.add_up(graph);
}

/// Every cycle takes no time: the ratio is unbounded if one of them wins, and otherwise undefined.
template <class View, class I>
void settle_timeless_cycles(const View& graph, const components& parts, task<I>& job) {
  process<I> inside;
  std::vector<std::pair<vertex_id, edge_id>> origin;
  inside.first.push_back(0);
  for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
    for (edge_id e = graph.first(u); e < graph.first(u + 1); ++e) {
      if (parts.of[graph.target(u, e)] != parts.of[u]) continue;
      inside.target.push_back(graph.target(u, e));
      inside.reward.push_back(job.template reward<I>(graph.weight(u, e)));
      origin.emplace_back(u, e);
    }
    inside.first.push_back(inside.edge_count());
  }
  positive_cycle_check<I> check;
  buffer<I> potential;
  if (check.run(inside, {}, potential, job.watch) == positive_cycle_check<I>::verdict::proved) {
    job.template set_potentials<I>(graph.vertex_count(), I(1),
                                   [&](vertex_id v) { return potential[v]; });
    return;
  }
  for (const edge_id e : check.found().edges) {
    job.answer.vertices.push_back(origin[e].first);
    job.answer.edges.push_back(origin[e].second);
  }
  job.answer.status = status::unbounded;
}

/// True with such a cycle in the answer; false with the answer complete. O(n + m) for means.
template <class View, class I>
bool find_first_cycle(const View& graph, task<I>& job) {
  if (follow_first_edges(graph, job)) return true;
  components parts = strong_components(graph);
  bool has_timeless_cycle = false;
  for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
    for (edge_id e = graph.first(u); e < graph.first(u + 1); ++e) {
      if (parts.of[graph.target(u, e)] != parts.of[u]) continue;
      if (graph.time(u, e) != typename View::weight_type(0)) {
        close_cycle(graph, u, e, job);
        return true;
      }
      has_timeless_cycle = true;
    }
  }
  job.watch.scanned(graph.edge_count());
  job.answer.status = status::acyclic;
  if (has_timeless_cycle) settle_timeless_cycles(graph, parts, job);
  if (job.answer.status == status::acyclic) job.answer.levels = std::move(parts.of);
  return false;
}

}  // namespace meancycle::detail

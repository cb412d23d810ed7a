/// The cycles of a policy, and of a history walk.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

/// Calls `visit(v)` with the lowest-numbered vertex of each cycle. `next(u)` is where u's edge
/// leads, or `none`; `walker` is scratch space. O(n).
template <class Next, class Visit>
void for_each_policy_cycle(vertex_id n, Next next, buffer<vertex_id>& walker, Visit visit) {
  walker.assign(n, none);
  for (vertex_id start = 0; start < n; ++start) {
    if (walker[start] != none) continue;
    vertex_id u = start;
    for (; u != none && walker[u] == none; u = next(u)) walker[u] = start;
    if (u == none || walker[u] != start) continue;
    vertex_id lowest = u;
    for (vertex_id v = next(u); v != u; v = next(v)) lowest = std::min(lowest, v);
    visit(lowest);
  }
}

template <class Value>
class cycle_finder {
 public:
  explicit cycle_finder(const process<Value>& graph) : graph_(&graph) {}

  /// The cycle through u of a policy, which must have one there.
  const cycle<Value>& through(const buffer<edge_id>& policy, vertex_id u) {
    found_.edges.assign(1, policy[u]);
    for (vertex_id v = graph_->target[policy[u]]; v != u; v = graph_->target[policy[v]]) {
      found_.edges.push_back(policy[v]);
    }
    found_.add_up(*graph_);
    return found_;
  }

  /// Calls `visit(lowest vertex, cycle)` for each cycle of a policy, which may hold `none`.
  template <class Visit>
  void for_each(const buffer<edge_id>& policy, Visit visit) {
    const vertex_id n = graph_->vertex_count();
    // A walk waits for each read in turn, so give it one read a step and not two.
    next_.resize(n);
    for (vertex_id u = 0; u < n; ++u)
      next_[u] = policy[u] == none ? none : graph_->target[policy[u]];
    for_each_policy_cycle(
        n, [&](vertex_id u) { return next_[u]; }, walker_,
        [&](vertex_id lowest) { visit(lowest, through(policy, lowest)); });
  }

  /// Puts a policy's best cycle in `best` if that is empty or worse, and tells whether it did.
  bool improve(const buffer<edge_id>& policy, cycle<Value>& best) {
    bool improved = false;
    for_each(policy, [&](vertex_id /*lowest*/, const cycle<Value>& found) {
      if (!best.edges.empty() && !found.mean.beats(best.mean)) return;
      best = found;
      improved = true;
    });
    return improved;
  }

  /// The first cycle on the walk from `start` that leaves u by `edge_at(steps taken, u)`.
  /// That takes at most n steps.
  template <class EdgeAt>
  const cycle<Value>& first_on_walk(vertex_id start, EdgeAt edge_at) {
    auto& edges = found_.edges;
    edges.clear();
    step_at_.resize(graph_->vertex_count(), none);
    vertex_id u = start;
    for (vertex_id steps = 0; step_at_[u] == none; ++steps) {
      step_at_[u] = steps;
      edges.push_back(edge_at(steps, u));
      u = graph_->target[edges.back()];
    }
    const auto lead_in = static_cast<std::ptrdiff_t>(step_at_[u]);
    step_at_[start] = none;
    for (const edge_id e : edges) step_at_[graph_->target[e]] = none;
    edges.erase(edges.begin(), edges.begin() + lead_in);
    found_.add_up(*graph_);
    return found_;
  }

 private:
  const process<Value>* graph_;
  cycle<Value> found_;
  buffer<vertex_id> next_;
  buffer<vertex_id> walker_;
  buffer<vertex_id> step_at_;
};

}  // namespace meancycle::detail

/// The least total slack of a cycle through one edge: its own, and the distance back to its start.
///
/// Dijkstra's algorithm runs from both ends until the two searches meet, which on most graphs
/// reaches a small part of the vertices. Slacks are computed only where it goes.
///
/// The best cycle has no slack, so it counts as one vertex. A search that gets there waits for the
/// other one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/slacks.hpp"

namespace meancycle::detail {

template <class Value, class W>
class margin_search {
 public:
  /// It keeps a reference to the problem. O(n + m).
  margin_search(const exact_problem<W>& problem, slack_function<Value, W> slack,
                const std::vector<vertex_id>& cycle, monitor& watch)
      : problem_(problem),
        slack_(std::move(slack)),
        on_cycle_(problem.vertex_count()),
        cycle_(cycle.front()),
        into_(edges_into(problem, watch)) {
    for (const vertex_id v : cycle) on_cycle_[v] = true;
  }

  /// Empty if there is no path.
  std::optional<Value> distance(vertex_id from, vertex_id to, monitor& watch) {
    from = merged(from);
    to = merged(to);
    if (from == to) return Value(0);
    std::optional<Value> least;
    ahead_.start(problem_.vertex_count(), from);
    behind_.start(problem_.vertex_count(), to);
    while (!least || Value(ahead_.radius + behind_.radius) < *least) {
      const bool forward = ahead_.work <= behind_.work;
      side& own = forward ? ahead_ : behind_;
      const side& other = forward ? behind_ : ahead_;
      const vertex_id u = own.search.settle_next();
      if (u == none) break;
      own.radius = own.search[u].distance;
      if (u == cycle_) {
        own.work = UINT64_MAX;
        continue;
      }
      const auto relax = [&](vertex_id end, const Value& cost) {
        const vertex_id v = merged(end);
        const Value so_far(own.radius + cost);
        if (least && !(so_far < *least)) return;
        if (!own.search.relax(v, {so_far, none, u}) || !other.search[v].reached()) return;
        Value whole(so_far + other.search[v].distance);
        if (!least || whole < *least) least = std::move(whole);
      };
      if (forward) {
        problem_.for_each_out(u, [&](const auto& out) { relax(out.to, slack_(u, out)); });
      } else {
        for (const auto& [v, k] : into_.row(u))
          relax(v, slack_(v, problem_.graph().out_edge(v, k)));
      }
      const std::size_t degree = forward ? problem_.graph().out_degree(u) : into_.row(u).size();
      own.work += degree + 1;
      count_work<Value>(watch, degree);
    }
    return least;
  }

 private:
  struct side {
    dijkstra<Value> search;
    Value radius = Value(0);  // No vertex that is still to be settled is nearer.
    std::uint64_t work = 0;

    void start(vertex_id vertex_count, vertex_id source) {
      search.reset(vertex_count);
      search.add_source(source);
      radius = Value(0);
      work = 0;
    }
  };

  [[nodiscard]] vertex_id merged(vertex_id v) const { return on_cycle_[v] ? cycle_ : v; }

  const exact_problem<W>& problem_;
  slack_function<Value, W> slack_;
  std::vector<bool> on_cycle_;
  vertex_id cycle_;
  edge_rows<in_edge> into_;
  side ahead_;
  side behind_;
};

}  // namespace meancycle::detail

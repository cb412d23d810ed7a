/// Shortest paths from one vertex, where weights may be negative.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "meancycle/paths/answers.hpp"
#include "meancycle/paths/negative_cycle.hpp"

namespace meancycle {

template <edge_weight W>
struct shortest_paths_result {
  /// `infeasible` if the source reaches a negative cycle.
  feasibility status = feasibility::cancelled;
  vertex_id source = 0;

  /// It contains the vertices that the source reaches. For floating weights each distance is the
  /// double nearest to the exact one.
  vertex_values<total_t<W>> distance{};

  /// For each vertex, the vertex before it on its path, and the input position of the edge between
  /// them. Both are `no_parent` at the source, and at a vertex that it does not reach.
  std::vector<vertex_id> parent{};
  std::vector<edge_id> tree{};

  /// When infeasible, the cycle, as in `negative_cycle_result`.
  total_t<W> value{};
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};

  /// Whether the shortest paths were found.
  explicit operator bool() const { return status == feasibility::feasible; }

  /// Reaches the members if the paths were found, and throws `error` otherwise.
  const shortest_paths_result* operator->() const {
    detail::require_status(status, feasibility::feasible, "shortest path");
    return this;
  }

  /// The vertices of a shortest path from the source to v, with both ends. Throws `error` unless
  /// distance.contains(v).
  [[nodiscard]] std::vector<vertex_id> path(vertex_id v) const {
    if (!(*this)->distance.contains(v)) {
      throw error("the source does not reach vertex " + std::to_string(v));
    }
    std::vector<vertex_id> found{v};
    while (found.back() != source) {
      if (found.back() >= parent.size() || found.size() >= parent.size()) {
        throw error("the parents do not lead back to the source");
      }
      found.push_back(parent[found.back()]);
    }
    std::reverse(found.begin(), found.end());
    return found;
  }
};

namespace detail {

template <class W>
void shortest_paths_into(const digraph<W>& graph, vertex_id source, const options& settings,
                         fixed_mean_solver<exact_t<W>>& engine, shortest_paths_result<W>& answer) {
  check_source(source, graph.vertex_count());
  answer.source = source;
  answer.parent.clear();
  values_access::storage(answer.distance).clear();
  search_weights(graph, source, path_direction::along, settings, engine, answer);
  if (!answer) return;
  answer.parent.swap(engine.parents);
  const auto is_reached = [&](std::size_t v) { return v == source || answer.tree[v] != none; };
  engine.with_values([&](auto& lengths) {
    for (auto& length : lengths) length = negated(length);
    store_values(lengths, engine.scale(), is_reached, answer.distance);
  });
}

}  // namespace detail

/// The shortest paths from `source`, or a negative cycle that it reaches. Times are ignored, and so
/// are edges of weight +infinity. Paths are compared exactly, whatever the weights' type.
///
/// Throws `error` for a source out of range, and `invalid_edge` for a weight of -infinity.
/// O(nm) time, and close to linear in practice.
template <weighted_graph G>
[[nodiscard]] shortest_paths_result<weight_t<G>> shortest_paths(const G& graph, vertex_id source,
                                                                const options& settings = {}) {
  shortest_paths_result<weight_t<G>> answer;
  detail::fixed_mean_solver<detail::exact_t<weight_t<G>>> engine;
  detail::shortest_paths_into(detail::compact(graph), source, settings, engine, answer);
  return answer;
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

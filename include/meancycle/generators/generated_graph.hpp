/// What the public generators return.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstdint>
#include <numeric>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle {

/// Solve it as `digraph(vertex_count, edges)`.
struct generated_graph {
  vertex_id vertex_count = 0;
  std::vector<edge<std::int64_t>> edges{};
  std::vector<std::int64_t> initial_values{};  ///< For value iteration; empty means zeros.
};

namespace detail {

/// For a graph that has an edge out of every vertex. A vertex's edges keep their order.
inline process<std::int64_t> process_of(const generated_graph& graph) {
  process<std::int64_t> made;
  made.first.assign(graph.vertex_count + 1, 0);
  for (const auto& next : graph.edges) ++made.first[next.from];
  std::partial_sum(made.first.begin(), made.first.end(), made.first.begin());
  made.target.resize(graph.edges.size());
  made.reward.resize(graph.edges.size());
  for (auto next = graph.edges.rbegin(); next != graph.edges.rend(); ++next) {
    const edge_id e = --made.first[next->from];
    made.target[e] = next->to;
    made.reward[e] = next->weight;
  }
  made.initial.assign(graph.initial_values.data(),
                      graph.initial_values.data() + graph.initial_values.size());
  return made;
}

}  // namespace detail
}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

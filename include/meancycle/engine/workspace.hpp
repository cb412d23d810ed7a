/// What a solve is given besides its problem: the default solver's limits, and memory to reuse.
#pragma once

#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/team.hpp"
#include "meancycle/engine/policy_forest.hpp"
#include "meancycle/engine/shortlist.hpp"

namespace meancycle::detail::engine {

/// When a stage gives up, and when it takes threads. Tests change these to force each stage.
struct stage_limits {
  /// Below this, policy iteration is always the faster search.
  vertex_id least_active_vertices = 128;

  /// With fewer, a thread costs more to start and to meet than it saves.
  std::size_t vertices_a_thread = 1U << 16U;  // In the active set.
  std::size_t edges_a_thread = 1U << 17U;

  /// The active set's budget, in passes over the edges. It mostly needs two or three. On an
  /// expander, which policy iteration is slow on, it gets three times as many.
  std::uint64_t active_passes = 6;

  /// Policy iteration mostly needs under twenty sweeps, and every few of them it betters the cycle
  /// or halves the number of values that rise.
  std::uint64_t most_sweeps = 256;
  std::uint64_t idle_sweeps = 24;
  std::uint64_t wasted_sweeps = 2;

  /// Bellman-Ford's budget for finishing from its values, in passes over the edges.
  std::uint64_t bellman_ford_passes = 16;

  /// The fallback's passes for Bellman-Ford and for yto, in each turn, for each unit of its budget.
  std::uint64_t bellman_ford_share = 4;
  std::uint64_t yto_share = 1;

  /// History-walk takes over after so many passes for each vertex.
  std::uint64_t passes_a_vertex = 1;

  template <class View>
  [[nodiscard]] unsigned threads_for(const View& graph, const monitor& watch) const {
    return team_size(watch.settings().threads, graph.edge_count(), edges_a_thread);
  }
};

struct workspace {
  stage_limits limits{};
  buffer<std::int64_t> values{};
  policy_forest policy{};
  buffer<shortlist> shortlists{};
  buffer<edge_id> cycle{};
  buffer<vertex_id> order{};
  buffer<edge_id> next_edge{};  // For the search that makes the order.
};

}  // namespace meancycle::detail::engine

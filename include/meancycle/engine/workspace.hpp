/// What a solve is given besides its problem: the default solver's plan, and memory to reuse.
#pragma once

#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/engine/policy_graph.hpp"

namespace meancycle::detail {

/// When the default solver hands over. Tests change these to force each stage.
struct stage_plan {
  /// Below this, the sweeps alone are fastest, in any order.
  vertex_id least_vertices = 128;

  /// With fewer, a thread costs more to start and to meet than it saves.
  std::size_t vertices_a_thread = 1U << 16U;

  /// The active set's budget, in passes over the edges. It mostly needs two or three.
  std::uint64_t active_passes = 6;

  /// The sweeps' first turn, unless they stall. They mostly need under twenty.
  std::uint64_t first_sweeps = 64;

  /// The others' edge scans for a hundred of the sweeps'. Each share takes about as long.
  std::uint64_t check_share = 50;
  std::uint64_t yto_share = 16;

  /// History-walk takes over after so many sweeps for each vertex.
  std::uint64_t last_sweeps_a_vertex = 1;
};

struct workspace {
  stage_plan plan{};
  buffer<std::int64_t> values{};
  policy_graph policy{};
};

}  // namespace meancycle::detail

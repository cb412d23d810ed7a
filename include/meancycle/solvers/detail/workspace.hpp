/// What a solve is given besides its problem: the default solver's plan, and memory to reuse.
#pragma once

#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// When the default solver hands over. Tests change these to force each stage.
struct stage_plan {
  vertex_id least_vertices = 128;  // Below this, policy iteration alone is fastest.
  std::size_t vertices_a_thread = 1U << 16U;
  std::uint64_t least_shortlist_degree = 256;  // On average.
  std::uint64_t active_passes = 6;
  std::uint64_t first_turn_passes = 64;
  std::uint64_t extra_yto_passes = 0;
  std::uint64_t last_turn_passes_a_vertex = 1;
};

struct policy_choice {
  edge_id edge;
  vertex_id next;
};

template <class Value>
struct policy_memory {
  buffer<Value> value;
  buffer<policy_choice> choice;
  buffer<std::uint32_t> entering;  // How many chosen edges lead to each vertex.
  buffer<vertex_id> peeled;
};

struct workspace {
  stage_plan plan{};
  policy_memory<std::int64_t> policy{};
};

}  // namespace meancycle::detail

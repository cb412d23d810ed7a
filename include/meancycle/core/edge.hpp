/// The edges that graphs are built from.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <limits>

namespace meancycle {

/// Vertices are numbered from 0.
using vertex_id = std::uint32_t;

/// An edge's position in the input, from 0.
using edge_id = std::uint32_t;

/// The most vertices, and the most edges, that a graph can have. Their sum still fits an id.
inline constexpr std::size_t max_graph_size = std::numeric_limits<std::int32_t>::max();

/// An edge that takes one unit of time.
template <class W>
struct edge {
  vertex_id from;
  vertex_id to;
  W weight;

  friend bool operator==(const edge&, const edge&) = default;
};

/// An edge with a time of its own, zero or more, for cycle ratios.
template <class W>
struct timed_edge {
  vertex_id from;
  vertex_id to;
  W weight;
  W time;

  friend bool operator==(const timed_edge&, const timed_edge&) = default;
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

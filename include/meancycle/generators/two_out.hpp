/// The random graphs of Madani 2002, section 6.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <string>

#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/generators/families.hpp"
#include "meancycle/generators/generated_graph.hpp"

namespace meancycle {

/// Two edges from each vertex, each to any other vertex, with a weight in 0 .. 999,999: the paper's
/// rewards in [0, 1], counted in millionths. A seed gives the same graph on every platform.
///
/// O(n). Throws `error` for fewer than two vertices, and `limit_exceeded` for too many.
[[nodiscard]] inline generated_graph two_out_graph(std::size_t vertex_count, std::uint64_t seed) {
  if (vertex_count < 2) {
    throw error("a two-out-edge graph needs at least 2 vertices, not " +
                std::to_string(vertex_count));
  }
  detail::check_size(vertex_count, "vertices");
  detail::check_size(2 * vertex_count, "edges");
  const auto n = static_cast<vertex_id>(vertex_count);
  return {n, detail::families::two_out(n, seed).edges};
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// A start for policy iteration on a tiny graph: value iteration on the top bits of the rewards.
///
/// It proves nothing, but its values usually point at the optimal policy, which more than halves
/// the exact iterations. Time O(m), and no allocation.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/engine/sketch_kernels.hpp"

namespace meancycle::detail {

/// Fills one value a vertex and returns a guess at the best mean, both in the pricing's units. Does
/// nothing if the graph does not fit a `tiny_graph`. Earnings are cut to the range given.
template <class Pricing>
MEANCYCLE_NOINLINE std::optional<std::int64_t> sketch_values(const Pricing pricing,
                                                             std::int64_t lowest,
                                                             std::int64_t highest,
                                                             std::int64_t* values) {
  const auto& graph = pricing.graph;
  const vertex_id n = graph.vertex_count();
  if (n > tiny_graph::most_vertices) return std::nullopt;
  edge_id width = graph.degree();
  if (width == 0) {
    for (vertex_id u = 0; u < n; ++u) width = std::max(width, graph.first(u + 1) - graph.first(u));
  }
  const int spread_bits = 64 - std::countl_zero(static_cast<std::uint64_t>(highest - lowest));
  if (width == 0 || width > tiny_graph::most_columns || spread_bits > 48) return std::nullopt;

  const int shift = std::max(spread_bits - tiny_graph::reward_bits, 0);
  tiny_graph tiny;
  tiny.vertices = n;
  tiny.width = width;
  for (edge_id k = 0; k < width; ++k) {
    tiny.target[k] = tiny_graph::own_numbers;
    tiny.reward[k] = {};
  }
  for (vertex_id u = 0; u < n; ++u) {
    const edge_id begin = graph.first(u);
    const edge_id degree = graph.first(u + 1) - begin;
    for (edge_id k = 0; k < degree; ++k) {
      const std::int64_t reward =
          std::clamp(pricing.template earned<false>(begin + k), lowest, highest);
      tiny.target[k][u] = static_cast<std::uint16_t>(graph.target(begin + k));
      tiny.reward[k][u] = static_cast<std::int16_t>((reward - lowest) >> shift);
    }
  }
  tiny_graph::column value;
  tiny_graph::column gain;
  iterate_tiny_fast(tiny, value, gain);
  std::int64_t total_gain = 0;
  for (vertex_id u = 0; u < n; ++u) {
    values[u] = std::int64_t{value[u]} << shift;
    total_gain += gain[u];
  }
  return lowest + ((2 * total_gain + n) << shift) / (2 * n);
}

}  // namespace meancycle::detail

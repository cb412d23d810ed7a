/// A graph on which value iteration is quadratic, rebuilt from the caption of Madani 2002,
/// Figure 4.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <string>

#include "meancycle/core/errors.hpp"
#include "meancycle/generators/generated_graph.hpp"

namespace meancycle {

/// Three rows of k, k - 1 and k - 1 vertices, numbered in that order. The top row is the optimal
/// cycle, of mean 0. The bottom row is a cycle of weight -1, round which one high initial value
/// travels, and each of its laps feeds the top row one more of its k highest values. So the optimal
/// cycle first forms in iteration (k - 1)^2 + 3.
///
/// O(k). Throws `error` unless k is from 3 to 2,000,000, past which -k^3 leaves 64 bits.
[[nodiscard]] inline generated_graph worst_case_graph(std::size_t k) {
  if (k < 3 || k > 2'000'000) {
    throw error("the worst case needs a k from 3 to 2000000, not " + std::to_string(k));
  }
  const auto top = static_cast<vertex_id>(k);
  const vertex_id row = top - 1;
  const vertex_id bottom = top + row;
  generated_graph graph{bottom + row};
  for (vertex_id i = 0; i < top; ++i) {
    graph.edges.push_back({i, (i + 1) % top, 0});
    if (i < row) graph.edges.push_back({i, top + i, top - i});
  }
  for (vertex_id i = 0; i < row; ++i) graph.edges.push_back({top + i, bottom + i, 0});
  for (vertex_id i = 0; i < row; ++i) {
    graph.edges.push_back({bottom + i, bottom + (i + 1) % row, i + 1 == row ? -1 : 0});
  }
  graph.initial_values.assign(graph.vertex_count, -std::int64_t{top} * top * top);
  graph.initial_values[bottom] = 0;
  return graph;
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// A process's edges laid out for vector code: sixteen vertices a slice, one edge of each a column.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

inline constexpr vertex_id slice_size = 16;

/// In a sparse slice, column k holds each vertex's k-th edge, and a cell's index is its target. In
/// a dense one it holds the edges to vertex k, which all read one value, and the index is the edge.
struct slice {
  std::size_t first_cell = 0;
  std::uint32_t columns = 0;
  std::uint16_t left_out = UINT16_MAX;  ///< Vertices with more edges than columns, a bit each.
  bool is_dense = false;
};

/// `Lane` is the integer in which the kernels add.
template <class Lane>
struct sliced_edges {
  /// The reward of an empty cell. It loses to every edge while values and sums are within `reach`.
  static constexpr Lane missing = std::numeric_limits<Lane>::min() / 2;
  static constexpr Lane reach = std::numeric_limits<Lane>::max() / 4;

  buffer<slice> slices;
  buffer<Lane> reward;
  buffer<std::uint32_t> index;

  /// Each edge's reward is its excess over `mean`. Takes O(m) cells.
  void lay_out(const process<std::int64_t>& graph, const quotient<std::int64_t>& mean) {
    const vertex_id n = graph.vertex_count();
    slices.resize((n + slice_size - 1) / slice_size);
    std::size_t cells = 0;
    for (std::size_t s = 0; s < slices.size(); ++s) {
      slices[s] = plan(graph, static_cast<vertex_id>(s * slice_size), cells);
      cells += std::size_t{slices[s].columns} * slice_size;
    }
    reward.assign(cells + slice_size, missing);
    index.assign(cells + slice_size, 0);
    // A column that straddled two cache lines would cost two reads.
    const std::size_t skip =
        (0 - reinterpret_cast<std::uintptr_t>(reward.data())) % 64 / sizeof(Lane);
    for (std::size_t s = 0; s < slices.size(); ++s) {
      slices[s].first_cell += skip;
      fill(graph, mean, static_cast<vertex_id>(s * slice_size), slices[s]);
    }
  }

 private:
  static slice plan(const process<std::int64_t>& graph, vertex_id base, std::size_t first_cell) {
    const vertex_id n = graph.vertex_count();
    if (n - base < slice_size) return {first_cell};
    const std::size_t edges = graph.first[base + slice_size] - graph.first[base];
    if (std::size_t{n} * slice_size <= 3 * edges && !has_parallel_edges(graph, base)) {
      return {first_cell, n, 0, true};
    }
    std::array<edge_id, slice_size> degrees{};
    for (vertex_id i = 0; i < slice_size; ++i)
      degrees[i] = graph.first[base + i + 1] - graph.first[base + i];
    slice sparse{first_cell, cheapest_columns(degrees), 0};
    for (vertex_id i = 0; i < slice_size; ++i) {
      if (degrees[i] > sparse.columns) sparse.left_out |= static_cast<std::uint16_t>(1U << i);
    }
    return sparse;
  }

  /// Weighs padding every vertex against leaving the largest to the scalar sweep, where an edge
  /// costs about three cells and a vertex about a column.
  static edge_id cheapest_columns(std::array<edge_id, slice_size> degrees) {
    if (!std::is_sorted(degrees.begin(), degrees.end())) std::sort(degrees.begin(), degrees.end());
    std::uint64_t least = UINT64_MAX;
    std::uint64_t scalar_cost = 0;
    edge_id columns = 0;
    for (auto degree = degrees.rbegin(); degree != degrees.rend(); ++degree) {
      const std::uint64_t cost = std::uint64_t{*degree} * slice_size + scalar_cost;
      if (cost < least) columns = *degree;
      least = std::min(least, cost);
      scalar_cost += std::uint64_t{3} * *degree + slice_size;
    }
    return columns;
  }

  static bool has_parallel_edges(const process<std::int64_t>& graph, vertex_id base) {
    buffer<vertex_id> reached_from(graph.vertex_count(), none);
    for (vertex_id u = base; u < base + slice_size; ++u) {
      for (edge_id e = graph.first[u]; e < graph.first[u + 1]; ++e) {
        if (std::exchange(reached_from[graph.target[e]], u) == u) return true;
      }
    }
    return false;
  }

  void fill(const process<std::int64_t>& graph, const quotient<std::int64_t>& mean, vertex_id base,
            const slice& part) {
    for (vertex_id lane = 0; lane < slice_size; ++lane) {
      if ((part.left_out >> lane & 1) != 0) continue;
      const edge_id first = graph.first[base + lane];
      for (edge_id e = first, end = graph.first[base + lane + 1]; e < end; ++e) {
        const std::size_t column = part.is_dense ? graph.target[e] : e - first;
        const std::size_t cell = part.first_cell + column * slice_size + lane;
        reward[cell] = static_cast<Lane>(mean.excess(graph, e));
        index[cell] = part.is_dense ? e : graph.target[e];
      }
    }
  }
};

/// What a kernel reads and writes.
template <class Lane>
struct sweep_arrays {
  const sliced_edges<Lane>* edges;
  const edge_id* first;
  const Lane* values;
  Lane* next;
  edge_id* policy;           // Null where only values are wanted.
  std::uint16_t* undecided;  // For each slice, the vertices left to the scalar sweep.
  bool self_arcs;
};

}  // namespace meancycle::detail

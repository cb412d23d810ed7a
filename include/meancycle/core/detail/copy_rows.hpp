/// Copies any graph into compressed rows, and checks its edges on the way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/detail/rows.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle::detail {

template <weighted_graph G>
void count_rows(const G& graph, row_index& rows) {
  const auto vertices = static_cast<std::uint64_t>(graph.vertex_count());
  check_size(vertices, "vertices");
  rows.offsets.resize(static_cast<vertex_id>(vertices + 1));
  edge_id* const offsets = rows.offsets.data();
  std::uint64_t end = offsets[0] = 0;
  for (vertex_id u = 0; u < vertices; ++u) {
    const auto degree = static_cast<std::uint64_t>(graph.out_degree(u));
    check_size(degree, "edges");
    check_size(end += degree, "edges");
    offsets[u + 1] = static_cast<edge_id>(end);
  }
  rows.vertex_count = static_cast<vertex_id>(vertices);
  rows.edge_count = static_cast<edge_id>(end);
}

/// Makes the array, with the usual values for the edges so far.
MEANCYCLE_NOINLINE inline edge_id* start_positions(row_index& rows, edge_id copied) {
  rows.position.resize(rows.edge_count);
  std::iota(rows.position.data(), rows.position.data() + copied, edge_id{0});
  return rows.position.data();
}

template <class Stored>
MEANCYCLE_NOINLINE Stored* start_times(arc_table<Stored>& table, edge_id copied) {
  table.times.resize(table.arcs.size());
  std::fill_n(table.times.data(), copied, Stored(1));
  return table.times.data();
}

/// Fills the rows that `count_rows` has laid out. False as soon as a number does not fit `Stored`.
/// Times and positions are stored only if some edge has one of its own.
template <weighted_graph G, class Stored, class W = weight_t<G>>
bool copy_rows(const G& graph, row_index& rows, arc_table<Stored>& table, edge_range<W>& range) {
  table.arcs.resize(rows.edge_count);
  arc<Stored>* const arcs = table.arcs.data();
  Stored* times = nullptr;
  edge_id* positions = nullptr;
  const vertex_id n = rows.vertex_count;
  edge_range<W> seen;
  for (vertex_id u = 0; u < n; ++u) {
    const edge_id begin = rows.offsets[u];
    const edge_id end = rows.offsets[u + 1];
    for (edge_id e = begin; e < end; ++e) {
      const auto& out = graph.out_edge(u, std::size_t{e - begin});
      const auto to = static_cast<std::uint64_t>(out.to);
      const W weight = out.weight;
      const W time = time_of<G>(out);
      edge_id position = e;
      if constexpr (has_positions<G>) {
        position = static_cast<edge_id>(out.position);
        if (positions == nullptr && position != e) positions = start_positions(rows, e);
        if (positions != nullptr) positions[e] = position;
      }
      if (to >= n) reject_endpoint(position, to, n);
      seen.admit(position, weight, time);
      if constexpr (!std::is_same_v<Stored, W>) {
        // The unary plus promotes the character types, which std::in_range refuses.
        if (!std::in_range<Stored>(+weight) || !std::in_range<Stored>(+time)) return false;
      }
      arcs[e] = {static_cast<vertex_id>(to), static_cast<Stored>(weight)};
      if constexpr (has_times<G>) {
        if (times == nullptr && time != W(1)) times = start_times(table, e);
        if (times != nullptr) times[e] = static_cast<Stored>(time);
      }
    }
  }
  range = std::move(seen);
  return true;
}

}  // namespace meancycle::detail

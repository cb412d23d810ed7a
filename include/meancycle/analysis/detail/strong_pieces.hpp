/// Cuts a graph into its strong components, each a graph of its own. Every cycle lies in one.
#pragma once

#include <cstdint>
#include <vector>

#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

struct piece_edge {
  vertex_id from;
  vertex_id to;
  edge_id position;  // In the caller's graph.
};

/// Some edges of a graph, with their vertices numbered afresh in the same order.
using graph_piece = edge_rows<piece_edge>;

/// The strong components that have an edge, among the edges for which `keep(edge)` is true.
/// O(n + m).
template <class Keep>
std::vector<graph_piece> strong_pieces(const graph_piece& whole, Keep keep) {
  struct kept_rows {
    const graph_piece& all;
    Keep& keeps;

    [[nodiscard]] vertex_id vertex_count() const { return all.vertex_count(); }
    [[nodiscard]] edge_id first(vertex_id u) const { return all.first(u); }
    [[nodiscard]] vertex_id target(vertex_id u, edge_id e) const {
      return keeps(all.edges[e]) ? all.edges[e].to : u;  // A self-loop joins nothing.
    }
  };
  const components strong = strong_components(kept_rows{whole, keep});
  const auto is_inside = [&](const piece_edge& next) {
    return strong.of[next.from] == strong.of[next.to] && keep(next);
  };

  struct tally {
    vertex_id vertices = 0;
    edge_id edges = 0;
    std::uint32_t piece = 0;
  };
  std::vector<tally> tallies(strong.count);
  buffer<vertex_id> place(whole.vertex_count());
  for (vertex_id u = 0; u < whole.vertex_count(); ++u) {
    tally& own = tallies[strong.of[u]];
    place[u] = own.vertices++;
    for (const piece_edge& next : whole.row(u)) own.edges += is_inside(next) ? 1U : 0U;
  }

  std::vector<graph_piece> pieces;
  for (tally& own : tallies) {
    if (own.edges == 0) continue;
    own.piece = static_cast<std::uint32_t>(pieces.size());
    pieces.emplace_back().edges.reserve(own.edges);
    pieces.back().starts.reserve(own.vertices + 1);
  }
  for (vertex_id u = 0; u < whole.vertex_count(); ++u) {
    const tally& own = tallies[strong.of[u]];
    if (own.edges == 0) continue;
    graph_piece& piece = pieces[own.piece];
    for (const piece_edge& next : whole.row(u)) {
      if (is_inside(next)) piece.edges.push_back({place[u], place[next.to], next.position});
    }
    piece.end_row();
  }
  return pieces;
}

}  // namespace meancycle::detail

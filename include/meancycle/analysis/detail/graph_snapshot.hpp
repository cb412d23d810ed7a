/// The edges of an `editable_graph` that are on, as the `digraph` that solvers are fastest on.
///
/// Building one takes longer than solving it, so a new weight is written into the old one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/core/digraph.hpp"

namespace meancycle::detail {

template <class W>
class graph_snapshot {
 public:
  void invalidate() { stale_ = true; }

  /// Call it after the weight of the edge at `position` has changed.
  void update_weight(const editable_graph<W>& source, edge_id position) {
    if (stale_ || !source.is_on(position)) return;
    // A digraph is immutable to its users, but this one is ours alone.
    auto& data = const_cast<digraph_storage<W>&>(digraph_access::storage(graph_));
    const auto& changed = source[position];
    const edge_id slot = data.rows.first(changed.from) + source.place_in_row(position);
    data.range.admit(position, changed.weight, changed.time);
    if (!data.is_narrow) {
      data.full.arcs[slot].weight = changed.weight;
    } else if constexpr (builtin_integer<W>) {
      stale_ = !std::in_range<std::int32_t>(+changed.weight);
      data.narrow.arcs[slot].weight = static_cast<std::int32_t>(changed.weight);
    }
  }

  const digraph<W>& of(const editable_graph<W>& source) {
    if (!stale_) return graph_;
    edges_.clear();
    edges_.reserve(source.edge_count());
    positions_.clear();
    positions_.reserve(source.edge_count());
    for (vertex_id u = 0; u < source.vertex_count(); ++u) {
      for (std::size_t k = 0; k < source.out_degree(u); ++k) {
        const auto& out = source.out_edge(u, k);
        edges_.push_back({u, out.to, out.weight, out.time});
        positions_.push_back(out.position);
      }
    }
    graph_ = digraph<W>(source.vertex_count(), edges_);
    stale_ = false;
    return graph_;
  }

  /// An edge's position in the source.
  [[nodiscard]] edge_id position(edge_id e) const { return positions_[e]; }

 private:
  bool stale_ = true;
  digraph<W> graph_;
  buffer<timed_edge<W>> edges_;
  buffer<edge_id> positions_;
};

}  // namespace meancycle::detail

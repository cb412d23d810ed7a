/// Cheap, copyable windows on a checked graph, with its edges numbered row by row ("slots").
///
/// A view has vertex_count(), edge_count(), first(u), target(u, slot), weight(u, slot), timed(),
/// time(u, slot), position(u, slot), tail(slot) and range(). Under a mean it shows no times. Where
/// it is `contiguous`, the u beside a slot is ignored.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle::detail {

/// The row that holds slot e, by a binary search without branches.
inline vertex_id row_holding(const edge_id* offsets, vertex_id rows, edge_id e) {
  vertex_id low = 0;
  for (; rows > 1; rows -= rows / 2) low += offsets[low + rows / 2] <= e ? rows / 2 : 0;
  return low;
}

template <class Stored>
class csr_view {
 public:
  using weight_type = Stored;
  static constexpr bool contiguous = true;

  template <class W>
  csr_view(const digraph_storage<W>& graph, const arc_table<Stored>& table, bool use_times)
      : rows_(&graph.rows),
        offsets_(graph.rows.offsets.empty() ? nullptr : graph.rows.offsets.data()),
        degree_(graph.rows.degree),
        arcs_(table.arcs.data()),
        times_(use_times && graph.timed ? table.times.data() : nullptr),
        range_{static_cast<Stored>(graph.range.lowest), static_cast<Stored>(graph.range.highest),
               timed() ? static_cast<Stored>(graph.range.longest) : Stored(1), graph.range.empty,
               graph.range.has_small_whole_times} {}

  [[nodiscard]] vertex_id vertex_count() const { return rows_->vertex_count; }
  [[nodiscard]] edge_id edge_count() const { return rows_->edge_count; }
  [[nodiscard]] edge_id first(vertex_id u) const {
    return offsets_ == nullptr ? u * degree_ : offsets_[u];
  }
  [[nodiscard]] vertex_id target(vertex_id /*u*/, edge_id e) const { return arcs_[e].to; }
  [[nodiscard]] std::conditional_t<std::is_class_v<Stored>, const Stored&, Stored> weight(
      vertex_id /*u*/, edge_id e) const {
    return arcs_[e].weight;
  }
  [[nodiscard]] bool timed() const { return times_ != nullptr; }
  [[nodiscard]] Stored time(vertex_id /*u*/, edge_id e) const {
    return timed() ? times_[e] : Stored(1);
  }
  [[nodiscard]] edge_id position(vertex_id /*u*/, edge_id e) const { return rows_->position_of(e); }
  [[nodiscard]] const edge_range<Stored>& range() const { return range_; }

  [[nodiscard]] vertex_id tail(edge_id e) const {
    return offsets_ == nullptr ? e / degree_ : row_holding(offsets_, vertex_count(), e);
  }
  void prefetch_edges(edge_id begin, edge_id end) const {
    prefetch(arcs_ + begin);
    prefetch(arcs_ + (end - (end > begin ? 1 : 0)));
    if (timed()) prefetch(times_ + begin);
  }

  /// The arrays themselves, for kernels. Offsets are null where every vertex has degree() edges.
  [[nodiscard]] const arc<Stored>* arcs() const { return arcs_; }
  [[nodiscard]] const Stored* times() const { return times_; }
  [[nodiscard]] const edge_id* offsets() const { return offsets_; }
  [[nodiscard]] edge_id degree() const { return degree_; }

 private:
  const row_index* rows_;
  const edge_id* offsets_;
  edge_id degree_;
  const arc<Stored>* arcs_;
  const Stored* times_;
  edge_range<Stored> range_;
};

/// Reads a caller's own graph type in place.
template <weighted_graph G>
class foreign_view {
 public:
  using weight_type = weight_t<G>;
  static constexpr bool contiguous = false;

  /// Checks every edge, and fills `offsets`, which must outlive the view.
  foreign_view(const G& graph, buffer<edge_id>& offsets, bool use_times)
      : graph_(&graph), timed_(use_times && has_times<G>) {
    const auto vertices = static_cast<std::size_t>(graph.vertex_count());
    check_size(vertices, "vertices");
    vertex_count_ = static_cast<vertex_id>(vertices);
    offsets.assign(vertices + 1, 0);
    for (vertex_id u = 0; u < vertex_count_; ++u) {
      const std::size_t end = offsets[u] + static_cast<std::size_t>(graph.out_degree(u));
      check_size(end, "edges");
      offsets[u + 1] = static_cast<edge_id>(end);
    }
    offsets_ = offsets.data();
    for_each_edge(graph, [&](const listed_edge<weight_type>& next) {
      if (next.to >= vertices) reject_endpoint(next.position, next.to, vertices);
      range_.admit(next.position, next.weight, next.time);
    });
    if (!timed_) range_.longest = weight_type(1);
  }

  [[nodiscard]] vertex_id vertex_count() const { return vertex_count_; }
  [[nodiscard]] edge_id edge_count() const { return offsets_[vertex_count_]; }
  [[nodiscard]] edge_id first(vertex_id u) const { return offsets_[u]; }
  [[nodiscard]] vertex_id target(vertex_id u, edge_id e) const {
    return static_cast<vertex_id>(at(u, e).to);
  }
  [[nodiscard]] weight_type weight(vertex_id u, edge_id e) const { return at(u, e).weight; }
  [[nodiscard]] bool timed() const { return timed_; }
  [[nodiscard]] weight_type time(vertex_id u, edge_id e) const {
    return timed_ ? time_of<G>(at(u, e)) : weight_type(1);
  }
  [[nodiscard]] edge_id position([[maybe_unused]] vertex_id u, edge_id e) const {
    if constexpr (has_positions<G>) return static_cast<edge_id>(at(u, e).position);
    return e;
  }
  [[nodiscard]] const edge_range<weight_type>& range() const { return range_; }
  [[nodiscard]] vertex_id tail(edge_id e) const { return row_holding(offsets_, vertex_count_, e); }
  void prefetch_edges(edge_id /*begin*/, edge_id /*end*/) const {}

 private:
  [[nodiscard]] decltype(auto) at(vertex_id u, edge_id e) const {
    return graph_->out_edge(u, std::size_t{e - offsets_[u]});
  }

  const G* graph_;
  const edge_id* offsets_ = nullptr;
  vertex_id vertex_count_ = 0;
  bool timed_;
  edge_range<weight_type> range_;
};

/// Calls `use(view)` with the best view of the graph.
template <weighted_graph G, class Use>
void with_view(const G& graph, bool use_times, Use use) {
  using W = weight_t<G>;
  if constexpr (std::is_same_v<G, digraph<W>>) {
    const auto& data = digraph_access::storage(graph);
    if constexpr (builtin_integer<W>) {
      if (data.is_narrow) return use(csr_view<std::int32_t>(data, data.narrow, use_times));
    }
    if constexpr (!builtin_integer<W> || sizeof(W) >= sizeof(std::int32_t)) {
      use(csr_view<W>(data, data.full, use_times));
    }
  } else {
    buffer<edge_id> offsets;
    use(foreign_view<G>(graph, offsets, use_times));
  }
}

}  // namespace meancycle::detail

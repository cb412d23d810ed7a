/// A cheap, copyable window on a checked graph, with its edges numbered row by row ("slots").
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle::detail {

/// Under a mean it shows no times.
template <class Stored>
class csr_view {
 public:
  using weight_type = Stored;
  using weight_reference = std::conditional_t<std::is_class_v<Stored>, const Stored&, Stored>;

  template <class W>
  csr_view(const row_index& rows, const arc_table<Stored>& table, const edge_range<W>& range,
           bool use_times)
      : rows_(&rows),
        offsets_(rows.offsets.empty() ? nullptr : rows.offsets.data()),
        degree_(rows.degree),
        arcs_(table.arcs.data()),
        times_(use_times && !table.times.empty() ? table.times.data() : nullptr),
        range_{static_cast<Stored>(range.lowest), static_cast<Stored>(range.highest),
               timed() ? static_cast<Stored>(range.longest) : Stored(1), range.empty} {}

  [[nodiscard]] vertex_id vertex_count() const { return rows_->vertex_count; }
  [[nodiscard]] edge_id edge_count() const { return rows_->edge_count; }
  [[nodiscard]] edge_id first(vertex_id u) const {
    return offsets_ == nullptr ? u * degree_ : offsets_[u];
  }
  [[nodiscard]] std::pair<std::size_t, std::size_t> row(std::size_t u) const {
    if (offsets_ == nullptr) return {u * degree_, u * degree_ + degree_};
    return {offsets_[u], offsets_[u + 1]};
  }
  [[nodiscard]] vertex_id target(std::size_t e) const { return arcs_[e].to; }
  [[nodiscard]] weight_reference weight(std::size_t e) const { return arcs_[e].weight; }
  [[nodiscard]] bool timed() const { return times_ != nullptr; }
  [[nodiscard]] Stored time(edge_id e) const { return timed() ? times_[e] : Stored(1); }
  [[nodiscard]] edge_id position(edge_id e) const { return rows_->position_of(e); }
  [[nodiscard]] const edge_range<Stored>& range() const { return range_; }

  [[nodiscard]] vertex_id tail(edge_id e) const { return rows_->tail(e); }
  [[nodiscard]] const row_index& rows() const { return *rows_; }

  /// Asks for the first edges of one vertex, and for where those of a later one are.
  void prefetch_rows(vertex_id sooner, vertex_id later) const {
    if (offsets_ != nullptr) prefetch(offsets_ + later);
    prefetch_stream(first(sooner));
  }

  /// Asks for one edge, whose slot may lie outside the graph.
  void prefetch_stream(std::size_t e) const {
    prefetch(arcs_, e * sizeof *arcs_);
    if (timed()) prefetch(times_, e * sizeof *times_);
  }
  void prefetch_edges(edge_id begin, edge_id end) const {
    prefetch(arcs_ + begin);
    prefetch(arcs_ + (end - (end > begin ? 1 : 0)));
    if (timed()) prefetch(times_ + begin);
  }

  /// The arrays themselves, for kernels.
  [[nodiscard]] const arc<Stored>* arcs() const { return arcs_; }
  [[nodiscard]] const Stored* times() const { return times_; }

 private:
  const row_index* rows_;
  const edge_id* offsets_;
  edge_id degree_;
  const arc<Stored>* arcs_;
  const Stored* times_;
  edge_range<Stored> range_;
};

/// Calls `use(view)` with a view of the graph, or of a copy if it is no `digraph`.
template <weighted_graph G, class Use>
void with_view(const G& graph, bool use_times, Use use) {
  using W = weight_t<G>;
  const digraph<W>& rows = compact(graph);
  const auto& data = digraph_access::storage(rows);
  use_times = use_times && data.timed;
  if constexpr (builtin_integer<W>) {
    if (data.is_narrow)
      return use(csr_view<std::int32_t>(data.rows, data.narrow, data.range, use_times));
  }
  if constexpr (!always_narrow<W>) use(csr_view<W>(data.rows, data.full, data.range, use_times));
}

}  // namespace meancycle::detail

/// A compact, immutable directed graph in compressed sparse row form.
///
/// It stores only what it must: 32-bit weights where all fit, no offsets where every vertex has the
/// same degree, no input positions where the edges came sorted, and no times where none were given.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <atomic>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/copy_rows.hpp"
#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/detail/rows.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle {
namespace detail {

/// Whether every value of the type fits the narrow table.
template <class W>
inline constexpr bool always_narrow = builtin_integer<W>&& std::numeric_limits<W>::digits <=
                                      std::numeric_limits<std::int32_t>::digits;

template <class W>
struct digraph_storage {
  row_index rows;
  edge_range<W> range;
  bool timed = false;
  bool is_narrow = false;
  arc_table<std::int32_t> narrow;
  arc_table<W> full;
};

/// Whether edges of this range are stored in the narrow table.
template <class W>
bool fits_narrow([[maybe_unused]] const edge_range<W>& range) {
  if constexpr (builtin_integer<W>) {
    // The unary plus promotes the character types, which std::in_range refuses.
    const auto fits = [](W value) { return std::in_range<std::int32_t>(+value); };
    return fits(range.lowest) && fits(range.highest) && fits(range.longest);
  } else {
    return false;
  }
}

inline void drop_regular_offsets(row_index& rows) {
  const edge_id degree = rows.vertex_count == 0 ? 0 : rows.offsets[1];
  for (vertex_id u = 0; u < rows.vertex_count; ++u) {
    if (rows.offsets[u + 1] - rows.offsets[u] != degree) return;
  }
  rows.degree = degree;
  rows.offsets = buffer<edge_id>();
}

/// The inverse of `row_index::position`. It is built at its first use, which may be on several
/// threads at once, so that a graph that is only solved never pays for it.
class slot_lookup {
 public:
  slot_lookup() = default;
  slot_lookup(const slot_lookup& /*other*/) noexcept {}
  slot_lookup(slot_lookup&& other) noexcept : table_(other.table_.exchange(nullptr)) {}
  slot_lookup& operator=(slot_lookup other) noexcept {
    other.table_ = table_.exchange(other.table_);
    return *this;
  }
  ~slot_lookup() { delete table_.load(); }

  [[nodiscard]] edge_id slot_of(edge_id position, const row_index& rows) const {
    if (rows.position.empty()) return position;
    const buffer<edge_id>* const table = table_.load(std::memory_order_acquire);
    return (table != nullptr ? *table : build(rows))[position];
  }

 private:
  MEANCYCLE_NOINLINE const buffer<edge_id>& build(const row_index& rows) const {
    buffer<edge_id> table(rows.edge_count);
    for (edge_id slot = 0; slot < rows.edge_count; ++slot) table.at(rows.position[slot]) = slot;
    const auto* const made = new buffer<edge_id>(std::move(table));
    const buffer<edge_id>* earlier = nullptr;
    if (table_.compare_exchange_strong(earlier, made)) return *made;
    delete made;
    return *earlier;
  }

  mutable std::atomic<const buffer<edge_id>*> table_{nullptr};
};

[[noreturn]] inline void reject_position(std::size_t position, std::size_t edge_count) {
  throw invalid_edge(position, "there are only " + std::to_string(edge_count) + " edges");
}

template <class Edge, class W>
concept edge_of = std::same_as<std::remove_cvref_t<Edge>, edge<W>> ||
    std::same_as<std::remove_cvref_t<Edge>, timed_edge<W>>;

/// A list of edges that is not an array of them.
template <class Edges, class W>
concept computed_edges = requires(const Edges& edges, std::size_t i) {
  { edges.size() } -> std::convertible_to<std::size_t>;
  { edges[i] } -> edge_of<W>;
  requires !std::convertible_to<const Edges&, std::span<const edge<W>>>;
  requires !std::convertible_to<const Edges&, std::span<const timed_edge<W>>>;
};

struct digraph_access;

}  // namespace detail

template <edge_weight W>
class digraph {
 public:
  struct out_edge_type {
    vertex_id to;
    W weight;
    W time;
    edge_id position;
  };

  digraph() = default;

  /// O(n + m). Throws `invalid_edge` for an endpoint out of range, a NaN or a negative time.
  digraph(std::size_t vertex_count, std::span<const edge<W>> edges) { build(vertex_count, edges); }
  digraph(std::size_t vertex_count, std::span<const timed_edge<W>> edges) {
    build(vertex_count, edges);
  }
  digraph(std::size_t vertex_count, std::initializer_list<edge<W>> edges)
      : digraph(vertex_count, std::span<const edge<W>>(edges.begin(), edges.size())) {}

  /// The same from any object with `size()` and a `[]` that gives an `edge<W>` or `timed_edge<W>`,
  /// such as a view of separate columns. It reads each edge a few times, and needs the same one.
  template <detail::computed_edges<W> Edges>
  digraph(std::size_t vertex_count, const Edges& edges) {
    struct view {
      const Edges* given;

      [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(given->size()); }
      decltype(auto) operator[](std::size_t i) const { return (*given)[i]; }
    };
    build(vertex_count, view{&edges});
  }

  [[nodiscard]] std::size_t vertex_count() const { return data_.rows.vertex_count; }
  [[nodiscard]] std::size_t edge_count() const { return data_.rows.edge_count; }

  /// Needs u < vertex_count().
  [[nodiscard]] std::size_t out_degree(vertex_id u) const {
    return data_.rows.first(u + 1) - data_.rows.first(u);
  }

  /// Needs k < out_degree(u). A vertex's edges keep their input order.
  [[nodiscard]] out_edge_type out_edge(vertex_id u, std::size_t k) const {
    return read(data_.rows.first(u) + static_cast<edge_id>(k));
  }

  /// The edge at an input position, which is how results name edges. O(log n). If the edges were
  /// not given in the order of their start vertices, the first call builds an index of 4 bytes an
  /// edge, in O(m). Throws `invalid_edge` unless position < edge_count().
  [[nodiscard]] timed_edge<W> edge_at(std::size_t position) const {
    if (position >= edge_count()) detail::reject_position(position, edge_count());
    const edge_id slot = lookup_.slot_of(static_cast<edge_id>(position), data_.rows);
    out_edge_type out = read(slot);
    return {data_.rows.tail(slot), out.to, std::move(out.weight), std::move(out.time)};
  }

 private:
  friend detail::digraph_access;

  [[nodiscard]] out_edge_type read(edge_id slot) const {
    if constexpr (detail::builtin_integer<W>) {
      if (data_.is_narrow) return read(data_.narrow, slot);
    }
    return read(data_.full, slot);
  }

  template <class Stored>
  [[nodiscard]] out_edge_type read(const detail::arc_table<Stored>& table, edge_id slot) const {
    return {table.arcs[slot].to, static_cast<W>(table.arcs[slot].weight),
            data_.timed ? static_cast<W>(table.times[slot]) : W(1), data_.rows.position_of(slot)};
  }

  /// `Edges` has `size()`, and `[]` that gives an `edge` or a `timed_edge`.
  template <class Edges>
  void build(std::size_t vertex_count, Edges edges) {
    detail::check_size(vertex_count, "vertices");
    detail::check_size(edges.size(), "edges");
    data_.rows.vertex_count = static_cast<vertex_id>(vertex_count);
    data_.rows.edge_count = static_cast<edge_id>(edges.size());
    detail::row_sorter sorter(data_.rows);
    survey(edges, sorter);
    if constexpr (detail::builtin_integer<W>) {
      data_.is_narrow = detail::fits_narrow(data_.range);
      if (data_.is_narrow) sorter.place(edges, data_.timed, data_.narrow);
    }
    if (!data_.is_narrow) sorter.place(edges, data_.timed, data_.full);
    detail::drop_regular_offsets(data_.rows);
  }

  /// Checks the edges, and notes their range.
  template <class Edges>
  void survey(Edges edges, detail::row_sorter& sorter) {
    const vertex_id vertices = data_.rows.vertex_count;
    detail::edge_range<W> range;
    bool timed = false;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const auto& next = edges[i];
      if (next.from >= vertices) detail::reject_endpoint(i, next.from, vertices);
      if (next.to >= vertices) detail::reject_endpoint(i, next.to, vertices);
      if constexpr (requires { next.time; }) {
        range.admit(i, next.weight, next.time);
        timed = timed || next.time != W(1);
      } else {
        range.admit(i, next.weight, W(1));
      }
      sorter.expect(next.from);
    }
    data_.range = std::move(range);
    data_.timed = timed;
  }

  /// Copies another type of graph, whose edges come row by row.
  template <class G>
  void copy(const G& graph) {
    detail::count_rows(graph, data_.rows);
    if constexpr (detail::builtin_integer<W>) {
      data_.is_narrow = detail::copy_rows(graph, data_.rows, data_.narrow, data_.range);
      if (!data_.is_narrow) data_.narrow = {};
    }
    if (!data_.is_narrow) detail::copy_rows(graph, data_.rows, data_.full, data_.range);
    data_.timed = !data_.narrow.times.empty() || !data_.full.times.empty();
    detail::drop_regular_offsets(data_.rows);
  }

  detail::digraph_storage<W> data_;
  detail::slot_lookup lookup_;
};

template <class W>
digraph(std::size_t, const std::vector<edge<W>>&) -> digraph<W>;
template <class W>
digraph(std::size_t, const std::vector<timed_edge<W>>&) -> digraph<W>;

namespace detail {

struct digraph_access {
  template <class W>
  static const digraph_storage<W>& storage(const digraph<W>& graph) {
    return graph.data_;
  }

  /// Only for a graph that no caller can see, and whose `edge_at` is not used.
  template <class W>
  static digraph_storage<W>& storage_to_edit(digraph<W>& graph) {
    return graph.data_;
  }

  template <weighted_graph G>
  static digraph<weight_t<G>> copy_of(const G& graph) {
    digraph<weight_t<G>> made;
    made.copy(graph);
    return made;
  }
};

/// The graph itself if it is a `digraph`, and otherwise a checked copy with the same positions.
template <weighted_graph G>
decltype(auto) compact(const G& graph) {
  if constexpr (std::derived_from<G, digraph<weight_t<G>>>) {
    return static_cast<const digraph<weight_t<G>>&>(graph);
  } else {
    return digraph_access::copy_of(graph);
  }
}

}  // namespace detail
}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

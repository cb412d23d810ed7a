/// What the beam and the active set share: a label for each vertex, and the search for cycles among
/// the edges that the labels name.
///
/// They see the graph and its gains only through this class, a batch at a time, so they are
/// compiled once for all weight types.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/rows.hpp"
#include "meancycle/engine/incumbent.hpp"
#include "meancycle/engine/relax.hpp"
#include "meancycle/engine/relax_avx2.hpp"

namespace meancycle::detail::engine {

class label_field {
 public:
  incumbent& best;
  const row_index& rows;
  label_format format;
  buffer<packed_label> held;

  /// The labels start unset.
  label_field(incumbent& control, const row_index& index)
      : best(control),
        rows(index),
        format(index.edge_count, 0),
        held(index.vertex_count),
        visited_(index.vertex_count) {}
  label_field(const label_field&) = delete;
  label_field& operator=(const label_field&) = delete;

  /// Appends the candidates above `floor` along these rows, which have so many edges in all.
  virtual void scan(std::span<const active_row> from, std::size_t edges, std::int64_t floor,
                    candidate_list& made) const = 0;

  /// Gives the rows of these vertices, fetches their edges ahead, and counts those.
  virtual std::size_t list_rows(std::span<const vertex_id> vertices, active_row* listed) const = 0;

  /// For assertions.
  [[nodiscard]] virtual bool satisfies_all_edges() const = 0;

  [[nodiscard]] std::int64_t value(vertex_id v) const { return format.value(held[v]); }

  /// Makes labels hold values of so many bits; the caller must rewrite them. False if the blocks of
  /// edges would be too long to search.
  bool widen(int bits) {
    constexpr edge_id longest_block = 4096;
    format = {rows.edge_count, bits};
    return format.value_bits() >= bits && bits <= label_format::most_value_bits &&
           format.block_size() <= longest_block;
  }

  /// Walks back from the highest of each quarter of `active`, and shows the incumbent the cycles.
  /// Tells whether one was better. Only a sample of a long list is looked at.
  MEANCYCLE_NOINLINE bool improve_cycle(std::span<const vertex_id> active) {
    constexpr std::size_t walks = 4;
    constexpr std::size_t sample = 256;
    const std::size_t stride = active.size() / sample + 1;
    bool improved = false;
    path_.clear();
    via_.clear();
    for (std::size_t walk = 0; walk < walks; ++walk) {
      const std::size_t begin = active.size() * walk / walks;
      const std::size_t end = active.size() * (walk + 1) / walks;
      if (begin == end) continue;
      vertex_id start = active[begin];
      for (std::size_t i = begin; i < end; i += stride) {
        start = value(active[i]) > value(start) ? active[i] : start;
      }
      improved = walk_back(start) || improved;
    }
    for (const vertex_id v : path_) visited_[v] = false;
    return improved;
  }

  /// The edge scans that cost as much as the last search: a walk's steps cannot overlap.
  [[nodiscard]] std::uint64_t search_cost() const {
    return (4 + std::uint64_t{format.block_size()} / 32) * path_.size() + 16;
  }

 protected:
  ~label_field() = default;

 private:
  /// The edge that v's label names. In a block, it is the first that still gives v its value, or
  /// else the one that gives the most.
  [[nodiscard]] virtual edge_id parent_edge(vertex_id v) const = 0;

  bool walk_back(vertex_id v) {
    const std::size_t start = path_.size();
    while (!visited_[v]) {
      if (value(v) == 0) return false;
      visited_[v] = true;
      path_.push_back(v);
      via_.push_back(parent_edge(v));
      v = rows.tail(via_.back());
    }
    std::size_t first = path_.size();
    while (first > start && path_[first - 1] != v) --first;
    if (first == start) return false;
    std::reverse(via_.data() + first - 1, via_.data() + via_.size());
    return best.consider(std::span(via_).subspan(first - 1));
  }

  std::vector<bool> visited_;
  std::vector<vertex_id> path_;
  std::vector<edge_id> via_;
};

template <class View, class Incumbent>
class typed_label_field final : public label_field {
 public:
  typed_label_field(const View& graph, Incumbent& typed)
      : label_field(typed, graph.rows()), graph_(graph), typed_(typed) {}

  void scan(std::span<const active_row> from, std::size_t edges, std::int64_t floor,
            candidate_list& made) const override {
    made.make_room(edges);
    const auto gains = typed_.template gains<std::int64_t>(graph_);
#if MEANCYCLE_X86_SIMD
    if constexpr (std::is_same_v<decltype(graph_.arcs()), const arc<std::int32_t>*>) {
      if (!graph_.timed() && std::in_range<std::int32_t>(gains.per_weight) &&
          active_instruction_set() == instruction_set::avx2) {
        return scan_rows_avx2(graph_.arcs(), graph_.edge_count(),
                              static_cast<std::int32_t>(gains.per_weight), gains.offset, format,
                              from, floor, made);
      }
    }
#endif
    graph_.timed() ? scan_rows<true>(gains, format, from, floor, made)
                   : scan_rows<false>(gains, format, from, floor, made);
  }

  std::size_t list_rows(std::span<const vertex_id> vertices, active_row* listed) const override {
    // About where a graph outgrows a core's own cache, and fetching ahead starts to pay.
    constexpr edge_id uncached_edges = 1U << 17U;
    const auto graph = graph_;
    const label_format labels = format;
    const packed_label* const values = held.data();
    if (graph.edge_count() >= uncached_edges) {
      for (const vertex_id u : vertices) prefetch(values + u);
      for (const vertex_id u : vertices) graph.prefetch_edges(graph.first(u), graph.first(u + 1));
    }
    std::size_t edges = 0;
    for (const vertex_id u : vertices) {
      const active_row row{labels.value(values[u]), graph.first(u), graph.first(u + 1)};
      edges += row.end - row.begin;
      *listed++ = row;
    }
    return edges;
  }

  [[nodiscard]] bool satisfies_all_edges() const override {
    const auto gains = typed_.template gains<std::int64_t>(graph_);
    for (vertex_id u = 0; u < rows.vertex_count; ++u) {
      for (edge_id e = graph_.first(u); e < graph_.first(u + 1); ++e) {
        if (value(graph_.target(e)) < value(u) + gain_of(gains, e)) return false;
      }
    }
    return true;
  }

 private:
  [[nodiscard]] edge_id parent_edge(vertex_id v) const override {
    const edge_id begin = format.via(held[v]);
    if (format.block_size() == 1) return begin;
    const auto gains = typed_.template gains<std::int64_t>(graph_);
    edge_id parent = begin;
    std::int64_t most = INT64_MIN;
    for (edge_id e = begin, end = std::min(rows.edge_count, e + format.block_size()); e < end;
         ++e) {
      if (graph_.target(e) != v) continue;
      const std::int64_t candidate = value(rows.tail(e)) + gain_of(gains, e);
      if (candidate >= value(v)) return e;
      if (candidate > most) parent = e;
      most = std::max(most, candidate);
    }
    return parent;
  }

  const View& graph_;
  const Incumbent& typed_;
};

}  // namespace meancycle::detail::engine

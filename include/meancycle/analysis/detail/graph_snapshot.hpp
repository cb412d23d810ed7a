/// The edges of an `editable_graph` that are on, as the `digraph` that solvers are fastest on.
///
/// Building one takes as long as solving it, so it is edited in place, into just the form that a
/// new one would have.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/core/digraph.hpp"

namespace meancycle::detail {

template <class W>
class graph_snapshot {
  using stored_edge = typename editable_graph<W>::stored_edge;

 public:
  /// Unless `timed`, every time counts as 1.
  graph_snapshot(const editable_graph<W>& source, bool timed)
      : timed_(timed), is_stale_(source.vertex_count()) {
    buffer<timed_edge<W>> edges;
    edges.reserve(source.edge_count());
    positions_.reserve(source.edge_count());
    for_each_edge(source, [&](const listed_edge<W>& next) {
      edges.push_back(
          {next.from, static_cast<vertex_id>(next.to), next.weight, timed ? next.time : W(1)});
      positions_.push_back(next.position);
    });
    graph_ = digraph<W>(source.vertex_count(), edges);
    needs_times_ = data().timed;
    regular_degree_ = data().rows.offsets.empty() ? data().rows.degree : 0;
  }

  /// Calls `change()`, which edits or toggles the source's edge at `position`. O(1).
  template <class Change>
  void edit(const editable_graph<W>& source, edge_id position, Change change) {
    auto& range = data().range;
    const bool was_on = source.is_on(position);
    if (const stored_edge& old = source[position]; was_on) {
      range_is_loose_ = range_is_loose_ || old.weight == range.lowest ||
                        old.weight == range.highest || (timed_ && old.time == range.longest);
    }
    change();
    const stored_edge& now = source[position];
    if (source.is_on(position)) {
      range.admit(position, now.weight, timed_ ? now.time : W(1));
      needs_times_ = needs_times_ || (timed_ && now.time != W(1));
    }
    if (is_stale_[now.from] || !(was_on || source.is_on(position))) return;
    if (was_on && source.is_on(position) && has_room()) {
      write(data().rows.first(now.from) + source.place_in_row(position), now);
    } else {
      is_stale_[now.from] = true;
      stale_rows_.push_back(now.from);
    }
  }

  const digraph<W>& of(const editable_graph<W>& source) {
    if (!has_room()) make_room();
    if (!stale_rows_.empty()) rewrite_rows(source);
    if (std::exchange(range_is_loose_, false)) tighten_range();
    return graph_;
  }

  /// An edge's position in the source.
  [[nodiscard]] edge_id position(edge_id e) const { return positions_[e]; }

 private:
  /// A digraph is immutable to its users, but this one is ours alone.
  digraph_storage<W>& data() {
    return const_cast<digraph_storage<W>&>(digraph_access::storage(graph_));
  }

  template <class Use>
  void with_table(Use use) {
    if constexpr (builtin_integer<W>) {
      if (data().is_narrow) return use(data().narrow);
    }
    use(data().full);
  }

  bool fits_narrow() {
    if constexpr (builtin_integer<W>) {
      const auto fits = [](W value) { return std::in_range<std::int32_t>(+value); };
      return fits(data().range.lowest) && fits(data().range.highest) && fits(data().range.longest);
    } else {
      return false;
    }
  }
  bool has_room() { return data().timed == needs_times_ && (!data().is_narrow || fits_narrow()); }

  void make_room() {
    if (!fits_narrow()) store_narrow(false);
    if (!needs_times_ || std::exchange(data().timed, true)) return;
    with_table([]<class Stored>(arc_table<Stored>& table) {
      table.times.assign(table.arcs.size(), Stored(1));
    });
  }

  void store_narrow([[maybe_unused]] bool narrow) {
    if constexpr (builtin_integer<W>) {
      if (std::exchange(data().is_narrow, narrow) == narrow) return;
      const auto convert_table = []<class Stored>(auto& from, arc_table<Stored>& to) {
        to.arcs.resize(from.arcs.size());
        std::transform(from.arcs.begin(), from.arcs.end(), to.arcs.begin(), [](const auto& next) {
          return arc<Stored>{next.to, static_cast<Stored>(next.weight)};
        });
        to.times.resize(from.times.size());
        std::transform(from.times.begin(), from.times.end(), to.times.begin(),
                       [](auto time) { return static_cast<Stored>(time); });
        from.arcs.clear();
        from.times.clear();
      };
      narrow ? convert_table(data().full, data().narrow)
             : convert_table(data().narrow, data().full);
    }
  }

  void write(edge_id slot, const stored_edge& given) {
    positions_[slot] = given.position;
    with_table([&]<class Stored>(arc_table<Stored>& table) {
      table.arcs[slot] = {given.to, static_cast<Stored>(given.weight)};
      if (data().timed) table.times[slot] = static_cast<Stored>(given.time);
    });
  }

  /// The rows between two stale ones, and how far their edges have to move.
  struct run {
    vertex_id first_row;
    vertex_id end_row;
    edge_id begin;
    edge_id end;
    std::ptrdiff_t shift;
  };

  void rewrite_rows(const editable_graph<W>& source) {
    row_index& rows = data().rows;
    std::sort(stale_rows_.begin(), stale_rows_.end());
    std::vector<run> runs;
    std::ptrdiff_t shift = 0;
    for (std::size_t i = 0; i < stale_rows_.size(); ++i) {
      const vertex_id u = stale_rows_[i];
      const vertex_id end = i + 1 < stale_rows_.size() ? stale_rows_[i + 1] : rows.vertex_count;
      shift += static_cast<std::ptrdiff_t>(source.out_degree(u) - graph_.out_degree(u));
      if (shift != 0) runs.push_back({u + 1, end, rows.first(u + 1), rows.first(end), shift});
    }
    if (!runs.empty()) {
      rows.edge_count += static_cast<edge_id>(shift);
      move_runs(positions_, runs, rows.edge_count);
      with_table([&](auto& table) {
        move_runs(table.arcs, runs, rows.edge_count);
        if (data().timed) move_runs(table.times, runs, rows.edge_count);
      });
      move_offsets(rows, runs);
    }
    for (const vertex_id u : stale_rows_) {
      for (edge_id k = 0; k < source.out_degree(u); ++k)
        write(rows.first(u) + k, source.out_edge(u, k));
      is_stale_[u] = false;
    }
    stale_rows_.clear();
  }

  /// Runs keep their order, so none lands on one that is still to move.
  template <class Item>
  static void move_runs(buffer<Item>& items, const std::vector<run>& runs, std::size_t count) {
    items.resize(std::max(items.size(), count));
    Item* const at = items.data();
    for (const run& next : runs) {
      if (next.shift < 0) std::move(at + next.begin, at + next.end, at + next.begin + next.shift);
    }
    for (auto next = runs.rbegin(); next != runs.rend(); ++next) {
      if (next->shift < 0) continue;
      std::move_backward(at + next->begin, at + next->end, at + next->end + next->shift);
    }
    items.resize(count);
  }

  void move_offsets(row_index& rows, const std::vector<run>& runs) const {
    const std::size_t n = rows.vertex_count;
    if (rows.offsets.empty()) {
      rows.offsets.resize(n + 1);
      for (vertex_id u = 0; u <= n; ++u) rows.offsets[u] = u * regular_degree_;
    }
    edge_id* const offsets = rows.offsets.data();
    for (const run& next : runs) {
      const auto shift = static_cast<edge_id>(next.shift);
      for (std::size_t u = next.first_row; u <= next.end_row; ++u) offsets[u] += shift;
    }
    // Only with every edge on again can it have as many.
    if (regular_degree_ != 0 && rows.edge_count == n * regular_degree_) rows.offsets.clear();
    rows.degree = rows.offsets.empty() ? regular_degree_ : 0;
  }

  /// Solvers choose their numbers' width by the range, so an edge that has gone must not count.
  void tighten_range() {
    edge_range<W>& range = data().range;
    with_table([&](const auto& table) {
      edge_range<W> seen;
      for (std::size_t e = 0; e < table.arcs.size(); ++e) {
        seen.admit(e, static_cast<W>(table.arcs[e].weight),
                   data().timed ? static_cast<W>(table.times[e]) : W(1));
        if (seen.lowest == range.lowest && seen.highest == range.highest &&
            seen.longest == range.longest) {
          return;
        }
      }
      range = std::move(seen);
    });
    store_narrow(fits_narrow());
  }

  digraph<W> graph_;
  buffer<edge_id> positions_;
  bool timed_;
  bool needs_times_;
  bool range_is_loose_ = false;
  edge_id regular_degree_;  // Of every vertex when all edges are on, or 0.
  std::vector<vertex_id> stale_rows_;
  std::vector<bool> is_stale_;
};

}  // namespace meancycle::detail

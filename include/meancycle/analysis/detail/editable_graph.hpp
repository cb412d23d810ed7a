/// A `digraph` whose edges can be changed, switched off and added.
///
/// Building a digraph takes about as long as solving it, so this one is edited in place. A row that
/// changes its length, or whose numbers outgrow the digraph's, is opened: it moves to a list of its
/// own, and is written back only when a solver needs the whole graph.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/core/digraph.hpp"

namespace meancycle::detail {

/// An edge's name is its position in the input. Added edges get the next names.
template <class W>
class editable_graph {
 public:
  struct out_edge {
    vertex_id to;
    edge_id position;
    W weight;
    W time;
    bool on;
  };

  explicit editable_graph(digraph<W> graph)
      : graph_(std::move(graph)),
        names_(std::exchange(data().rows.position, {})),
        places_(graph_.edge_count()),
        open_at_(graph_.vertex_count(), closed) {
    if (names_.empty()) {
      names_.resize(graph_.edge_count());
      std::iota(names_.begin(), names_.end(), edge_id{0});
    }
    for (vertex_id u = 0, slot = 0; u < vertex_count(); ++u) {
      for (edge_id k = 0; k < graph_.out_degree(u); ++k) places_.at(names_[slot++]) = {u, k};
    }
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(open_at_.size()); }
  [[nodiscard]] edge_id edge_count() const { return static_cast<edge_id>(places_.size()); }
  [[nodiscard]] vertex_id tail(edge_id name) const { return places_[name].from; }

  out_edge operator[](edge_id name) const {
    const auto [u, k] = places_[name];
    if (open_at_[u] != closed) return open_[open_at_[u]].edges[k];
    auto out = graph_.out_edge(u, k);
    return {out.to, name, std::move(out.weight), std::move(out.time), true};
  }

  /// Calls `visit(out_edge)` on the edges out of u that are on.
  template <class Visit>
  void for_each_out(vertex_id u, Visit visit) const {
    if (open_at_[u] != closed) {
      for (const out_edge& out : open_[open_at_[u]].edges) {
        if (out.on) visit(out);
      }
    } else if (u < graph_.vertex_count()) {
      for (std::size_t k = 0, degree = graph_.out_degree(u); k < degree; ++k) {
        const auto out = graph_.out_edge(u, k);
        visit(out_edge{out.to, names_[out.position], out.weight, out.time, true});
      }
    }
  }

  // The numbers given to the next two must be valid. Each takes O(1), but for opening a row once.

  /// Replaces the edge that has this one's name and ends.
  void replace(const out_edge& now) {
    const auto [u, k] = places_[now.position];
    const out_edge old = (*this)[now.position];
    const edge_range<W>& range = data().range;
    range_is_loose_ |= old.on && (old.weight == range.lowest || old.weight == range.highest ||
                                  (data().timed && old.time == range.longest));
    if (open_at_[u] == closed && now.on && fits(now)) return write(data().rows.first(u) + k, now);
    edited_row(u)[k] = now;
  }

  void add(vertex_id from, vertex_id to, const W& weight, const W& time) {
    const vertex_id vertices = std::max({vertex_count(), from + 1, to + 1});
    open_at_.resize(vertices, closed);
    std::vector<out_edge>& row = edited_row(from);
    row.push_back({to, edge_count(), weight, time, true});
    places_.push_back({from, static_cast<edge_id>(row.size() - 1)});
  }

  /// The edges that are on, in the form that a new digraph of them would have. O(n + m) at worst.
  const digraph<W>& rows() {
    const bool all_fit = std::all_of(edited_.begin(), edited_.end(), [&](vertex_id u) {
      const std::vector<out_edge>& row = open_[open_at_[u]].edges;
      return std::all_of(row.begin(), row.end(), [&](auto& out) { return !out.on || fits(out); });
    });
    if (all_fit && !edited_.empty()) write_edited_rows();
    if (all_fit && range_is_loose_) tighten_range();
    if (!all_fit || data().is_narrow != fits_narrow(data().range)) rebuild();
    for (const vertex_id u : edited_) open_[open_at_[u]].is_edited = false;
    edited_.clear();
    range_is_loose_ = false;
    return graph_;
  }

  /// The name of the edge at a position of the last `rows()`.
  [[nodiscard]] edge_id name_at(edge_id position) const { return names_[position]; }

 private:
  static constexpr std::uint32_t closed = ~std::uint32_t{0};

  struct place {
    vertex_id from;
    edge_id index;  // In its row, counting the edges that are off.
  };
  struct open_row {
    std::vector<out_edge> edges;
    bool is_edited;  // Since it was written to the digraph.
  };

  /// The rows between two edited ones, and how far their edges have to move.
  struct run {
    vertex_id first_row;
    vertex_id end_row;
    edge_id begin;
    edge_id end;
    std::ptrdiff_t shift;
  };

  digraph_storage<W>& data() { return digraph_access::storage_to_edit(graph_); }

  template <class Use>
  void with_table(Use use) {
    if constexpr (builtin_integer<W>) {
      if (data().is_narrow) return use(data().narrow);
    }
    use(data().full);
  }

  bool fits(const out_edge& out) {
    if (!data().timed && out.time != W(1)) return false;
    return !data().is_narrow || fits_narrow(edge_range<W>{out.weight, out.weight, out.time});
  }

  std::vector<out_edge>& edited_row(vertex_id u) {
    if (open_at_[u] == closed) {
      open_row opened{{}, false};
      for_each_out(u, [&](const out_edge& out) { opened.edges.push_back(out); });
      open_.push_back(std::move(opened));
      open_at_[u] = static_cast<std::uint32_t>(open_.size() - 1);
    }
    open_row& row = open_[open_at_[u]];
    if (!row.is_edited) edited_.push_back(u);
    row.is_edited = true;
    return row.edges;
  }

  void write(edge_id slot, const out_edge& out) {
    names_[slot] = out.position;
    data().range.admit(out.position, out.weight, out.time);
    with_table([&]<class Stored>(arc_table<Stored>& table) {
      table.arcs[slot] = {out.to, static_cast<Stored>(out.weight)};
      if (data().timed) table.times[slot] = static_cast<Stored>(out.time);
    });
  }

  void write_edited_rows() {
    row_index& rows = data().rows;
    if (rows.offsets.empty()) {
      rows.offsets.resize(std::size_t{rows.vertex_count} + 1);
      for (vertex_id u = 0; u <= rows.vertex_count; ++u) rows.offsets[u] = u * rows.degree;
      rows.degree = 0;
    }
    rows.vertex_count = vertex_count();
    rows.offsets.resize(std::size_t{rows.vertex_count} + 1, rows.edge_count);

    std::sort(edited_.begin(), edited_.end());
    std::vector<run> runs;
    std::ptrdiff_t shift = 0;
    for (std::size_t i = 0; i < edited_.size(); ++i) {
      const vertex_id u = edited_[i];
      const vertex_id end = i + 1 < edited_.size() ? edited_[i + 1] : rows.vertex_count;
      shift -= static_cast<std::ptrdiff_t>(graph_.out_degree(u));
      for_each_out(u, [&](const out_edge& /*out*/) { ++shift; });
      if (shift != 0) runs.push_back({u + 1, end, rows.first(u + 1), rows.first(end), shift});
    }
    rows.edge_count += static_cast<edge_id>(shift);
    move_runs(names_, runs, rows.edge_count);
    with_table([&](auto& table) {
      move_runs(table.arcs, runs, rows.edge_count);
      if (data().timed) move_runs(table.times, runs, rows.edge_count);
    });
    edge_id* const offsets = rows.offsets.data();
    for (const run& next : runs) {
      const auto by = static_cast<edge_id>(next.shift);
      for (std::size_t u = next.first_row; u <= next.end_row; ++u) offsets[u] += by;
    }
    for (const vertex_id u : edited_) {
      edge_id slot = rows.first(u);
      for_each_out(u, [&](const out_edge& out) { write(slot++, out); });
    }
    drop_regular_offsets(rows);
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
  }

  void rebuild() {
    buffer<timed_edge<W>> edges;
    buffer<edge_id> names;
    for (vertex_id u = 0; u < vertex_count(); ++u) {
      for_each_out(u, [&](const out_edge& out) {
        edges.push_back({u, out.to, out.weight, out.time});
        names.push_back(out.position);
      });
    }
    graph_ = digraph<W>(vertex_count(), edges);
    names_ = std::move(names);
  }

  digraph<W> graph_;
  buffer<edge_id> names_;  // By position in the digraph.
  buffer<place> places_;   // By name.
  buffer<std::uint32_t> open_at_;
  std::vector<open_row> open_;
  std::vector<vertex_id> edited_;
  bool range_is_loose_ = false;
};

}  // namespace meancycle::detail

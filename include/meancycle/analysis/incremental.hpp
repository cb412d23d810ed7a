/// Solves one graph again and again while its edges change.
///
/// It keeps the last cycle and its proof. Most edits disturb the proof only near the edited edge,
/// if at all, so it is repaired there.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/analysis/detail/kept_optimum.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {

/// An edge's name is its input position, and added edges get the next names. An edit takes
/// amortised O(1). One that is not valid throws `invalid_edge` and changes nothing.
template <edge_weight W>
class incremental_solver {
  using out_edge = typename detail::editable_graph<W>::out_edge;

 public:
  /// Copies the graph, with every edge on. Nothing is solved yet.
  template <weighted_graph G>
  requires std::is_same_v<weight_t<G>, W>
  explicit incremental_solver(const G& graph, objective goal = objective::max_mean,
                              options settings = {})
      : graph_(detail::compact(graph)), optimum_(goal, std::move(settings), graph_.vertex_count()) {
    if constexpr (detail::floating<W>) {
      for (edge_id e = 0; e < graph_.edge_count(); ++e) {
        detail::refuse_infinite_optimum(e, graph_[e].weight, goal);
      }
    }
  }

  /// The number of edges counts those that are off.
  [[nodiscard]] std::size_t vertex_count() const { return graph_.vertex_count(); }
  [[nodiscard]] std::size_t edge_count() const { return graph_.edge_count(); }

  [[nodiscard]] W weight(edge_id e) const { return find(e).weight; }
  [[nodiscard]] W time(edge_id e) const { return find(e).time; }
  [[nodiscard]] bool enabled(edge_id e) const { return find(e).on; }

  /// The edge as it is now, whether on or off.
  [[nodiscard]] timed_edge<W> edge_at(edge_id e) const {
    const out_edge out = find(e);
    return {graph_.tail(e), out.to, out.weight, out.time};
  }

  /// The names of the edges that are on, in rising order. O(m).
  [[nodiscard]] std::vector<edge_id> enabled_edges() const {
    std::vector<edge_id> names;
    for (edge_id e = 0; e < graph_.edge_count(); ++e) {
      if (graph_[e].on) names.push_back(e);
    }
    return names;
  }

  /// A copy of the graph as it is now. Its edge k is `enabled_edges()[k]`, so while every edge is
  /// on, positions are names. O(n + m).
  [[nodiscard]] digraph<W> graph() const {
    std::vector<timed_edge<W>> edges;
    for (const edge_id e : enabled_edges()) edges.push_back(edge_at(e));
    return digraph<W>(vertex_count(), edges);
  }

  void set_weight(edge_id e, const W& value) {
    out_edge out = find(e);
    check(e, value, out.time);
    if (value == out.weight) return;
    const bool improves = (value < out.weight) == minimises(optimum_.goal());
    out.weight = value;
    replace(out, improves);
  }

  void set_time(edge_id e, const W& value) {
    out_edge out = find(e);
    check(e, out.weight, value);
    if (value == out.time) return;
    out.time = value;
    is_ratio(optimum_.goal()) ? replace(out, true) : graph_.replace(out);
  }

  void set_enabled(edge_id e, bool on) {
    out_edge out = find(e);
    if (std::exchange(out.on, on) != on) replace(out, on);
  }

  /// Adds an edge that is on, and returns its name. The graph grows to have both ends, and all the
  /// vertices below them. Throws `limit_exceeded` past `max_graph_size` edges.
  edge_id add_edge(vertex_id from, vertex_id to, const W& weight, const W& time = W(1)) {
    const edge_id e = graph_.edge_count();
    detail::check_size(std::uint64_t{e} + 1, "edges");
    if (const vertex_id last = std::max(from, to); last >= max_graph_size) {
      throw invalid_edge(e, "vertex " + std::to_string(last) +
                                " is out of range: a graph can have at most " +
                                std::to_string(max_graph_size) + " vertices");
    }
    check(e, weight, time);
    graph_.add(from, to, weight, time);
    optimum_.note_edit(e, true);
    return e;
  }

  /// The optimum of the edges that are on, valid until the next call. Its counts are this call's.
  const result<W>& solve() { return optimum_.update(graph_); }

  /// Checks the last answer against the edges as they are now. O(n + m).
  [[nodiscard]] verdict verify() const {
    named_rows now;
    for (vertex_id u = 0; u < graph_.vertex_count(); ++u) {
      graph_.for_each_out(u, [&](const out_edge& out) { now.rows.edges.push_back(out); });
      now.rows.end_row();
    }
    return meancycle::verify(now, optimum_.answer());
  }

 private:
  /// The edges that are on, with their names as positions.
  struct named_rows {
    detail::edge_rows<typename detail::editable_graph<W>::out_edge> rows;

    [[nodiscard]] std::size_t vertex_count() const { return rows.vertex_count(); }
    [[nodiscard]] std::size_t out_degree(vertex_id u) const { return rows.row(u).size(); }
    [[nodiscard]] const auto& out_edge(vertex_id u, std::size_t k) const { return rows.row(u)[k]; }
  };

  [[nodiscard]] out_edge find(edge_id e) const {
    if (e >= graph_.edge_count()) detail::reject_position(e, graph_.edge_count());
    return graph_[e];
  }

  void check(edge_id e, const W& new_weight, const W& new_time) const {
    detail::edge_range<W>().admit(e, new_weight, new_time);
    detail::refuse_infinite_optimum(e, new_weight, optimum_.goal());
  }

  void replace(const out_edge& out, bool may_improve) {
    graph_.replace(out);
    optimum_.note_edit(out.position, may_improve);
  }

  detail::editable_graph<W> graph_;
  detail::kept_optimum<W> optimum_;
};

template <weighted_graph G, class... Rest>
incremental_solver(const G&, Rest...) -> incremental_solver<weight_t<G>>;
template <weighted_graph G>
incremental_solver(const G&, objective, options) -> incremental_solver<weight_t<G>>;

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

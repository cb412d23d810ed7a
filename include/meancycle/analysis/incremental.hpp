/// Solves one graph again and again while its edges change.
///
/// It keeps the last cycle and its proof. An edit that leaves that cycle no worse disturbs the
/// proof near the edited edge, if at all, so it is repaired there. Otherwise the graph is solved.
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
#include "meancycle/analysis/detail/proof_repair.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {

/// An edge's name is its input position, and added edges get the next names. An edit takes
/// amortised O(1). One that is not valid throws `invalid_edge` and changes nothing.
template <edge_weight W>
class incremental_solver {
  using I = detail::exact_t<W>;
  using out_edge = typename detail::editable_graph<W>::out_edge;

 public:
  /// Copies the graph, with every edge on. Nothing is solved yet.
  template <weighted_graph G>
  requires std::is_same_v<weight_t<G>, W>
  explicit incremental_solver(const G& graph, objective goal = objective::max_mean,
                              options settings = {})
      : graph_(detail::compact(graph)),
        goal_(goal),
        settings_(std::move(settings)),
        waiting_(graph_.edge_count()),
        on_cycle_(graph_.edge_count()) {
    if constexpr (detail::floating<W>) {
      for (edge_id e = 0; e < graph_.edge_count(); ++e) {
        detail::refuse_infinite_optimum(e, graph_[e].weight, goal_);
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
    const bool improves = (value < out.weight) == minimises(goal_);
    out.weight = value;
    replace(out, improves);
  }

  void set_time(edge_id e, const W& value) {
    out_edge out = find(e);
    check(e, out.weight, value);
    if (value == out.time) return;
    out.time = value;
    is_ratio(goal_) ? replace(out, true) : graph_.replace(out);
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
    waiting_.resize(std::size_t{e} + 1);
    on_cycle_.resize(std::size_t{e} + 1);
    graph_.add(from, to, weight, time);
    note_improvement(e);
    return e;
  }

  /// The optimum of the edges that are on, valid until the next call. Its counts are this call's.
  const result<W>& solve() {
    answer_.iterations = answer_.edge_scans = 0;
    const bool repaired = !std::exchange(must_solve_, true) && repair();
    for (const edge_id e : improved_) waiting_[e] = false;
    improved_.clear();
    cycle_has_changed_ = false;
    if (!repaired) solve_whole_graph();
    must_solve_ = answer_.status == status::cancelled;
    return answer_;
  }

  /// Checks the last answer against the edges as they are now. O(n + m).
  [[nodiscard]] verdict verify() const {
    named_rows now;
    for (vertex_id u = 0; u < graph_.vertex_count(); ++u) {
      graph_.for_each_out(u, [&](const out_edge& out) { now.rows.edges.push_back(out); });
      now.rows.end_row();
    }
    return meancycle::verify(now, answer_);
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
    detail::refuse_infinite_optimum(e, new_weight, goal_);
  }

  void replace(const out_edge& out, bool may_improve) {
    graph_.replace(out);
    if (may_improve) note_improvement(out.position);
    cycle_has_changed_ = cycle_has_changed_ || on_cycle_[out.position];
  }

  /// For an edit that may break the edge's inequality.
  void note_improvement(edge_id e) {
    if (!waiting_[e]) improved_.push_back(e);
    waiting_[e] = true;
  }

  bool repair() {
    if (improved_.empty() && !cycle_has_changed_) return true;
    make_room_for_new_vertices();
    if (answer_.status == status::acyclic) {
      return std::all_of(improved_.begin(), improved_.end(), [&](edge_id e) {
        return !graph_[e].on || answer_.levels[graph_[e].to] < answer_.levels[graph_.tail(e)];
      });
    }
    const std::uint64_t scan_limit = graph_.edge_count() / edges_for_a_scan + least_scan_limit;
    detail::proof_repair<W> local(graph_, answer_, search_, scan_limit);
    if (cycle_has_changed_ && !local.revalue_cycle()) return false;
    if (answer_ && improved_.size() > scan_limit) return false;
    for (const edge_id e : improved_) {
      waiting_[e] = false;
      const out_edge out = graph_[e];
      if (!answer_ || !out.on || detail::is_infinite_weight(out.weight)) continue;
      for (const vertex_id end : {out.to, graph_.tail(e)}) {
        if (!is_isolated_[end]) continue;
        is_isolated_[end] = false;
        local.place(e, end);
      }
      if (!local.admit(e, waiting_)) return false;
    }
    if (local.has_found_a_cycle()) mark_cycle();
    return true;
  }

  void make_room_for_new_vertices() {
    const std::size_t n = vertex_count();
    is_isolated_.resize(n, true);
    if (answer_.status == status::acyclic) answer_.levels.resize(n);
    if (!answer_.potentials.empty()) detail::extend_potentials(answer_.potentials, n);
  }

  void solve_whole_graph() {
    const std::uint64_t scans_in_vain = answer_.edge_scans;
    const digraph<W>& rows = graph_.rows();
    if (std::vector<std::int64_t>& values = settings_.initial_values;
        values.size() == given_vertices_ && !values.empty()) {
      values.resize(given_vertices_ = vertex_count());
    }
    answer_ = solver_.solve(rows, goal_, settings_);
    answer_.edge_scans += scans_in_vain;
    for (edge_id& e : answer_.edges) e = graph_.name_at(e);
    is_isolated_.assign(vertex_count(), false);
    mark_cycle();
  }

  void mark_cycle() {
    for (const edge_id e : marked_) on_cycle_[e] = false;
    marked_ = answer_.edges;
    for (const edge_id e : marked_) on_cycle_[e] = true;
  }

  /// A repair's scan takes about as long as a solve spends on two edges, or on twenty for floating
  /// weights. So one that fails has cost about a tenth of the solve that follows.
  static constexpr std::uint64_t edges_for_a_scan = detail::floating<W> ? 128 : 16;
  static constexpr std::uint64_t least_scan_limit = 32;

  detail::editable_graph<W> graph_;
  objective goal_;
  options settings_;
  std::size_t given_vertices_ = graph_.vertex_count();  // For which there may be initial values.
  result<W> answer_;
  bool must_solve_ = true;

  std::vector<edge_id> improved_;  // Since the last solve; `waiting_` marks the same edges.
  std::vector<bool> waiting_;
  std::vector<edge_id> marked_;  // The last cycle; `on_cycle_` marks the same edges.
  std::vector<bool> on_cycle_;
  bool cycle_has_changed_ = false;
  std::vector<bool> is_isolated_;  // A new vertex whose potential no edge constrains yet.

  detail::dijkstra<I> search_;
  reusable_solver<W> solver_;
};

template <weighted_graph G, class... Rest>
incremental_solver(const G&, Rest...) -> incremental_solver<weight_t<G>>;
template <weighted_graph G>
incremental_solver(const G&, objective, options) -> incremental_solver<weight_t<G>>;

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

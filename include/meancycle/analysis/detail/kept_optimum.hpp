/// Keeps the optimum of an `editable_graph` up to date, in the cheapest of three ways.
///
/// 1. Repair the last answer, if its cycle is no worse.
/// 2. Go back to the last whole solve, and repair every edge that has improved since. That serves
///    while some known cycle is at least as good as that solve's, as when an edit is undone.
/// 3. Solve the whole graph. If an edge of the best cycle got worse, leave that edge out and repair
///    it in afterwards. The solve then proves the runner-up, so way 2 serves when the cycle gets
///    worse again.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/analysis/detail/proof_repair.hpp"
#include "meancycle/solve.hpp"

namespace meancycle::detail {

/// Edges in the order in which they were inserted, each once.
class edge_set {
 public:
  [[nodiscard]] const std::vector<edge_id>& list() const { return list_; }
  [[nodiscard]] bool contains(edge_id e) const { return e < marks_.size() && marks_[e]; }

  void insert(edge_id e) {
    if (contains(e)) return;
    if (e >= marks_.size()) marks_.resize(std::max<std::size_t>(e + 1, 2 * marks_.size()));
    list_.push_back(e);
    marks_[e] = true;
  }
  void pop_back() {
    marks_[list_.back()] = false;
    list_.pop_back();
  }
  void assign(const std::vector<edge_id>& edges) {
    while (!list_.empty()) pop_back();
    for (const edge_id e : edges) insert(e);
  }

 private:
  std::vector<edge_id> list_;
  std::vector<bool> marks_;
};

template <class W>
class kept_optimum {
 public:
  kept_optimum(objective goal, options settings, std::size_t vertex_count)
      : goal_(goal),
        settings_(std::move(settings)),
        has_initial_values_(settings_.initial_values.size() == vertex_count && vertex_count > 0) {}

  [[nodiscard]] objective goal() const { return goal_; }
  [[nodiscard]] const result<W>& answer() const { return answer_; }

  /// `may_improve` says that the edit may break the edge's inequality.
  void note_edit(edge_id e, bool may_improve) {
    if (on_cycle_.contains(e)) edited_on_cycle_ = e;
    if (!may_improve) return;
    waiting_.insert(e);
    since_solve_.insert(e);
  }

  const result<W>& update(editable_graph<W>& graph) {
    scans_ = iterations_ = 0;
    const bool may_repair = std::exchange(is_proved_, false);
    const std::optional<edge_id> edited = std::exchange(edited_on_cycle_, std::nullopt);
    if (!may_repair || !catch_up(graph, edited)) solve(graph, graph.rows());
    if (std::exchange(has_new_cycle_, false)) on_cycle_.assign(answer_.edges);
    answer_.edge_scans = scans_;
    answer_.iterations = iterations_;
    is_proved_ = answer_.status != status::cancelled;
    return answer_;
  }

 private:
  /// A repair's scan takes about as long as a solve spends on two edges, so a repair that fails has
  /// cost about a tenth of the solve that follows.
  static std::uint64_t scan_limit(const editable_graph<W>& graph) {
    return graph.edge_count() / 16 + 32;
  }

  /// A repair that takes a cycle also goes round it.
  static bool is_short(const editable_graph<W>& graph, const std::vector<edge_id>& cycle) {
    return !cycle.empty() && cycle.size() <= scan_limit(graph) / 2;
  }

  proof_repair<W> start_repair(const editable_graph<W>& graph) {
    const vertex_id n = graph.vertex_count();
    is_isolated_.resize(n, true);
    if (answer_.status == status::acyclic) answer_.levels.resize(n);
    if (!answer_.potentials.empty()) extend_potentials(answer_.potentials, n);
    answer_.edge_scans = 0;
    return {graph, answer_, search_, scan_limit(graph)};
  }

  bool catch_up(editable_graph<W>& graph, std::optional<edge_id> edited) {
    if (!edited && waiting_.list().empty()) return true;
    proof_repair<W> local = start_repair(graph);
    if (!edited || (is_short(graph, answer_.edges) && local.adopt(answer_.edges))) {
      return repair(graph, local);
    }
    return go_back(graph) || solve_without(graph, *edited);
  }

  /// Admits the waiting edges.
  bool repair(const editable_graph<W>& graph, proof_repair<W>& local) {
    bool holds = waiting_.list().size() <= scan_limit(graph) || answer_.status != status::optimal;
    while (holds && !waiting_.list().empty()) {
      const edge_id e = waiting_.list().back();
      waiting_.pop_back();
      holds = admit(graph, local, e);
    }
    has_new_cycle_ = has_new_cycle_ || local.has_found_a_cycle();
    scans_ += answer_.edge_scans;
    return holds;
  }

  bool admit(const editable_graph<W>& graph, proof_repair<W>& local, edge_id e) {
    const auto out = graph[e];
    if (answer_.status == status::unbounded || !out.on || is_infinite_weight(out.weight)) {
      return true;
    }
    if (!answer_) return answer_.levels[out.to] < answer_.levels[graph.tail(e)];
    for (const vertex_id end : {out.to, graph.tail(e)}) {
      if (is_isolated_[end]) local.place(e, end);
      is_isolated_[end] = false;
    }
    return local.admit(e, [&](edge_id other) { return waiting_.contains(other); });
  }

  bool go_back(const editable_graph<W>& graph) {
    if (!solved_) return false;
    answer_ = solved_;
    is_isolated_.assign(answer_.potentials.size(), false);
    proof_repair<W> local = start_repair(graph);
    bool is_reached = false;
    const auto try_cycle = [&](const std::vector<edge_id>& cycle) {
      if (answer_ && is_short(graph, cycle) && local.adopt(cycle)) is_reached = true;
    };
    try_cycle(solved_.edges);
    try_cycle(former_cycle_);
    try_cycle(on_cycle_.list());
    has_new_cycle_ = true;
    waiting_.assign(since_solve_.list());
    return is_reached && repair(graph, local);
  }

  bool solve_without(editable_graph<W>& graph, edge_id e) {
    auto out = graph[e];
    if (!leaves_edges_out_ || !out.on || !is_short(graph, on_cycle_.list())) return false;
    out.on = false;
    graph.replace(out);
    const digraph<W>& rows = graph.rows();
    out.on = true;
    graph.replace(out);
    solve(graph, rows);
    former_cycle_ = on_cycle_.list();
    waiting_.insert(e);
    since_solve_.insert(e);
    if (answer_.status == status::cancelled) return true;
    proof_repair<W> local = start_repair(graph);
    if (answer_) local.adopt(former_cycle_);
    // Where the runner-up is far behind, the repair is long and this costs two solves.
    return leaves_edges_out_ = repair(graph, local);
  }

  void solve(const editable_graph<W>& graph, const digraph<W>& rows) {
    if (has_initial_values_) settings_.initial_values.resize(rows.vertex_count());
    answer_ = solver_.solve(rows, goal_, settings_);
    scans_ += answer_.edge_scans;
    iterations_ += answer_.iterations;
    for (edge_id& e : answer_.edges) e = graph.name_at(e);
    solved_.status = status::cancelled;
    if (is_short(graph, answer_.edges)) solved_ = answer_;
    is_isolated_.assign(rows.vertex_count(), false);
    waiting_.assign({});
    since_solve_.assign({});
    has_new_cycle_ = true;
  }

  objective goal_;
  options settings_;
  bool has_initial_values_;
  reusable_solver<W> solver_;
  dijkstra<exact_t<W>> search_;

  result<W> answer_;
  bool is_proved_ = false;  // But for the edits since.
  edge_set waiting_;        // Improved, and not yet repaired.
  edge_set on_cycle_;
  std::optional<edge_id> edited_on_cycle_;
  std::vector<bool> is_isolated_;  // A new vertex whose potential no edge constrains yet.

  result<W> solved_;  // The last whole solve. It is optimal only if it can be gone back to.
  edge_set since_solve_;
  std::vector<edge_id> former_cycle_;  // That lost an edge for it.
  bool leaves_edges_out_ = true;

  // Of this update.
  bool has_new_cycle_ = false;
  std::uint64_t scans_ = 0;
  std::uint64_t iterations_ = 0;
};

}  // namespace meancycle::detail

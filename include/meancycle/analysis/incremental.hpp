/// Solves one graph again and again while its edges change.
///
/// It keeps the last cycle and its proof. Most edits leave the cycle optimal and disturb the proof
/// at a few vertices or none, so it is mended there. Where that fails, the graph is solved afresh.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/analysis/detail/graph_snapshot.hpp"
#include "meancycle/analysis/detail/proof_repair.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {

/// Edges are named by their input positions. An edit takes O(1); one that is not valid throws
/// `invalid_edge` and changes nothing.
template <edge_weight W>
class incremental_solver {
  using I = detail::exact_t<W>;

 public:
  /// Copies the graph, with every edge on. Nothing is solved yet.
  template <weighted_graph G>
  requires std::is_same_v<weight_t<G>, W>
  explicit incremental_solver(const G& graph, objective goal = objective::max_mean,
                              options settings = {})
      : graph_(graph),
        goal_(goal),
        settings_(std::move(settings)),
        waiting_(graph_.edge_count()),
        on_cycle_(graph_.edge_count()) {
    if constexpr (detail::floating<W>) {
      for (edge_id e = 0; e < graph_.edge_count(); ++e) check_infinity(e, weight(e));
    }
  }

  [[nodiscard]] const W& weight(edge_id e) const { return graph_[checked(e)].weight; }
  [[nodiscard]] const W& time(edge_id e) const { return graph_[checked(e)].time; }
  [[nodiscard]] bool enabled(edge_id e) const { return graph_.is_on(checked(e)); }

  void set_weight(edge_id e, const W& value) {
    detail::edge_range<W>().admit(e, value, time(e));
    check_infinity(e, value);
    if (value == weight(e)) return;
    note_change(e);
    if constexpr (detail::floating<W>) {
      must_solve_ = must_solve_ || on_cycle_[e];
    } else if (on_cycle_[e]) {
      cycle_change_ = I(cycle_change_ + I(I(value) - I(weight(e))));
    }
    graph_[e].weight = value;
    snapshot_.update_weight(graph_, e);
  }

  void set_time(edge_id e, const W& value) {
    detail::edge_range<W>().admit(e, weight(e), value);
    if (value == time(e)) return;
    note_change(e);
    must_solve_ = must_solve_ || (on_cycle_[e] && detail::is_ratio(goal_));
    graph_[e].time = value;
    snapshot_.invalidate();
  }

  void set_enabled(edge_id e, bool on) {
    if (on == enabled(e)) return;
    note_change(e);
    must_solve_ = must_solve_ || on_cycle_[e];
    graph_.toggle(e);
    snapshot_.invalidate();
  }

  /// The optimum of the edges that are on, valid until the next call. Its counts are this call's.
  const result<W>& solve() {
    answer_.iterations = answer_.edge_scans = 0;
    const bool mended = !std::exchange(must_solve_, true) && mend();
    for (const edge_id e : changed_) waiting_[e] = false;
    changed_.clear();
    cycle_change_ = I(0);
    if (!mended) solve_afresh();
    must_solve_ = answer_.status == status::cancelled;
    return answer_;
  }

  /// Checks the last answer against the edges as they are now. O(n + m).
  [[nodiscard]] verdict verify() const { return meancycle::verify(graph_, answer_); }

 private:
  [[nodiscard]] edge_id checked(edge_id e) const {
    if (e < graph_.edge_count()) return e;
    throw invalid_edge(e, "there are only " + std::to_string(graph_.edge_count()) + " edges");
  }

  void check_infinity([[maybe_unused]] edge_id e, [[maybe_unused]] const W& value) const {
    if constexpr (detail::floating<W>) {
      if (std::isinf(value) && (value < 0) == detail::minimises(goal_)) {
        throw invalid_edge(e, "an infinite weight on the winning side leaves no optimum");
      }
    }
  }

  void note_change(edge_id e) {
    if (!waiting_[e]) changed_.push_back(e);
    waiting_[e] = true;
  }

  bool mend() {
    if (cycle_change_ != I(0) && !raise_mean()) return false;
    if (answer_.status == status::unbounded) return true;
    // A scan here costs about as much as 16 of a fresh solve's.
    const std::uint64_t scan_limit = graph_.edge_count() / 16 + 256;
    for (const edge_id e : changed_) {
      waiting_[e] = false;
      if (!graph_.is_on(e)) continue;
      if (answer_ ? !repair_.admit(graph_, e, waiting_, scan_limit, answer_)
                  : answer_.levels[graph_[e].to] >= answer_.levels[graph_[e].from]) {
        return false;
      }
    }
    return true;
  }

  /// Under a better mean, every edge that has not changed still meets its inequality.
  bool raise_mean() {
    if constexpr (!detail::floating<W>) {
      if ((cycle_change_ < I(0)) != detail::minimises(goal_)) return false;
      if (!answer_) return true;
      answer_.mean = answer_.mean + fraction<I>(cycle_change_, cycle_time_);
      answer_.lower = answer_.upper = answer_.mean;
      repair_.aim_at(answer_);
    }
    return true;
  }

  void solve_afresh() {
    for (const edge_id e : answer_.edges) on_cycle_[e] = false;
    const std::uint64_t scans_in_vain = answer_.edge_scans;
    answer_ = solver_.solve(snapshot_.of(graph_), goal_, settings_);
    answer_.edge_scans += scans_in_vain;
    for (edge_id& e : answer_.edges) {
      e = snapshot_.position(e);
      on_cycle_[e] = true;
    }
    if (answer_) prepare_repairs();
  }

  /// In units of one over the cycle's time, potentials can prove any mean that it may come to have.
  void prepare_repairs() {
    fraction<I> unit = detail::absolute(answer_.potentials.unit());
    if constexpr (!detail::floating<W>) {
      cycle_time_ = I(0);
      for (const edge_id e : answer_.edges) {
        cycle_time_ = I(cycle_time_ + (detail::is_ratio(goal_) ? I(graph_[e].time) : I(1)));
      }
      unit = fraction<I>(I(1), cycle_time_);
    }
    detail::change_unit(answer_.potentials, detail::minimises(goal_) ? -unit : unit);
    repair_.aim_at(answer_);
  }

  detail::editable_graph<W> graph_;
  objective goal_;
  options settings_;
  result<W> answer_;
  detail::proof_repair<W> repair_;
  bool must_solve_ = true;

  std::vector<edge_id> changed_;  // Since the last solve; `waiting_` marks the same edges.
  std::vector<bool> waiting_;
  std::vector<bool> on_cycle_;
  I cycle_change_ = I(0);  // Of its total weight.
  I cycle_time_ = I(0);

  reusable_solver<W> solver_;
  detail::graph_snapshot<W> snapshot_;
};

template <weighted_graph G, class... Rest>
incremental_solver(const G&, Rest...) -> incremental_solver<weight_t<G>>;
template <weighted_graph G>
incremental_solver(const G&, objective, options) -> incremental_solver<weight_t<G>>;

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

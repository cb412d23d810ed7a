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
        snapshot_(graph_, detail::is_ratio(goal)),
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
    if ((value < weight(e)) == detail::minimises(goal_)) note_change(e);
    if constexpr (detail::floating<W>) {
      must_solve_ = must_solve_ || on_cycle_[e];
    } else if (on_cycle_[e]) {
      cycle_change_ = I(cycle_change_ + I(I(value) - I(weight(e))));
    }
    snapshot_.edit(graph_, e, [&] { graph_[e].weight = value; });
  }

  void set_time(edge_id e, const W& value) {
    detail::edge_range<W>().admit(e, weight(e), value);
    if (value == time(e)) return;
    if (detail::is_ratio(goal_)) note_change(e);
    must_solve_ = must_solve_ || (on_cycle_[e] && detail::is_ratio(goal_));
    snapshot_.edit(graph_, e, [&] { graph_[e].time = value; });
  }

  void set_enabled(edge_id e, bool on) {
    if (on == enabled(e)) return;
    if (on) note_change(e);
    must_solve_ = must_solve_ || on_cycle_[e];
    snapshot_.edit(graph_, e, [&] { graph_.toggle(e); });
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

  /// For an edit that may break the edge's inequality.
  void note_change(edge_id e) {
    if (!waiting_[e]) changed_.push_back(e);
    waiting_[e] = true;
  }

  bool mend() {
    if (cycle_change_ != I(0) && !raise_mean()) return false;
    if (answer_.status == status::unbounded) return true;
    if (changed_.size() > scan_limit_) return false;
    if (answer_ && !changed_.empty() && !std::exchange(is_aimed_, true)) repair_.aim_at(answer_);
    for (const edge_id e : changed_) {
      waiting_[e] = false;
      if (!graph_.is_on(e)) continue;
      if (answer_ ? !repair_.admit(graph_, e, waiting_, scan_limit_, answer_)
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
      if (answer_.edges.size() > scan_limit_) return false;  // A repair goes round the cycle.
      if (cycle_time_ == I(0)) cycle_time_ = time_of_cycle();
      answer_.mean = answer_.mean + fraction<I>(cycle_change_, cycle_time_);
      answer_.value = answer_.lower = answer_.upper = answer_.mean;
      // In this unit, potentials can prove any mean that the cycle may come to have.
      detail::change_unit(answer_.potentials,
                          {I(answer_.potentials.unit() < 0 ? -1 : 1), cycle_time_});
      is_aimed_ = false;
    }
    return true;
  }

  [[nodiscard]] I time_of_cycle() const {
    if (!detail::is_ratio(goal_)) return I(static_cast<std::int64_t>(answer_.edges.size()));
    using sum = std::conditional_t<detail::builtin_integer<W>, detail::wide_int, I>;
    sum total(0);
    for (const edge_id e : answer_.edges) total = sum(total + sum(graph_[e].time));
    return detail::convert<I>(total);
  }

  void solve_afresh() {
    const std::uint64_t scans_in_vain = answer_.edge_scans;
    answer_ = solver_.solve(snapshot_.of(graph_), goal_, settings_);
    scan_limit_ = answer_.edge_scans / solver_scans_for_one + least_scan_limit;
    answer_.edge_scans += scans_in_vain;
    on_cycle_.assign(on_cycle_.size(), false);
    for (edge_id& e : answer_.edges) {
      e = snapshot_.position(e);
      on_cycle_[e] = true;
    }
    cycle_time_ = I(0);
    is_aimed_ = false;
  }

  /// A repair's scan takes as long as some 25 of a solver's, or 200 for floating weights. So one
  /// that fails has cost about a tenth of the solve that follows.
  static constexpr std::uint64_t solver_scans_for_one = detail::floating<W> ? 2048 : 256;
  static constexpr std::uint64_t least_scan_limit = 8;

  detail::editable_graph<W> graph_;
  objective goal_;
  options settings_;
  detail::graph_snapshot<W> snapshot_;
  result<W> answer_;
  detail::proof_repair<W> repair_;
  bool must_solve_ = true;
  bool is_aimed_ = false;
  std::uint64_t scan_limit_ = 0;

  std::vector<edge_id> changed_;  // Since the last solve; `waiting_` marks the same edges.
  std::vector<bool> waiting_;
  std::vector<bool> on_cycle_;
  I cycle_change_ = I(0);  // Of its total weight.
  I cycle_time_ = I(0);    // Zero until it is needed.

  reusable_solver<W> solver_;
};

template <weighted_graph G, class... Rest>
incremental_solver(const G&, Rest...) -> incremental_solver<weight_t<G>>;
template <weighted_graph G>
incremental_solver(const G&, objective, options) -> incremental_solver<weight_t<G>>;

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

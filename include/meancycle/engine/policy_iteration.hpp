/// Policy iteration by Gauss-Seidel sweeps: the search for graphs whose good walks are long.
///
/// It is augmented value iteration (Madani 2002, section 5) with Howard's evaluation between the
/// sweeps. All values are measured against the one trial mean. A vertex that has chosen no edge is
/// a root, and keeps its value as if by a self-loop of that mean.
///
/// Invariant: under one trial mean no value falls, and a vertex that has chosen an edge has
///     value[u] <= gain(edge) + value[target].
/// So no cycle of the policy loses, and one on which that is strict anywhere beats the mean. A
/// sweep that raises no feedback vertex has read only final values, and so is the proof.
///
/// O(n + m) an iteration, extra space O(n).
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/engine/incumbent.hpp"
#include "meancycle/engine/policy_improver.hpp"

namespace meancycle::detail::engine {

template <class View, class Incumbent, class Value>
class policy_iteration final : cycle_visitor {
 public:
  /// It starts from the workspace's policy and from these values.
  policy_iteration(const prepared_graph<View>& graph, Incumbent& best, buffer<Value>& values,
                   workspace& space, monitor& watch)
      : graph_(graph),
        best_(best),
        value_(values),
        space_(space),
        policy_(space.policy),
        watch_(watch),
        improver_(graph, values, space, watch) {}

  /// From values of zero, gives each vertex its best edge under the trial mean, which may be a
  /// guess, even at a loss. False if the values outgrow their room.
  bool choose_first_policy() { return improver_.sweep(gains(), values_are::unset).fits; }

  /// Without an incumbent it goes on under the guess, and is unfinished if no cycle beats that.
  MEANCYCLE_NOINLINE search_end run() {
    consider_cycles(false);
    is_mean_adopted_ = !best_.has_mean();
    while (!best_.is_final()) {
      if (has_stalled()) return search_end::unfinished;
      const values_are state = (is_mean_adopted_ && sweeps_ > 0) || best_.is_fixed()
                                   ? values_are::lower_bounds
                                   : values_are::evaluated;
      if (!evaluate()) return search_end::outgrown;
      const bool sees_all = improver_.sees_all();
      const sweep_tally tally = improver_.sweep(gains(), state);
      if (!tally.fits) return search_end::outgrown;
      assert(!MEANCYCLE_CHECK_INVARIANTS || holds_invariant());
      if (tally.risen == 0) {
        const bool is_proof = best_.has_mean() && best_.is_precise();
        if (sees_all) return is_proof ? search_end::solved : search_end::unfinished;
        improver_.see_all();
      }
      if (sweeps_ >= one_way_sweeps && graph_.is_two_way() && !graph_.has_long_rows())
        improver_.turn_round();
      // A cycle that gains but is no better shows too much rounding.
      if (consider_cycles(true) && is_mean_adopted_) return search_end::outgrown;
      if (sees_all) note_progress(tally.risen);
    }
    return search_end::solved;
  }

 private:
  /// Most graphs that one direction suits are done by then.
  static constexpr std::uint64_t one_way_sweeps = 3;

  [[nodiscard]] auto gains() const { return best_.template gains<Value>(graph_.rows()); }

  /// By how much the chosen edge of u beats its value.
  template <class Gains>
  [[nodiscard]] Value surplus(const Gains& now, vertex_id u) const {
    const policy_edge chosen = policy_.chosen[u];
    return gain_of(now, edge_of(chosen)) + value_[target_of(chosen)] - value_[u];
  }

  [[nodiscard]] bool holds_invariant() const {
    const auto now = gains();
    for (vertex_id u = 0; u < value_.size(); ++u) {
      if (policy_.chosen[u] != no_policy_edge && surplus(now, u) < 0) return false;
    }
    return true;
  }

  /// Shows the incumbent the policy's cycles that may be better, and tells whether there was one.
  bool consider_cycles(bool knows_gains) {
    knows_gains_ = knows_gains;
    has_candidate_ = false;
    policy_.cut_cycles(graph_.is_scattered(), *this);
    return has_candidate_;
  }

  void visit(std::span<const vertex_id> cycle) override {
    const auto has_surplus = [&, now = gains()](vertex_id u) { return surplus(now, u) > 0; };
    if (knows_gains_ && std::none_of(cycle.begin(), cycle.end(), has_surplus)) return;
    has_candidate_ = true;
    grow(space_.cycle, cycle.size());
    edge_id* const slots = space_.cycle.data();
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      slots[i] = graph_.original_slot(cycle[i], edge_of(policy_.chosen[cycle[i]]));
    }
    if (best_.consider({slots, cycle.size()})) is_mean_adopted_ = false;
  }

  bool evaluate() {
    if (!is_mean_adopted_) {
      const auto change = best_.adopt_mean();
      if (!change) return false;
      if (change->up != change->down) rescale_roots(*change);
      is_mean_adopted_ = true;
      ++means_;
    }
    watch_.scanned(policy_.listed().size());
    return evaluate_policy(gains(), policy_.listed(), policy_.chosen.data(), value_.data());
  }

  /// Any values are correct for roots, but keeping theirs spares the policy a shake-up.
  void rescale_roots(const rescaling& change) {
    const Value limit = room<Value> / 2 / change.up;
    for (const vertex_id u : policy_.listed()) {
      if (policy_.chosen[u] != no_policy_edge) continue;
      value_[u] = std::clamp<Value>(value_[u] / change.down, -limit, limit) * change.up;
    }
  }

  /// A healthy search betters the cycle, or halves the values that rise, every few sweeps. A sweep
  /// in which hardly any rise is nearly all waste.
  void note_progress(std::size_t risen) {
    ++sweeps_;
    ++idle_;
    const bool are_few =
        risen < policy_.listed().size() / 256 && risen < policy_.feedback_count() / 256;
    wasted_ = are_few && is_mean_adopted_ && sweeps_ > one_way_sweeps + 1 ? wasted_ + 1 : 0;
    if (is_mean_adopted_ && risen > risen_to_halve_ / 2) return;
    risen_to_halve_ = risen;
    idle_ = 0;
  }

  /// A search that has bettered its cycle often is likely to again, which Bellman-Ford is slow at.
  [[nodiscard]] bool has_stalled() const {
    const stage_limits& limits = space_.limits;
    return sweeps_ >= limits.most_sweeps || idle_ > limits.idle_sweeps ||
           wasted_ > limits.wasted_sweeps + means_ / 2;
  }

  const prepared_graph<View>& graph_;
  Incumbent& best_;
  buffer<Value>& value_;
  workspace& space_;
  policy_forest& policy_;
  monitor& watch_;
  policy_improver<View, Value> improver_;
  bool is_mean_adopted_ = false;
  bool knows_gains_ = false;  // Whether the invariant holds while cycles are visited.
  bool has_candidate_ = false;
  std::uint64_t sweeps_ = 0;
  std::uint64_t means_ = 0;
  std::uint64_t idle_ = 0;
  std::uint64_t wasted_ = 0;
  std::size_t risen_to_halve_ = SIZE_MAX;
};

}  // namespace meancycle::detail::engine

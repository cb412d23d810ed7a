/// Policy iteration by Gauss-Seidel sweeps: the search for graphs whose good walks are long.
///
/// It is augmented value iteration (Madani 2002, section 5) with Howard's evaluation between the
/// sweeps. All values are measured against the one trial mean. A vertex that has chosen no edge is
/// a root, and keeps its value as if by a self-arc of that mean.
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
class policy_iteration {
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
  bool choose_first_policy() { return improver_.sweep(gains(), room<Value>).fits; }

  /// Unfinished at once if neither the incumbent nor the policy has a cycle.
  MEANCYCLE_NOINLINE search_end run() {
    is_mean_adopted_ = false;
    consider_cycles();
    if (!best_.has_mean()) return search_end::unfinished;
    while (!best_.is_final()) {
      if (sweeps_ >= space_.limits.most_sweeps || idle_ > space_.limits.idle_sweeps) {
        return search_end::unfinished;
      }
      if (!evaluate()) return search_end::outgrown;
      const bool sees_all = improver_.sees_all();
      const sweep_tally tally = improver_.sweep(gains(), 0);
      if (!tally.fits) return search_end::outgrown;
      assert(holds_invariant());
      if (tally.risen == 0) {
        if (sees_all) return best_.is_precise() ? search_end::solved : search_end::outgrown;
        improver_.see_all();
      }
      if (sweeps_ >= one_way_sweeps && graph_.is_two_way() && !graph_.has_long_rows())
        improver_.turn_round();
      // A cycle that gains but is no better shows too much rounding.
      if (consider_cycles() && is_mean_adopted_) return search_end::outgrown;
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
  MEANCYCLE_NOINLINE bool consider_cycles() {
    const auto now = gains();
    const bool knows_gains = is_mean_adopted_;
    bool has_candidate = false;
    policy_.cut_cycles(graph_.is_scattered(), [&](std::span<const vertex_id> cycle) {
      const auto has_surplus = [&](vertex_id u) { return surplus(now, u) > 0; };
      if (knows_gains && std::none_of(cycle.begin(), cycle.end(), has_surplus)) return;
      has_candidate = true;
      grow(space_.cycle, cycle.size());
      edge_id* const slots = space_.cycle.data();
      for (std::size_t i = 0; i < cycle.size(); ++i) {
        slots[i] = graph_.original_slot(cycle[i], edge_of(policy_.chosen[cycle[i]]));
      }
      if (best_.consider({slots, cycle.size()})) is_mean_adopted_ = false;
    });
    return has_candidate;
  }

  bool evaluate() {
    if (!is_mean_adopted_) {
      const auto change = best_.adopt_mean();
      if (!change) return false;
      if (change->up != change->down) rescale_roots(*change);
      is_mean_adopted_ = true;
    }
    watch_.scanned(policy_.listed().size());
    return evaluate_policy(gains(), policy_.listed(), policy_.chosen.data(), value_.data());
  }

  /// Any values are correct for roots, but keeping theirs spares the policy a shake-up.
  void rescale_roots(const rescaling& change) {
    const Value limit = room<Value> / 2 / change.up;
    for (const vertex_id u : policy_.roots()) {
      value_[u] = std::clamp<Value>(value_[u] / change.down, -limit, limit) * change.up;
    }
  }

  /// A healthy search betters the cycle, or halves the values that rise, every few sweeps.
  void note_progress(std::size_t risen) {
    ++sweeps_;
    // Where hardly any rise, a sweep is nearly all waste.
    const bool is_wasteful = is_mean_adopted_ && risen < policy_.listed().size() / 256 &&
                             risen < policy_.feedback_count() / 256;
    idle_ += is_wasteful ? 5 : 1;
    if (is_wasteful || (is_mean_adopted_ && risen > risen_to_halve_ / 2)) return;
    risen_to_halve_ = risen;
    idle_ = 0;
  }

  const prepared_graph<View>& graph_;
  Incumbent& best_;
  buffer<Value>& value_;
  workspace& space_;
  policy_forest& policy_;
  monitor& watch_;
  policy_improver<View, Value> improver_;
  bool is_mean_adopted_ = false;
  std::uint64_t sweeps_ = 0;
  std::uint64_t idle_ = 0;
  std::size_t risen_to_halve_ = SIZE_MAX;
};

}  // namespace meancycle::detail::engine

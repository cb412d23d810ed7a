/// Policy iteration by Gauss-Seidel sweeps: the search for graphs whose good walks are long.
///
/// It is augmented value iteration (Madani 2002, section 5) with Howard's evaluation between the
/// sweeps. All values are measured against the one trial mean, and a vertex may keep its value as
/// if by a self-arc of that mean. So values only rise until a better cycle forms, ties cannot make
/// it go round in circles, and a sweep that changes nothing is the proof.
///
/// O(n + m) an iteration, extra space O(n).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/engine/policy_graph.hpp"
#include "meancycle/engine/search.hpp"
#include "meancycle/engine/shortlist.hpp"
#include "meancycle/engine/sweep_kernels.hpp"

namespace meancycle::detail {

/// Only a `Tuned` one, which must be in 64 bits, is worth the time to compile every kernel.
template <class Trial, bool Tuned = false>
class policy_sweeps {
  using Value = typename Trial::value_type;
  using pricing_type = typename Trial::pricing_type;

 public:
  /// `order` is from sweep_order(). It starts from the policy as it is, and from values of zero
  /// unless the caller changes them.
  policy_sweeps(Trial& trial, std::span<const vertex_id> order, buffer<Value>& values,
                policy_graph& policy, monitor& watch)
      : trial_(trial), order_(order), value_(values), policy_(policy), watch_(watch) {
    value_.assign(graph().vertex_count(), Value(0));
    if (Tuned && shortlist::pays(graph().vertex_count(), graph().edge_count())) {
      shortlist_.emplace(graph().vertex_count(), graph().edge_count());
    }
  }

  /// Gives each vertex its best edge under the trial mean, which may be a guess, even at a loss.
  /// Offers the trial the cycles that form.
  void choose_first_policy() requires Tuned {
    if (shortlist_) {
      renew_shortlist();
      for (std::size_t i = 0; i < shortlist_->rows().size(); i += shortlist_->length()) {
        const sweep_row best = shortlist_->rows()[i];
        if (best.begin != best.end) state<timing::either>().choose(best.vertex, best.begin);
      }
    } else if (!sweep(std::int64_t{1} << (room_bits<Value> - 1))) {
      std::fill(value_.begin(), value_.end(), 0);
    }
    offer_cycles();
  }

  /// Goes on for at most so many passes over all edges, or until it first stalls. The trial must
  /// hold a cycle.
  MEANCYCLE_NOINLINE search_end run(std::uint64_t passes) {
    if (!is_cut_) offer_cycles();
    while (!trial_.is_unbounded()) {
      const bool sees_all = !shortlist_ || listed_sweeps_left_ == 0;
      if (sees_all && passes-- == 0) return search_end::unfinished;
      if (!evaluate() || !improve()) return search_end::outgrown;
      if (switches_ > 0) {
        // A cycle forms only if it gains, so one that is no better shows too much rounding.
        if (offer_cycles() == cycles_met::no_better) return search_end::outgrown;
        if (sees_all && stalls()) return search_end::unfinished;
      } else if (sees_all) {
        return trial_.is_settled() ? search_end::solved : search_end::outgrown;
      } else {
        listed_sweeps_left_ = 0;
      }
    }
    return search_end::solved;
  }

 private:
  [[nodiscard]] const auto& graph() const { return trial_.pricing().graph; }

  template <timing Times>
  [[nodiscard]] sweep_state<pricing_type, Times> state() const {
    return {trial_.pricing(), value_.data(), policy_.edges(), policy_.successors()};
  }

  template <class Use>
  auto with_state(Use use) const {
    if constexpr (Tuned) {
      return graph().timed() ? use(state<timing::timed>()) : use(state<timing::untimed>());
    } else {
      return use(state<timing::either>());
    }
  }

  cycles_met offer_cycles() {
    const cycles_met met = policy_.cut_cycles(order_, trial_);
    is_cut_ = true;
    is_aimed_ = is_aimed_ && met != cycles_met::better;
    return met;
  }

  /// A healthy search betters the cycle or halves its switches every few iterations. One that does
  /// neither is mostly moving a change against the sweeps, a step at a time.
  bool stalls() {
    // Rounding breaks ties, which lengthens a healthy search; and its exact copy costs far more.
    const unsigned patience = trial_.is_whole() ? 7 : 32;
    if (!is_aimed_ || switches_ <= switches_to_halve_ / 2) {
      switches_to_halve_ = switches_;
      idle_ = 0;
    }
    return ++idle_ > patience && !std::exchange(has_stalled_, true);
  }

  /// Gives every vertex the value of its walk to an anchor.
  bool evaluate() {
    if (!is_aimed_) {
      const auto change = trial_.aim();
      if (!change) return false;
      if (change->up != change->down) rescale_anchors(*change);
      is_aimed_ = true;
    }
    watch_.scanned(value_.size());
    return with_state([&](const auto& now) { return follow_policy(now, policy_.listed()); });
  }

  /// Any anchor values are correct, but keeping them spares the policy a shake-up.
  void rescale_anchors(const rescaling<Value>& change) {
    const edge_id* const chosen = policy_.edges();
    for (std::size_t u = 0; u < value_.size(); ++u) {
      if (chosen[u] != none) continue;
      Value height(value_[u] / change.down);
      if constexpr (!std::is_class_v<Value>) {
        const Value limit = (Value{1} << (room_bits<Value> - 1)) / change.up;
        height = std::clamp(height, -limit, limit);
      }
      value_[u] = Value(height * change.up);
    }
  }

  bool improve() {
    switches_ = 0;
    if constexpr (Tuned) {
      if (shortlist_) {
        if (listed_sweeps_left_ == 0) renew_shortlist();
        --listed_sweeps_left_;
        watch_.iterated(shortlist_->rows().size());
        return with_state(
            [&](const auto& now) { return improve_few(now, shortlist_->rows(), switches_); });
      }
    }
    return sweep(0);
  }

  /// Calls `visit(state, rows, rows so far)` on every row, for as long as it returns true.
  template <class Visit>
  bool visit_rows(Visit visit) {
    row_batch batch;
    for (vertex_id done = 0, n = graph().vertex_count(); done < n;) {
      const auto rows = rows_before(n - done, graph(), order_, batch);
      if (!with_state([&](const auto& now) { return visit(now, rows, done); })) return false;
      done += static_cast<vertex_id>(rows.size());
      // As many edges in all, though not always these.
      watch_.scanned(graph().first(done) -
                     graph().first(done - static_cast<vertex_id>(rows.size())));
    }
    return true;
  }

  MEANCYCLE_NOINLINE bool sweep([[maybe_unused]] std::int64_t loss) {
    is_cut_ = false;
    watch_.iterated(0);
    // Each batch is taken to be like the last, in which case masks pay from an eighth on.
    [[maybe_unused]] bool many_switch = loss > 0 || value_.size() <= row_batch().size();
    return visit_rows([&](const auto& now, std::span<const sweep_row> rows, vertex_id /*done*/) {
      if constexpr (Tuned) {
        const std::size_t before = switches_;
        const bool fits = many_switch ? improve_many(now, rows, loss, switches_)
                                      : improve_few(now, rows, switches_);
        many_switch = loss > 0 || switches_ - before >= rows.size() / 8;
        return fits;
      } else {
        return improve_few(now, rows, switches_);
      }
    });
  }

  MEANCYCLE_NOINLINE void renew_shortlist() {
    visit_rows([&](const auto& now, std::span<const sweep_row> rows, vertex_id done) {
      shortlist_->renew(now, rows, done);
      return true;
    });
    // As many as cost about the same as this: a listed edge costs twice one in a row.
    listed_sweeps_left_ = graph().edge_count() / (2 * shortlist_->rows().size()) + 1;
  }

  Trial& trial_;
  std::span<const vertex_id> order_;
  buffer<Value>& value_;
  policy_graph& policy_;
  monitor& watch_;
  std::optional<shortlist> shortlist_;
  std::size_t listed_sweeps_left_ = 0;
  std::size_t switches_ = 0;
  std::size_t switches_to_halve_ = SIZE_MAX;
  unsigned idle_ = 0;
  bool has_stalled_ = false;
  bool is_aimed_ = false;
  bool is_cut_ = false;
};

}  // namespace meancycle::detail

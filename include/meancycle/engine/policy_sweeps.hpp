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
#include <span>
#include <type_traits>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/engine/policy_graph.hpp"
#include "meancycle/engine/search.hpp"

namespace meancycle::detail {

enum class first_policy { to_choose, given };

template <class Trial>
class policy_sweeps {
  using Value = typename Trial::value_type;
  using pricing_type = typename Trial::pricing_type;

 public:
  /// `order` is from sweep_order(). Values start at zero, unless the caller changes them.
  policy_sweeps(Trial& trial, std::span<const vertex_id> order, buffer<Value>& values,
                policy_graph& policy, monitor& watch, first_policy start = first_policy::to_choose)
      : trial_(trial), order_(order), value_(values), policy_(policy), watch_(watch) {
    value_.assign(trial.pricing().graph.vertex_count(), Value(0));
    if (start == first_policy::to_choose) policy_.reset(trial.pricing().graph.vertex_count());
  }

  /// The first sweep, under any trial mean, in which a vertex takes an edge even at a loss. Offers
  /// the trial the cycles that form.
  bool choose_first_policy() {
    if (!sweep(true)) return false;
    offer_cycles();
    return true;
  }

  /// Goes on for at most so many iterations. The trial must hold a cycle.
  search_end run(std::uint64_t iterations) {
    if (!is_cut_) offer_cycles();
    for (; !trial_.is_unbounded(); --iterations) {
      if (iterations == 0) return search_end::unfinished;
      if (!evaluate() || !sweep(false)) return search_end::outgrown;
      if (switches_ == 0) return trial_.is_settled() ? search_end::solved : search_end::outgrown;
      // A cycle forms only if it gains, so one that is no better shows too much rounding.
      if (!offer_cycles() && policy_.cycle_count() > 0) return search_end::outgrown;
    }
    return search_end::solved;
  }

 private:
  static bool fits(const Value& value) {
    if constexpr (std::is_class_v<Value>) {
      return true;
    } else {
      constexpr Value room = Value{1} << room_bits<Value>;
      return -room <= value && value < room;
    }
  }

  bool offer_cycles() {
    policy_.cut_cycles(order_);
    is_cut_ = true;
    bool improved = false;
    for (std::size_t i = 0; i < policy_.cycle_count(); ++i)
      improved |= trial_.offer(policy_.cycle(i));
    is_aimed_ = is_aimed_ && !improved;
    return improved;
  }

  /// Gives every vertex the value of its walk to an anchor.
  bool evaluate() {
    if (!is_aimed_) {
      const auto change = trial_.aim();
      if (!change) return false;
      rescale_anchors(*change);
      is_aimed_ = true;
    }
    watch_.scanned(value_.size());
    return trial_.pricing().graph.timed() ? assign_values<true>() : assign_values<false>();
  }

  /// Any anchor values are correct, but keeping them spares the policy a shake-up.
  void rescale_anchors(const rescaling<Value>& change) {
    if (change.up == change.down) return;
    for (std::size_t u = 0; u < value_.size(); ++u) {
      if (policy_.choice[u].edge != none) continue;
      if constexpr (std::is_class_v<Value>) {
        value_[u] = Value(Value(value_[u] / change.down) * change.up);
      } else {
        const Value limit = (Value{1} << (room_bits<Value> - 1)) / change.up;
        value_[u] = std::clamp(value_[u] / change.down, -limit, limit) * change.up;
      }
    }
  }

  template <bool Timed>
  MEANCYCLE_NOINLINE bool assign_values() {
    const pricing_type pricing = trial_.pricing();
    const policy_choice* const choice = policy_.choice.data();
    const vertex_id* const listed = policy_.listed();
    Value* const value = value_.data();
    for (std::size_t i = value_.size(); i-- > 0;) {
      const vertex_id u = listed[i];
      if (choice[u].edge == none) continue;
      const Value gain(pricing.template earned<Timed>(choice[u].edge) - pricing.toll);
      value[u] = Value(gain + value[choice[u].next]);
      if (!fits(value[u])) return false;
    }
    return true;
  }

  /// Moves each vertex to its best edge, if that beats its value or any loss is accepted.
  bool sweep(bool at_any_loss) {
    is_cut_ = false;
    const bool fitted = trial_.pricing().graph.timed() ? sweep_rows<true>(at_any_loss)
                                                       : sweep_rows<false>(at_any_loss);
    watch_.iterated(trial_.pricing().graph.edge_count());
    return fitted;
  }

  template <bool Timed>
  MEANCYCLE_NOINLINE bool sweep_rows(bool at_any_loss) {
    constexpr edge_id long_row = 16;
    const pricing_type pricing = trial_.pricing();
    const auto& graph = pricing.graph;
    const vertex_id n = graph.vertex_count();
    const vertex_id* const order = order_.empty() ? nullptr : order_.data();
    Value head_start = pricing.toll;  // The vertex pays the toll once, for all edges.
    if constexpr (!std::is_class_v<Value>) {
      if (at_any_loss) head_start -= Value{1} << (room_bits<Value> - 1);
    }
    Value* const value = value_.data();
    policy_choice* const choice = policy_.choice.data();
    vertex_id switches = 0;
    for (vertex_id place = n; place-- > 0;) {
      vertex_id u = place;
      if (order != nullptr) {
        const vertex_id later = order[place - std::min(place, 24U)];
        graph.prefetch_edges(graph.first(later), graph.first(later + 1));
        prefetch(choice + later);
        u = order[place];
      }
      Value best(value[u] + head_start);
      const edge_id held = choice[u].edge;
      edge_id chosen = held;
      edge_id e = graph.first(u);
      const edge_id end = graph.first(u + 1);
      const auto offer_of = [&](edge_id by) MEANCYCLE_ALWAYS_INLINE {
        return Value(pricing.template earned<Timed>(by) + value[graph.target(by)]);
      };
      if constexpr (std::is_class_v<Value>) {
        if (at_any_loss && e < end) best = Value(offer_of(e) - Value(1));
      }
      if (end - e >= long_row || std::is_class_v<Value>) {
        // Winners are rare here, once the edge held has had its say, so a test is fastest.
        if (held != none) best = std::max(best, offer_of(held));
        for (; e < end; ++e) {
          if (!(best < offer_of(e))) [[likely]]
            continue;
          best = offer_of(e);
          chosen = e;
          keep_branch();
        }
      }
      if constexpr (!std::is_class_v<Value>) {
        for (; e < end; ++e) {
          const Value offered = offer_of(e);
          // A mask, where a test would often mispredict.
          chosen ^= (chosen ^ e) & (0 - static_cast<edge_id>(best < offered));
          best = best < offered ? offered : best;
        }
      }
      value[u] = Value(best - pricing.toll);
      if (!fits(value[u])) return false;
      switches += chosen != held ? 1 : 0;
      choice[u] = {chosen, chosen == none ? n : graph.target(chosen)};
    }
    switches_ = switches;
    return true;
  }

  Trial& trial_;
  std::span<const vertex_id> order_;
  buffer<Value>& value_;
  policy_graph& policy_;
  monitor& watch_;
  bool is_aimed_ = false;
  bool is_cut_ = false;
  vertex_id switches_ = 0;
};

}  // namespace meancycle::detail

/// The default solver: the stages in order, each within a budget, each keeping the best cycle.
///
/// 1. The active set ends most graphs in a few passes, but is slow to close a very long cycle.
///    Its first cycle comes from the beam, or on a dense graph from the shortlist.
/// 2. Policy iteration is good exactly there. Young-Tarjan-Orlin is good where that crawls, so the
///    two take turns under budgets that double.
/// 3. For a mean, history-walk takes over once they have used O(nm) time, so that bounds the whole.
///
/// Extra space O(n + m).
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "meancycle/engine/active_set.hpp"
#include "meancycle/engine/flow_order.hpp"
#include "meancycle/engine/named_solvers.hpp"
#include "meancycle/engine/shortlist.hpp"
#include "meancycle/engine/swept_howard.hpp"
#include "meancycle/solvers/detail/first_cycle.hpp"
#include "meancycle/solvers/detail/make_process.hpp"
#include "meancycle/solvers/yto.hpp"

namespace meancycle::detail {

/// Tries the narrowest labels first. False if the later stages are needed.
template <class View>
bool solve_by_active_set(const View& graph, task<big_int>& job) {
  if (!job.has_cycle() &&
      graph.edge_count() / graph.vertex_count() >= job.space.plan.least_shortlist_degree) {
    job.watch.enter("shortlist");
    if (!shortlist(graph, job).run()) return false;
  }
  auto end = active_set_end::needs_wider_labels;
  const auto attempt = [&]<class Labels>(std::type_identity<Labels>) {
    if (end == active_set_end::needs_wider_labels) end = active_set<View, Labels>(graph, job).run();
  };
  constexpr bool narrow = sizeof(typename View::weight_type) <= sizeof(std::int32_t);
  if constexpr (narrow || is_rounded<View>) attempt(std::type_identity<packed_labels>{});
  attempt(std::type_identity<plain_labels<std::int64_t>>{});
  if constexpr (!narrow && has_int128) attempt(std::type_identity<plain_labels<wide_int>>{});
  return end == active_set_end::solved;
}

/// Everything after the first turn of policy iteration, which is rarely needed.
template <class Value, class View, class I>
void take_turns(const View& graph, task<I>& job, swept_howard<View, Value, I>& howard) {
  const std::uint64_t n = graph.vertex_count();
  const stage_plan& plan = job.space.plan;
  for (std::uint64_t passes = plan.first_turn_passes;;) {
    const bool is_last_resort = !graph.timed() && passes >= n * plan.last_turn_passes_a_vertex;
    job.watch.enter(is_last_resort ? "history-walk" : "yto");
    const auto solve = [&](const process<Value>& made, solution<Value>& found) {
      if (is_last_resort) {
        run_named_solver(solver::history_walk, made, found, job.watch);
        return true;
      }
      // A scan of yto's may cost a heap operation.
      const std::uint64_t scans = (passes + plan.extra_yto_passes) * made.edge_count() / 2 /
                                  static_cast<unsigned>(std::bit_width(n));
      return parametric_tree<Value>(made, found, job.watch).run(scans);
    };
    if (solve_as_process<Value>(graph, job, solve)) return;
    job.watch.enter("policy iteration");
    passes = 2 * passes + 1;
    if (howard.run(passes)) return;
  }
}

template <class Value, class View, class I>
void solve_by_policy_iteration(const View& graph, const buffer<vertex_id>& order, task<I>& job,
                               policy_memory<Value>& memory) {
  swept_howard<View, Value, I> howard(graph, order, job, memory);
  if (!job.has_cycle() && !find_first_cycle(graph, job)) return;
  if (!howard.run(job.space.plan.first_turn_passes)) take_turns(graph, job, howard);
}

/// Values seldom come near their proven bound, so 64 bits are tried first. False if that fell
/// short.
template <class View, class I>
bool solve_in_64_bits(const View& graph, const buffer<vertex_id>& order, task<I>& job) {
  try {
    swept_howard<View, std::int64_t, I> howard(graph, order, job, job.space.policy);
    if (!job.has_cycle() && !find_first_cycle(graph, job)) return true;
    if (howard.run(job.space.plan.first_turn_passes)) return true;
  } catch (const outgrew_64_bits&) {
  }
  job.space.policy = {};
  return false;
}

template <class View, class I>
void solve_automatically(const View& graph, task<I>& job) {
  job.initial_values.clear();
  const bool small =
      graph.vertex_count() < job.space.plan.least_vertices || graph.edge_count() == 0;
  if (small) {  // Its few cache misses would otherwise come one by one, and outweigh a sweep.
    for (edge_id e = std::min(graph.edge_count(), 256U); e >= 8; e -= 8)
      graph.prefetch_edges(e - 8, e);
  }
  if constexpr (builtin_integer<typename View::weight_type>) {
    if (!small && solve_by_active_set(graph, job)) return;
  }
  job.watch.enter("policy iteration");
  const buffer<vertex_id> order = small ? buffer<vertex_id>() : flow_order(graph);
  // Policy iteration keeps two bits of 64 in reserve.
  const auto bound_of = [](const magnitudes& sizes) { return walk_bound(sizes) * 4; };
  with_accumulator_for(graph, job, bound_of, [&]<class Value>(std::type_identity<Value>) {
    if constexpr (std::is_same_v<Value, std::int64_t>) {
      solve_by_policy_iteration(graph, order, job, job.space.policy);
    } else {
      if constexpr (builtin_integer<typename View::weight_type> && !std::is_class_v<Value>) {
        if (solve_in_64_bits(graph, order, job)) return;
      }
      policy_memory<Value> memory;
      solve_by_policy_iteration(graph, order, job, memory);
    }
  });
}

}  // namespace meancycle::detail

/// The inner loops of policy iteration.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/engine/gains.hpp"
#include "meancycle/engine/policy_forest.hpp"
#include "meancycle/engine/shortlist.hpp"

namespace meancycle::detail::engine {

/// An order has so many spare vertices at each end, for a sweep to look ahead to.
inline constexpr std::size_t order_margin = 12;

/// What a sweep may assume of the values.
enum class values_are {
  unset,         ///< Nothing: each vertex takes an edge, even at a loss.
  evaluated,     ///< The mean is new, so only those that the policy lists are up to date.
  lower_bounds,  ///< None is to fall.
};

/// A sweep of some places in the order. It takes a copy, which can then stay in registers.
template <class Value>
struct sweep_job {
  vertex_range places{};
  bool descending;
  values_are state;
  const vertex_id* order;  // Null where each vertex is at the place of its number.
  Value* value;
  policy_edge* chosen;
  const std::uint8_t* role;
  const shortlist* shortlists;  // Null for whole rows.
};

struct sweep_tally {
  std::size_t risen = 0;  // Feedback vertices whose value rose.
  bool fits = true;
};

/// Whether a loop is compiled to visit the vertices by number, in a given order, or to ask.
enum class visiting { by_number, in_order, either };

enum class sweeping {
  /// Under a new mean most values are out of date, so a vertex takes its best edge. Which one wins
  /// is hard to predict, so there is no branch on that.
  afresh,
  /// Under the same mean as before, a vertex stays as it is unless an edge beats its value. Few do,
  /// so a branch is nearly free, and ties do not change the policy.
  lazily,
  /// As `afresh`, along the shortlisted edges alone.
  by_shortlist,
};

/// Gives each vertex in turn its best edge and the value of that edge (Gauss-Seidel).
template <timing Times, visiting Visits, sweeping Sweeps, class Gains, class Value>
MEANCYCLE_NOINLINE sweep_tally sweep_rows(const Gains gains, const sweep_job<Value> job) {
  const auto worth = [&](std::size_t e, vertex_id to) MEANCYCLE_ALWAYS_INLINE {
    return earned<Times>(gains, e) + job.value[to];
  };
  const std::uint8_t keeping = job.state == values_are::unset ? 0 : feedback_vertex;
  const Value hopeless = gains.offset - room<Value>;
  const std::size_t step = job.descending ? SIZE_MAX : 1;
  const std::size_t stop = job.descending ? job.places.low + step : job.places.high;
  std::size_t risen = 0;
  for (std::size_t place = job.descending ? job.places.high + step : job.places.low; place != stop;
       place += step) {
    std::size_t u = place;
    if (Visits == visiting::in_order || (Visits == visiting::either && job.order != nullptr)) {
      u = job.order[place];
      const vertex_id later = (job.order + place)[static_cast<std::ptrdiff_t>(order_margin * step)];
      gains.graph.prefetch_stream(gains.graph.first(later));
    }
    Value best = Sweeps == sweeping::lazily ? job.value[u] + gains.offset : hopeless;
    policy_edge chosen = no_policy_edge;
    if constexpr (Sweeps == sweeping::by_shortlist) {
      const auto look_at = [&](policy_edge listed) MEANCYCLE_ALWAYS_INLINE {
        if (listed == no_policy_edge) return;
        keep_greater(best, chosen, worth(edge_of(listed), target_of(listed)), listed);
      };
      std::apply([&](auto... listed) { (look_at(listed), ...); }, job.shortlists[u]);
    } else {
      for (auto [begin, e] = gains.graph.row(u); e != begin;) {
        const vertex_id to = gains.graph.target(--e);
        const Value candidate = worth(e, to);
        if constexpr (Sweeps == sweeping::afresh) {
          keep_greater(best, chosen, candidate, make_policy_edge(e, to));
        } else if (best < candidate) [[unlikely]] {
          best = candidate;
          chosen = make_policy_edge(e, to);
          keep_branch();
        }
      }
    }
    if (chosen == no_policy_edge) {
      if (Sweeps == sweeping::afresh) job.chosen[u] = chosen;  // No edge is worth taking.
      continue;
    }
    best -= gains.offset;
    if (best >= room<Value>) [[unlikely]] {
      return {.fits = false};
    }
    if constexpr (Sweeps == sweeping::lazily) {
      risen += job.role[u] & feedback_vertex;
    } else if ((job.role[u] & keeping) != 0) {
      const Value found = std::exchange(best, job.value[u]);
      const policy_edge winner = std::exchange(chosen, job.chosen[u]);
      risen += best < found ? 1U : 0U;
      keep_greater(best, chosen, found, winner);
    }
    job.value[u] = best;
    job.chosen[u] = chosen;
  }
  return {risen};
}

template <sweeping Sweeps, class Gains>
sweep_tally sweep_whole_rows(const Gains& gains, const sweep_job<std::int64_t>& job) {
  using enum visiting;
  if (job.order != nullptr) return sweep_rows<timing::timed, in_order, Sweeps>(gains, job);
  return gains.graph.timed() ? sweep_rows<timing::timed, by_number, Sweeps>(gains, job)
                             : sweep_rows<timing::untimed, by_number, Sweeps>(gains, job);
}

/// Runs the fastest loop for the job. Only 64-bit values are worth the time to compile several, so
/// only they have shortlists.
template <class Gains, class Value>
sweep_tally run_sweep(const Gains& gains, const sweep_job<Value>& job) {
  const bool is_lazy = job.state == values_are::lower_bounds;
  using enum sweeping;
  if constexpr (sizeof(Value) > sizeof(std::int64_t)) {
    return is_lazy ? sweep_rows<timing::either, visiting::either, lazily>(gains, job)
                   : sweep_rows<timing::either, visiting::either, afresh>(gains, job);
  } else if (job.shortlists != nullptr) {
    return sweep_rows<timing::either, visiting::either, by_shortlist>(gains, job);
  } else {
    return is_lazy ? sweep_whole_rows<lazily>(gains, job) : sweep_whole_rows<afresh>(gains, job);
  }
}

/// Gives each listed vertex the value of its chosen edge, from the last to the first. False if a
/// value outgrows its room.
template <class Gains, class Value>
MEANCYCLE_NOINLINE bool evaluate_policy(const Gains gains, std::span<const vertex_id> listed,
                                        policy_edge* chosen, Value* value) {
  for (std::size_t i = listed.size(); i-- > 0;) {
    if (constexpr std::size_t ahead = 12; i >= 2 * ahead) {
      prefetch(chosen + listed[i - 2 * ahead]);
      prefetch(value + listed[i - ahead]);
      gains.graph.prefetch_stream(edge_of(chosen[listed[i - ahead]]));
    }
    const vertex_id u = listed[i];
    if (chosen[u] == no_policy_edge) continue;
    const Value sum = gain_of(gains, edge_of(chosen[u])) + value[target_of(chosen[u])];
    if (sum >= room<Value>) return false;
    value[u] = sum;
    if (sum <= -room<Value>) [[unlikely]] {
      // A new mean or grid has made this walk hopeless. A root may have any value.
      value[u] = 1 - room<Value>;
      chosen[u] = no_policy_edge;
    }
  }
  return true;
}

}  // namespace meancycle::detail::engine

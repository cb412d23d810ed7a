/// A dataflow model's exact period, with a cycle that forces it and a schedule that meets it.
///
/// Each strongly connected part is solved only until it is known to be no slower than the slowest
/// cycle so far. Refinement in blocks goes first, since its cost does not depend on the number of
/// firings. Sweeps over all the firings take over once they promise to be cheaper.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/block_search.hpp"
#include "meancycle/dataflow/detail/join_schedules.hpp"
#include "meancycle/dataflow/detail/sweep_search.hpp"
#include "meancycle/dataflow/model.hpp"
#include "meancycle/dataflow/repetition.hpp"
#include "meancycle/dataflow/result.hpp"

namespace meancycle::dataflow {
namespace detail {

/// Blocks cost some tens of times more for each edge than all the sweeps do, and may be in vain.
inline constexpr int usual_block_cost = 128;

/// An actor whose firings do not overlap needs the time of all of them.
inline void offer_loads(const part& whole, search_state& search) {
  for (const part_actor& member : whole.actors) {
    if (!member.is_serial) continue;
    const auto phases = static_cast<std::int64_t>(member.ticks.size());
    search.offer_cycle(whole.period_unit() * (member.rounds * sum_of(member.ticks)),
                       {{member.id, no_channel, 0}, {member.id, member.own_loop, phases}});
  }
}

/// Past the limit on memory, it leaves the best schedule so far, or none.
inline void solve_part(const model& system, const part& whole, search_state& search,
                       part_schedule& schedule, int block_cost) {
  block_search blocks(system, whole, search);
  sweep_search sweeps(whole, search);
  const big_int full_size = blocks.full_size();
  bool can_sweep = sweeps.is_possible();
  big_int spent;
  do {
    const big_int size = blocks.size();
    spent += size;
    if (can_sweep && (spent * block_cost >= full_size || !blocks.fits(size))) {
      // Values cross one iteration in a sweep, so on paths of very many the solver is better.
      constexpr std::uint64_t patience = 48;
      constexpr auto no_end = std::numeric_limits<std::uint64_t>::max();
      if (sweeps.run(blocks.fits(full_size) ? patience : no_end, schedule)) return;
      can_sweep = false;
    }
    // Refinement may take a step for each actor, so it may spend only what the whole graph costs.
    if (block_cost != 0 && spent > full_size && blocks.fits(full_size)) blocks.expand_fully();
    if (!blocks.fits(size)) return;
  } while (!blocks.step(schedule));
}

inline void solve_parts(const model& system, const std::vector<part>& parts, search_state& search,
                        std::vector<part_schedule>& schedules, int block_cost) {
  // Small parts first: their cycles may spare the large ones an exact answer.
  std::vector<std::pair<big_int, std::size_t>> by_size(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    offer_loads(parts[k], search);
    by_size[k].second = k;
    for (const part_actor& member : parts[k].actors) by_size[k].first += member.firings();
  }
  std::sort(by_size.begin(), by_size.end());
  for (const auto& [firings, k] : by_size) {
    solve_part(system, parts[k], search, schedules[k], block_cost);
    for (const block_starts& block : schedules[k].actors) {
      search.hold(block.starts.size() * sizeof(std::int64_t));
    }
  }
}

inline void name_critical(const model& system, const std::vector<std::size_t>& conflict,
                          result& found) {
  std::vector<bool> actors(system.actors.size());
  std::vector<bool> channels(system.channels.size());
  for (const std::size_t c : conflict) {
    channels[c] = actors[system.channels[c].from] = actors[system.channels[c].to] = true;
  }
  for (const firing& step : found.cycle) {
    actors[step.actor] = true;
    if (step.channel != no_channel) channels[step.channel] = true;
  }
  found.critical_actors = positions_of(actors);
  found.critical_channels = positions_of(channels);
}

inline void find_period(const model& system, const options& settings, int block_cost,
                        result& found) {
  const std::vector<part> parts = split(system, found.repetitions);
  std::vector<part_schedule> schedules(parts.size());
  search_state search(settings, found);
  found.status = status::too_large;
  try {
    solve_parts(system, parts, search, schedules, block_cost);
  } catch (const search_ended& end) {
    found.status = end.status;
  } catch (const std::bad_alloc&) {
    found.out_of_memory = true;
    return;  // A schedule may be half made.
  }
  if (found.status == status::deadlock) {
    found.lower = 0;
    return;
  }
  fraction<> upper = found.lower;
  for (const part_schedule& schedule : schedules) {
    if (!schedule.period) return;
    upper = std::max(upper, *schedule.period);
  }
  found.upper = upper;
  if (upper != found.lower) return;
  try {
    found.schedule = join_schedules(system, parts, std::move(schedules), upper, search);
    found.period = upper;
    found.status = upper == 0 ? status::unlimited : status::live;
  } catch (const search_ended& end) {
    found.status = end.status;
  }
}

/// A `block_cost` of 0 keeps to refinement, and 1 or more leads to sweeps.
inline result throughput(const model& system, const options& settings, int block_cost) {
  balance rates = repetition_vector(system);
  result found{.status = status::inconsistent, .repetitions = std::move(rates.repetitions)};
  if (rates.conflict.empty()) find_period(system, settings, block_cost, found);
  name_critical(system, rates.conflict, found);
  return found;
}

}  // namespace detail

/// Throws `error` for a malformed model, and `limit_exceeded` for a count past a stated limit.
[[nodiscard]] inline result throughput(const model& system, const options& settings = {}) {
  return detail::throughput(system, settings, detail::usual_block_cost);
}

}  // namespace meancycle::dataflow

#include "meancycle/core/detail/restore_macros.inc"

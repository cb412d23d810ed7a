/// One schedule for the model from those of its parts: each part waits for those that feed it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/dataflow/detail/parts.hpp"
#include "meancycle/dataflow/detail/search_state.hpp"

namespace meancycle::dataflow::detail {

inline potentials<> starts_at(const fraction<>& period, block_starts block, search_state& search) {
  if (block.lags.empty()) return std::move(block.starts);
  const fraction<> per_start = block.starts.unit();
  const fraction<> per_lag = block.lags.unit() * period;
  const big_int scale = common_multiple(per_start.denominator(), per_lag.denominator());
  const big_int start_factor = (per_start * scale).numerator();
  const big_int lag_factor = (per_lag * scale).numerator();
  for (std::size_t i = 0; i < block.starts.size(); ++i) {
    search.tick();
    meancycle::detail::set_multiple(
        block.starts, i,
        block.starts.multiple(i) * start_factor + block.lags.multiple(i) * lag_factor);
  }
  meancycle::detail::set_unit(block.starts, fraction<>(1, scale));
  return std::move(block.starts);
}

inline std::vector<timetable> join_schedules(const model& system, const std::vector<part>& parts,
                                             std::vector<part_schedule> schedules,
                                             const fraction<>& period, search_state& search) {
  std::vector<timetable> joined(system.actors.size());
  std::vector<fraction<>> block_ends(system.actors.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const part& whole = parts[k];
    fraction<> delay;
    for (std::size_t a = 0; a < whole.actors.size(); ++a) {
      timetable& table = joined[whole.actors[a].id];
      table.interval = period / (schedules[k].actors[a].blocks * whole.repeats);
      table.starts = starts_at(period, std::move(schedules[k].actors[a]), search);
      delay = a == 0 ? -table.starts[0] : std::max(delay, -table.starts[0]);
    }
    for (const std::size_t c : whole.feeds) {
      const channel& link = system.channels[c];
      const timetable& taker = joined[link.to];
      // A block needs no tokens from blocks whose turn comes after its own has ended.
      const bool in_step = taker.interval == joined[link.from].interval;
      const fraction<> ready = block_ends[link.from] - taker.starts[0];
      delay = std::max(delay, in_step ? ready : ready + taker.interval);
    }
    for (const part_actor& member : whole.actors) {
      timetable& table = joined[member.id];
      table.delay = delay;
      const auto& times = system.actors[member.id].times;
      block_ends[member.id] =
          table.start(table.starts.size() - 1) + *std::max_element(times.begin(), times.end());
    }
  }
  return joined;
}

}  // namespace meancycle::dataflow::detail

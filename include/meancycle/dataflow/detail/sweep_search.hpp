/// A part's period by sweeps over all its firings.
///
/// At a period that is too short the starts rise for ever, and their causes close a cycle, which is
/// slower than that period. Its own period is tried next. Starts that stop rising are a schedule.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/firing_sweep.hpp"

namespace meancycle::dataflow::detail {

class sweep_search {
 public:
  sweep_search(const part& whole, search_state& search) : part_(whole), search_(search) {
    for (const part_actor& member : whole.actors) {
      work_ += member.rounds * sum_of(member.ticks);
      bytes_ += member.firings() * firing_sweep::bytes_per_firing;
      most_firings_ = std::max(most_firings_, member.firings());
    }
  }

  /// Whether the part fits the memory, and its numbers the words that a sweep uses.
  [[nodiscard]] bool is_possible() const {
    big_int causes;
    for (const part_channel& link : part_.channels) {
      const big_int tokens = part_.actors[link.from].rounds * link.made.back();
      if (tokens >= count_limit) return false;
      causes += link.made.size();
    }
    return work_ < count_limit && causes < max_graph_size && bytes_ <= search_.free_bytes() &&
           bytes_ <= std::numeric_limits<std::ptrdiff_t>::max();
  }

  /// False if it gave up: after `most_sweeps`, or where a number or the cycle grew too large.
  bool run(std::uint64_t most_sweeps, part_schedule& schedule) {
    // A period that another part forces is short enough, and no cycle takes more than all the work.
    period_ = std::min(floor_of(search_.lower() / part_.period_unit()), work_);
    firing_sweep sweep(part_, search_);
    bool is_new_period = true;
    for (std::uint64_t count = 0; count < most_sweeps; ++count) {
      search_.begin("sweeping the firings");
      // A sweep adds no firing's time twice to any path.
      if ((sweep.latest_tick() + work_ + 1) * period_.denominator() >= count_limit) return false;
      if (is_new_period) {
        sweep.set_period(static_cast<std::int64_t>(period_.numerator()),
                         static_cast<std::int64_t>(period_.denominator()));
      }
      const auto risen = sweep.run();
      if (!risen) {
        keep(sweep, schedule);
        return true;
      }
      const fraction<> tried = period_;
      if (count != 0 && !follow_causes(sweep, *risen)) return false;
      is_new_period = period_ != tried;
    }
    return false;
  }

 private:
  struct milestone {
    std::size_t length = 0;
    std::int64_t ticks = 0;
    std::int64_t laps = 0;
  };

  /// Walks back from a firing, and takes up the cycle if it meets one. False if that is too large.
  bool follow_causes(const firing_sweep& sweep, firing_sweep::place at) {
    const auto most_laps = static_cast<std::int64_t>(big_int(count_limit) / most_firings_);
    // The cycle is copied out of the path.
    const auto longest = static_cast<std::int64_t>(
        std::min(big_int(count_limit), (search_.free_bytes() - bytes_) / (2 * sizeof(firing))));
    std::deque<firing> path;  // With the part's numbers for actors.
    // Every cycle leaves the iteration somewhere, so only those places are remembered.
    std::map<firing_sweep::place, milestone> crossings;
    milestone here;
    bool was_in_order = false;
    while (const auto before = sweep.cause_of(at)) {
      const firing step{at.first, before->channel,
                        at.second - here.laps * sweep.firings_of(at.first)};
      here.length = path.size();
      if (before->laps != 0 || !before->is_in_order || !was_in_order) path.push_back(step);
      if (before->laps != 0) {
        const auto [earlier, is_new] = crossings.emplace(at, here);
        if (!is_new) {
          take_cycle(sweep, path, earlier->second, here);
          return true;
        }
      }
      if (before->laps > most_laps - here.laps || std::ssize(path) > longest) return false;
      here.ticks += before->ticks;
      here.laps += before->laps;
      was_in_order = before->is_in_order;
      at = before->at;
    }
    return true;
  }

  void take_cycle(const firing_sweep& sweep, const std::deque<firing>& path, const milestone& from,
                  const milestone& to) {
    period_ = fraction<>(to.ticks - from.ticks, period_.denominator() * (to.laps - from.laps));
    std::vector<firing> cycle(path.rbegin(),
                              path.rend() - static_cast<std::ptrdiff_t>(from.length));
    cycle.front().channel = no_channel;
    for (firing& step : cycle) {
      step.number += to.laps * sweep.firings_of(step.actor);
      step.actor = part_.actors[step.actor].id;
    }
    search_.offer_cycle(period_ * part_.period_unit(), std::move(cycle));
  }

  void keep(firing_sweep& sweep, part_schedule& schedule) const {
    schedule = {period_ * part_.period_unit(), std::vector<block_starts>(part_.actors.size())};
    const fraction<> unit(1, period_.denominator() * part_.ticks_per_unit);
    for (std::size_t a = 0; a < part_.actors.size(); ++a) {
      schedule.actors[a].blocks = 1;
      auto& stored = meancycle::detail::potentials_access::storage(schedule.actors[a].starts);
      stored.narrow = std::move(sweep.starts_of(a));
      stored.unit = unit;
    }
  }

  const part& part_;
  search_state& search_;
  big_int work_;
  big_int bytes_;
  big_int most_firings_;
  fraction<> period_;  // In ticks, for the part's iteration.
};

}  // namespace meancycle::dataflow::detail

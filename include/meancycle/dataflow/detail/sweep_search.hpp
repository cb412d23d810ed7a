/// A part's period by sweeps over all its firings.
///
/// At a period that is too short the starts rise for ever, and their causes close a cycle, which is
/// slower than that period. Its own period is tried next. Starts that stop rising are a schedule.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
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
    period_ = std::min(floor(search_.lower() / part_.period_unit()), work_);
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
      const auto cycle = count == 0 ? std::nullopt : cycle_behind(sweep, *risen);
      if (cycle && !take_cycle(sweep, *cycle)) return false;
      is_new_period = cycle.has_value();
    }
    return false;
  }

 private:
  /// A walk back along the causes.
  struct trail {
    firing_sweep::place at;
    std::size_t length = 0;
    big_int ticks{};
    big_int laps{};
  };

  /// Walks on into an earlier iteration, and is false if the causes end first. Calls
  /// `visit(channel)` at each firing that a chain must list.
  template <class Visit>
  bool cross(const firing_sweep& sweep, trail& walk, Visit visit) {
    std::int64_t ticks = 0;
    bool was_in_order = false;
    while (const auto before = sweep.cause_of(walk.at)) {
      search_.tick();
      if (!was_in_order || !before->is_in_order) {
        visit(before->channel);
        ++walk.length;
      }
      was_in_order = before->is_in_order;
      walk.at = before->at;
      ticks += before->ticks;
      if (before->laps == 0) continue;
      walk.ticks += ticks;
      walk.laps += before->laps;
      return true;
    }
    return false;
  }

  /// Brent's search, over the places where the walk leaves an iteration, as every cycle must.
  std::optional<trail> cycle_behind(const firing_sweep& sweep, firing_sweep::place at) {
    trail walk{at};
    for (std::uint64_t stride = 1;; stride *= 2) {
      for (std::uint64_t k = 0; k < (stride + 1) / 2; ++k) {
        if (!cross(sweep, walk, [](std::uint32_t) {})) return std::nullopt;
        if (walk.at == at) return walk;
      }
      at = walk.at;
      walk = {at};
    }
  }

  /// False if the cycle is too large to list.
  bool take_cycle(const firing_sweep& sweep, const trail& whole) {
    period_ = fraction<>(whole.ticks, period_.denominator() * whole.laps);
    if (period_ * part_.period_unit() <= search_.lower()) return true;
    if (whole.laps * most_firings_ >= count_limit ||
        bytes_ + big_int(whole.length) * sizeof(firing) > search_.free_bytes()) {
      return false;
    }
    std::vector<firing> cycle;
    search_.fill(cycle, whole.length + 1, firing{});
    trail walk{whole.at};
    for (auto laps = static_cast<std::int64_t>(whole.laps); laps != 0;
         laps = static_cast<std::int64_t>(whole.laps - walk.laps)) {
      cross(sweep, walk, [&](std::uint32_t channel) {
        const auto [a, number] = walk.at;
        cycle[whole.length - walk.length] = {part_.actors[a].id, channel,
                                             number + laps * sweep.firings_of(a)};
      });
    }
    cycle.front() = {part_.actors[whole.at.first].id, no_channel, whole.at.second};
    search_.offer_cycle(period_ * part_.period_unit(), std::move(cycle));
    return true;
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

/// Trades a violated cut for a stronger one.
///
/// The first cycle found is often one of very many, and a little more room only brings up the next.
/// So the rooms are raised for as long as some cycle still misses the goal. The last such cycle
/// rules out all the smaller rooms at once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/period_check.hpp"

namespace meancycle::dataflow::detail {

class cut_lifter {
 public:
  cut_lifter(const sizing_problem& problem, period_check& check)
      : problem_(problem), check_(check) {}

  /// The rooms violate the given cut, and also the one that comes back.
  cycle_cut lift(cycle_cut cut, const room_list& rooms) {
    std::vector<range> ranges;
    probe_ = problem_.most_rooms();
    for (const cut_term& term : cut.terms) {
      probe_[term.buffer] = rooms[term.buffer];
      ranges.push_back({term.buffer, problem_.buffers[term.buffer].most});
    }
    // A cut without the cheap buffers costs more to meet, and so raises the bound further.
    std::stable_sort(ranges.begin(), ranges.end(), [&](const range& a, const range& b) {
      return problem_.buffers[a.buffer].cost < problem_.buffers[b.buffer].cost;
    });
    adopt(std::move(cut), ranges);
    for (const range& each : ranges) {
      if (probe_[each.buffer] < each.enough) try_room(each.buffer, each.enough, ranges);
    }
    // The buffers take turns, with strides that double until one is too long, and then halve.
    for (bool has_tried = true; std::exchange(has_tried, false);) {
      for (range& each : ranges) {
        const std::int64_t gap = each.enough - probe_[each.buffer];
        if (gap <= 1) continue;
        has_tried = true;
        const std::int64_t stride = std::min(each.stride, gap / 2);
        const std::int64_t room = probe_[each.buffer] + stride;
        each.stride = 2 * stride;
        if (!try_room(each.buffer, room, ranges)) each.enough = room;
      }
    }
    return std::move(cut_);
  }

 private:
  struct range {
    buffer_id buffer;
    std::int64_t enough;  // With this room, the probe meets the goal.
    std::int64_t stride = 1;
  };

  /// Keeps the room if the goal is still missed.
  bool try_room(buffer_id b, std::int64_t room, const std::vector<range>& ranges) {
    const std::int64_t before = std::exchange(probe_[b], room);
    if (cut_.deficit(probe_) > 0) return true;
    auto cut = check_.violated_cycle(probe_);
    if (cut) {
      adopt(std::move(*cut), ranges);
    } else {
      probe_[b] = before;
    }
    return cut.has_value();
  }

  /// Raises the probe as far as this cycle is unchanged.
  void adopt(cycle_cut cut, const std::vector<range>& ranges) {
    cut_ = std::move(cut);
    for (const range& each : ranges) probe_[each.buffer] = problem_.buffers[each.buffer].most;
    for (const cut_term& term : cut_.terms) probe_[term.buffer] = term.threshold - 1;
  }

  const sizing_problem& problem_;
  period_check& check_;
  cycle_cut cut_;
  room_list probe_;
};

}  // namespace meancycle::dataflow::detail

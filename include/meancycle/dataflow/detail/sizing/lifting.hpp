/// Turns a cycle that misses the goal into strong cuts.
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

#include "meancycle/dataflow/detail/sizing/cut_builder.hpp"
#include "meancycle/dataflow/detail/sizing/period_check.hpp"

namespace meancycle::dataflow::detail {

class cut_lifter {
 public:
  cut_lifter(const sizing_problem& problem, period_check& check)
      : problem_(problem), check_(check), builder_(problem) {}

  /// One or two cuts that these rooms violate, or none if they meet the goal.
  std::vector<cycle_cut> violated_cuts(const room_list& rooms) {
    probe_ = rooms;
    if (!find_cycle()) return {};
    lift();
    std::vector<cycle_cut> cuts;
    if (auto linear = builder_.linear_cut(check_.goal()); linear && linear->deficit(rooms) > 0) {
      cuts.push_back(std::move(*linear));
    }
    if (cuts.empty() || cuts[0].deficit(probe_) <= 0) cuts.push_back(std::move(cut_));
    return cuts;
  }

 private:
  struct range {
    buffer_id buffer;
    std::int64_t enough;  // With this room, the probe meets the goal.
    std::int64_t stride = 1;
  };

  void lift() {
    std::vector<range> ranges;
    for (const cut_term& term : cut_.terms) {
      ranges.push_back({term.buffer, problem_.buffers[term.buffer].most});
    }
    // A cut without the cheap buffers costs more to meet, and so raises the bound further.
    std::stable_sort(ranges.begin(), ranges.end(), [&](const range& a, const range& b) {
      return problem_.buffers[a.buffer].cost < problem_.buffers[b.buffer].cost;
    });
    for (const range& each : ranges) {
      if (probe_[each.buffer] < each.enough) try_room(each.buffer, each.enough);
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
        if (!try_room(each.buffer, room)) each.enough = room;
      }
    }
  }

  /// Keeps the room if the goal is still missed.
  bool try_room(buffer_id b, std::int64_t room) {
    const std::int64_t before = std::exchange(probe_[b], room);
    if (cut_.deficit(probe_) > 0 || find_cycle()) return true;
    probe_[b] = before;
    return false;
  }

  /// If the probe misses the goal, takes the cycle and raises the probe as far as that is
  /// unchanged.
  bool find_cycle() {
    const std::vector<firing> cycle = check_.violated_cycle(probe_);
    if (cycle.empty()) return false;
    builder_.read(cycle, probe_);
    cut_ = builder_.step_cut(check_.goal());
    probe_ = problem_.most_rooms();
    for (const cut_term& term : cut_.terms) probe_[term.buffer] = term.threshold - 1;
    return true;
  }

  const sizing_problem& problem_;
  period_check& check_;
  cut_builder builder_;
  cycle_cut cut_;
  room_list probe_;
};

}  // namespace meancycle::dataflow::detail

/// The inequality that one cycle of firings puts on the rooms of the buffers along it.
///
/// More room lets a cycle advance further in the same time. To meet a period it must advance far
/// enough, and its advance is at most a sum of step functions of the rooms. That holds for every
/// period, so a cut is kept for a whole front.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "meancycle/dataflow/detail/sizing/problem.hpp"

namespace meancycle::dataflow::detail {

/// The period must be at most this one, which is above zero, or if `is_strict` less than it.
struct period_goal {
  fraction<> period;
  bool is_strict = false;
};

struct cut_term {
  buffer_id buffer = 0;
  std::int64_t threshold = 0;  // The least room whose gain is above zero.
  std::int64_t step = 1;       // The packets from one rise of the gain to the next.
  std::int64_t rise = 1;

  /// What this room adds to the cycle's advance. It is negative well below the threshold.
  [[nodiscard]] std::int64_t gain(std::int64_t room) const {
    const std::int64_t above = room - threshold;
    if (step == 1) return (above + 1) * rise;
    if (above < 0) return above >= -step ? 0 : (above + 1) / step * rise;
    return above < step ? rise : (above / step + 1) * rise;
  }

  /// The least room that gains so much.
  [[nodiscard]] std::int64_t room_for(std::int64_t wanted) const {
    if (wanted > 0 && wanted <= rise) return threshold;
    return threshold + floor_divide(wanted - 1, rise) * step;
  }
};

/// The cycle advances by a whole number of laps, a lap being some fraction of an iteration.
struct cycle_cut {
  std::vector<cut_term> terms{};
  std::int64_t need = 0;  // The least sum of the gains, under the current goal.
  fraction<> length{};    // The cycle's time, multiplied by the laps in an iteration.
  big_int lap = 1;        // The gain that makes one lap.
  big_int advance{};      // With no gain.

  void aim_at(const period_goal& goal) {
    const fraction<> share = length / goal.period;
    const big_int laps = goal.is_strict || share == 0 ? floor(share) + 1 : ceil(share);
    need = static_cast<std::int64_t>(
        std::clamp<big_int>(laps * lap - advance, -count_limit / 2, count_limit / 2));
  }

  /// The gain that is missing. The rooms meet the cut if this is zero or less.
  [[nodiscard]] std::int64_t deficit(const room_list& rooms) const {
    std::int64_t missing = need;
    for (const cut_term& term : terms) missing -= term.gain(rooms[term.buffer]);
    return missing;
  }
};

}  // namespace meancycle::dataflow::detail

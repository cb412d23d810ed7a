/// The inequality that one cycle of firings puts on the rooms of the buffers along it.
///
/// The actors on a cycle have an iteration of their own, which may be a fraction of the model's.
/// Call it a lap. Where a firing on the cycle waits for room, one lap's tokens more of room move
/// that wait, and the rest of the cycle, one lap on. So the cycle exists under any rooms, with the
/// same length in time and a number of laps that is a sum of step functions of the rooms. To meet a
/// period it needs enough laps. That holds for every period, so a cut is kept for a whole front.
#pragma once

#include <algorithm>
#include <cstddef>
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
  std::int64_t threshold = 0;  // The least room with more laps than the cycle was found with.
  std::int64_t step = 1;       // Packets in a lap.
  std::int64_t waits = 1;      // How often the cycle waits for this buffer.

  /// At least the laps that the cycle gains under this room. Below the threshold it may lose some.
  [[nodiscard]] std::int64_t gain(std::int64_t room) const {
    const std::int64_t above = room - threshold;
    if (above < 0) return above >= -step ? 0 : (above + 1) / step * waits;
    return above < step ? waits : (above / step + 1) * waits;
  }

  /// The least room that gains so many laps.
  [[nodiscard]] std::int64_t room_for(std::int64_t laps) const {
    if (laps > 0 && laps <= waits) return threshold;
    return threshold + floor_divide(laps - 1, waits) * step;
  }
};

struct cycle_cut {
  std::vector<cut_term> terms;
  std::int64_t need = 0;  // The sum of the gains must be at least this, under the current goal.
  fraction<> length;      // The cycle's time, multiplied by the laps in an iteration.
  big_int laps;

  void aim_at(const period_goal& goal) {
    const fraction<> share = length / goal.period;
    const big_int enough = goal.is_strict || share == 0 ? floor(share) + 1 : ceil(share);
    need = static_cast<std::int64_t>(
        std::clamp<big_int>(enough - laps, -count_limit / 2, count_limit / 2));
  }

  /// The laps that are missing. The rooms meet the cut if this is zero or less.
  [[nodiscard]] std::int64_t deficit(const room_list& rooms) const {
    std::int64_t missing = need;
    for (const cut_term& term : terms) missing -= term.gain(rooms[term.buffer]);
    return missing;
  }
};

/// Makes a cut from the steps of a cycle.
class cut_builder {
 public:
  explicit cut_builder(const sizing_problem& problem)
      : problem_(problem),
        is_passed_(problem.system.actors.size()),
        term_at_(problem.buffers.size()) {}

  void pass(std::size_t a) {
    if (is_passed_[a]) return;
    is_passed_[a] = true;
    actors_.push_back(a);
  }

  /// A wait that holds for any room below the threshold.
  void wait(buffer_id b, std::int64_t threshold) {
    if (term_at_[b] >= terms_.size() || terms_[term_at_[b]].buffer != b) {
      term_at_[b] = terms_.size();
      terms_.push_back({b, threshold, 1, 0});
    }
    cut_term& term = terms_[term_at_[b]];
    term.threshold = std::min(term.threshold, threshold);
    ++term.waits;
  }

  cycle_cut finish(const fraction<>& time, const fraction<>& iterations, const period_goal& goal) {
    big_int laps_per_iteration;
    for (const std::size_t a : actors_) {
      laps_per_iteration = common_divisor(laps_per_iteration, problem_.repetitions[a]);
      is_passed_[a] = false;
    }
    actors_.clear();
    cycle_cut cut{{}, 0, time * laps_per_iteration, floor(iterations * laps_per_iteration)};
    double largest_gain = 0;
    for (cut_term term : terms_) {
      const sized_buffer& each = problem_.buffers[term.buffer];
      if (term.threshold > each.most) continue;
      // A step past every room acts as any longer one does.
      term.step = static_cast<std::int64_t>(
          std::min<big_int>(each.traffic / laps_per_iteration, each.most));
      if (each.most < count_limit) {
        largest_gain +=
            static_cast<double>(term.waits) * static_cast<double>(each.most / term.step);
      }
      cut.terms.push_back(term);
    }
    terms_.clear();
    if (largest_gain > 0x1p59) {
      throw limit_exceeded("a cycle of firings can span more than the limit of 2^59 iterations");
    }
    cut.aim_at(goal);
    return cut;
  }

 private:
  const sizing_problem& problem_;
  std::vector<bool> is_passed_;
  std::vector<std::size_t> actors_;
  std::vector<std::size_t> term_at_;
  std::vector<cut_term> terms_;
};

}  // namespace meancycle::dataflow::detail

/// The least total for a period, and then for shorter ones, by generating cuts.
///
/// Each round takes the cheapest rooms that meet the cuts so far, whose total is a lower bound.
/// While they miss the period, the cycle at fault becomes a new cut and the rooms are raised to
/// meet it. What is left is a valid sizing, and so an upper bound. Where the exact search of the
/// cuts does not end within its share of the work, a local search proposes the rooms.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/cover_search.hpp"
#include "meancycle/dataflow/detail/sizing/cut_pool.hpp"
#include "meancycle/dataflow/detail/sizing/lifting.hpp"

namespace meancycle::dataflow::detail {

/// A first valid sizing, by doubling all the rooms. The check's goal must be reachable.
inline room_list doubled_rooms(const sizing_problem& problem, period_check& check) {
  room_list rooms = problem.least_rooms();
  while (!check.violated_cycle(rooms).empty()) {
    for (std::size_t b = 0; b < rooms.size(); ++b) {
      rooms[b] = std::min(problem.buffers[b].most, std::max<std::int64_t>(1, 2 * rooms[b]));
    }
    problem.check_total(rooms);
  }
  check.shrink_to_fit(rooms);
  return rooms;
}

class sizing_search {
 public:
  /// The problem must have been narrowed to a total that reaches every goal to come.
  sizing_search(const sizing_problem& problem, period_check& check, sizing_watch& watch)
      : problem_(problem),
        check_(check),
        watch_(watch),
        lifter_(problem, check),
        pool_(problem, watch),
        exact_(problem, watch) {}

  /// Both hold at any moment, also after the search has thrown `search_ended`.
  [[nodiscard]] const room_list& best() const { return best_; }
  [[nodiscard]] std::int64_t lower_bound() const { return exact_.lower_bound(); }

  [[nodiscard]] bool is_optimal() const { return lower_bound() >= best_total_; }

  /// The goal must be no looser than the one before, and these rooms must meet it.
  void aim_at(const period_goal& goal, room_list valid) {
    best_ = std::move(valid);
    best_total_ = problem_.total_of(best_);
    effort_ = least_effort;
    publish();
    check_.aim_at(goal);
    pool_.aim_at(goal);
    exact_.reopen();
  }

  void run_round() {
    const bool is_solved = exact_.advance(effort_);
    publish();
    if (is_optimal()) return;
    watch_.report();
    room_list rooms = is_solved ? exact_.rooms() : searched_locally();
    const std::uint64_t start = watch_.work();
    const std::size_t cuts = pool_.size();
    do {
      repair(rooms);
      pool_.trim(rooms);
    } while (problem_.total_of(rooms) < best_total_);
    // The search of the cuts gets as much work as finding cuts took, or more if none is left.
    constexpr std::uint64_t most_effort = least_effort << 8U;
    effort_ = pool_.size() == cuts ? std::min(most_effort, 2 * effort_)
                                   : std::max(least_effort, watch_.work() - start);
  }

 private:
  static constexpr std::uint64_t least_effort = 1U << 20U;

  void publish() {
    watch_.state.lower_bound = lower_bound();
    watch_.state.total = best_total_;
  }

  room_list searched_locally() {
    room_list rooms = best_;
    std::vector<buffer_id> unsolved;
    for (buffer_id b = 0; b < rooms.size(); ++b) {
      if (exact_.is_solved(b)) {
        rooms[b] = exact_.rooms()[b];
      } else {
        unsolved.push_back(b);
      }
    }
    pool_.trim(rooms);
    pool_.improve(rooms, unsolved, effort_ / 4);
    return rooms;
  }

  /// Raises the rooms until they meet the goal, and keeps them if they are the best.
  void repair(room_list& rooms) {
    constexpr std::uint64_t work_between_bounds = 64 * least_effort;
    std::uint64_t last_bound = watch_.work();
    for (std::vector<cycle_cut> cuts; !(cuts = lifter_.violated_cuts(rooms)).empty();) {
      for (cycle_cut& found : cuts) {
        const cycle_cut& cut = pool_.add(std::move(found));
        exact_.add(cut);
        pool_.meet(cut, rooms);
      }
      // A repair of a large model may be stopped before it ends.
      if (watch_.work() - last_bound < work_between_bounds) continue;
      exact_.advance(least_effort);
      publish();
      last_bound = watch_.work();
    }
    const std::int64_t total = problem_.total_of(rooms);
    if (total >= best_total_) return;
    best_ = rooms;
    best_total_ = total;
    publish();
  }

  const sizing_problem& problem_;
  period_check& check_;
  sizing_watch& watch_;
  cut_lifter lifter_;
  cut_pool pool_;
  cover_search exact_;
  room_list best_;
  std::int64_t best_total_ = 0;
  std::uint64_t effort_ = least_effort;
};

}  // namespace meancycle::dataflow::detail

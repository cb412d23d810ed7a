/// Tests whether rooms meet a period, and gives a cycle of firings if they do not.
///
/// The warm schedule does this where it fits. For models with very many firings or very long
/// numbers, `throughput` does it from nothing each time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/warm_schedule.hpp"
#include "meancycle/dataflow/throughput.hpp"

namespace meancycle::dataflow::detail {

/// As `throughput`, but a search that was stopped throws.
inline result finished_throughput(const model& system, const options& settings) {
  result found = dataflow::throughput(system, settings);
  if (found.out_of_memory) throw std::bad_alloc();
  if (found.status == status::cancelled || found.status == status::too_large) {
    throw search_ended{found.status};
  }
  return found;
}

class period_check {
 public:
  period_check(const sizing_problem& problem, sizing_watch& watch)
      : problem_(problem), watch_(watch) {
    if (warm_schedule::fits(problem, watch.memory_limit())) schedule_.emplace(problem, watch);
  }

  void aim_at(const period_goal& goal) {
    goal_ = goal;
    is_warm_ = schedule_ && schedule_->aim_at(goal);
  }

  [[nodiscard]] const period_goal& goal() const { return goal_; }

  /// A chain that ends at its first firing, whole laps later. It is empty if the goal is met.
  std::vector<firing> violated_cycle(const room_list& rooms) {
    return is_warm_ ? schedule_->violated_cycle(rooms) : cycle_from_nothing(rooms);
  }

  /// Lowers rooms that have just passed the test, where that needs no search.
  void shrink_to_fit(room_list& rooms) {
    if (is_warm_) schedule_->shrink_to_fit(rooms);
  }

 private:
  std::vector<firing> cycle_from_nothing(const room_list& rooms) {
    const capacities capacity = problem_.capacities_of(rooms);
    result found =
        finished_throughput(with_capacities(problem_.system, capacity), watch_.for_throughput());
    constexpr std::uint64_t steps_per_channel = 1000;
    watch_.count(steps_per_channel * capacity.size());
    if (found.status != status::deadlock &&
        (goal_.is_strict ? found.period < goal_.period : found.period <= goal_.period)) {
      return {};
    }
    // The buffers come in the order of their channels, and so do the channels back.
    std::vector<std::uint32_t> renumbered(capacity.size());
    std::iota(renumbered.begin(), renumbered.end(), 0U);
    for (buffer_id c = 0, b = 0; c < capacity.size(); ++c) {
      if (capacity[c]) renumbered.push_back(problem_.channel_back(b));
      if (b < rooms.size() && problem_.buffers[b].channel == c) ++b;
    }
    for (firing& step : found.cycle) {
      if (step.channel != no_channel) step.channel = renumbered[step.channel];
    }
    // A starved chain may end before its first firing.
    const firing first = found.cycle.front();
    if (found.cycle.back().number < first.number) {
      found.cycle.push_back({first.actor, no_channel, first.number});
    }
    return std::move(found.cycle);
  }

  const sizing_problem& problem_;
  sizing_watch& watch_;
  std::optional<warm_schedule> schedule_;
  period_goal goal_;
  bool is_warm_ = false;
};

}  // namespace meancycle::dataflow::detail

/// Tests whether rooms meet a period, and gives a cut if they do not.
///
/// The warm schedule does this where it fits. For models with very many firings or very long
/// numbers, `throughput` does it from nothing each time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <vector>

#include "meancycle/dataflow/detail/check_chain.hpp"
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

  std::optional<cycle_cut> violated_cycle(const room_list& rooms) {
    if (is_warm_) return schedule_->violated_cycle(rooms);
    const result found = finished_throughput(
        with_capacities(problem_.system, problem_.capacities_of(rooms)), watch_.for_throughput());
    constexpr std::uint64_t steps_per_channel = 1000;
    watch_.count(steps_per_channel * problem_.system.channels.size());
    const bool is_met =
        goal_.is_strict ? found.period < goal_.period : found.period <= goal_.period;
    if (is_met && found.status != status::deadlock) return std::nullopt;
    return cut_of(found, rooms);
  }

 private:
  struct channel_back {
    buffer_id buffer;
    phase_sums freed;
    phase_sums claimed;
  };

  [[nodiscard]] cycle_cut cut_of(const result& found, const room_list& rooms) const {
    const model& system = problem_.system;
    // In the order in which `with_capacities` adds them. No cycle passes one that is left empty.
    std::vector<std::optional<channel_back>> backs;
    const capacities capacity = problem_.capacities_of(rooms);
    for (std::size_t c = 0, b = 0; c < capacity.size(); ++c) {
      const channel& link = system.channels[c];
      if (capacity[c]) backs.emplace_back();
      if (b == rooms.size() || problem_.buffers[b].channel != c) continue;
      if (capacity[c]) {
        backs.back() = {static_cast<buffer_id>(b), phase_sums(link.consumed),
                        phase_sums(link.produced)};
      }
      ++b;
    }
    cut_builder builder(problem_);
    for (std::size_t k = 1; k < found.cycle.size(); ++k) {
      const firing& step = found.cycle[k];
      builder.pass(step.actor);
      if (step.channel == no_channel || step.channel < system.channels.size()) continue;
      const channel_back& back = *backs[step.channel - system.channels.size()];
      const big_int tokens =
          back.claimed.through(step.number) - back.freed.before(found.cycle[k - 1].number);
      const big_int threshold = tokens / problem_.buffers[back.buffer].packet;
      builder.wait(back.buffer,
                   static_cast<std::int64_t>(std::min<big_int>(threshold, count_limit)));
    }
    if (found.status == status::deadlock) return builder.finish(0, 0, goal_);
    const firing& first = found.cycle.front();
    const fraction<> iterations(
        big_int(found.cycle.back().number) - first.number,
        problem_.repetitions[first.actor] * system.actors[first.actor].times.size());
    return builder.finish(found.period * iterations, iterations, goal_);
  }

  const sizing_problem& problem_;
  sizing_watch& watch_;
  std::optional<warm_schedule> schedule_;
  period_goal goal_;
  bool is_warm_ = false;
};

}  // namespace meancycle::dataflow::detail

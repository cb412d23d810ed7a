/// The smallest buffers with which a dataflow model reaches a period, with a proved lower bound.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/sizing_search.hpp"
#include "meancycle/dataflow/sizing.hpp"
#include "meancycle/dataflow/verify.hpp"

namespace meancycle::dataflow {
namespace detail {

inline void check_rule(const channel& link, const buffer_rule& rule) {
  const auto fault = [&](const char* cause) {
    return error("the channel '" + link.name + "' " + cause);
  };
  if (link.from == link.to) {
    if (rule.capacity || rule.max_capacity) throw fault("is a self-loop, which has no capacity");
  } else if (rule.weight < 1) {
    throw fault("has a weight below 1");
  } else if (rule.capacity && rule.max_capacity && *rule.capacity > *rule.max_capacity) {
    throw fault("has a fixed capacity above its maximum capacity");
  }
}

inline std::vector<buffer_rule> checked_rules(const model& system, const sizing_options& settings) {
  check_model(system);
  if (settings.period && *settings.period < 0) throw error("the period is negative");
  if (settings.time_limit && !(settings.time_limit->count() >= 0)) {
    throw error("the time limit must be zero or more");
  }
  if (settings.rules.empty()) return std::vector<buffer_rule>(system.channels.size());
  if (settings.rules.size() != system.channels.size()) {
    throw error("there are " + std::to_string(settings.rules.size()) + " rules for " +
                std::to_string(system.channels.size()) + " channels");
  }
  for (std::size_t c = 0; c < system.channels.size(); ++c) {
    check_rule(system.channels[c], settings.rules[c]);
  }
  return settings.rules;
}

/// One call of `size_buffers`.
class buffer_sizer {
 public:
  buffer_sizer(const model& system, const sizing_options& settings)
      : system_(system),
        settings_(settings),
        rules_(checked_rules(system, settings)),
        watch_(settings) {}

  sizing_result run() {
    if (until_stopped([&] { find_least_period(); }) && found_) until_stopped([&] { search(); });
    if (search_) {
      // The tree goes before the last checks, which may need its memory.
      unproved_.insert(unproved_.begin(), search_->best());
      watch_.state.lower_bound = std::max(watch_.state.lower_bound, search_->lower_bound());
      search_.reset();
    }
    check_.reset();
    until_stopped([&] { keep_unproved(); });
    if (found_.front.empty()) return std::move(found_);
    static_cast<sizing&>(found_) = found_.front.back();
    const bool is_proved = settings_.front ? is_complete_ : found_.total == found_.lower_bound;
    found_.status = is_proved ? sizing_status::optimal : sizing_status::feasible;
    if (!settings_.front) found_.front.clear();
    return std::move(found_);
  }

 private:
  template <class Work>
  bool until_stopped(Work work) {
    try {
      work();
      return true;
    } catch (const search_ended& end) {
      found_.status =
          end.status == status::cancelled ? sizing_status::cancelled : sizing_status::too_large;
    } catch (const std::bad_alloc&) {
      found_.status = sizing_status::too_large;
      found_.out_of_memory = true;
    }
    return false;
  }

  /// The search for the period obeys `settings`. The check of its proof is not cancelled.
  [[nodiscard]] result verified_throughput(const capacities& capacity,
                                           const options& settings) const {
    const model sized = with_capacities(system_, capacity);
    result found = finished_throughput(sized, settings);
    const verdict checked = dataflow::verify(sized, found, {settings.memory_limit});
    if (!checked) throw error("a period failed its verification: " + checked.fault);
    return found;
  }

  /// Analyses the model with the largest capacities allowed, and sets the status if that settles
  /// it.
  void find_least_period() {
    capacities largest;
    std::vector<std::size_t> limited;
    for (const buffer_rule& rule : rules_) {
      largest.push_back(rule.capacity ? rule.capacity : rule.max_capacity);
      if (largest.back()) limited.push_back(largest.size() - 1);
    }
    result best = verified_throughput(largest, watch_.for_throughput());
    if (!limited.empty() &&
        (best.status == status::deadlock || best.status == status::inconsistent)) {
      result own = verified_throughput(capacities(largest.size()), watch_.for_throughput());
      if (own.status == best.status) best = std::move(own);
    }
    found_.critical_actors = best.critical_actors;
    for (const std::size_t c : best.critical_channels) {
      if (c < largest.size()) {
        found_.critical_channels.push_back(c);
      } else {
        found_.full_channels.push_back(limited[c - largest.size()]);
      }
    }
    if (best.status == status::inconsistent) {
      found_.status = sizing_status::inconsistent;
    } else if (best.status == status::deadlock) {
      found_.status =
          found_.full_channels.empty() ? sizing_status::deadlock : sizing_status::unreachable;
    } else {
      found_.least_period = best.period;
      period_ = settings_.period.value_or(best.period);
      problem_.emplace(system_, std::move(best.repetitions), rules_);
      if (period_ < best.period || (period_ == 0 && a_buffer_takes_time())) {
        found_.status = sizing_status::unreachable;
      }
    }
  }

  /// Whether buffers of any finite size close a cycle that takes time.
  [[nodiscard]] bool a_buffer_takes_time() {
    for (const sized_buffer& each : problem_->buffers) {
      const channel& link = system_.channels[each.channel];
      const auto takes_time = [&](std::size_t a, const std::vector<std::int64_t>& rates) {
        for (std::size_t p = 0; p < rates.size(); ++p) {
          if (rates[p] != 0 && system_.actors[a].times[p] != 0) return true;
        }
        return false;
      };
      if (takes_time(link.from, link.produced) || takes_time(link.to, link.consumed)) return true;
    }
    return false;
  }

  void search() {
    // Any sizing that is free of deadlock meets this. If the period is zero, so does it.
    const period_goal no_deadlock{work_of(system_, problem_->repetitions) + 1};
    const period_goal last{period_ == 0 ? no_deadlock.period
                                        : std::min(period_, no_deadlock.period)};
    watch_.state.lower_bound = problem_->total_of(problem_->least_rooms());
    check_.emplace(*problem_, watch_);
    check_->aim_at(last);
    unproved_ = {doubled_rooms(*problem_, *check_)};
    begin(last);
    if (settings_.front) {
      // A front that is cut short should still end with a good sizing for the last period.
      search_->run_round();
      unproved_ = {search_->best()};
      begin(no_deadlock);
    }
    for (;;) {
      while (!search_->is_optimal()) search_->run_round();
      if (!settings_.front) break;
      keep(search_->best(), search_->lower_bound(), watch_.for_throughput());
      watch_.state.points = found_.front.size();
      if (found_.front.back().period <= period_) break;
      search_->aim_at({found_.front.back().period, true}, unproved_.front());
    }
    is_complete_ = true;
  }

  void begin(const period_goal& goal) {
    problem_->narrow_to(problem_->total_of(unproved_.front()));
    search_.emplace(*problem_, *check_, watch_);
    search_->aim_at(goal, unproved_.front());
  }

  /// Adds a point to the front, unless it is no faster than the last.
  void keep(const room_list& rooms, std::int64_t lower_bound, const options& settings) {
    sizing point{problem_->total_of(rooms), lower_bound, 0, problem_->capacities_of(rooms)};
    result found = verified_throughput(point.capacity, settings);
    if (found.status == status::deadlock) throw error("a sizing failed its verification");
    point.period = std::move(found.period);
    std::vector<sizing>& front = found_.front;
    if (!front.empty() && front.back().period <= point.period) return;
    while (!front.empty() && front.back().total >= point.total) front.pop_back();
    front.push_back(std::move(point));
  }

  /// Takes the search's best sizing, and for a front that was cut short the one for its last
  /// period.
  void keep_unproved() {
    for (const room_list& rooms : unproved_) {
      if (!found_.front.empty() && found_.front.back().period <= period_) return;
      keep(rooms, watch_.state.lower_bound, {settings_.memory_limit});
    }
  }

  const model& system_;
  const sizing_options& settings_;
  std::vector<buffer_rule> rules_;
  sizing_watch watch_;
  sizing_result found_;
  fraction<> period_;  // The one to reach in the end.
  std::optional<sizing_problem> problem_;
  std::optional<period_check> check_;
  std::optional<sizing_search> search_;
  std::vector<room_list> unproved_;  // Valid sizings. The last one reaches `period_`.
  bool is_complete_ = false;
};

}  // namespace detail

/// The capacities of least total with which the period is at most `settings.period`.
///
/// The problem is NP-hard, so the time may grow exponentially with the channels. A search that is
/// stopped returns its best sizing and a lower bound. Throws `error` for a malformed model or rule,
/// and `limit_exceeded` for a count past a stated limit.
[[nodiscard]] inline sizing_result size_buffers(const model& system,
                                                const sizing_options& settings = {}) {
  return detail::buffer_sizer(system, settings).run();
}

}  // namespace meancycle::dataflow

#include "meancycle/core/detail/restore_macros.inc"

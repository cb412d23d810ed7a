/// Checks a dataflow result against the model's own rates and times, in exact arithmetic.
///
/// The cycle shows that the period cannot be beaten, and the schedule that it can be reached.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/analysis/verify.hpp"
#include "meancycle/dataflow/detail/check_chain.hpp"
#include "meancycle/dataflow/detail/check_tokens.hpp"
#include "meancycle/dataflow/throughput.hpp"

namespace meancycle::dataflow {
namespace detail {

// Each of these gives its fault, or an empty text.

/// Around the loop, the ratios of the rates must not multiply to one.
inline std::string conflict_fault(const model& system, const std::vector<std::size_t>& conflict) {
  constexpr const char* no_loop = "the critical channels are no loop whose rates cannot balance";
  std::multimap<std::size_t, std::size_t> ends;
  for (const std::size_t c : conflict) {
    if (c >= system.channels.size()) return no_loop;
    const channel& link = system.channels[c];
    const bool makes = sum_of(link.produced) != 0;
    const bool takes = sum_of(link.consumed) != 0;
    if (!makes || !takes) return makes != takes && conflict.size() == 1 ? "" : no_loop;
    ends.insert({{link.from, c}, {link.to, c}});
  }
  if (ends.empty()) return no_loop;
  const std::size_t first = ends.begin()->first;
  std::size_t at = first;
  fraction<> gain = 1;
  for (auto next = ends.begin(); next != ends.end(); next = ends.find(at)) {
    const std::size_t c = next->second;
    const channel& link = system.channels[c];
    const fraction<> ratio(sum_of(link.produced), sum_of(link.consumed));
    gain = link.from == at ? gain * ratio : gain / ratio;
    at = link.from + link.to - at;
    ends.erase(next);
    auto other_end = ends.lower_bound(at);
    while (other_end->second != c) ++other_end;
    ends.erase(other_end);
  }
  return at == first && ends.empty() && gain != 1 ? "" : no_loop;
}

inline std::string repetition_fault(const model& system, const std::vector<big_int>& rounds) {
  if (rounds.size() != system.actors.size() || rounds != repetition_vector(system).repetitions) {
    return "the repetitions are not the model's";
  }
  for (const channel& link : system.channels) {
    if (rounds[link.from] * sum_of(link.produced) != rounds[link.to] * sum_of(link.consumed)) {
      return "the repetitions do not balance the channel '" + link.name + "'";
    }
  }
  return "";
}

inline std::string cycle_fault(const model& system, const result& claim) {
  chain_checker checker(system);
  const auto length = checker.length(claim.cycle);
  if (!length) return "a firing of the cycle does not wait for the one before it";
  const firing& first = claim.cycle.front();
  if (claim.cycle.back().actor != first.actor) return "the cycle does not close";
  if (checker.actors() != claim.critical_actors || checker.channels() != claim.critical_channels) {
    return "the critical actors and channels are not those of the cycle";
  }
  const fraction<> iterations(
      big_int(claim.cycle.back().number) - first.number,
      claim.repetitions[first.actor] * system.actors[first.actor].times.size());
  if (claim.status == status::deadlock) return iterations <= 0 ? "" : "the cycle does not starve";
  for (const std::size_t a : claim.critical_actors) {
    if ((iterations * claim.repetitions[a]).denominator() != 1) return "the cycle does not repeat";
  }
  const bool forces = iterations > 0 && claim.period > 0 && *length == claim.period * iterations;
  return forces ? "" : "the cycle does not force the period";
}

inline std::string schedule_fault(const model& system, const result& claim) {
  if (claim.schedule.size() != system.actors.size()) return "the schedule lacks an actor";
  std::vector<big_int> largest(system.actors.size());
  for (std::size_t a = 0; a < system.actors.size(); ++a) {
    const actor& each = system.actors[a];
    const timetable& table = claim.schedule[a];
    const std::size_t phases = each.times.size();
    if (table.starts.empty() || table.starts.size() % phases != 0 || table.start(0) < 0 ||
        table.interval * claim.repetitions[a] != claim.period * (table.starts.size() / phases)) {
      return "the actor '" + each.name + "' does not keep the period from time 0 on";
    }
    // Order is a self-loop with one token, which is given back at the start unless `serial`.
    largest[a] = meancycle::detail::largest_multiple(table.starts);
    const std::vector<std::int64_t> ones(phases, 1);
    const checked_end end{table, largest[a], ones};
    const actor instant{"", std::vector<fraction<>>(system.serial ? 0 : phases)};
    if (!tokens_are_on_time(end, system.serial ? each : instant, end, 1)) {
      return "a firing of the actor '" + each.name + "' starts before its turn";
    }
  }
  for (const channel& link : system.channels) {
    const checked_end maker{claim.schedule[link.from], largest[link.from], link.produced};
    const checked_end taker{claim.schedule[link.to], largest[link.to], link.consumed};
    if (!tokens_are_on_time(maker, system.actors[link.from], taker, link.tokens)) {
      return "a token of the channel '" + link.name + "' is taken before it is made";
    }
  }
  return "";
}

/// Firings that take no time could wait for each other in a loop, and still meet a schedule. So
/// the channels that they write must also have a schedule in which every firing takes time.
inline std::string instant_loop_fault(const model& system, const options& settings) {
  model slowed;
  for (const channel& link : system.channels) {
    const std::vector<fraction<>>& times = system.actors[link.from].times;
    bool is_instant = false;
    for (std::size_t p = 0; p < times.size(); ++p) {
      is_instant = is_instant || (link.produced[p] != 0 && times[p].numerator() == 0);
    }
    if (is_instant) slowed.channels.push_back(link);
  }
  if (slowed.channels.empty()) return "";
  for (const actor& each : system.actors) {
    slowed.actors.push_back({each.name, std::vector<fraction<>>(each.times.size(), 1)});
  }
  // Any period will do, and an actor that is slower than all the rest spares the search for the
  // best.
  big_int all_firings = 1;
  const std::vector<big_int> rounds = repetition_vector(slowed).repetitions;
  for (std::size_t a = 0; a < rounds.size(); ++a) {
    all_firings += rounds[a] * slowed.actors[a].times.size();
  }
  slowed.channels.push_back({"", rounds.size(), rounds.size(), {1}, {1}, 1});
  slowed.actors.push_back({"", {all_firings}});
  const result found = dataflow::throughput(slowed, settings);
  const bool is_live =
      repetition_fault(slowed, found.repetitions).empty() && schedule_fault(slowed, found).empty();
  return is_live ? "" : "firings that take no time are not shown to be free of deadlock";
}

inline std::string result_fault(const model& system, const result& claim, const options& settings) {
  if (claim.status == status::cancelled || claim.status == status::too_large) {
    return "the search was stopped before it had a proof";
  }
  if (claim.status == status::inconsistent) return conflict_fault(system, claim.critical_channels);
  std::string fault = repetition_fault(system, claim.repetitions);
  if (!fault.empty()) return fault;
  if (claim.status == status::deadlock) return cycle_fault(system, claim);
  if (claim.status == status::live) {
    fault = cycle_fault(system, claim);
  } else if (claim.period != 0) {
    fault = "an unlimited model has a period of zero";
  }
  if (fault.empty()) fault = schedule_fault(system, claim);
  return fault.empty() ? instant_loop_fault(system, settings) : fault;
}

}  // namespace detail

/// Takes about the time of one pass over the schedule for each channel. Only a model with phases
/// that take no time needs a search, and so `settings`. Throws `error` for a malformed model.
[[nodiscard]] inline verdict verify(const model& system, const result& claim,
                                    const options& settings = {}) {
  detail::check_model(system);
  return {.fault = detail::result_fault(system, claim, settings)};
}

}  // namespace meancycle::dataflow

#include "meancycle/core/detail/restore_macros.inc"

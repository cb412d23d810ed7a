/// What a model must meet, and the sums of its rates and times.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/dataflow/model.hpp"

namespace meancycle::dataflow::detail {

using meancycle::detail::common_divisor;
using meancycle::detail::floor_divide;

/// Two counts below this add up without overflow.
inline constexpr std::int64_t count_limit = std::int64_t{1} << 62U;

inline big_int common_multiple(const big_int& a, const big_int& b) {
  return a == b ? a : a / common_divisor(a, b) * b;
}

inline std::vector<std::size_t> positions_of(const std::vector<bool>& marks) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    if (marks[i]) positions.push_back(i);
  }
  return positions;
}

template <class Number>
big_int sum_of(const std::vector<Number>& values) {
  big_int sum;
  for (const Number& value : values) sum += value;
  return sum;
}

/// What all the phases before each one add up to, and then the total.
template <class Number>
std::vector<Number> running_sums(const std::vector<Number>& values) {
  std::vector<Number> sums(values.size() + 1);
  for (std::size_t k = 0; k < values.size(); ++k) sums[k + 1] = sums[k] + values[k];
  return sums;
}

/// The least multiple of `so_far` that makes all the actor's times whole.
inline big_int ticks_per_unit(const actor& timed, big_int so_far = 1) {
  for (const fraction<>& time : timed.times) so_far = common_multiple(so_far, time.denominator());
  return so_far;
}

inline big_int ticks_per_unit(const model& system) {
  big_int ticks = 1;
  for (const actor& each : system.actors) ticks = ticks_per_unit(each, ticks);
  return ticks;
}

/// The time of all the firings of one iteration. No period is longer.
inline fraction<> work_of(const model& system, const std::vector<big_int>& repetitions) {
  fraction<> work;
  for (std::size_t a = 0; a < repetitions.size(); ++a) {
    fraction<> round;
    for (const fraction<>& time : system.actors[a].times) round += time;
    work += round * repetitions[a];
  }
  return work;
}

inline std::vector<big_int> in_ticks(const actor& timed, const big_int& per_unit) {
  std::vector<big_int> ticks;
  ticks.reserve(timed.times.size());
  for (const auto& time : timed.times) {
    ticks.push_back(per_unit / time.denominator() * time.numerator());
  }
  return ticks;
}

/// Whether the channel says just that each firing waits for the one before it to end.
inline bool forbids_overlap(const channel& link) {
  const auto is_one = [](std::int64_t rate) { return rate == 1; };
  return link.from == link.to && link.tokens == 1 &&
         std::all_of(link.produced.begin(), link.produced.end(), is_one) &&
         std::all_of(link.consumed.begin(), link.consumed.end(), is_one);
}

inline void check_rates(const channel& link, const std::vector<std::int64_t>& rates,
                        const actor& owner) {
  const auto subject = [&] { return "the channel '" + link.name + "' has "; };
  if (rates.size() != owner.times.size()) {
    throw error(subject() + std::to_string(rates.size()) + " rates for the " +
                std::to_string(owner.times.size()) + " phases of '" + owner.name + "'");
  }
  if (*std::min_element(rates.begin(), rates.end()) < 0) throw error(subject() + "a negative rate");
  if (sum_of(rates) >= count_limit) {
    throw limit_exceeded(subject() + "rates that add up past the limit of 2^62");
  }
}

inline void check_model(const model& system) {
  if (std::max(system.actors.size(), system.channels.size()) > max_graph_size) {
    throw limit_exceeded("the model is past the limit of 2^31 - 1 actors or channels");
  }
  for (const actor& each : system.actors) {
    if (each.times.empty()) throw error("the actor '" + each.name + "' has no phase");
    for (const fraction<>& time : each.times) {
      if (time.numerator() < 0) throw error("the actor '" + each.name + "' has a negative time");
    }
  }
  for (const channel& link : system.channels) {
    if (std::max(link.from, link.to) >= system.actors.size()) {
      throw error("the channel '" + link.name + "' has an end at no actor");
    }
    if (link.tokens < 0) throw error("the channel '" + link.name + "' has negative tokens");
    check_rates(link, link.produced, system.actors[link.from]);
    check_rates(link, link.consumed, system.actors[link.to]);
  }
}

}  // namespace meancycle::dataflow::detail

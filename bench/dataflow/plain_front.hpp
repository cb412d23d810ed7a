/// The textbook search for a front (Stuijk, Geilen and Basten, DAC 2006), on our `throughput`: take
/// the sizing of least total, and try one step more in each buffer on its critical cycle.
#pragma once

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <vector>

#include "meancycle/dataflow/sizing.hpp"
#include "meancycle/dataflow/throughput.hpp"

/// The period at each total, or nothing after so many seconds of processor time.
inline std::optional<std::map<std::int64_t, meancycle::fraction<>>> plain_front(
    const meancycle::dataflow::model& system, double patience) {
  namespace df = meancycle::dataflow;
  const std::clock_t start = std::clock();
  df::capacities least(system.channels.size());
  std::vector<std::pair<std::size_t, std::int64_t>> steps;  // Of each channel back.
  std::int64_t least_total = 0;
  for (std::size_t c = 0; c < least.size(); ++c) {
    const df::channel& link = system.channels[c];
    if (link.from == link.to) continue;
    std::int64_t step = 0;
    std::int64_t needed = 0;
    for (const auto* rates : {&link.produced, &link.consumed}) {
      for (const std::int64_t rate : *rates) step = std::gcd(step, rate);
      needed = std::max(needed, *std::max_element(rates->begin(), rates->end()));
    }
    if (link.produced.size() + link.consumed.size() == 2) {
      needed = link.produced[0] + link.consumed[0] - step;
    }
    least[c] = step == 0 ? link.tokens : std::max(link.tokens, needed + link.tokens % step);
    least_total += *least[c];
    steps.emplace_back(c, step);
  }
  const meancycle::fraction<> best = df::throughput(system)->period;
  std::map<std::int64_t, meancycle::fraction<>> front;
  std::set<std::pair<std::int64_t, df::capacities>> open{{least_total, least}};
  while (front.empty() || front.rbegin()->second != best) {
    if (static_cast<double>(std::clock() - start) > patience * CLOCKS_PER_SEC) return std::nullopt;
    const auto [total, capacity] = open.extract(open.begin()).value();
    const df::result found = df::throughput(df::with_capacities(system, capacity));
    if (found && (front.empty() || found.period < front.rbegin()->second))
      front[total] = found.period;
    for (const std::size_t c : found.critical_channels) {
      if (c < capacity.size()) continue;
      const auto [channel, step] = steps[c - capacity.size()];
      df::capacities larger = capacity;
      *larger[channel] += step;
      open.emplace(total + step, std::move(larger));
    }
  }
  return front;
}

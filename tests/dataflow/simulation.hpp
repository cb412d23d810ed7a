/// Self-timed execution, token by token. It shares no code with the library's search or verifier.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <numeric>
#include <optional>
#include <vector>

#include "dataflow/models.hpp"
#include "meancycle/dataflow/result.hpp"

/// Runs some of a model's actors, with the channels between them.
class simulation {
 public:
  simulation(const df::model& system, std::vector<bool> is_running)
      : system_(system),
        is_running_(std::move(is_running)),
        fired_(system.actors.size()),
        free_at_(system.actors.size()) {
    for (const df::channel& link : system.channels) {
      queues_.emplace_back(is_inside(link) ? static_cast<std::size_t>(link.tokens) : 0, 0);
    }
  }

  /// Runs iterations until the state is an earlier one, shifted in time. Empty for a deadlock.
  std::optional<mc::fraction<>> period(const std::vector<std::int64_t>& rounds) {
    const auto clock =
        std::find(is_running_.begin(), is_running_.end(), true) - is_running_.begin();
    std::map<std::vector<std::int64_t>, std::pair<std::int64_t, std::int64_t>> seen;
    for (std::int64_t iteration = 1; run_until(rounds, iteration); ++iteration) {
      const std::int64_t now = free_at_[static_cast<std::size_t>(clock)];
      const auto [before, is_new] = seen.try_emplace(state_at(now), iteration, now);
      if (!is_new)
        return mc::fraction(now - before->second.second, iteration - before->second.first);
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool is_inside(const df::channel& link) const {
    return is_running_[link.from] && is_running_[link.to] && total_of(link.consumed) != 0;
  }

  [[nodiscard]] std::size_t firings(std::size_t a, const std::vector<std::int64_t>& rounds,
                                    std::int64_t iterations) const {
    return static_cast<std::size_t>(rounds[a] * iterations) * system_.actors[a].times.size();
  }

  bool run_until(const std::vector<std::int64_t>& rounds, std::int64_t iteration) {
    for (bool moved = true, waits = true; waits;) {
      if (!moved) return false;
      moved = waits = false;
      for (std::size_t a = 0; a < fired_.size(); ++a) {
        if (!is_running_[a] || fired_[a] == firings(a, rounds, iteration)) continue;
        waits = true;
        moved = fire(a) || moved;
      }
    }
    return true;
  }

  bool fire(std::size_t a) {
    const std::size_t phase = fired_[a] % system_.actors[a].times.size();
    const auto need = [&](const df::channel& link) {
      return link.to == a && is_inside(link) ? link.consumed[phase] : 0;
    };
    for (std::size_t c = 0; c < queues_.size(); ++c) {
      if (std::ssize(queues_[c]) < need(system_.channels[c])) return false;
    }
    std::int64_t start = free_at_[a];
    for (std::size_t c = 0; c < queues_.size(); ++c) {
      for (auto left = need(system_.channels[c]); left > 0; --left) {
        start = std::max(start, queues_[c].front());
        queues_[c].pop_front();
      }
    }
    const std::int64_t end = start + std::int64_t(system_.actors[a].times[phase].numerator());
    for (std::size_t c = 0; c < queues_.size(); ++c) {
      const df::channel& link = system_.channels[c];
      if (link.from != a || !is_inside(link)) continue;
      queues_[c].insert(queues_[c].end(), static_cast<std::size_t>(link.produced[phase]), end);
    }
    free_at_[a] = system_.serial ? end : start;
    ++fired_[a];
    return true;
  }

  [[nodiscard]] std::vector<std::int64_t> state_at(std::int64_t now) const {
    std::vector<std::int64_t> state;
    for (std::size_t a = 0; a < fired_.size(); ++a) {
      if (is_running_[a]) state.push_back(free_at_[a] - now);
    }
    for (const auto& queue : queues_) {
      for (const std::int64_t ready : queue) state.push_back(ready - now);
    }
    return state;
  }

  const df::model& system_;
  std::vector<bool> is_running_;
  std::vector<std::size_t> fired_;
  std::vector<std::int64_t> free_at_;
  std::vector<std::deque<std::int64_t>> queues_;  // When each token is ready.
};

/// Whether tokens lead from one actor to another, or with `both_ways` join them at all.
inline std::vector<std::vector<bool>> reach_of(const df::model& system, bool both_ways) {
  const std::size_t count = system.actors.size();
  std::vector reach(count, std::vector<bool>(count));
  for (std::size_t a = 0; a < count; ++a) reach[a][a] = true;
  for (std::size_t pass = 0; pass < count; ++pass) {
    for (const df::channel& link : system.channels) {
      if (total_of(link.produced) == 0) continue;
      for (auto& row : reach) {
        if (row[link.from] || (both_ways && row[link.to])) row[link.from] = row[link.to] = true;
      }
    }
  }
  return reach;
}

inline std::vector<std::int64_t> least_rounds(const balanced_model& given) {
  const auto joined = reach_of(given.system, true);
  std::vector<std::int64_t> least = given.rounds;
  for (std::size_t a = 0; a < least.size(); ++a) {
    std::int64_t common = 0;
    for (std::size_t b = 0; b < least.size(); ++b) {
      if (joined[a][b]) common = std::gcd(common, given.rounds[b]);
    }
    least[a] /= common;
  }
  return least;
}

/// Only a strongly connected part's state comes back, so each runs alone and the slowest counts.
inline std::optional<mc::fraction<>> simulated_period(const balanced_model& given) {
  const auto reach = reach_of(given.system, false);
  const std::vector<std::int64_t> rounds = least_rounds(given);
  mc::fraction<> slowest;
  std::vector<bool> is_done(reach.size());
  for (std::size_t a = 0; a < reach.size(); ++a) {
    if (is_done[a]) continue;
    std::vector<bool> part(reach.size());
    for (std::size_t b = 0; b < reach.size(); ++b) {
      if (reach[a][b] && reach[b][a]) is_done[b] = part[b] = true;
    }
    const auto period = simulation(given.system, part).period(rounds);
    if (!period) return std::nullopt;
    slowest = std::max(slowest, *period);
  }
  return slowest;
}

/// Whether each firing can start just when the schedule says. It runs each channel for two
/// iterations past its first tokens.
inline bool can_follow(const df::model& system, const df::result& found) {
  const auto firings = [&](std::size_t a, const mc::big_int& iterations) {
    return std::size_t(found.repetitions[a] * iterations) * system.actors[a].times.size();
  };
  for (const df::channel& link : system.channels) {
    const mc::big_int crossing = found.repetitions[link.from] * total_of(link.produced);
    if (crossing == 0) continue;
    const auto count = [&](std::size_t a) { return firings(a, link.tokens / crossing + 3); };
    std::deque<mc::fraction<>> queue(static_cast<std::size_t>(link.tokens));
    for (std::size_t k = 0; k < count(link.from); ++k) {
      const std::size_t phase = k % link.produced.size();
      queue.insert(queue.end(), static_cast<std::size_t>(link.produced[phase]),
                   found.schedule[link.from].start(k) + system.actors[link.from].times[phase]);
    }
    for (std::size_t k = 0; k < count(link.to); ++k) {
      const mc::fraction<> now = found.schedule[link.to].start(k);
      for (auto need = link.consumed[k % link.consumed.size()]; need > 0; --need) {
        if (queue.front() > now) return false;
        queue.pop_front();
      }
    }
  }
  for (std::size_t a = 0; a < system.actors.size(); ++a) {
    const auto& times = system.actors[a].times;
    mc::fraction<> free_at;
    for (std::size_t k = 0; k < firings(a, 2); ++k) {
      const mc::fraction<> now = found.schedule[a].start(k);
      if (now < free_at) return false;
      free_at = system.serial ? now + times[k % times.size()] : now;
    }
  }
  return true;
}

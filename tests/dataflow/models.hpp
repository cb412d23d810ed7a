/// Models for the tests: seeded random ones, and a ring written in one line.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "meancycle/dataflow/model.hpp"
#include "support/seeds.hpp"

namespace mc = meancycle;
namespace df = meancycle::dataflow;

struct balanced_model {
  df::model system;
  std::vector<std::int64_t> rounds;  ///< They balance every channel, and may not be the least.
};

inline std::int64_t total_of(const std::vector<std::int64_t>& rates) {
  return std::accumulate(rates.begin(), rates.end(), std::int64_t{0});
}

/// Whole times, with zero times, zero rates, self-loops and separate parts as they come.
inline balanced_model random_model(random_source& random, unsigned most_actors,
                                   std::int64_t most_rounds) {
  balanced_model made;
  df::model& system = made.system;
  system.serial = random.below(4) == 0;
  const std::size_t count = 1 + random.below(most_actors);
  const std::int64_t longest = random.below(8) == 0 ? 1 : 12;
  for (std::size_t a = 0; a < count; ++a) {
    system.actors.push_back({std::to_string(a), std::vector<mc::fraction<>>(1 + random.below(3))});
    for (auto& time : system.actors[a].times) time = random.between(0, longest);
    made.rounds.push_back(random.between(1, most_rounds));
  }
  const auto share_out = [&](std::int64_t tokens, std::size_t a) {
    std::vector<std::int64_t> rates(system.actors[a].times.size());
    for (; tokens > 0; --tokens) ++rates[random.below(rates.size())];
    return rates;
  };
  const auto connect = [&](std::size_t a, std::size_t b) {
    const std::int64_t packet = random.below(30) == 0 ? 0 : random.between(1, 3);
    const std::int64_t crossing = std::lcm(made.rounds[a], made.rounds[b]) * packet;
    const std::int64_t put = crossing / made.rounds[a];
    const std::int64_t got = crossing / made.rounds[b];
    const std::int64_t most = random.below(4) == 0 ? 3 * crossing : put + got;
    system.channels.push_back({std::to_string(system.channels.size()), a, b, share_out(put, a),
                               share_out(got, b), random.between(a < b ? 0 : got / 2, most + got)});
  };
  if (random.below(2) == 0) {
    for (std::size_t a = 0; a < count; ++a) connect(a, (a + 1) % count);
  }
  for (auto k = random.below(2 * count); k > 0; --k) {
    const std::size_t a = random.below(count);
    connect(a, random.below(count));
  }
  for (std::size_t a = 0; a < count; ++a) {
    const std::vector<std::int64_t> ones(system.actors[a].times.size(), 1);
    if (random.below(5) == 0) system.channels.push_back({"", a, a, ones, ones, 1});
  }
  return made;
}

/// Actor a makes `made` tokens for b, which takes `taken`, through a buffer of `places`.
inline df::model buffered_pair(const mc::fraction<>& a_time, const mc::fraction<>& b_time,
                               std::int64_t made, std::int64_t taken, std::int64_t places) {
  return {{{"a", {a_time}}, {"b", {b_time}}},
          {{"data", 0, 1, {made}, {taken}, 0}, {"space", 1, 0, {taken}, {made}, places}}};
}

inline std::string describe(const df::model& system) {
  std::ostringstream text;
  const auto list = [&](const auto& values) {
    for (const auto& value : values) text << ' ' << value;
  };
  text << (system.serial ? "serial" : "overlapping");
  for (const df::actor& each : system.actors) {
    text << "\nactor " << each.name << " takes";
    list(each.times);
  }
  for (const df::channel& link : system.channels) {
    text << '\n' << link.from << " > " << link.to << " holds " << link.tokens << ", gets";
    list(link.produced);
    text << ", gives";
    list(link.consumed);
  }
  return text.str();
}

/// Checks that each firing of a chain waits for the one before, and adds up the waits. For
/// `verify`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "meancycle/dataflow/detail/counts.hpp"
#include "meancycle/dataflow/result.hpp"

namespace meancycle::dataflow::detail {

/// Values that repeat with an actor's phases.
class phase_sums {
 public:
  template <class Number>
  explicit phase_sums(const std::vector<Number>& values)
      : sums_(running_sums(std::vector<big_int>(values.begin(), values.end()))) {}

  /// The sum over the firings before this one, or up to and with it.
  [[nodiscard]] big_int before(std::int64_t number) const { return sum(number, 0); }
  [[nodiscard]] big_int through(std::int64_t number) const { return sum(number, 1); }

 private:
  [[nodiscard]] big_int sum(std::int64_t number, std::int64_t more) const {
    const auto phases = static_cast<std::int64_t>(sums_.size() - 1);
    const std::int64_t borrowed = number % phases < 0 ? 1 : 0;
    const auto phase = static_cast<std::size_t>(number % phases + borrowed * phases + more);
    return sums_.back() * (number / phases - borrowed) + sums_[phase];
  }

  std::vector<big_int> sums_;
};

class chain_checker {
 public:
  explicit chain_checker(const model& system) : system_(system) {}

  /// The least time from the first firing's start to the last one's, if the chain holds.
  std::optional<fraction<>> length(const std::vector<firing>& chain) {
    if (chain.size() < 2 || chain.front().actor >= system_.actors.size()) return std::nullopt;
    for (std::size_t k = 1; k < chain.size(); ++k) {
      if (!follow(chain[k - 1], chain[k])) return std::nullopt;
    }
    fraction<> total;
    for (const auto& [a, timed] : actors_) total = total + fraction<>(timed.waited, timed.per_unit);
    return total;
  }

  /// What the chain passes, in rising order.
  [[nodiscard]] std::vector<std::size_t> actors() const { return keys_of(actors_); }
  [[nodiscard]] std::vector<std::size_t> channels() const { return keys_of(channels_); }

 private:
  struct timed_actor {
    explicit timed_actor(const actor& each)
        : per_unit(ticks_per_unit(each)), ticks(in_ticks(each, per_unit)) {}

    big_int per_unit;
    phase_sums ticks;
    big_int waited;
  };

  struct counted_channel {
    explicit counted_channel(const channel& link)
        : made(link.produced), taken(link.consumed), is_own_loop(forbids_overlap(link)) {}

    phase_sums made;
    phase_sums taken;
    bool is_own_loop;
  };

  template <class Value>
  static std::vector<std::size_t> keys_of(const std::map<std::size_t, Value>& table) {
    std::vector<std::size_t> keys;
    for (const auto& entry : table) keys.push_back(entry.first);
    return keys;
  }

  bool follow(const firing& from, const firing& to) {
    timed_actor& timed = actors_.try_emplace(from.actor, system_.actors[from.actor]).first->second;
    const auto wait_in_turn = [&] {
      timed.waited += timed.ticks.before(to.number) - timed.ticks.before(from.number);
    };
    if (to.channel == no_channel) {
      if (system_.serial) wait_in_turn();
      return to.actor == from.actor && to.number > from.number;
    }
    if (to.channel >= system_.channels.size()) return false;
    const channel& link = system_.channels[to.channel];
    if (link.from != from.actor || link.to != to.actor) return false;
    const counted_channel& counted = channels_.try_emplace(to.channel, link).first->second;
    if (counted.is_own_loop) {
      wait_in_turn();
      return to.number > from.number;
    }
    timed.waited += timed.ticks.through(from.number) - timed.ticks.before(from.number);
    const big_int first_token = counted.made.before(from.number);
    return first_token < counted.made.through(from.number) &&
           first_token + link.tokens < counted.taken.through(to.number);
  }

  const model& system_;
  std::map<std::size_t, timed_actor> actors_;
  std::map<std::size_t, counted_channel> channels_;
};

}  // namespace meancycle::dataflow::detail

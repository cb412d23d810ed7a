/// The unknowns of a sizing, with their costs and ranges.
///
/// A buffer's unknown is its room: the places that are free at the start. It is counted in packets,
/// the greatest common divisor of the channel's rates, since less than a packet is of no use.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/parts.hpp"
#include "meancycle/dataflow/sizing.hpp"

namespace meancycle::dataflow::detail {

using buffer_id = std::uint32_t;

/// One room for each buffer.
using room_list = std::vector<std::int64_t>;

/// A room below which the channel's two actors deadlock by themselves.
///
/// Each pair of phases meets with every number of packets that leaves the right remainder. If that
/// number is too few for the consumer, the producer must find room.
inline std::int64_t least_room(const part_channel& link) {
  const auto rate = [](const auto& sums, std::size_t p) { return sums[p + 1] - sums[p]; };
  const std::size_t makers = link.made.size() - 1;
  const std::size_t takers = link.taken.size() - 1;
  const std::int64_t modulus = std::gcd(link.made.back(), link.taken.back());
  // With more pairs than this, the search finds the rest.
  constexpr std::size_t most_pairs = 1U << 12U;
  std::int64_t capacity = link.tokens;
  for (std::size_t j = 0; j < takers; ++j) capacity = std::max(capacity, rate(link.taken, j));
  for (std::size_t i = 0; i < makers; ++i) {
    capacity = std::max(capacity, rate(link.made, i));
    for (std::size_t j = 0; j < std::min(takers, most_pairs / makers); ++j) {
      const std::int64_t short_by =
          (link.taken[j + 1] - 1 - link.made[i] - link.tokens % modulus) % modulus;
      const std::int64_t held = rate(link.taken, j) - 1 - (short_by + modulus) % modulus;
      if (held >= 0) capacity = std::max(capacity, held + rate(link.made, i));
    }
  }
  return capacity - link.tokens;
}

struct sized_buffer {
  std::size_t channel = 0;
  std::int64_t packet = 1;
  std::int64_t cost = 1;  // Of one packet.
  std::int64_t least = 0;
  std::int64_t most = 0;
  bool most_is_unlimited = false;  // A room of `most` stands for one with no limit.

  [[nodiscard]] bool is_unlimited(std::int64_t room) const {
    return most_is_unlimited && room >= most;
  }
};

[[noreturn]] inline void refuse_large_total() {
  throw limit_exceeded(
      "the total of the capacities, times the number of channels, is past the limit of 2^60");
}

class sizing_problem {
 public:
  /// The model must be consistent, and the rules valid, with one for each channel.
  sizing_problem(const model& given, std::vector<big_int> rounds,
                 const std::vector<buffer_rule>& rules)
      : system(given), repetitions(std::move(rounds)), without_room_(rules.size()) {
    for (std::size_t c = 0; c < rules.size(); ++c) {
      const channel& link = system.channels[c];
      if (link.from == link.to) continue;
      const buffer_rule& rule = rules[c];
      without_room_[c] = rule.capacity.value_or(link.tokens);
      if (carries_tokens(link)) add_buffer(c, rule);
      base_ += big_int(*without_room_[c]) * rule.weight;
    }
    check_total(least_rooms());
  }

  [[nodiscard]] room_list least_rooms() const {
    room_list rooms;
    for (const sized_buffer& each : buffers) rooms.push_back(each.least);
    return rooms;
  }

  [[nodiscard]] room_list most_rooms() const {
    room_list rooms;
    for (const sized_buffer& each : buffers) rooms.push_back(each.most);
    return rooms;
  }

  /// Cycles name a buffer's channel back by this number, which follows the model's channels.
  [[nodiscard]] std::uint32_t channel_back(buffer_id b) const {
    return static_cast<std::uint32_t>(system.channels.size() + b);
  }

  /// The total when no buffer has any room.
  [[nodiscard]] std::int64_t base_total() const { return static_cast<std::int64_t>(base_); }

  [[nodiscard]] std::int64_t total_of(const room_list& rooms) const {
    std::int64_t total = base_total();
    for (std::size_t b = 0; b < rooms.size(); ++b) total += rooms[b] * buffers[b].cost;
    return total;
  }

  [[nodiscard]] capacities capacities_of(const room_list& rooms) const {
    capacities capacity = without_room_;
    for (std::size_t b = 0; b < rooms.size(); ++b) {
      auto& entry = capacity[buffers[b].channel];
      *entry += rooms[b] * buffers[b].packet;
      if (buffers[b].is_unlimited(rooms[b])) entry.reset();
    }
    return capacity;
  }

  /// Under this limit, no sum of costs in the search can overflow.
  void check_total(const room_list& rooms) const {
    big_int total = base_;
    for (std::size_t b = 0; b < rooms.size(); ++b) total += big_int(rooms[b]) * buffers[b].cost;
    if (total * (rooms.size() + 1) >= count_limit / 4) refuse_large_total();
  }

  /// Ends each range at the first room that alone would cost more than a valid sizing's total.
  void narrow_to(std::int64_t total) {
    const std::int64_t spare = total - total_of(least_rooms());
    for (sized_buffer& each : buffers) {
      const std::int64_t too_costly = each.least + spare / each.cost + 1;
      if (too_costly > each.most) continue;
      each.most = too_costly;
      each.most_is_unlimited = true;
    }
  }

  const model& system;
  std::vector<big_int> repetitions;
  std::vector<sized_buffer> buffers;

 private:
  void add_buffer(std::size_t c, const buffer_rule& rule) {
    const channel& link = system.channels[c];
    const std::int64_t packet = packet_of(link);
    if (big_int(packet) * rule.weight >= count_limit / 4) refuse_large_total();
    sized_buffer made{.channel = c, .packet = packet, .cost = packet * rule.weight};
    if (rule.capacity) {
      made.least = made.most = (*rule.capacity - link.tokens) / packet;
      *without_room_[c] -= made.least * packet;
    } else {
      made.least = least_room(in_packets(link, 0, 0, 0));
      made.most = rule.max_capacity ? (*rule.max_capacity - link.tokens) / packet : count_limit;
      made.most_is_unlimited = !rule.max_capacity;
    }
    buffers.push_back(std::move(made));
  }

  capacities without_room_;
  big_int base_;
};

}  // namespace meancycle::dataflow::detail

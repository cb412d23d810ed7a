/// A model's strongly connected parts, each with its own least iteration and whole times.
///
/// No cycle leaves a part, and a part's own iteration may be far shorter than the model's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "meancycle/core/detail/components.hpp"
#include "meancycle/dataflow/detail/counts.hpp"
#include "meancycle/dataflow/result.hpp"

namespace meancycle::dataflow::detail {

struct part_actor {
  std::uint32_t id = 0;        // In the model.
  std::vector<big_int> ticks;  // Of each phase.
  big_int rounds;              // In the part's iteration.
  bool is_serial = false;      // By the model's flag, or by the loop below.
  std::uint32_t own_loop = no_channel;

  [[nodiscard]] big_int firings() const { return rounds * ticks.size(); }
};

struct part_channel {
  std::uint32_t id = 0;    // In the model.
  std::uint32_t from = 0;  // In the part.
  std::uint32_t to = 0;
  std::vector<std::int64_t> made;  // Running sums of the rates.
  std::vector<std::int64_t> taken;
  std::int64_t tokens = 0;
};

struct part {
  std::vector<part_actor> actors;
  std::vector<part_channel> channels;  // Without the actors' own loops.
  std::vector<std::size_t> feeds;      // The model's channels that come from other parts.
  big_int repeats;                     // Its iterations in one of the model's.
  big_int ticks_per_unit = 1;

  /// The model's period for a period of one tick here.
  [[nodiscard]] fraction<> period_unit() const { return {repeats, ticks_per_unit}; }
};

inline bool carries_tokens(const channel& link) {
  return std::any_of(link.produced.begin(), link.produced.end(),
                     [](std::int64_t rate) { return rate != 0; });
}

/// The graph of the actors, in the form that `strong_components` takes.
class actor_rows {
 public:
  /// Of the links that `counts` accepts. Each has the fields `from` and `to`.
  template <class Link, class Counts>
  actor_rows(std::size_t actors, const std::vector<Link>& links, Counts counts)
      : first_(actors + 1) {
    for (const Link& link : links) first_[link.from] += counts(link) ? 1U : 0U;
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    targets_.resize(first_.back());
    for (auto link = links.rbegin(); link != links.rend(); ++link) {
      if (counts(*link)) targets_[--first_[link->from]] = static_cast<vertex_id>(link->to);
    }
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(first_.size() - 1); }
  [[nodiscard]] edge_id first(vertex_id u) const { return first_[u]; }
  [[nodiscard]] vertex_id target(vertex_id /*u*/, edge_id e) const { return targets_[e]; }

 private:
  std::vector<edge_id> first_;
  std::vector<vertex_id> targets_;
};

/// Tokens in the largest packet that divides all the channel's rates, or 0 if it carries none.
inline std::int64_t packet_of(const channel& link) {
  std::int64_t packet = 0;
  for (const std::int64_t rate : link.produced) packet = std::gcd(packet, rate);
  for (const std::int64_t rate : link.consumed) packet = std::gcd(packet, rate);
  return packet;
}

/// Counts tokens in the largest packets that all the rates allow.
inline part_channel in_packets(const channel& link, std::uint32_t id, std::uint32_t from,
                               std::uint32_t to) {
  part_channel made{id, from, to, running_sums(link.produced), running_sums(link.consumed), 0};
  const std::int64_t packet = packet_of(link);
  for (std::int64_t& sum : made.made) sum /= packet;
  for (std::int64_t& sum : made.taken) sum /= packet;
  made.tokens = link.tokens / packet;
  return made;
}

/// Each part comes after those that feed it.
inline std::vector<part> split(const model& system, const std::vector<big_int>& repetitions) {
  const auto found = meancycle::detail::strong_components(
      actor_rows(system.actors.size(), system.channels, carries_tokens));
  std::vector<part> parts(found.count);
  const auto part_of = [&](std::size_t a) -> part& { return parts[found.count - 1 - found.of[a]]; };
  std::vector<std::uint32_t> place(system.actors.size());
  for (std::uint32_t a = 0; a < place.size(); ++a) {
    part& home = part_of(a);
    place[a] = static_cast<std::uint32_t>(home.actors.size());
    home.actors.push_back({a, {}, repetitions[a], system.serial, no_channel});
    home.repeats = common_divisor(home.repeats, repetitions[a]);
    home.ticks_per_unit = ticks_per_unit(system.actors[a], home.ticks_per_unit);
  }
  for (part& home : parts) {
    for (part_actor& member : home.actors) {
      member.rounds /= home.repeats;
      member.ticks = in_ticks(system.actors[member.id], home.ticks_per_unit);
    }
  }
  for (std::uint32_t c = 0; c < system.channels.size(); ++c) {
    const channel& link = system.channels[c];
    part& home = part_of(link.to);
    if (!carries_tokens(link)) continue;
    if (&home != &part_of(link.from)) {
      home.feeds.push_back(c);
    } else if (forbids_overlap(link)) {
      home.actors[place[link.to]].is_serial = true;
      home.actors[place[link.to]].own_loop = c;
    } else {
      home.channels.push_back(in_packets(link, c, place[link.from], place[link.to]));
    }
  }
  return parts;
}

}  // namespace meancycle::dataflow::detail

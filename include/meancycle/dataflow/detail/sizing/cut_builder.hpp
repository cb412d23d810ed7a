/// Makes cuts from a cycle of firings, by following its route under other rooms.
///
/// Let each actor's firings on the route move by a multiple of some number of its rounds, so that
/// they keep their phases and times. Say those rounds move F packets at a channel's producer and T
/// at its consumer, with d = gcd(F, T), and the consumer would wait for a later firing with `gap`
/// more packets. If the channel gets x more, the consumer moves at most
///     T + d * floor((x - gap) / d)
/// packets further than the producer did. A cut adds that up along the route. There are two:
///
/// - The step cut moves all the actors together, by whole iterations of just those actors. Then
///   F = T = d, nothing is lost to rounding, and so the cut excludes the rooms that gave the cycle.
/// - The linear cut moves each actor by single rounds. It loses a little at each change of rate,
/// but
///   sees that room in one buffer can stand in for room in the next.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/check_chain.hpp"
#include "meancycle/dataflow/detail/sizing/cycle_cut.hpp"

namespace meancycle::dataflow::detail {

class cut_builder {
 public:
  explicit cut_builder(const sizing_problem& problem)
      : problem_(problem),
        ticks_per_unit_(ticks_per_unit(problem.system)),
        is_serial_(problem.system.actors.size(), problem.system.serial) {
    for (const actor& each : problem.system.actors) {
      ticks_.emplace_back(in_ticks(each, ticks_per_unit_));
    }
    for (const channel& link : problem.system.channels) {
      if (forbids_overlap(link)) is_serial_[link.from] = true;
      links_.emplace_back();
      if (forbids_overlap(link) || !carries_tokens(link)) continue;
      const auto in_packets = [packet = packet_of(link)](std::vector<std::int64_t> rates) {
        for (std::int64_t& rate : rates) rate /= packet;
        return phase_sums(rates);
      };
      links_.back() = {link.from, link.to, in_packets(link.produced), in_packets(link.consumed),
                       link.tokens / packet_of(link)};
    }
    for (const sized_buffer& each : problem.buffers) {
      const counted_link& forth = *links_[each.channel];
      links_.emplace_back(counted_link{forth.to, forth.from, forth.taken, forth.made, 0});
    }
  }

  /// Takes the cycle for the next cuts, with the rooms under which it was found.
  void read(const std::vector<firing>& cycle, const room_list& rooms) {
    route_.clear();
    for (std::size_t k = 1; k < cycle.size(); ++k) {
      const firing& from = cycle[k - 1];
      hop next{cycle[k]};
      const phase_sums& ticks = ticks_[from.actor];
      if (next.channel != no_channel && links_[next.channel]) {
        counted_link& link = *links_[next.channel];
        if (const auto b = buffer_of(next.channel)) link.packets = rooms[*b];
        next.ticks = ticks.through(from.number) - ticks.before(from.number);
        next.gap = link.taken.through(next.number) - link.made.before(from.number) - link.packets;
      } else {
        next.channel = no_channel;
        if (is_serial_[next.actor])
          next.ticks = ticks.before(next.number) - ticks.before(from.number);
      }
      route_.push_back(std::move(next));
    }
    const std::uint32_t a = cycle.front().actor;
    iterations_ = {big_int(cycle.back().number) - cycle.front().number, firings_of(a)};
  }

  cycle_cut step_cut(const period_goal& goal) {
    big_int laps;
    for (const hop& each : route_) {
      const big_int& rounds = problem_.repetitions[each.actor];
      if (laps != 1 && laps != rounds) laps = common_divisor(laps, rounds);
    }
    auto cut = cut_of(route_, iterations_, laps, false, goal);
    if (!cut) throw limit_exceeded("a cycle of firings can pass the limit of 2^59 iterations");
    return std::move(*cut);
  }

  /// The route between two visits to its least frequent actor advances by whole rounds of that
  /// actor. This is the cut of the slowest such stretch, unless its numbers are too large.
  std::optional<cycle_cut> linear_cut(const period_goal& goal) {
    const auto rounds_of = [&](const hop& each) -> const big_int& {
      return problem_.repetitions[each.actor];
    };
    const auto anchor = std::min_element(route_.begin(), route_.end(), [&](auto& a, auto& b) {
      return rounds_of(a) < rounds_of(b);
    });
    const firing first = *anchor;
    const std::size_t unwrapped = static_cast<std::size_t>(route_.end() - anchor - 1);
    std::rotate(route_.begin(), anchor + 1, route_.end());

    const big_int firings = firings_of(first.actor);
    const big_int wrap = floor(iterations_ * firings);
    const fraction<> ticks_per_firing = goal.period * ticks_per_unit_ / firings;
    std::optional<big_int> most_excess;
    std::span<const hop> slowest;
    big_int slowest_advance;
    big_int ticks;
    big_int number = first.number;
    for (std::size_t start = 0, k = 0; k < route_.size(); ++k) {
      ticks += route_[k].ticks;
      if (route_[k].actor != first.actor) continue;
      const big_int advance = (k < unwrapped ? 0 : wrap) + route_[k].number - number;
      if (advance % problem_.system.actors[first.actor].times.size() != 0) continue;
      const big_int excess =
          ticks * ticks_per_firing.denominator() - advance * ticks_per_firing.numerator();
      if (!most_excess || excess > *most_excess) {
        most_excess = excess;
        slowest = std::span(route_).subspan(start, k + 1 - start);
        slowest_advance = advance;
      }
      number += advance;
      ticks = 0;
      start = k + 1;
    }
    return cut_of(slowest, {slowest_advance, firings}, problem_.repetitions[first.actor], true,
                  goal);
  }

 private:
  struct hop : firing {
    big_int ticks{};
    big_int gap{};
  };

  struct counted_link {
    std::size_t from;
    std::size_t to;
    phase_sums made;
    phase_sums taken;
    std::int64_t packets;

    // Over the route in hand. Each gap is some whole steps and a rest from 1 to `step`.
    std::int64_t waits = 0;
    big_int stride{};  // T
    big_int step{};    // d
    big_int whole_steps{};
    big_int least_rest{};
  };

  [[nodiscard]] big_int firings_of(std::size_t a) const {
    return problem_.repetitions[a] * problem_.system.actors[a].times.size();
  }

  [[nodiscard]] std::optional<buffer_id> buffer_of(std::uint32_t channel) const {
    if (channel < problem_.channel_back(0)) return std::nullopt;
    return channel - problem_.channel_back(0);
  }

  [[nodiscard]] big_int round_of(std::size_t a, const phase_sums& rates) const {
    return rates.before(std::ssize(problem_.system.actors[a].times));
  }

  /// Adds up the route's waits on each link, and lists the links.
  std::vector<std::uint32_t> tally(std::span<const hop> route, const big_int& laps,
                                   bool is_linear) {
    std::vector<std::uint32_t> passed;
    const big_int* unit = &laps;  // The firings so far move by multiples of one over this.
    for (const hop& each : route) {
      if (each.channel == no_channel) continue;
      counted_link& link = *links_[each.channel];
      // A wait that no room changes can move both its ends alike, and then loses nothing.
      const big_int& rounds = problem_.repetitions[link.to];
      const auto b = buffer_of(each.channel);
      const bool is_fixed = !b || each.gap + link.packets > problem_.buffers[*b].most;
      if (is_fixed && (!is_linear || rounds % *unit == 0)) continue;
      unit = &rounds;
      if (link.waits++ == 0) {
        passed.push_back(each.channel);
        link.stride = round_of(link.to, link.taken);
        if (!is_linear) link.stride *= rounds / laps;
        link.step =
            is_linear ? common_divisor(link.stride, round_of(link.from, link.made)) : link.stride;
        link.whole_steps = 0;
        link.least_rest = link.step;
      }
      const big_int steps = each.gap <= link.step ? 0 : (each.gap - 1) / link.step;
      link.whole_steps += steps;
      link.least_rest = std::min(link.least_rest, each.gap - steps * link.step);
    }
    return passed;
  }

  /// `laps` is their number in an iteration.
  std::optional<cycle_cut> cut_of(std::span<const hop> route, const fraction<>& iterations,
                                  const big_int& laps, bool is_linear, const period_goal& goal) {
    big_int ticks;
    for (const hop& each : route) ticks += each.ticks;
    cycle_cut cut{.length = {ticks * laps, ticks_per_unit_}};
    fraction<> advance = iterations * laps;
    std::vector<fraction<>> rises;  // In laps.
    for (const std::uint32_t c : tally(route, laps, is_linear)) {
      counted_link& link = *links_[c];
      const std::int64_t waits = std::exchange(link.waits, 0);
      const big_int traffic = problem_.repetitions[link.to] * round_of(link.to, link.taken);
      const big_int spare = (link.stride - link.step) * waits - link.whole_steps * link.step;
      if (spare != 0) advance += fraction<>(spare * laps, traffic);
      const auto b = buffer_of(c);
      if (!b || link.least_rest > problem_.buffers[*b].most - link.packets) continue;
      // A step past every room acts as any longer one does.
      const big_int step = std::min<big_int>(link.step, problem_.buffers[*b].most);
      cut.terms.push_back({*b, static_cast<std::int64_t>(link.least_rest) + link.packets,
                           static_cast<std::int64_t>(step)});
      rises.emplace_back(link.step * waits * laps, traffic);
      cut.lap = common_multiple(cut.lap, rises.back().denominator());
    }
    big_int largest_gain;
    for (std::size_t k = 0; k < rises.size(); ++k) {
      cut_term& term = cut.terms[k];
      const big_int rise = cut.lap / rises[k].denominator() * rises[k].numerator();
      largest_gain += rise * (problem_.buffers[term.buffer].most / term.step + 1);
      if (largest_gain >= count_limit / 8) return std::nullopt;
      term.rise = static_cast<std::int64_t>(rise);
    }
    cut.advance = floor(advance * cut.lap);
    cut.aim_at(goal);
    return cut;
  }

  const sizing_problem& problem_;
  big_int ticks_per_unit_;
  std::vector<bool> is_serial_;
  std::vector<phase_sums> ticks_;
  std::vector<std::optional<counted_link>> links_;  // Empty where a channel only keeps the order.
  std::vector<hop> route_;
  fraction<> iterations_;  // How far the whole route advances.
};

}  // namespace meancycle::dataflow::detail

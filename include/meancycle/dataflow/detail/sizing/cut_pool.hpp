/// The cuts found so far, and a local search for cheap rooms that meet them all.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <random>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/cycle_cut.hpp"
#include "meancycle/dataflow/detail/sizing/watch.hpp"

namespace meancycle::dataflow::detail {

class cut_pool {
 public:
  cut_pool(const sizing_problem& problem, sizing_watch& watch)
      : problem_(problem), watch_(watch), uses_(problem.buffers.size()) {}

  [[nodiscard]] std::size_t size() const { return cuts_.size(); }

  /// The cut stays at this address.
  const cycle_cut& add(cycle_cut made) {
    const cycle_cut& cut = cuts_.emplace_back(std::move(made));
    for (const cut_term& term : cut.terms) uses_[term.buffer].push_back({&cut, &term});
    return cut;
  }

  void aim_at(const period_goal& goal) {
    for (cycle_cut& cut : cuts_) cut.aim_at(goal);
  }

  /// Raises the rooms, as cheaply as it can, until they meet the cut.
  void meet(const cycle_cut& cut, room_list& rooms) {
    changes_.clear();
    meet_without(cut, rooms, problem_.buffers.size());
  }

  /// Lowers each room, the costliest first, as far as the cuts allow. The rooms must meet them.
  void trim(room_list& rooms) {
    changes_.clear();
    nearby_.clear();
    for (buffer_id b = 0; b < rooms.size(); ++b) nearby_.push_back(b);
    const auto excess = [&](buffer_id b) {
      return (rooms[b] - problem_.buffers[b].least) * problem_.buffers[b].cost;
    };
    std::stable_sort(nearby_.begin(), nearby_.end(),
                     [&](buffer_id a, buffer_id b) { return excess(a) > excess(b); });
    for (const buffer_id b : nearby_) lower(b, rooms);
  }

  /// Moves the rooms of the chosen buffers at random, and keeps each move that costs no more.
  void improve(room_list& rooms, const std::vector<buffer_id>& chosen, std::uint64_t effort) {
    for (const std::uint64_t end = watch_.work() + effort; watch_.work() < end;) {
      watch_.count(16);
      changes_.clear();
      change_in_cost_ = 0;
      if (move(chosen[random_() % chosen.size()], rooms) && change_in_cost_ <= 0) continue;
      for (auto last = changes_.rbegin(); last != changes_.rend(); ++last) {
        rooms[last->first] = last->second;
      }
    }
  }

 private:
  struct use {
    const cycle_cut* cut;
    const cut_term* term;
  };

  void set(buffer_id b, std::int64_t room, room_list& rooms) {
    changes_.emplace_back(b, rooms[b]);
    change_in_cost_ += (room - rooms[b]) * problem_.buffers[b].cost;
    rooms[b] = room;
  }

  /// False if the cut cannot be met without raising the buffer that is held.
  bool meet_without(const cycle_cut& cut, room_list& rooms, std::size_t held) {
    for (std::int64_t deficit = cut.deficit(rooms); deficit > 0; deficit = cut.deficit(rooms)) {
      std::optional<std::pair<buffer_id, std::int64_t>> best;
      double best_rate = 0;
      for (const cut_term& term : cut.terms) {
        const sized_buffer& each = problem_.buffers[term.buffer];
        const std::int64_t gain = term.gain(rooms[term.buffer]);
        const std::int64_t more = std::min(deficit, term.gain(each.most) - gain);
        if (more <= 0 || term.buffer == held) continue;
        const std::int64_t room = term.room_for(gain + more);
        const double rate = static_cast<double>(more) /
                            static_cast<double>((room - rooms[term.buffer]) * each.cost);
        if (rate > std::exchange(best_rate, std::max(rate, best_rate))) best = {term.buffer, room};
      }
      if (!best) return false;
      set(best->first, best->second, rooms);
    }
    return true;
  }

  void lower(buffer_id b, room_list& rooms) {
    std::int64_t needed = problem_.buffers[b].least;
    for (const auto& [cut, term] : uses_[b]) {
      if (needed >= rooms[b]) return;
      const std::int64_t wanted = term->gain(rooms[b]) + cut->deficit(rooms);
      if (wanted > term->gain(needed)) needed = term->room_for(wanted);
      watch_.count(cut->terms.size() + 2);
    }
    if (needed < rooms[b]) set(b, needed, rooms);
  }

  /// Moves one room past a step of one of its cuts, up or down. Then meets the cuts again with the
  /// other buffers, and lowers those that this relieves.
  bool move(buffer_id b, room_list& rooms) {
    if (uses_[b].empty()) return false;
    const cut_term& term = *uses_[b][random_() % uses_[b].size()].term;
    const sized_buffer& each = problem_.buffers[b];
    const std::int64_t gain = term.gain(rooms[b]);
    const bool goes_up = gain <= term.gain(each.least) || random_() % 4 == 0;
    if (goes_up && gain == term.gain(each.most)) return false;
    set(b, goes_up ? term.room_for(gain + 1) : term.room_for(gain) - 1, rooms);
    if (!goes_up) {
      watch_.count(4 * uses_[b].size());
      for (const use& other : uses_[b]) {
        if (!meet_without(*other.cut, rooms, b)) return false;
      }
    }
    nearby_.clear();
    for (const auto& [changed, before] : changes_) {
      if (rooms[changed] <= before) continue;
      for (const use& other : uses_[changed]) {
        for (const cut_term& beside : other.cut->terms) nearby_.push_back(beside.buffer);
      }
    }
    watch_.count(4 * nearby_.size());
    std::sort(nearby_.begin(), nearby_.end());
    nearby_.erase(std::unique(nearby_.begin(), nearby_.end()), nearby_.end());
    const std::size_t first = random_();
    for (std::size_t k = 0; k < nearby_.size(); ++k) {
      const buffer_id other = nearby_[(first + k) % nearby_.size()];
      if (other != b) lower(other, rooms);
    }
    lower(b, rooms);
    return true;
  }

  const sizing_problem& problem_;
  sizing_watch& watch_;
  std::deque<cycle_cut> cuts_;
  std::vector<std::vector<use>> uses_;  // Of each buffer.
  std::minstd_rand random_;

  // The move in hand: each buffer that was set, with its room before.
  std::vector<std::pair<buffer_id, std::int64_t>> changes_;
  std::int64_t change_in_cost_ = 0;
  std::vector<buffer_id> nearby_;
};

}  // namespace meancycle::dataflow::detail

/// A lower bound on the cost of the rooms within a box that meet a set of cuts.
///
/// First each cut raises the lower ends that it forces. Then comes the local-ratio method of
/// Bar-Yehuda and Even, a form of dual ascent. If every way to meet a cut costs at least d more,
/// then d is added to the bound, and taken off the cost of each step that helps that cut, so that
/// no later cut counts it again.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/cycle_cut.hpp"
#include "meancycle/dataflow/detail/sizing/watch.hpp"

namespace meancycle::dataflow::detail {

class cover_bound {
 public:
  /// Divides a box into the rooms of one buffer below a value, and the rest.
  struct split {
    buffer_id buffer = 0;
    std::int64_t room = 0;
  };

  struct outcome {
    std::int64_t cost = 0;
    std::optional<split> branch{};  // Empty if `low` meets every cut, and so is the best.
  };

  cover_bound(const sizing_problem& problem, sizing_watch& watch)
      : low(problem.least_rooms()),
        high(problem.most_rooms()),
        problem_(problem),
        watch_(watch),
        discounts_(low.size()) {}

  /// Nothing if no rooms in the box meet the cuts, all of whose buffers must be listed.
  std::optional<outcome> run(const std::vector<buffer_id>& buffers,
                             const std::vector<const cycle_cut*>& cuts) {
    open_ = cuts;
    if (!propagate()) return std::nullopt;
    outcome found;
    for (const buffer_id b : buffers) {
      found.cost += low[b] * problem_.buffers[b].cost;
      discounts_[b].clear();
    }
    std::int64_t largest = 0;
    for (const cycle_cut* cut : open_) {
      const auto [cost, cheapest] = price(*cut);
      if (cost == 0) continue;
      found.cost += cost;
      if (cost > std::exchange(largest, std::max(largest, cost))) found.branch = cheapest;
      for (const split& step : steps_) discount(step, cost);
    }
    watch_.count(buffers.size() + 16 * open_.size());
    return found;
  }

  /// The box.
  room_list low;
  room_list high;

 private:
  /// From this room up, so much in all is taken off the cost.
  struct discount_step {
    std::int64_t room;
    std::int64_t amount;
  };

  /// Leaves the cuts that `low` does not meet. False if `high` fails one.
  bool propagate() {
    for (bool has_risen = true; std::exchange(has_risen, false);) {
      watch_.count(4 * open_.size());
      std::erase_if(open_, [&](const cycle_cut* cut) { return cut->deficit(low) <= 0; });
      for (const cycle_cut* cut : open_) {
        const std::int64_t surplus = -cut->deficit(high);
        if (surplus < 0) return false;
        for (const cut_term& term : cut->terms) {
          const std::int64_t wanted = term.gain(high[term.buffer]) - surplus;
          if (wanted <= term.gain(low[term.buffer])) continue;
          low[term.buffer] = term.room_for(wanted);
          has_risen = true;
        }
      }
    }
    return true;
  }

  /// The least cost that is left of any room from this one up.
  [[nodiscard]] std::int64_t reduced_cost(split step) const {
    const std::int64_t cost = problem_.buffers[step.buffer].cost;
    std::int64_t least = (step.room - low[step.buffer]) * cost;
    for (const discount_step& each : discounts_[step.buffer]) {
      least =
          std::min(least, (std::max(step.room, each.room) - low[step.buffer]) * cost - each.amount);
    }
    return std::max<std::int64_t>(least, 0);
  }

  void discount(split step, std::int64_t amount) {
    std::vector<discount_step>& steps = discounts_[step.buffer];
    auto at = std::find_if(steps.begin(), steps.end(),
                           [&](const discount_step& each) { return each.room >= step.room; });
    if (at == steps.end() || at->room != step.room) {
      at = steps.insert(at, {step.room, at == steps.begin() ? 0 : (at - 1)->amount});
    }
    for (; at != steps.end(); ++at) at->amount += amount;
  }

  /// A bound on the reduced cost of meeting a cut, and a split of its cheapest buffer that about
  /// halves the deficit. It lists the cut's next steps.
  std::pair<std::int64_t, split> price(const cycle_cut& cut) {
    steps_.clear();
    std::int64_t least = count_limit;
    split cheapest;
    const std::int64_t deficit = cut.deficit(low);
    std::int64_t least_rise = count_limit;
    for (const cut_term& term : cut.terms) {
      const std::int64_t gain = term.gain(low[term.buffer]);
      const split step{term.buffer, term.room_for(gain + 1)};
      if (step.room > high[term.buffer]) continue;
      steps_.push_back(step);
      least_rise = std::min(least_rise, term.rise);
      const std::int64_t cost = reduced_cost(step);
      if (cost >= least) continue;
      least = cost;
      cheapest = {term.buffer, term.room_for(gain + std::max<std::int64_t>(1, deficit / 2))};
      if (cheapest.room > high[term.buffer])
        cheapest.room = std::midpoint(step.room, high[term.buffer]);
    }
    if (deficit > least_rise) least = std::max(least, price_of_many_steps(cut));
    return {least, cheapest};
  }

  /// Grants each buffer its whole discount, and buys the gain still missing at the best rate.
  [[nodiscard]] std::int64_t price_of_many_steps(const cycle_cut& cut) const {
    const auto free_room = [&](buffer_id b) {
      const std::int64_t amount = discounts_[b].empty() ? 0 : discounts_[b].back().amount;
      return std::min(high[b], low[b] + amount / problem_.buffers[b].cost);
    };
    std::int64_t deficit = cut.need;
    for (const cut_term& term : cut.terms) deficit -= term.gain(free_room(term.buffer));
    if (deficit <= 0) return 0;
    std::int64_t least = count_limit;
    for (const cut_term& term : cut.terms) {
      const buffer_id b = term.buffer;
      const std::int64_t room = term.room_for(term.gain(free_room(b)) + 1);
      if (room > high[b]) continue;
      // No later step of this buffer is cheaper than its next one.
      const std::int64_t amount = discounts_[b].empty() ? 0 : discounts_[b].back().amount;
      const std::int64_t cost = (room - low[b]) * problem_.buffers[b].cost - amount;
      const big_int all = (big_int(cost) * deficit - 1) / std::min(term.rise, deficit) + 1;
      if (all < least) least = static_cast<std::int64_t>(all);
    }
    return least;
  }

  const sizing_problem& problem_;
  sizing_watch& watch_;
  std::vector<const cycle_cut*> open_;
  std::vector<std::vector<discount_step>> discounts_;
  std::vector<split> steps_;
};

}  // namespace meancycle::dataflow::detail

/// Longest paths over the firings of one iteration of a part, with no edge stored.
///
/// A firing has a start time and the cause that last raised it. Each channel has a cursor that
/// hands every producing firing to the first firing that takes one of its tokens; later takers
/// start later anyway. A sweep runs the iteration on demand, so it meets the firings in an order in
/// which they can fire, or else finds the loop that starves.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/dataflow/detail/parts.hpp"
#include "meancycle/dataflow/detail/search_state.hpp"

namespace meancycle::dataflow::detail {

class firing_sweep {
 public:
  static constexpr std::size_t bytes_per_firing = sizeof(std::int64_t) + sizeof(std::uint32_t);

  /// An actor of the part, and a firing's number within the iteration.
  using place = std::pair<std::uint32_t, std::int64_t>;

  struct predecessor {
    place at;
    std::int64_t laps;  // How many iterations earlier it fires.
    std::int64_t ticks;
    std::uint32_t channel;
    bool is_in_order;
  };

  /// The part's ticks, and each channel's tokens in one iteration, must be below `count_limit`.
  firing_sweep(const part& whole, search_state& search) : part_(whole), search_(search) {
    runners_.resize(whole.actors.size());
    for (std::size_t a = 0; a < runners_.size(); ++a) {
      runner& made = runners_[a];
      made.firings = static_cast<std::int64_t>(whole.actors[a].firings());
      made.is_serial = whole.actors[a].is_serial;
      search.fill(made.starts, static_cast<std::size_t>(made.firings), 0);
      made.ticks.resize(whole.actors[a].ticks.size());
    }
    for (const part_channel& link : whole.channels) {
      std::vector<inlet>& inlets = runners_[link.to].inlets;
      const std::size_t first_cause =
          inlets.empty() ? by_channel : inlets.back().cause + inlets.back().phases;
      inlets.push_back({&link, &runners_[link.from], link.made.data(), link.taken.data(),
                        static_cast<std::uint32_t>(link.made.size() - 1),
                        static_cast<std::uint32_t>(first_cause)});
    }
  }

  /// Times count in ticks over `scale`. The starts stay, as a guess, and their causes go.
  void set_period(std::int64_t period, std::int64_t scale) {
    for (std::size_t a = 0; a < runners_.size(); ++a) {
      runner& each = runners_[a];
      for (std::size_t p = 0; p < each.ticks.size(); ++p) {
        each.ticks[p] = static_cast<std::int64_t>(part_.actors[a].ticks[p]) * scale;
      }
      search_.fill(each.causes, each.starts.size(), no_cause);
      if (scale == scale_) continue;
      for (std::int64_t& start : each.starts) {
        start = start / scale_ * scale;
        search_.tick();
      }
    }
    period_ = period;
    scale_ = scale;
  }

  [[nodiscard]] big_int latest_tick() const {
    std::int64_t latest = 0;
    for (const runner& each : runners_) latest = std::max(latest, each.starts.back());
    return latest / scale_ + 1;
  }

  /// Gives the firing that rose most, or nothing if the starts are a schedule.
  std::optional<place> run() {
    most_rise_ = 0;
    looking_back_ = runners_.size();
    for (runner& each : runners_) {
      each.done = 0;
      each.phase = 0;
      for (inlet& in : each.inlets) {
        rewind(in);
        if (in.laps > 0) ++looking_back_;
      }
    }
    const bool has_swept = std::exchange(has_swept_, true);
    for (runner& each : runners_) {
      while (each.done < each.firings) {
        demand(each);
        // The last sweep met every wait within the iteration.
        if (has_swept && looking_back_ == 0 && most_rise_ == 0) return std::nullopt;
      }
    }
    return most_rise_ == 0 ? std::nullopt : std::optional(most_risen_);
  }

  [[nodiscard]] std::optional<predecessor> cause_of(place at) const {
    const auto [a, number] = at;
    const runner& taker = runners_[a];
    const std::uint32_t cause = taker.causes[static_cast<std::size_t>(number)];
    const auto phases = static_cast<std::int64_t>(taker.ticks.size());
    if (cause == no_cause) return std::nullopt;
    if (cause == by_order) {
      const std::int64_t before = (number == 0 ? taker.firings : number) - 1;
      const std::int64_t ticks = taker.gap_after(static_cast<std::size_t>(before % phases));
      return {{{a, before}, number == 0 ? 1 : 0, ticks, part_.actors[a].own_loop, true}};
    }
    const inlet& in =
        *(std::partition_point(taker.inlets.begin(), taker.inlets.end(),
                               [&](const inlet& each) { return each.cause <= cause; }) -
          1);
    const std::uint32_t phase = cause - in.cause;
    const std::int64_t taken = number / phases * in.taken[phases] + in.taken[number % phases + 1];
    const std::int64_t per_round = in.made[in.phases];
    const std::int64_t rounds = in.maker->firings / in.phases;
    const std::int64_t spare = in.link->tokens % (per_round * rounds);
    const std::int64_t round = floor_divide(taken - 1 - spare - in.made[phase], per_round);
    const std::int64_t lap = floor_divide(round, rounds);
    return {{{in.link->from, (round - lap * rounds) * in.phases + phase},
             in.link->tokens / (per_round * rounds) - lap,
             in.maker->ticks[phase],
             in.link->id,
             false}};
  }

  [[nodiscard]] std::int64_t firings_of(std::uint32_t a) const { return runners_[a].firings; }
  meancycle::detail::buffer<std::int64_t>& starts_of(std::size_t a) { return runners_[a].starts; }

 private:
  // From `by_channel` up, a cause names an inlet and its producer's phase.
  static constexpr std::uint32_t no_cause = 0;
  static constexpr std::uint32_t by_order = 1;
  static constexpr std::uint32_t by_channel = 2;

  struct runner;

  struct inlet {
    const part_channel* link;
    runner* maker;
    const std::int64_t* made;
    const std::int64_t* taken;
    std::uint32_t phases;  // The producer's.
    std::uint32_t cause;

    // The next producing firing, and the tokens that earlier ones have left.
    std::uint32_t phase = 0;
    std::int64_t number = 0;
    std::int64_t laps = 0;
    std::int64_t head_start = 0;
    std::int64_t stock = 0;
  };

  struct runner {
    meancycle::detail::buffer<std::int64_t> starts;
    meancycle::detail::buffer<std::uint32_t> causes;
    std::vector<std::int64_t> ticks;
    std::vector<inlet> inlets;
    std::int64_t firings = 0;
    bool is_serial = false;

    // The next firing, which may have read only some of its inlets.
    bool is_waiting = false;
    std::int64_t done = 0;
    std::size_t phase = 0;
    std::size_t inlets_read = 0;
    std::int64_t ready = 0;
    std::uint32_t cause = no_cause;

    [[nodiscard]] std::int64_t gap_after(std::size_t p) const { return is_serial ? ticks[p] : 0; }
  };

  /// No time reaches `count_limit`, so a longer head start changes nothing.
  void set_laps(inlet& in, std::int64_t laps) const {
    in.laps = laps;
    in.head_start = laps > 1 && period_ > count_limit / laps ? count_limit : laps * period_;
  }

  /// Moves to the first producing firing whose tokens are all still on the channel.
  void rewind(inlet& in) const {
    const std::int64_t per_round = in.made[in.phases];
    const std::int64_t per_lap = in.maker->firings / in.phases * per_round;
    const std::int64_t gone = (per_lap - in.link->tokens % per_lap) % per_lap;
    const std::int64_t* const next =
        std::lower_bound(in.made, in.made + in.phases, gone % per_round);
    const std::int64_t number = gone / per_round * in.phases + (next - in.made);
    in.stock = *next - gone % per_round;
    in.number = number % in.maker->firings;
    in.phase = static_cast<std::uint32_t>(number % in.phases);
    set_laps(in, in.link->tokens / per_lap + (gone == 0 ? 0 : 1) - number / in.maker->firings);
  }

  /// Reads the tokens for the next firing. Gives the producer to wait for, if there is one.
  runner* gather(runner& taker) {
    std::int64_t ready = taker.ready;
    std::uint32_t cause = taker.cause;
    const std::size_t taking = taker.phase;
    inlet* const end = taker.inlets.data() + taker.inlets.size();
    for (inlet* in = taker.inlets.data() + taker.inlets_read; in != end; ++in) {
      const std::int64_t need = in->taken[taking + 1] - in->taken[taking];
      runner& maker = *in->maker;
      while (in->stock < need) {
        if (in->laps == 0 && in->number >= maker.done) {
          taker.inlets_read = static_cast<std::size_t>(in - taker.inlets.data());
          taker.ready = ready;
          taker.cause = cause;
          return &maker;
        }
        const std::uint32_t phase = in->phase;
        const std::int64_t rate = in->made[phase + 1] - in->made[phase];
        const std::int64_t ends = maker.starts[static_cast<std::size_t>(in->number)] +
                                  maker.ticks[phase] - in->head_start;
        // Only the last firing of each phase counts, so that the phase tells which one it was.
        const bool counts = rate != 0 && need - in->stock <= in->made[in->phases];
        const bool is_later = counts && ends > ready;
        ready = is_later ? ends : ready;
        cause = is_later ? in->cause + phase : cause;
        in->stock += rate;
        // One firing may take the tokens of very many.
        if (constexpr std::int64_t piece = 1 << 14; in->number % piece == piece - 1)
          search_.tick(piece);
        in->phase = phase + 1 == in->phases ? 0 : phase + 1;
        if (++in->number == maker.firings) {
          in->number = 0;
          set_laps(*in, in->laps - 1);
          if (in->laps == 0) --looking_back_;
        }
      }
      in->stock -= need;
    }
    taker.ready = ready;
    taker.cause = cause;
    return nullptr;
  }

  void fire(runner& taker) {
    const auto number = static_cast<std::size_t>(taker.done);
    const std::int64_t in_order =
        (number == 0 ? taker.starts.back() - period_ : taker.starts[number - 1]) +
        taker.gap_after((taker.phase == 0 ? taker.ticks.size() : taker.phase) - 1);
    const std::int64_t rise = std::max(in_order, taker.ready) - taker.starts[number];
    if (rise > 0) {
      taker.starts[number] += rise;
      taker.causes[number] = in_order >= taker.ready ? by_order : taker.cause;
    }
    if (rise > most_rise_) {
      most_rise_ = rise;
      most_risen_ = {static_cast<std::uint32_t>(&taker - runners_.data()), taker.done};
    }
    if (taker.done++ == 0) --looking_back_;
    taker.phase = taker.phase + 1 == taker.ticks.size() ? 0 : taker.phase + 1;
    taker.inlets_read = 0;
    taker.ready = 0;
    search_.tick(taker.inlets.size() + 1);
  }

  /// Fires an actor once, after all that it waits for.
  void demand(runner& first) {
    for (runner* top = &first;;) {
      if (runner* const maker = gather(*top)) {
        top->is_waiting = true;
        waiting_.push_back(top);
        if (maker->is_waiting) search_.deadlock(starved_loop(*maker));
        top = maker;
        continue;
      }
      fire(*top);
      if (waiting_.empty()) return;
      top = waiting_.back();
      top->is_waiting = false;
      waiting_.pop_back();
    }
  }

  [[nodiscard]] std::vector<firing> starved_loop(const runner& first) const {
    const auto id_of = [&](const runner& each) {
      return part_.actors[static_cast<std::size_t>(&each - runners_.data())].id;
    };
    std::vector<firing> chain{{id_of(first), no_channel, first.done}};
    for (auto next = waiting_.rbegin();; ++next) {
      const runner& taker = **next;
      const inlet& in = taker.inlets[taker.inlets_read];
      std::int64_t maker = in.number;
      while (in.made[maker % in.phases + 1] == in.made[maker % in.phases]) ++maker;
      if (maker != chain.back().number) chain.push_back({id_of(*in.maker), no_channel, maker});
      chain.push_back({id_of(taker), in.link->id, taker.done});
      if (&taker == &first) return chain;
    }
  }

  const part& part_;
  search_state& search_;
  std::vector<runner> runners_;
  std::vector<runner*> waiting_;
  std::int64_t period_ = 0;
  std::int64_t scale_ = 1;
  std::int64_t most_rise_ = 0;
  place most_risen_;
  std::size_t looking_back_ = 0;  // The actors and inlets that still read an earlier iteration.
  bool has_swept_ = false;
};

}  // namespace meancycle::dataflow::detail

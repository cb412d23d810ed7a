/// The incumbent for floating weights.
///
/// The trial mean is put so far above the best cycle's that its rounded gains add up to no more
/// than zero. That margin is the gap between the result's bounds, so the grid is fitted to that
/// cycle's weights.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/engine/incumbent.hpp"
#include "meancycle/solvers/detail/floating_cycle.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail::engine {

template <class View>
class rounded_incumbent final : public incumbent {
 public:
  static bool serves(const View& /*graph*/) { return true; }

  /// `cycle` is where to keep the best cycle.
  rounded_incumbent(const View& graph, bool minimise, std::vector<edge_id>& cycle, monitor& watch)
      : graph_(graph), sign_(minimise ? -1 : 1), cycle_(cycle), watch_(watch) {}

  /// `rows` is the graph, or a renumbered copy.
  template <class Value>
  [[nodiscard]] rounded_gains<View, Value> gains(const View& rows) const {
    rounded_gains<View, Value> made{rows, sign_ * scale_, rate_, 0};
    if (!rows.timed()) made.offset = made.whole_product(rate_, 1);
    if constexpr (made.truncates) made.offset -= rows.timed() ? 2 : 1;
    return made;
  }

  [[nodiscard]] bool is_whole() const override { return false; }
  [[nodiscard]] double best_mean() const override { return best_.reward / best_.time; }

  bool consider(std::span<const edge_id> found) override {
    const totals made = total_of(found);
    if (is_final_ || !std::isfinite(made.reward) || !std::isfinite(made.time)) return false;
    if (made.time == 0) {
      if (made.reward < -made.largest / 2 || made.largest == 0) return false;
      if (!(floating_cycle(graph_, found, sign_ < 0).reward > 0)) return false;
    } else if (has_mean_ && !(grid_ > 0 ? rate_above(made) > rate_above(best_)
                                        : made.reward / made.time > best_mean())) {
      return false;
    }
    has_mean_ = true;
    is_final_ = made.time == 0;
    best_ = made;
    cycle_.assign(found.begin(), found.end());
    if (made.time > 0) watch_.improved_to(sign_ * best_mean());
    return true;
  }

  std::optional<rescaling> adopt_mean() override {
    const double before = scale_;
    fit_grid();
    if (!set(rate_above(best_), grid_)) return std::nullopt;
    const bool is_same_grid = std::exchange(is_adopted_, true) && grid_ == before;
    const double factor = std::clamp(grid_ / before, 0x1p-60, 0x1p60);
    return rescaling{static_cast<std::int64_t>(std::max(factor, 1.0)),
                     static_cast<std::int64_t>(std::max(1 / factor, 1.0)), is_same_grid};
  }

  bool guess_mean(double mean, double scale) override {
    is_adopted_ = false;
    return set(mean * scale, scale);
  }

  [[nodiscard]] bool is_precise() const override {
    // Sums are within 2^-52 of the largest weight an edge, and a hundredth covers that.
    const double gap = proved_rate() * best_.time - best_.reward * grid_;
    const double allowed = std::ldexp(best_.largest * grid_, -promised_bits) * best_.length;
    return gap <= 0.99 * allowed && std::isfinite(proved_rate() / grid_);
  }

  /// `sign` times the values are the potentials.
  template <class Value>
  void prove(buffer<Value>& values, int sign, task<big_int>& job) const {
    const int exponent = -std::ilogb(grid_);
    job.bound = times_power_of_two(exact_value(proved_rate()), exponent);
    job.set_potentials(values, times_power_of_two(sign, exponent));
  }

 private:
  struct totals {
    double reward = 0;
    double time = 0;
    double largest = 0;
    double length = 0;
  };

  /// Keeps what each addition rounds away (Knuth's two-sum), since a cycle may be very long.
  struct careful_sum {
    double_t sum = 0;
    double_t lost = 0;

    void add(double_t term) {
      const double_t next = sum + term;
      const double_t added = next - sum;
      lost += (sum - (next - added)) + (term - added);
      sum = next;
    }
    [[nodiscard]] double value() const { return static_cast<double>(sum + lost); }
  };

  [[nodiscard]] MEANCYCLE_NOINLINE totals total_of(std::span<const edge_id> edges) const {
    const View graph = graph_;
    careful_sum weight;
    careful_sum time;
    double largest = 0;
    for (const edge_id e : edges) {
      weight.add(graph.weight(e));
      time.add(graph.time(e));
      largest = std::max<double>(largest, std::abs(graph.weight(e)));
    }
    return {sign_ * weight.value(), time.value(), largest, static_cast<double>(edges.size())};
  }

  [[nodiscard]] double richest() const {
    return sign_ < 0 ? -graph_.range().lowest : graph_.range().highest;
  }

  /// The richest edge must fit, with room to spare.
  [[nodiscard]] double grid_for(double size) const {
    constexpr int widest = std::numeric_limits<double>::max_exponent - 1;
    int exponent = grid_bits - std::ilogb(size > 0 ? size : 1);
    if (richest() > 0) exponent = std::min(exponent, usable_bits() - 2 - std::ilogb(richest()));
    return std::ldexp(1, std::min(exponent, widest));
  }

  /// A change of grid costs the active set a pass, so one that is a little too fine stays.
  void fit_grid() {
    if (best_.largest == 0) {  // Any grid gives this cycle exactly.
      if (grid_ == 0) grid_ = grid_for(richest());
      return;
    }
    // A grid shows no weight far below its own size, so refitting alone would descend slowly.
    if (grid_ > 0 && grid_for(best_.largest) > grid_ * 0x1p16 && ++leaps_ == 2) {
      grid_ = grid_for(best_.largest);
      const auto lighter = cycle_of_least_loss(graph_, sign_ < 0, best_.largest);
      if (!lighter.empty()) consider(lighter);
    }
    const double fitting = best_.largest > 0 ? grid_for(best_.largest) : grid_;
    if (fitting > grid_ || fitting < grid_ / 2) grid_ = fitting;
  }

  /// In steps of the grid for a unit of time. Each rounding adds less than two steps. The share of
  /// the largest weight covers the products' own error, and keeps tied cycles from seeming to gain.
  [[nodiscard]] double rate_above(const totals& cycle) const {
    const double roundings = is_wide_ && cycle.largest == 0 ? 0 : graph_.timed() ? 2 : 1;
    const double margin = 2 * roundings + cycle.largest * grid_ * 0x1p-44;
    return (cycle.reward * grid_ + margin * cycle.length) / cycle.time;
  }

  /// A product with a time may be rounded the wrong way, by less than the rate's last place.
  [[nodiscard]] double proved_rate() const {
    return graph_.timed() ? rate_ + std::abs(rate_) * 0x1p-51 : rate_;
  }

  MEANCYCLE_NOINLINE bool set(double rate, double scale) {
    const double owed = graph_.timed() ? -rate * graph_.range().longest : std::abs(rate);
    const double term = std::max(richest(), 0.0) * scale + std::max(owed, 0.0);
    if (!has_room_for(term) || !(rate == 0 || std::isnormal(rate))) return false;
    set_highest_gain(graph_.timed() ? term : richest() * scale - rate + 0x1p-50 * term);
    scale_ = scale;
    rate_ = graph_.timed() ? rate : std::ceil(rate);
    return true;
  }

  View graph_;
  double sign_;
  std::vector<edge_id>& cycle_;
  monitor& watch_;
  totals best_;
  double rate_ = 0;  // The trial mean is rate_ / scale_.
  double scale_ = 1;
  double grid_ = 0;  // Steps for a reward of 1, from the first adopt_mean() on.
  bool is_adopted_ = false;
  int leaps_ = 0;
};

}  // namespace meancycle::detail::engine

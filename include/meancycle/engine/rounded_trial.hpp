/// The trial mean for floating weights. Gains are computed as they are read, and rounded up to
/// whole steps of a grid, so values that satisfy them prove a bound for the true weights.
///
/// The mean is put so far above the best cycle that its rounded gains add up to no more than zero.
/// That margin is the gap between the result's bounds, so the grid is fitted to that cycle's
/// weights.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/engine/search.hpp"
#include "meancycle/solvers/detail/floating_cycle.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

template <class View, class Value>
struct rounded_pricing {
  /// 64 bits truncate, which is quick, and the toll makes up for it. Wider ones round exactly, so
  /// that they can tell a cycle that weighs exactly nothing from one that wins.
  static constexpr bool truncates = std::is_same_v<Value, std::int64_t>;

  View graph;
  double per_weight = 1;  // A power of two; negative for a minimum.
  double per_time = 0;
  Value toll = 0;

  template <bool Timed>
  [[nodiscard]] Value earned(std::size_t e) const {
    const Value reward = whole_product(graph.weight(e), per_weight);
    if constexpr (Timed) return reward + whole_product(graph.times()[e], -per_time);
    return reward;
  }

  static Value whole_product(double a, double b) {
    constexpr auto floor = static_cast<double>(hopeless_gain<Value>);
    const double product = a * b > floor ? a * b : floor;
    if constexpr (truncates) {
      return static_cast<Value>(product);
    } else {
      if (product == 0) return a != 0 && b != 0 && (a < 0) == (b < 0) ? 1 : 0;  // An underflow.
      if (std::abs(product) < 0x1p62) {
        const auto whole = static_cast<std::int64_t>(product);
        return whole + (static_cast<double>(whole) < product ? 1 : 0);
      }
      const dyadic parts(product);
      return Value{parts.mantissa} << parts.exponent;
    }
  }
};

template <class View, class Value>
class rounded_trial final : public trial_control<Value> {
 public:
  using value_type = Value;
  using pricing_type = rounded_pricing<View, Value>;

  /// `cycle` is as for exact_trial.
  rounded_trial(const View& graph, bool minimise, std::vector<edge_id>& cycle, monitor& watch)
      : pricing_{graph},
        sign_(minimise ? -1 : 1),
        cycle_(cycle),
        watch_(watch),
        best_(total_of(cycle)) {
    this->has_cycle_ = !cycle.empty();
  }

  [[nodiscard]] const pricing_type& pricing() const { return pricing_; }
  [[nodiscard]] bool is_whole() const override { return false; }
  [[nodiscard]] double best_mean() const override { return best_.reward / best_.time; }

  bool offer(std::span<const edge_id> found) override {
    const totals made = total_of(found);
    if (this->is_unbounded_ || !std::isfinite(made.reward) || !std::isfinite(made.time))
      return false;
    if (made.time == 0) {
      if (made.reward < -made.largest / 2 || made.largest == 0) return false;
      if (!(floating_cycle(pricing_.graph, found, sign_ < 0).reward > 0)) return false;
    } else if (this->has_cycle_ && !(grid_ > 0 ? rate_above(made) > rate_above(best_)
                                               : made.reward / made.time > best_mean())) {
      return false;
    }
    this->has_cycle_ = true;
    this->is_unbounded_ = made.time == 0;
    best_ = made;
    cycle_.assign(found.begin(), found.end());
    if (made.time > 0) watch_.improved_to(sign_ * best_mean());
    return true;
  }

  std::optional<rescaling<Value>> aim() override {
    const double before = std::abs(pricing_.per_weight);
    fit_grid();
    if (!set(rate_above(best_), grid_)) return std::nullopt;
    const bool is_same_grid = std::exchange(is_aimed_, true) && grid_ == before;
    const double factor = std::clamp(grid_ / before, 0x1p-60, 0x1p60);
    return rescaling<Value>{static_cast<std::int64_t>(std::max(factor, 1.0)),
                            static_cast<std::int64_t>(std::max(1 / factor, 1.0)), is_same_grid};
  }

  bool guess(double mean, double scale) override {
    is_aimed_ = false;
    return set(mean * scale, scale);
  }

  [[nodiscard]] bool is_settled() const override {
    // Sums are within 2^-52 of the largest weight an edge, and a hundredth covers that.
    const double gap = proved_rate() * best_.time - best_.reward * grid_;
    const double allowed = std::ldexp(best_.largest * grid_, -promised_bits) * best_.length;
    return gap <= 0.99 * allowed && std::isfinite(proved_rate() / grid_);
  }

  void prove(buffer<Value>& values, int sign, task<big_int>& job) const {
    const int exponent = -std::ilogb(grid_);
    job.outcome = status::optimal;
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
    const View graph = pricing_.graph;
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
    return sign_ < 0 ? -pricing_.graph.range().lowest : pricing_.graph.range().highest;
  }

  /// The richest edge must fit, and so must a few of them in a row.
  [[nodiscard]] double grid_for(double size) const {
    constexpr int widest = std::numeric_limits<double>::max_exponent - 1;
    int exponent = grid_bits - std::ilogb(size > 0 ? size : 1);
    if (richest() > 0) exponent = std::min(exponent, room_bits<Value> - 4 - std::ilogb(richest()));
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
      const auto lighter = cycle_of_least_loss(pricing_.graph, sign_ < 0, best_.largest);
      if (!lighter.empty()) offer(lighter);
    }
    const double fitting = best_.largest > 0 ? grid_for(best_.largest) : grid_;
    if (fitting > grid_ || fitting < grid_ / 2) grid_ = fitting;
  }

  /// In steps of the grid for a unit of time. Each rounding adds less than two steps. The share of
  /// the largest weight covers the products' own error, and keeps tied cycles from seeming to gain.
  [[nodiscard]] double rate_above(const totals& cycle) const {
    const double roundings = !pricing_type::truncates && cycle.largest == 0 ? 0
                             : pricing_.graph.timed()                       ? 2
                                                                            : 1;
    const double margin = 2 * roundings + cycle.largest * grid_ * 0x1p-44;
    return (cycle.reward * grid_ + margin * cycle.length) / cycle.time;
  }

  /// A product with a time may be rounded the wrong way, by less than the rate's last place.
  [[nodiscard]] double proved_rate() const {
    const double rate = pricing_.per_time;
    if (rate == 0 || !pricing_.graph.timed()) return rate;
    return rate + std::abs(rate) * 0x1p-51;
  }

  MEANCYCLE_NOINLINE bool set(double rate, double scale) {
    const bool timed = pricing_.graph.timed();
    const double owed = timed ? -rate * pricing_.graph.range().longest : std::abs(rate);
    const double gain = std::max(richest(), 0.0) * scale + std::max(owed, 0.0) + 4;
    if (!std::isfinite(gain) || !(rate == 0 || std::isnormal(rate))) return false;
    this->gain_bits_ = std::ilogb(gain) + 1;
    if (this->gain_bits_ >= room_bits<Value>) return false;
    pricing_.per_weight = sign_ * scale;
    pricing_.per_time = timed ? rate : std::ceil(rate);
    pricing_.toll = timed ? 0 : pricing_type::whole_product(pricing_.per_time, 1);
    if constexpr (pricing_type::truncates) pricing_.toll -= timed ? 2 : 1;
    return true;
  }

  pricing_type pricing_;
  double sign_;
  std::vector<edge_id>& cycle_;
  monitor& watch_;
  totals best_;
  double grid_ = 0;  // Steps for a reward of 1, from the first aim() on.
  bool is_aimed_ = false;
  int leaps_ = 0;
};

}  // namespace meancycle::detail

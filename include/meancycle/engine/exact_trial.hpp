/// The trial mean for exact weights. Under p/q an edge gains  q * reward - p * time.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/engine/search.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

template <class View, class Value>
struct exact_pricing {
  using weight_type = typename View::weight_type;

  /// A huge loss, such as marks a forbidden edge, should not cost all the other edges their speed.
  static constexpr bool caps_losses =
      std::is_same_v<Value, std::int64_t> && sizeof(weight_type) > 4;

  View graph;
  Value per_weight = Value(1);  // Negative for a minimum.
  Value per_time = Value(0);
  Value toll = Value(0);
  weight_type low_cap = weight_type(0);
  weight_type high_cap = weight_type(0);

  template <bool Timed>
  [[nodiscard]] Value earned(std::size_t e) const {
    if constexpr (Timed) {
      return Value(earned<false>(e) - Value(per_time * convert<Value>(graph.times()[e])));
    } else if constexpr (caps_losses) {
      return per_weight *
             static_cast<Value>(std::min(std::max(graph.weight(e), low_cap), high_cap));
    } else {
      return Value(per_weight * convert<Value>(graph.weight(e)));
    }
  }
};

/// In 64 bits it checks that gains fit, and needs wide_int to hold the product of two cycles'
/// totals. Any other `Value` must be wide enough for value_bound().
template <class View, class Value>
class exact_trial final : public trial_control<Value> {
  static constexpr bool is_checked = std::is_same_v<Value, std::int64_t>;
  using sum = std::conditional_t<is_checked, wide_int, Value>;

 public:
  using value_type = Value;
  using pricing_type = exact_pricing<View, Value>;

  /// `cycle` holds the best cycle, and may come with one.
  exact_trial(const View& graph, bool minimise, std::vector<edge_id>& cycle, monitor& watch)
      : pricing_{graph}, minimise_(minimise), cycle_(cycle), watch_(watch), best_(total_of(cycle)) {
    this->has_cycle_ = !cycle.empty();
  }

  [[nodiscard]] const pricing_type& pricing() const { return pricing_; }
  [[nodiscard]] bool is_whole() const override { return true; }
  [[nodiscard]] bool is_settled() const override { return true; }
  [[nodiscard]] double best_mean() const override {
    return approximate_quotient(best_.reward, best_.time);
  }

  bool offer(std::span<const edge_id> found) override {
    const quotient<sum> mean = total_of(found);
    const bool counts = sum(0) < mean.time || sum(0) < mean.reward;
    if (!counts || (this->has_cycle_ && !mean.beats(best_))) return false;
    this->has_cycle_ = true;
    this->is_unbounded_ = mean.time == sum(0);
    best_ = mean;
    cycle_.assign(found.begin(), found.end());
    watch_.improved(best_.reward, best_.time);
    return true;
  }

  std::optional<rescaling<Value>> aim() override {
    const Value before = scale_;
    if constexpr (is_checked) {
      const sum divisor = common_divisor(best_.reward, best_.time);
      if (!set(best_.reward / divisor, best_.time / divisor)) return std::nullopt;
    } else {
      set(best_.reward, best_.time);
    }
    return rescaling<Value>{scale_, before, std::exchange(is_aimed_, true)};
  }

  bool guess(double mean, double scale) override {
    is_aimed_ = false;
    const double reward = std::ceil(mean * scale);
    return std::abs(reward) < 0x1p62 &&
           set(sum(static_cast<std::int64_t>(reward)), sum(static_cast<std::int64_t>(scale)));
  }

  template <class I>
  void prove(buffer<Value>& values, int sign, task<I>& job) const {
    job.outcome = status::optimal;
    job.set_potentials(values, fraction<I>(I(sign), convert<I>(scale_)));
  }

 private:
  [[nodiscard]] MEANCYCLE_NOINLINE quotient<sum> total_of(std::span<const edge_id> edges) const {
    const View graph = pricing_.graph;
    quotient<sum> total{sum(0), sum(0)};
    for (const edge_id e : edges) {
      total.reward = sum(total.reward + convert<sum>(graph.weight(e)));
      total.time = sum(total.time + convert<sum>(graph.time(e)));
    }
    if (minimise_) total.reward = negated(total.reward);
    return total;
  }

  MEANCYCLE_NOINLINE bool set(const sum& reward, const sum& time) {
    if constexpr (is_checked) {
      if (!fits(reward, time)) return false;
    }
    scale_ = convert<Value>(time);
    pricing_.per_weight = minimise_ ? negated(scale_) : scale_;
    pricing_.per_time = convert<Value>(reward);
    pricing_.toll = pricing_.graph.timed() ? Value(0) : pricing_.per_time;
    return true;
  }

  bool fits(const sum& reward, const sum& time) {
    const auto& range = pricing_.graph.range();
    const auto size_of = [](const auto& number) {
      return static_cast<double>(absolute<sum>(number));
    };
    double weight = std::max(size_of(range.lowest), size_of(range.highest));
    if constexpr (pricing_type::caps_losses) {
      weight = size_of(minimise_ ? range.lowest : range.highest);
    }
    const double gain = size_of(time) * (weight + 1) + size_of(reward) * size_of(range.longest);
    this->gain_bits_ = std::ilogb(gain) + 2;  // One more for the rounding.
    if (this->gain_bits_ >= room_bits<Value>) return false;
    if constexpr (pricing_type::caps_losses) {
      using weight_type = typename View::weight_type;
      const Value cap = -hopeless_gain<Value> / convert<Value>(time) + 1;
      pricing_.low_cap = static_cast<weight_type>(std::is_signed_v<weight_type> ? -cap : 0);
      pricing_.high_cap = static_cast<weight_type>(cap);
    }
    return true;
  }

  pricing_type pricing_;
  bool minimise_;
  std::vector<edge_id>& cycle_;
  monitor& watch_;
  quotient<sum> best_;
  Value scale_ = Value(1);
  bool is_aimed_ = false;
};

}  // namespace meancycle::detail

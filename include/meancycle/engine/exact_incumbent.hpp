/// The incumbent for built-in integers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/engine/incumbent.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail::engine {

template <class View>
class exact_incumbent final : public incumbent {
 public:
  /// Whether wide_int holds the product of two cycles' totals, as this class needs.
  static bool serves(const View& graph) {
    const auto& range = graph.range();
    const double n = graph.vertex_count();
    const double weight = std::max(size_of(range.lowest), size_of(range.highest));
    return n * weight * n * size_of(range.longest) < 0x1p126;
  }

  /// `cycle` is where to keep the best cycle.
  exact_incumbent(const View& graph, bool minimise, std::vector<edge_id>& cycle, monitor& watch)
      : graph_(graph), minimise_(minimise), cycle_(cycle), watch_(watch) {}

  /// Makes the first cycle that beats this mean final.
  void fix_mean(const quotient<wide_int>& mean) {
    best_ = mean;
    has_mean_ = is_fixed_ = true;
  }

  /// `rows` is the graph, or a renumbered copy.
  template <class Value>
  [[nodiscard]] exact_gains<View, Value> gains(const View& rows) const {
    const auto rate = convert<Value>(rate_);
    exact_gains<View, Value> made{rows, minimise_ ? -scale_ : scale_, rate,
                                  rows.timed() ? 0 : rate};
    if constexpr (made.clamps) {
      using weight_type = typename View::weight_type;
      const Value most = -least_earning<Value> / scale_ + 1;
      made.lowest_weight = static_cast<weight_type>(std::is_signed_v<weight_type> ? -most : 0);
      made.highest_weight = static_cast<weight_type>(most);
    }
    return made;
  }

  [[nodiscard]] bool is_whole() const override { return true; }
  [[nodiscard]] bool is_precise() const override { return true; }
  [[nodiscard]] double best_mean() const override {
    return approximate_quotient(best_.reward, best_.time);
  }

  bool consider(std::span<const edge_id> found) override {
    const View graph = graph_;
    quotient<wide_int> mean{0, 0};
    for (const edge_id e : found) {
      mean.reward += convert<wide_int>(graph.weight(e));
      mean.time += convert<wide_int>(graph.time(e));
    }
    if (minimise_) mean.reward = -mean.reward;
    const bool counts = mean.time > 0 || mean.reward > 0;
    if (is_final_ || !counts || (has_mean_ && !mean.beats(best_))) return false;
    has_mean_ = true;
    is_final_ = is_fixed_ || mean.time == 0;
    best_ = mean;
    cycle_.assign(found.begin(), found.end());
    watch_.improved(best_.reward, best_.time);
    return true;
  }

  std::optional<rescaling> adopt_mean() override {
    const std::int64_t before = scale_;
    const wide_int divisor = is_fixed_ ? 1 : common_divisor(best_.reward, best_.time);
    if (!set(best_.reward / divisor, best_.time / divisor)) return std::nullopt;
    if (is_fixed_) return rescaling{1, 1, true};
    return rescaling{scale_, before, std::exchange(is_adopted_, true)};
  }

  bool guess_mean(double mean, double scale) override {
    is_adopted_ = false;
    const double rate = std::ceil(mean * scale);
    return std::abs(rate) < 0x1p62 &&
           set(static_cast<std::int64_t>(rate), static_cast<std::int64_t>(scale));
  }

  /// `sign` times the values are the potentials.
  template <class Value>
  void prove(buffer<Value>& values, int sign, task<big_int>& job) const {
    job.set_potentials(values, fraction<>(sign, scale_));
  }

 private:
  template <class Number>
  static double size_of(const Number& number) {
    return std::abs(static_cast<double>(number));
  }

  MEANCYCLE_NOINLINE bool set(const wide_int& rate, const wide_int& scale) {
    const auto& range = graph_.range();
    double weight = std::max(size_of(range.lowest), size_of(range.highest));
    if (exact_gains<View, std::int64_t>::clamps && !is_wide_) {
      weight = size_of(minimise_ ? range.lowest : range.highest);
    }
    const double term = size_of(scale) * (weight + 1) + size_of(rate) * size_of(range.longest);
    if (!has_room_for(term) || scale > std::numeric_limits<std::int64_t>::max()) return false;
    const auto richest = convert<wide_int>(minimise_ ? range.lowest : range.highest);
    const wide_int owed = graph_.timed() ? std::min<wide_int>(rate * range.longest, 0) : rate;
    set_highest_gain(static_cast<double>((minimise_ ? -scale : scale) * richest - owed));
    rate_ = rate;
    scale_ = convert<std::int64_t>(scale);
    return true;
  }

  View graph_;
  bool minimise_;
  std::vector<edge_id>& cycle_;
  monitor& watch_;
  quotient<wide_int> best_;
  wide_int rate_ = 0;  // The trial mean is rate_ / scale_.
  std::int64_t scale_ = 1;
  bool is_adopted_ = false;
};

}  // namespace meancycle::detail::engine

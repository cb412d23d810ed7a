/// A graph's weights and times read in place as exact numbers, so that each analysis is written
/// once.
///
/// A double is a whole number times a power of two, so floating weights lose nothing on the way.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"

namespace meancycle::detail {

/// value / 2^exponent, which must be whole.
template <class Value>
MEANCYCLE_ALWAYS_INLINE inline Value in_units(double value, int exponent) {
  const dyadic parts(value);
  if (parts.mantissa == 0) return Value(0);
  return Value(parts.mantissa) << static_cast<std::size_t>(parts.exponent - exponent);
}

/// An infinite weight means that there is no edge: `solve` has refused those of the other sign.
template <class W>
bool is_present([[maybe_unused]] const W& weight) {
  if constexpr (floating<W>) {
    return !std::isinf(weight);
  } else {
    return true;
  }
}

/// A reward is a weight, negated under a minimum, and a gain is reward per time. Floating weights
/// count in units of the lowest binary digit that any of them has, and so do floating times.
template <class W>
class exact_problem {
 public:
  using I = exact_t<W>;
  using out_edge = typename digraph<W>::out_edge_type;

  /// It keeps a reference to the graph.
  exact_problem(const digraph<W>& graph, objective goal) : graph_(&graph), goal_(goal) {
    if constexpr (floating<W>) {
      find_units();
    } else if constexpr (std::is_same_v<I, big_int>) {
      const auto& range = digraph_access::storage(graph).range;
      largest_weight_ = std::max({absolute(I(range.lowest)), absolute(I(range.highest)), I(1)});
      if (is_ratio(goal)) longest_time_ = I(range.longest);
    }
  }

  /// The problem on some of the edges, in the same units.
  [[nodiscard]] exact_problem restricted_to(const digraph<W>& part) const {
    exact_problem restricted = *this;
    restricted.graph_ = &part;
    return restricted;
  }

  [[nodiscard]] const digraph<W>& graph() const { return *graph_; }
  [[nodiscard]] objective goal() const { return goal_; }
  [[nodiscard]] int sign() const { return minimises(goal_) ? -1 : 1; }
  [[nodiscard]] int weight_exponent() const { return weight_exponent_; }
  [[nodiscard]] int time_exponent() const { return time_exponent_; }
  [[nodiscard]] const big_int& longest_time() const { return longest_time_; }
  [[nodiscard]] std::size_t edge_count() const { return graph_->edge_count(); }
  [[nodiscard]] vertex_id vertex_count() const {
    return static_cast<vertex_id>(graph_->vertex_count());
  }

  /// One unit of reward, and one of gain, in the caller's terms.
  [[nodiscard]] fraction<I> reward_unit() const { return unit(weight_exponent_); }
  [[nodiscard]] fraction<I> gain_unit() const { return unit(weight_exponent_ - time_exponent_); }

  /// Leaves out infinite weights. Under a mean every time is 1.
  template <class Visit>
  MEANCYCLE_ALWAYS_INLINE void for_each_out(vertex_id u, Visit visit) const {
    // As `digraph::out_edge`, but with the arrays in registers whatever `visit` writes.
    const auto& data = digraph_access::storage(*graph_);
    const bool is_narrow = builtin_integer<W> && data.is_narrow;
    const bool timed = data.timed && is_ratio(goal_);
    const auto* const narrow = data.narrow.arcs.data();
    const auto* const full = data.full.arcs.data();
    const edge_id* const positions =
        data.rows.position.empty() ? nullptr : data.rows.position.data();
    for (edge_id e = data.rows.first(u), end = data.rows.first(u + 1); e < end; ++e) {
      const out_edge out{is_narrow ? narrow[e].to : full[e].to,
                         is_narrow ? W(narrow[e].weight) : W(full[e].weight),
                         !timed      ? W(1)
                         : is_narrow ? W(data.narrow.times[e])
                                     : W(data.full.times[e]),
                         positions == nullptr ? e : positions[e]};
      if (is_present(out.weight)) visit(out);
    }
  }

  /// Whether every weight and time, in units, is below 2^bits in size.
  [[nodiscard]] bool fits(std::size_t bits) const {
    return largest_weight_.bit_width() <= bits && longest_time_.bit_width() <= bits;
  }

  template <class Value>
  [[nodiscard]] MEANCYCLE_ALWAYS_INLINE Value weight(const W& given) const {
    return whole<Value>(given, weight_exponent_);
  }
  template <class Value>
  [[nodiscard]] MEANCYCLE_ALWAYS_INLINE Value time(const W& given) const {
    return is_ratio(goal_) ? whole<Value>(given, time_exponent_) : Value(1);
  }

  /// Calls `use(std::type_identity<Value>{})` with an accumulator for sums of a few walks, measured
  /// by `excess_over` any of `gains`, and of a few numbers up to `extra` in size.
  template <class Use>
  void with_walk_accumulator([[maybe_unused]] std::span<const fraction<I>> gains,
                             [[maybe_unused]] const I& extra, Use use) const {
    if constexpr (std::is_same_v<I, big_int>) {
      I step = largest_weight_ + longest_time_;
      for (const fraction<I>& gain : gains) {
        step = std::max(step, gain.denominator() * largest_weight_ +
                                  absolute(gain.numerator()) * longest_time_);
      }
      with_width(step * (vertex_count() + 1) + extra, use);
    } else {
      use(std::type_identity<I>{});
    }
  }

  /// The same for walks of `walk` edges, under the gain of any cycle of up to `cycle` edges.
  template <class Use>
  void with_cycle_accumulator([[maybe_unused]] std::size_t cycle, [[maybe_unused]] std::size_t walk,
                              Use use) const {
    if constexpr (std::is_same_v<I, big_int>) {
      with_width(largest_weight_ * longest_time_ * (2 * cycle) * walk, use);
    } else {
      use(std::type_identity<I>{});
    }
  }

 private:
  /// Each type costs time to compile, so there are three. Sums of doubles seldom fit 64 bits.
  template <class Use>
  static void with_width(const big_int& size, Use& use) {
    constexpr bool starts_wide = floating<W> && has_int128;
    using narrow = std::conditional_t<starts_wide, wide_int, std::int64_t>;
    using wide = std::conditional_t<starts_wide, int256, wide_int>;
    const std::size_t bits = (size * 8).bit_width();
    if (bits < 8 * sizeof(narrow)) return use(std::type_identity<narrow>{});
    if (bits < 16 * sizeof(narrow)) return use(std::type_identity<wide>{});
    use(std::type_identity<big_int>{});
  }

  template <class Value>
  MEANCYCLE_ALWAYS_INLINE static Value whole(const W& given, [[maybe_unused]] int exponent) {
    if constexpr (floating<W>) {
      return in_units<Value>(given, exponent);
    } else {
      return convert<Value>(given);
    }
  }

  [[nodiscard]] fraction<I> unit([[maybe_unused]] int exponent) const {
    if constexpr (floating<W>) {
      return times_power_of_two(sign(), exponent);
    } else {
      return sign();
    }
  }

  /// Where the digits of a set of doubles lie.
  struct digit_span {
    int lowest = std::numeric_limits<int>::max();
    double largest = 0;

    void admit(double value) {
      if (value == 0) return;
      lowest = std::min(lowest, dyadic(value).exponent);
      largest = std::max(largest, std::abs(value));
    }
    void store(int& exponent, big_int& size) const {
      if (largest != 0) size = in_units<big_int>(largest, exponent = lowest);
    }
  };

  void find_units() {
    digit_span weights;
    digit_span times;
    for (vertex_id u = 0; u < vertex_count(); ++u) {
      for_each_out(u, [&](const out_edge& out) {
        weights.admit(out.weight);
        if (is_ratio(goal_)) times.admit(out.time);
      });
    }
    weights.store(weight_exponent_, largest_weight_);
    times.store(time_exponent_, longest_time_);
  }

  const digraph<W>* graph_;
  objective goal_;
  int weight_exponent_ = 0;
  int time_exponent_ = 0;
  big_int largest_weight_ = 1;  // Both in units, and at least 1.
  big_int longest_time_ = 1;
};

/// An edge's reward above a gain, times the gain's denominator.
template <class Value, class W>
class excess_over {
 public:
  excess_over(const exact_problem<W>& problem, const fraction<exact_t<W>>& gain)
      : problem_(problem),
        per_weight_(
            convert<Value>(problem.sign() < 0 ? negated(gain.denominator()) : gain.denominator())),
        per_time_(convert<Value>(gain.numerator())) {
    if constexpr (has_halves) {
      by_halves_ = problem.fits(127) && gain.numerator().bit_width() < 128 &&
                   gain.denominator().bit_width() < 128;
    }
  }

  MEANCYCLE_ALWAYS_INLINE Value operator()(const typename exact_problem<W>::out_edge& out) const {
    if constexpr (has_halves) {
      if (by_halves_) {
        return Value::product(wide_int(per_weight_),
                              problem_.template weight<wide_int>(out.weight)) -
               Value::product(wide_int(per_time_), problem_.template time<wide_int>(out.time));
      }
    }
    const Value earned(per_weight_ * problem_.template weight<Value>(out.weight));
    if (!is_ratio(problem_.goal())) return Value(earned - per_time_);
    if (out.time == W(0)) return earned;
    return Value(earned - Value(per_time_ * problem_.template time<Value>(out.time)));
  }

  /// What a floating weight and time are multiplied by, nearly. Either may overflow.
  [[nodiscard]] std::pair<double, double> rough_factors() const {
    // A factor that is too small for all its digits is made infinite too.
    const auto scaled = [](const Value& factor, int exponent) {
      return std::ldexp(static_cast<double>(factor), exponent > 1000 ? 2000 : -exponent);
    };
    return {scaled(per_weight_, problem_.weight_exponent()),
            scaled(per_time_, problem_.time_exponent())};
  }

 private:
  static constexpr bool has_halves = has_int128 && std::is_same_v<Value, int256>;

  const exact_problem<W>& problem_;
  Value per_weight_;
  Value per_time_;
  bool by_halves_ = false;  // Whether all four factors fit 128 bits.
};

}  // namespace meancycle::detail

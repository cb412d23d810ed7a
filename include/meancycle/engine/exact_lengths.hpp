/// The lengths of edges at a fixed mean, as whole multiples of one unit, for every weight type.
///
/// An edge's length is its excess, weight - mean * time, negated for a minimum. A double is a whole
/// number times a power of two, so floating weights lose nothing on the way.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <type_traits>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/detail/views.hpp"
#include "meancycle/core/fraction.hpp"

namespace meancycle::detail {

/// Where the binary digits of a set of finite doubles lie.
class binary_digits {
 public:
  void admit(double value) {
    if (value == 0) return;
    lowest_ = std::min(lowest_, dyadic(value).exponent);
    largest_ = std::max(largest_, std::abs(value));
  }

  /// Each of them is a whole multiple of 2^exponent(), and the multiples have at most width() bits.
  [[nodiscard]] int exponent() const { return largest_ == 0 ? 0 : lowest_; }
  [[nodiscard]] std::size_t width() const {
    return largest_ == 0 ? 0 : static_cast<std::size_t>(std::ilogb(largest_) + 1 - lowest_);
  }

 private:
  int lowest_ = std::numeric_limits<int>::max();
  double largest_ = 0;
};

/// A weight or a time as an exact number. A floating one is counted in multiples of 2^exponent.
template <class Value, class Number>
Value exact_multiple(const Number& number, [[maybe_unused]] int exponent) {
  if constexpr (floating<Number>) {
    const dyadic parts(number);
    if (parts.mantissa == 0) return Value(0);
    return Value(parts.mantissa) << static_cast<std::size_t>(parts.exponent - exponent);
  } else {
    return convert<Value>(number);
  }
}

/// length = per_weight * weight - per_time * time, in units of 2^weight_exponent / |per_weight|.
template <class I>
struct length_scale {
  I per_weight = I(1);
  I per_time = I(0);
  int weight_exponent = 0;
  int time_exponent = 0;

  /// Where `I` is big_int: no path of up to n edges has a length of 2^path_bits in size.
  std::size_t path_bits = 0;

  /// Infinite weights are left out.
  template <class View>
  void fit(const View& graph, const fraction<I>& mean, bool minimise) {
    per_weight = mean.denominator();
    per_time = mean.numerator();
    weight_exponent = time_exponent = 0;
    if constexpr (floating<typename View::weight_type>) {
      fit_floating(graph, mean);
    } else if constexpr (std::is_same_v<I, big_int>) {
      const auto& range = graph.range();
      count_bits(graph, std::max(I(range.lowest).bit_width(), I(range.highest).bit_width()),
                 I(range.longest).bit_width());
    }
    if (!minimise) return;
    per_weight = negated(per_weight);
    per_time = negated(per_time);
  }

  [[nodiscard]] fraction<I> unit() const {
    const fraction<I> whole_unit(I(1), absolute(per_weight));
    if constexpr (std::is_same_v<I, big_int>) {
      if (weight_exponent != 0) return times_power_of_two(whole_unit, weight_exponent);
    }
    return whole_unit;
  }

 private:
  template <class View>
  void fit_floating(const View& graph, const fraction<I>& mean) {
    binary_digits weights;
    binary_digits times;
    for (edge_id e = 0; e < graph.edge_count(); ++e) {
      if (!std::isinf(graph.weight(e))) weights.admit(graph.weight(e));
      if (graph.timed()) times.admit(graph.time(e));
    }
    if (!graph.timed()) times.admit(1);
    weight_exponent = weights.exponent();
    time_exponent = times.exponent();
    if (per_time != 0) {
      const fraction<I> scaled = times_power_of_two(mean, time_exponent - weight_exponent);
      per_weight = scaled.denominator();
      per_time = scaled.numerator();
    }
    count_bits(graph, weights.width(), times.width());
  }

  template <class View>
  void count_bits(const View& graph, std::size_t weight_bits, std::size_t time_bits) {
    path_bits = std::max(per_weight.bit_width() + weight_bits, per_time.bit_width() + time_bits) +
                1 + static_cast<std::size_t>(std::bit_width(graph.vertex_count()));
  }
};

/// A scale's factors in the type that a search works in.
template <class Value>
class edge_length {
 public:
  template <class I>
  explicit edge_length(const length_scale<I>& scale)
      : per_weight_(convert<Value>(scale.per_weight)),
        per_time_(convert<Value>(scale.per_time)),
        weight_exponent_(scale.weight_exponent),
        time_exponent_(scale.time_exponent) {}

  /// The weight must be finite.
  template <class Number>
  Value operator()(const Number& weight) const {
    return Value(earned(weight) - per_time_);
  }
  template <class Number>
  Value operator()(const Number& weight, const Number& time) const {
    return Value(earned(weight) - Value(per_time_ * exact_multiple<Value>(time, time_exponent_)));
  }
  template <class View>
  [[nodiscard]] Value of(const View& graph, edge_id e) const {
    return graph.timed() ? (*this)(graph.weight(e), graph.time(e)) : (*this)(graph.weight(e));
  }

 private:
  template <class Number>
  [[nodiscard]] Value earned(const Number& weight) const {
    return Value(per_weight_ * exact_multiple<Value>(weight, weight_exponent_));
  }

  Value per_weight_;
  Value per_time_;
  int weight_exponent_;
  int time_exponent_;
};

/// An edge of infinite weight is no edge.
template <class View>
bool is_absent([[maybe_unused]] const View& graph, [[maybe_unused]] edge_id e) {
  if constexpr (floating<typename View::weight_type>) return std::isinf(graph.weight(e));
  return false;
}

/// Rows for a search that read integer weights where they lie.
template <class Stored, bool Timed>
struct lengths_in_place {
  csr_view<Stored> graph;
  edge_length<std::int64_t> length;

  [[nodiscard]] vertex_id vertex_count() const { return graph.vertex_count(); }
  [[nodiscard]] edge_id first(vertex_id u) const { return graph.first(u); }
  [[nodiscard]] vertex_id target(edge_id e) const { return graph.target(e); }
  [[nodiscard]] std::int64_t excess(edge_id e) const {
    if constexpr (Timed) return length(graph.weight(e), graph.times()[e]);
    return length(graph.weight(e));
  }
};

/// Rows for a search that hold each edge's length, and may run against the graph's edges.
template <class Value>
class listed_lengths {
 public:
  template <class View>
  void fill(const View& graph, const edge_length<Value>& length, bool reversed) {
    const vertex_id n = graph.vertex_count();
    const edge_id m = graph.edge_count();
    target_.resize(m);
    length_.resize(m);
    slot_.resize(reversed ? m : 0);
    first_.assign(std::size_t{n} + 1, 0);
    if (reversed) {
      for (edge_id e = 0; e < m; ++e) ++first_[graph.target(e)];
      std::partial_sum(first_.begin(), first_.end(), first_.begin());
    } else {
      for (vertex_id u = 0; u <= n; ++u) first_[u] = graph.first(u);
    }
    for (vertex_id u = 0; u < n; ++u) {
      for (edge_id e = graph.first(u), end = graph.first(u + 1); e < end; ++e) {
        const vertex_id row = reversed ? graph.target(e) : u;
        const edge_id place = reversed ? --first_[row] : e;
        if (reversed) slot_[place] = e;
        // A self-loop of length 0 changes nothing, so it stands in for an absent edge.
        const bool absent = is_absent(graph, e);
        target_[place] = absent ? row : reversed ? u : graph.target(e);
        length_[place] = absent ? Value(0) : length.of(graph, e);
      }
    }
  }

  /// A search copies its rows, so that they stay in registers.
  struct view {
    vertex_id count;
    const edge_id* firsts;
    const vertex_id* targets;
    const Value* lengths;

    [[nodiscard]] vertex_id vertex_count() const { return count; }
    [[nodiscard]] edge_id first(vertex_id u) const { return firsts[u]; }
    [[nodiscard]] vertex_id target(edge_id e) const { return targets[e]; }
    [[nodiscard]] const Value& excess(edge_id e) const { return lengths[e]; }
  };
  [[nodiscard]] view rows() const {
    return {static_cast<vertex_id>(first_.size() - 1), first_.data(), target_.data(),
            length_.data()};
  }

  /// Each edge's slot in the graph, or null if the rows are not reversed.
  [[nodiscard]] const edge_id* slots() const { return slot_.empty() ? nullptr : slot_.data(); }

 private:
  buffer<edge_id> first_;
  buffer<vertex_id> target_;
  buffer<Value> length_;
  buffer<edge_id> slot_;
};

}  // namespace meancycle::detail

/// Floating weights rounded up to whole multiples of a power of two.
///
/// Rounding up, and raising hopeless edges to a floor, can only raise the optimum. So a proof for
/// the whole numbers is a proof of an upper bound for the floating ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/detail/edge_checks.hpp"
#include "meancycle/detail/numbers.hpp"

namespace meancycle::detail {

/// The bits kept of the largest weight that matters: 1e-12 needs 40, and the rest is room for a
/// cycle whose own weights are smaller.
inline constexpr int rounded_weight_bits = 46;

/// Rounds as it reads, for finite weights without times. Each comes out less than 2 too high.
template <class View>
class rounded_view {
 public:
  using weight_type = std::int64_t;
  static constexpr bool contiguous = View::contiguous;

  /// `scale` is a power of two, negative for a minimum.
  rounded_view(const View& graph, double scale) : graph_(graph), scale_(scale) {
    range_.admit(0, round(graph.range().lowest), 1);
    range_.admit(0, round(graph.range().highest), 1);
  }

  [[nodiscard]] vertex_id vertex_count() const { return graph_.vertex_count(); }
  [[nodiscard]] edge_id edge_count() const { return graph_.edge_count(); }
  [[nodiscard]] edge_id first(vertex_id u) const { return graph_.first(u); }
  [[nodiscard]] vertex_id target(vertex_id u, edge_id e) const { return graph_.target(u, e); }
  [[nodiscard]] weight_type weight(vertex_id u, edge_id e) const {
    return round(graph_.weight(u, e));
  }
  [[nodiscard]] bool timed() const { return false; }
  [[nodiscard]] weight_type time(vertex_id /*u*/, edge_id /*e*/) const { return 1; }
  [[nodiscard]] const edge_range<weight_type>& range() const { return range_; }

  [[nodiscard]] edge_id degree() const { return graph_.degree(); }
  [[nodiscard]] vertex_id tail(edge_id e) const { return graph_.tail(e); }
  void prefetch_edges(edge_id begin, edge_id end) const { graph_.prefetch_edges(begin, end); }

 private:
  [[nodiscard]] weight_type round(double weight) const {
    return static_cast<weight_type>(weight * scale_) + 1;
  }

  View graph_;
  double scale_;
  edge_range<weight_type> range_;
};

/// value / 2^exponent, rounded up.
inline big_int whole_multiple(double value, int exponent) {
  const dyadic parts(value);
  const int places = parts.exponent - exponent;
  if (places >= 0) return big_int(parts.mantissa) << static_cast<std::size_t>(places);
  return -(-parts.mantissa >> std::min(-places, 63));
}

/// A copy of the finite edges as rewards to maximise, with their times kept exactly.
class rounded_copy {
 public:
  /// Throws `invalid_edge` for an infinite weight on the winning side.
  template <class View>
  rounded_copy(const View& graph, bool minimise) : vertex_count_(graph.vertex_count()) {
    for (vertex_id u = 0; u < vertex_count_; ++u) {
      for (edge_id e = graph.first(u); e < graph.first(u + 1); ++e) {
        const double reward = minimise ? -graph.weight(u, e) : graph.weight(u, e);
        if (std::isfinite(reward)) {
          add({u, graph.target(u, e), reward, graph.time(u, e)}, e);
        } else if (reward > 0) {
          reject_edge(graph.position(u, e),
                      minimise
                          ? "a weight of -infinity leaves no minimum (+infinity means no edge)"
                          : "a weight of +infinity leaves no maximum (-infinity means no edge)");
        }
      }
    }
    if (longest_ == 0) time_exponent_ = 0;
  }

  [[nodiscard]] double largest_size() const { return largest_size_; }
  [[nodiscard]] int time_exponent() const { return time_exponent_; }
  [[nodiscard]] edge_id original_slot(edge_id e) const { return slots_[e]; }

  /// Under this exponent or a lower one nothing is rounded.
  [[nodiscard]] int lossless_exponent() const { return largest_size_ == 0 ? 0 : weight_exponent_; }

  /// A reward so far below all that matter at this exponent that it is unlikely to be used.
  [[nodiscard]] double hopeless_reward(int exponent) const {
    return -std::max(highest_, std::ldexp(1, exponent + rounded_weight_bits + 1)) * 1024;
  }

  /// Calls `use(digraph)` with rewards in units of 2^exponent, none below `floor`.
  template <class Use>
  void with_graph(int exponent, double floor, Use use) const {
    const double widest = std::max(highest_, std::min(largest_size_, -floor));
    if (whole_multiple(widest, exponent).bit_width() < 64 &&
        whole_multiple(longest_, time_exponent_).bit_width() < 64) {
      use(build<std::int64_t>(exponent, floor));
    } else {
      use(build<big_int>(exponent, floor));
    }
  }

 private:
  void add(const timed_edge<double>& kept, edge_id slot) {
    edges_.push_back(kept);
    slots_.push_back(slot);
    highest_ = std::max(highest_, kept.weight);
    longest_ = std::max(longest_, kept.time);
    largest_size_ = std::max(largest_size_, std::abs(kept.weight));
    if (kept.weight != 0)
      weight_exponent_ = std::min(weight_exponent_, dyadic(kept.weight).exponent);
    if (kept.time != 0) time_exponent_ = std::min(time_exponent_, dyadic(kept.time).exponent);
  }

  template <class Whole>
  [[nodiscard]] digraph<Whole> build(int exponent, double floor) const {
    std::vector<timed_edge<Whole>> whole;
    whole.reserve(edges_.size());
    for (const auto& [from, to, reward, time] : edges_) {
      whole.push_back({from, to, convert<Whole>(whole_multiple(std::max(reward, floor), exponent)),
                       convert<Whole>(whole_multiple(time, time_exponent_))});
    }
    return digraph<Whole>(vertex_count_, whole);
  }

  vertex_id vertex_count_;
  std::vector<timed_edge<double>> edges_;
  std::vector<edge_id> slots_;
  double highest_ = 0;
  double longest_ = 0;
  double largest_size_ = 0;
  int weight_exponent_ = std::numeric_limits<int>::max();
  int time_exponent_ = std::numeric_limits<int>::max();
};

}  // namespace meancycle::detail

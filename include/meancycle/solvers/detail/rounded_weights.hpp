/// A copy of a graph, with its floating weights rounded up to whole multiples of a power of two.
///
/// Rounding up, and raising hopeless edges to a floor, can only raise the optimum. So a proof for
/// the whole numbers is a proof of an upper bound for the floating ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/solvers/detail/rounded_view.hpp"

namespace meancycle::detail {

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
    edges_.reserve(graph.edge_count());
    slots_.reserve(graph.edge_count());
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
    buffer<timed_edge<Whole>> whole;
    whole.reserve(edges_.size());
    for (const auto& [from, to, reward, time] : edges_) {
      whole.push_back({from, to, convert<Whole>(whole_multiple(std::max(reward, floor), exponent)),
                       convert<Whole>(whole_multiple(time, time_exponent_))});
    }
    return digraph<Whole>(vertex_count_, whole);
  }

  vertex_id vertex_count_;
  buffer<timed_edge<double>> edges_;
  buffer<edge_id> slots_;
  double highest_ = 0;
  double longest_ = 0;
  double largest_size_ = 0;
  int weight_exponent_ = std::numeric_limits<int>::max();
  int time_exponent_ = std::numeric_limits<int>::max();
};

}  // namespace meancycle::detail

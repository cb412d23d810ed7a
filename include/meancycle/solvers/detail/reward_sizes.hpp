/// The sizes of floating reward that a grid can be fitted to, and a guess at the right one.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "meancycle/solvers/detail/rounded_view.hpp"

namespace meancycle::detail {

class reward_sizes {
 public:
  double largest;
  double likely;  // The size of the largest reward on the best cycle.

  /// `sign` is -1 for a minimum. O(1), but for finding a sample's rows.
  template <class View>
  reward_sizes(const View& graph, int sign) {
    const auto& range = graph.range();
    const double richest = sign > 0 ? double{range.highest} : -double{range.lowest};
    const double poorest = sign > 0 ? double{range.lowest} : -double{range.highest};
    largest = std::max(std::abs(richest), std::abs(poorest));
    least_ = std::max(least_, std::ldexp(richest, rounded_weight_bits - 58));
    likely = std::abs(richest);
    if (largest == 0 || !(likely < most)) return;

    // A few forbidden edges, or a long tail, say nothing about the rewards that matter.
    const double to_median = richest - sampled_median(graph, sign, richest);
    const double spread = to_median > 0 ? std::min(richest - poorest, 4 * to_median)
                                        : (largest < most ? richest - poorest : 0);
    // The more edges a vertex has, the nearer to the richest are those of the best cycle.
    const double share = std::min(1.0, 2.0 * graph.vertex_count() / graph.edge_count());
    likely = std::max({likely, std::abs(richest - spread * share), least_});
  }

  /// Whether the richest reward fits a grid for this size, and the scale and bound fit a double.
  [[nodiscard]] bool allows(double size) const { return size >= least_ && size < most; }

 private:
  static constexpr double most = 1e280;

  template <class View>
  static double sampled_median(const View& graph, int sign, double otherwise) {
    std::array<double, 15> sample{};
    std::size_t count = 0;
    for (std::uint32_t i = 1; i <= sample.size(); ++i) {
      const auto e =
          static_cast<edge_id>((std::uint64_t{i * 0x9e3779b9U} * graph.edge_count()) >> 32U);
      sample[count] = sign * double{graph.weight(View::contiguous ? 0 : graph.tail(e), e)};
      count += std::abs(sample[count]) < most ? 1U : 0U;
    }
    if (count == 0) return otherwise;
    std::nth_element(sample.data(), sample.data() + count / 2, sample.data() + count);
    return sample[count / 2];
  }

  double least_ = 1e-280;
};

}  // namespace meancycle::detail

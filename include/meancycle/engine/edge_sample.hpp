/// A few edges from all over a graph, for guesses. Nothing that is proved rests on them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail::engine {

/// Times 2^32. Its multiples spread evenly.
inline constexpr std::uint32_t golden_ratio = 0x9e3779b9U;

/// The i-th of a sample that is spread evenly, and in step with no pattern in the rows.
inline edge_id sampled_edge(std::size_t i, edge_id edge_count) {
  const std::uint64_t place = static_cast<std::uint32_t>(i + 1) * golden_ratio;
  return static_cast<edge_id>((place * edge_count) >> 32U);
}

/// A power of two that gives numbers of this size so many bits.
inline double scale_for(double size, int bits) {
  return std::ldexp(1, std::clamp(bits - (size > 0 ? std::ilogb(size) : 0), -1000, 1000));
}

class edge_sample {
 public:
  /// The graph must have an edge.
  template <class View>
  MEANCYCLE_NOINLINE edge_sample(const View& graph, bool minimise) {
    const double sign = minimise ? -1 : 1;
    richest_ = sign * static_cast<double>(minimise ? graph.range().lowest : graph.range().highest);
    for (std::size_t i = 0; i < size; ++i) {
      const edge_id e = sampled_edge(i, graph.edge_count());
      edges_[i] = {sign * static_cast<double>(graph.weight(e)), static_cast<double>(graph.time(e))};
    }
  }

  /// Of all edges, not only the sample's.
  [[nodiscard]] double richest() const { return richest_; }

  /// A mean that about half of the edges beat, of those that take time and are not forbidden.
  [[nodiscard]] MEANCYCLE_NOINLINE double typical_mean() const {
    std::array<double, size> rates{};
    std::size_t count = 0;
    for (const auto& [reward, time] : edges_) {
      if (time <= 0) continue;
      rates[count] = reward / time;
      count += std::isfinite(rates[count]) ? 1U : 0U;
    }
    std::nth_element(rates.data(), rates.data() + count / 2, rates.data() + count);
    return count > 0 ? rates[count / 2] : 0;
  }

  /// The three highest gains under a mean, the best first.
  [[nodiscard]] std::array<double, 3> best_gains(double mean) const {
    std::array<double, 3> best{};
    for (const auto& [reward, time] : edges_) {
      double gain = reward - mean * time;
      for (double& held : best) {
        if (gain > held) std::swap(gain, held);
      }
    }
    return best;
  }

 private:
  static constexpr std::size_t size = 64;

  struct sampled {
    double reward;
    double time;
  };

  double richest_;
  std::array<sampled, size> edges_;
};

}  // namespace meancycle::detail::engine

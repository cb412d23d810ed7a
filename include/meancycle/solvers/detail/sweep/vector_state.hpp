/// Decides whether sweeps run in 32-bit lanes, in 64-bit lanes or in scalar code, and holds what
/// the kernels need.
///
/// Values drift by the mean in each sweep, but moving all of them by one constant changes no
/// choice, so only their spread has to fit 32 bits. A sweep moves a value by at most the largest
/// reward, which tells how many sweeps are safe before the values must be measured again.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/simd.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/sweep/slices.hpp"

namespace meancycle::detail {

struct vector_state {
  enum class lanes { scalar, narrow, wide };

  instruction_set level = active_instruction_set();
  lanes width = lanes::scalar;
  sliced_edges<std::int32_t> narrow_edges;
  sliced_edges<std::int64_t> wide_edges;
  buffer<std::uint16_t> undecided;

  /// In narrow lanes a vertex's value is offset + values[v].
  std::int64_t offset = 0;
  buffer<std::int32_t> values;
  buffer<std::int32_t> next;

  /// Call when the values or the rewards have been replaced.
  void reset() {
    width = lanes::scalar;
    safe_sweeps_ = 0;
    largest_reward_ = 0;
  }

  /// Call before each sweep. `full` holds the values whenever the lanes are not narrow.
  void prepare(const process<std::int64_t>& graph, const quotient<std::int64_t>& mean,
               buffer<std::int64_t>& full) {
    if (safe_sweeps_ == 0) refit(graph, mean, full);
    --safe_sweeps_;
  }

 private:
  /// With fewer sweeps between measurements, narrow lanes would not repay them.
  static constexpr std::int64_t fewest_sweeps = 16;

  void refit(const process<std::int64_t>& graph, const quotient<std::int64_t>& mean,
             buffer<std::int64_t>& full) {
    const lanes before = std::exchange(width, lanes::scalar);
    safe_sweeps_ = INT64_MAX;
    if (level == instruction_set::portable || full.size() < slice_size) return;
    if (before == lanes::narrow) {
      for (std::size_t v = 0; v < full.size(); ++v) full[v] = offset + values[v];
    }
    if (largest_reward_ == 0) measure_rewards(graph, mean);
    std::int64_t lowest = full[0];
    std::int64_t highest = full[0];
    for (const std::int64_t value : full) {
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
    }
    const std::int64_t wide_sweeps = sweeps_within(wide_edges.reach, std::max(-lowest, highest));
    if (wide_sweeps < fewest_sweeps) return;
    offset = lowest + (highest - lowest) / 2;
    safe_sweeps_ = sweeps_within(narrow_edges.reach, highest - offset);
    if (safe_sweeps_ >= fewest_sweeps && before != lanes::wide) {
      width = lanes::narrow;
      values.resize(full.size());
      next.resize(full.size());
      for (std::size_t v = 0; v < full.size(); ++v) {
        values[v] = static_cast<std::int32_t>(full[v] - offset);
      }
      if (before != width) {
        wide_edges = {};
        narrow_edges.lay_out(graph, mean);
      }
    } else {
      width = lanes::wide;
      safe_sweeps_ = wide_sweeps;
      if (before != width) {
        narrow_edges = {};
        wide_edges.lay_out(graph, mean);
      }
    }
    undecided.resize((full.size() + slice_size - 1) / slice_size);
  }

  void measure_rewards(const process<std::int64_t>& graph, const quotient<std::int64_t>& mean) {
    std::int64_t largest = 1;
    for (edge_id e = 0; e < graph.edge_count(); ++e) {
      largest = std::max(largest, absolute(mean.excess(graph, e)));
    }
    largest_reward_ = largest;
  }

  [[nodiscard]] std::int64_t sweeps_within(std::int64_t reach, std::int64_t largest_value) const {
    return (reach - largest_value) / largest_reward_;
  }

  std::int64_t safe_sweeps_ = 0;
  std::int64_t largest_reward_ = 0;  // Zero until measured.
};

}  // namespace meancycle::detail

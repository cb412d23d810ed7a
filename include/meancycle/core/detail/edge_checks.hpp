/// What makes a graph's size or one of its edges invalid, and the range of the valid ones.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle::detail {

[[noreturn]] inline void reject_size(std::uint64_t count, const char* what) {
  throw limit_exceeded("a graph can have at most " + std::to_string(max_graph_size) + " " + what +
                       ", not " + std::to_string(count));
}

inline void check_size(std::uint64_t count, const char* what) {
  if (count > max_graph_size) reject_size(count, what);
}

[[noreturn]] inline void reject_endpoint(std::size_t position, std::uint64_t vertex,
                                         std::size_t vertex_count) {
  throw invalid_edge(position, "vertex " + std::to_string(vertex) + " is out of range: there are " +
                                   std::to_string(vertex_count) + " vertices, numbered from 0");
}

[[noreturn]] inline void reject_edge(std::size_t position, const char* cause) {
  throw invalid_edge(position, cause);
}

/// Stops the compile for floating weights if the compiler may ignore NaNs or reorder sums.
template <class W>
constexpr void require_ieee_rules() {
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
  static_assert(!floating<W>,
                "meancycle: floating weights cannot be proved right under -ffast-math or its "
                "parts. Compile this file with -fno-fast-math, or use integer weights.");
#endif
}

/// The least and greatest weight and the greatest time of the edges admitted so far.
template <class W>
struct edge_range {
  W lowest = W(0);
  W highest = W(0);
  W longest = W(1);
  bool empty = true;

  /// Throws `invalid_edge` on a NaN, or a time that is negative or infinite.
  void admit(std::size_t position, const W& weight, const W& time) {
    require_ieee_rules<W>();
    // Nearly every edge lies within the range so far, and a NaN never does.
    if (!empty && lowest <= weight && weight <= highest && time <= longest) [[likely]] {
      if (std::is_unsigned_v<W> || !(time < W(0))) return;
    }
    if constexpr (floating<W>) {
      if (std::isnan(weight)) reject_edge(position, "the weight is not a number (NaN)");
      if (!std::isfinite(time)) reject_edge(position, "the time is not a finite number");
    }
    if constexpr (!std::is_unsigned_v<W>) {
      if (time < W(0)) reject_edge(position, "the time is negative");
    }
    if (empty || weight < lowest) lowest = weight;
    if (empty || highest < weight) highest = weight;
    if (longest < time) longest = time;
    empty = false;
  }
};

}  // namespace meancycle::detail

/// How a policy is stored: each distinct gain once, and biases as whole multiples.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

/// A better gain has a higher rank. The ranks between these two are places in `gains`.
inline constexpr std::uint32_t no_gain = 0;
inline constexpr std::uint32_t unbounded_gain = none;

template <class I>
struct policy_table {
  buffer<std::uint32_t> rank;
  buffer<edge_id> edge;    // `none` where there is no gain.
  buffer<vertex_id> next;  // Likewise.

  /// As rewards, in units of `gain_unit`. The first is a zero for `no_gain`.
  std::vector<fraction<I>> gains{fraction<I>()};
  fraction<I> gain_unit = 1;

  /// Each is still to be divided by the denominator of its vertex's entry in `gains`.
  potentials<I> bias;

  /// Among vertices with no gain, `levels` and `bias` prove that, as in an acyclic `result`.
  std::vector<std::uint32_t> levels;

  void reset(std::size_t vertex_count) {
    rank.assign(vertex_count, no_gain);
    edge.assign(vertex_count, none);
    next.assign(vertex_count, none);
    gains.resize(1);
    assign_zeros(bias, vertex_count);
  }

  void choose(vertex_id from, edge_id position, vertex_id to) {
    edge[from] = position;
    next[from] = to;
  }

  [[nodiscard]] fraction<I> gain_of(std::uint32_t place) const { return gains[place] * gain_unit; }
  [[nodiscard]] fraction<I> bias_unit_of(std::uint32_t place) const {
    return bias.unit() / gains[place].denominator();
  }
};

}  // namespace meancycle::detail

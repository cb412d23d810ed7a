/// The yardstick for a pass over a graph.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>

#include "meancycle/core/digraph.hpp"

/// A call that makes one iteration of value iteration, as anyone would write it. If `timed`, an
/// edge pays for its time. The graph must outlive the call.
template <class W>
std::function<void()> plain_sweep(const meancycle::digraph<W>& graph, bool timed) {
  using values = meancycle::detail::buffer<W>;
  const std::size_t n = graph.vertex_count();
  return [&graph, timed, before = values(n, 1), after = values(n, 0), rate = W(3)]() mutable {
    const auto sweep = [&](auto reward) {
      for (meancycle::vertex_id u = 0; u < graph.vertex_count(); ++u) {
        W best = std::numeric_limits<W>::lowest();
        for (std::size_t k = 0, degree = graph.out_degree(u); k < degree; ++k) {
          const auto out = graph.out_edge(u, k);
          best = std::max(best, reward(out) + before[out.to]);
        }
        after[u] = best;
      }
    };
    timed ? sweep([rate](const auto& out) { return out.weight - rate * out.time; })
          : sweep([](const auto& out) { return out.weight; });
    benchmark::DoNotOptimize(after.data());
  };
}

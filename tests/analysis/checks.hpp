/// What the tests of the analyses share: graphs of each kind, and answers found the slow way.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/policy.hpp"
#include "support/enumeration.hpp"

// Not global, where the library's own variables of that name would shadow it.
namespace analysis_names {
using number = mc::fraction<>;
}
using namespace analysis_names;
using mc::detail::exact_value;

inline int sign_of(mc::objective goal) { return mc::detail::minimises(goal) ? -1 : 1; }

/// Mostly full of ties, sometimes varied, and sometimes at the ends of the type's range.
template <class W>
W mixed_weight(random_source& random, int round) {
  if (round % 8 < 5) return static_cast<W>(random.between(-1, 1));
  if (round % 8 < 7)
    return static_cast<W>(random.between(-99, 99)) / W(std::is_integral_v<W> ? 1 : 10);
  if constexpr (std::is_integral_v<W>) {
    const auto near = static_cast<W>(random.below(3));
    return random.below(2) == 0 ? std::numeric_limits<W>::max() - near
                                : std::numeric_limits<W>::min() + near;
  } else {
    return std::ldexp(random.unit() - 0.5, static_cast<int>(random.between(-70, 70)));
  }
}

template <class W>
small_graph<W> mixed_graph(random_source& random, unsigned most, int round) {
  return random_small_graph<W>(
      random, most, [&] { return mixed_weight<W>(random, round); },
      [&] { return random.below(round % 3 == 0 ? 2 : 4); });
}

/// weight - gain * time.
template <class W>
number excess(const mc::timed_edge<W>& edge, const number& gain, mc::objective goal) {
  return exact_value(edge.weight) -
         gain * (mc::detail::is_ratio(goal) ? exact_value(edge.time) : 1);
}

/// The edges that a walk from `start` can use.
template <class W>
small_graph<W> reached_from(const small_graph<W>& graph, mc::vertex_id start) {
  std::vector<bool> reached(graph.n);
  reached[start] = true;
  for (mc::vertex_id round = 0; round < graph.n; ++round) {
    for (const auto& edge : graph.edges) reached[edge.to] = reached[edge.to] || reached[edge.from];
  }
  small_graph<W> part{graph.n};
  for (const auto& edge : graph.edges) {
    if (reached[edge.from]) part.edges.push_back(edge);
  }
  return part;
}

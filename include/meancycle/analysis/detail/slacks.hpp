/// The exact slack of each edge under some potentials, for every weight type.
///
///     const exact_problem problem(graph, goal);
///     const auto best = solve_exactly(problem, settings);
///     with_slacks(problem, best.gain, best.potential, [&]<class Value>(const slack_function<Value,
///     W>& slack) {
///       const cost_rows<Value> rows = slack_rows(problem, slack, direction::along, watch);
///     });
///
/// The slacks around a cycle add up to gain * time - reward, times the gain's denominator.
#pragma once

#include <cmath>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/detail/monitor.hpp"

namespace meancycle::detail {

/// How far an edge's excess falls short of the drop in potential along it. The potentials prove a
/// gain if no slack is below zero.
template <class Value, class W>
struct slack_function {
  excess_over<Value, W> excess;
  buffer<Value> potential;

  Value operator()(vertex_id u, const typename exact_problem<W>::out_edge& out) const {
    return Value(Value(potential[u] - potential[out.to]) - excess(out));
  }
};

/// One unit of slack or potential as a weight. It is negative under a minimum.
template <class W, class I>
fraction<I> slack_unit(const exact_problem<W>& problem, const fraction<I>& gain) {
  return problem.reward_unit() / gain.denominator();
}

/// Calls `use(slack_function<Value, W>)`, where `Value` holds the sums of a few paths' slacks.
template <class W, class I, class Use>
void with_slacks(const exact_problem<W>& problem, const fraction<I>& gain,
                 const potentials<I>& given, Use use) {
  problem.with_walk_accumulator(
      {&gain, 1}, largest_multiple(given), [&]<class Value>(std::type_identity<Value>) {
        slack_function<Value, W> slack{{problem, gain}, buffer<Value>(given.size())};
        for (std::size_t v = 0; v < given.size(); ++v) {
          slack.potential[v] = multiple_as<Value>(given, v);
        }
        use(std::as_const(slack));
      });
}

/// The edges whose slack is at most `limit`, which is zero or more. Each is listed as
/// `make(from, out_edge, slack)`.
template <class Edge, class Value, class W, class Make>
edge_rows<Edge> list_edges_within(const exact_problem<W>& problem,
                                  const slack_function<Value, W>& slack, const Value& limit,
                                  monitor& watch, Make make) {
  // Doubles rule out most edges, and are many times as fast as 256 bits. Each of their four terms
  // is a whole number below 2^256, and is off by less than 2^-49 of its size.
  constexpr bool can_screen = floating<W> && has_int128 && std::is_same_v<Value, int256>;
  buffer<double> rough;
  std::pair<double, double> factors;
  double rough_limit = 0;
  if constexpr (can_screen) {
    factors = slack.excess.rough_factors();
    rough_limit = static_cast<double>(limit) * 2;
    rough.resize(std::isfinite(factors.first + factors.second) ? problem.vertex_count() : 0);
    for (std::size_t v = 0; v < rough.size(); ++v)
      rough[v] = static_cast<double>(slack.potential[v]);
  }
  edge_rows<Edge> rows;
  rows.reserve(problem.vertex_count(), std::size_t{problem.vertex_count()} * 2);
  // Wide arithmetic is too long for the processor to reach the next cache miss by itself.
  constexpr std::size_t cache_bytes = std::size_t{2} << 20U;
  const bool fetches =
      sizeof(Value) > 8 && rough.empty() && slack.potential.size() * sizeof(Value) > cache_bytes;
  for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
    if (fetches && u + 4 < problem.vertex_count()) {
      problem.for_each_out(u + 4, [&](const auto& out) { prefetch(&slack.potential[out.to]); });
    }
    problem.for_each_out(u, [&](const auto& out) {
      if constexpr (can_screen) {
        if (!rough.empty()) {
          const double earned = factors.first * out.weight;
          const double due = factors.second * out.time;
          const double size =
              std::abs(rough[u]) + std::abs(rough[out.to]) + std::abs(earned) + std::abs(due);
          if (rough[u] - rough[out.to] - earned + due > rough_limit + size * 0x1p-46) return;
        }
      }
      const Value room = slack(u, out);
      if (!(limit < room)) rows.edges.push_back(make(u, out, room));
    });
    rows.end_row();
    count_work<Value>(watch, problem.graph().out_degree(u));
  }
  return rows;
}

enum class direction { along, against };

/// Every edge of finite weight, with its slack as its cost and its input position as its name.
template <class Value, class W>
cost_rows<Value> slack_rows(const exact_problem<W>& problem, const slack_function<Value, W>& slack,
                            direction way, monitor& watch) {
  const bool along = way == direction::along;
  cost_rows<Value> rows;
  rows.fill(problem.vertex_count(), [&](auto add) {
    for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
      problem.for_each_out(u, [&](const auto& out) {
        add(along ? u : out.to, [&] {
          return cost_arc<Value>{slack(u, out), along ? out.to : u, out.position};
        });
      });
      count_work<Value>(watch, problem.graph().out_degree(u));
    }
  });
  return rows;
}

/// The k-th edge out of `from`.
struct in_edge {
  vertex_id from;
  edge_id k;
};

/// The edges of finite weight into each vertex.
template <class W>
edge_rows<in_edge> edges_into(const exact_problem<W>& problem, monitor& watch) {
  edge_rows<in_edge> rows;
  rows.fill(problem.vertex_count(), [&](auto add) {
    for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
      const auto degree = static_cast<edge_id>(problem.graph().out_degree(u));
      for (edge_id k = 0; k < degree; ++k) {
        const auto out = problem.graph().out_edge(u, k);
        if (is_present(out.weight)) add(out.to, [&] { return in_edge{u, k}; });
      }
      count_work<W>(watch, degree);
    }
  });
  return rows;
}

}  // namespace meancycle::detail

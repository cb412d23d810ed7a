/// Boost.Graph's directed graphs, and replacements for the functions of howard_cycle_ratio.hpp.
///
/// `from_boost` refers to the caller's graph if its out-edge iterators are random-access, as those
/// of `adjacency_list<vecS, ...>` and `compressed_sparse_row_graph` are, and copies any other.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <boost/graph/properties.hpp>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/adapters/detail/boost_source.hpp"
#include "meancycle/adapters/detail/whole_copy.hpp"
#include "meancycle/paths/retime.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {

/// A graph whose handles are Boost's descriptors, and whose vertex numbers are those of `index`.
/// O(n) if it refers to the graph, and O(n + m) if it copies it.
template <detail::boost_digraph Graph, class Index, class Weights, class Times>
[[nodiscard]] auto from_boost(const Graph& graph, Index index, Weights weights, Times times) {
  detail::boost_source source(graph, std::move(index), std::move(weights), std::move(times));
  if constexpr (detail::has_random_access_edges<Graph>) {
    return detail::borrowed_graph(std::move(source));
  } else {
    return source.copy();
  }
}

/// The same with times of 1.
template <detail::boost_digraph Graph, class Index, class Weights>
requires detail::boost_vertex_map<Index, Graph>
[[nodiscard]] auto from_boost(const Graph& graph, Index index, Weights weights) {
  return meancycle::from_boost(graph, std::move(index), std::move(weights), detail::no_time());
}

/// The same with the graph's own vertex index, and with times of 1 unless they are given.
template <detail::boost_digraph Graph, class Weights, class Times = detail::no_time>
requires(!detail::boost_vertex_map<Weights, Graph>)
    [[nodiscard]] auto from_boost(const Graph& graph, Weights weights, Times times = {}) {
  return meancycle::from_boost(graph, get(boost::vertex_index, graph), std::move(weights),
                               std::move(times));
}

/// A temporary graph would be gone before it was solved.
template <detail::boost_digraph Graph, class... Maps>
void from_boost(const Graph&&, Maps...) = delete;

namespace detail {

/// Boost accepts negative times. They are rare, so they are sought only once a copy has failed.
template <class Source>
digraph<weight_t<Source>> copy_with_any_times(const Source& source) {
  if constexpr (has_times<Source> && !std::is_unsigned_v<weight_t<Source>>) {
    try {
      return compact(source);
    } catch (const invalid_edge&) {
      return meancycle::retime(source);
    }
  } else {
    return compact(source);
  }
}

template <class Graph, class Index, class Weights, class Times>
double solve_as_boost(objective goal, const Graph& graph, Index index, Weights weights, Times times,
                      std::vector<boost_edge<Graph>>* cycle) {
  boost_source source(graph, std::move(index), std::move(weights), std::move(times));
  const auto solve_copy = [&](const auto& copy) {
    const auto best = meancycle::solve(copy, goal);
    if (cycle != nullptr) *cycle = borrowed_graph(std::move(source)).edges_of(best);
    if (best) return static_cast<double>(best.value);
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const double unbounded = minimises(goal) ? -infinity : infinity;
    return best.status == status::unbounded ? unbounded : -unbounded;
  };
  if constexpr (floating<weight_t<decltype(source)>>) {
    require_ieee_rules<weight_t<decltype(source)>>();
    if (const auto whole = detail::whole_copy(source)) return solve_copy(*whole);
  }
  return solve_copy(detail::copy_with_any_times(source));
}

}  // namespace detail

// These four take the arguments of Boost's functions of the same names. Like them, where there is
// no cycle they return -infinity for a maximum and +infinity for a minimum. An unbounded ratio is
// the opposite infinity. Times may be negative; if a cycle's total time is, they throw
// `negative_time_cycle`.

template <detail::boost_digraph Graph, class Index, class Weights, class Times>
double maximum_cycle_ratio(const Graph& graph, Index index, Weights weights, Times times,
                           std::vector<detail::boost_edge<Graph>>* cycle = nullptr) {
  return detail::solve_as_boost(objective::max_ratio, graph, index, weights, times, cycle);
}

template <detail::boost_digraph Graph, class Index, class Weights, class Times>
double minimum_cycle_ratio(const Graph& graph, Index index, Weights weights, Times times,
                           std::vector<detail::boost_edge<Graph>>* cycle = nullptr) {
  return detail::solve_as_boost(objective::min_ratio, graph, index, weights, times, cycle);
}

template <detail::boost_digraph Graph, class Index, class Weights, class EdgeIndex>
double maximum_cycle_mean(const Graph& graph, Index index, Weights weights, EdgeIndex /*unused*/,
                          std::vector<detail::boost_edge<Graph>>* cycle = nullptr) {
  return detail::solve_as_boost(objective::max_mean, graph, index, weights, detail::no_time(),
                                cycle);
}

template <detail::boost_digraph Graph, class Index, class Weights, class EdgeIndex>
double minimum_cycle_mean(const Graph& graph, Index index, Weights weights, EdgeIndex /*unused*/,
                          std::vector<detail::boost_edge<Graph>>* cycle = nullptr) {
  return detail::solve_as_boost(objective::min_mean, graph, index, weights, detail::no_time(),
                                cycle);
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

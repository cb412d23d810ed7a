/// Boost.Graph's directed graphs, and replacements for the functions of howard_cycle_ratio.hpp.
///
/// A graph is read in place if its out-edge iterators are random-access, as those of
/// `adjacency_list<vecS, ...>` and `compressed_sparse_row_graph` are. Any other is copied.
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/iterator_categories.hpp>
#include <boost/property_map/property_map.hpp>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/adapters/detail/adapted_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

template <class Graph>
using boost_vertex = typename boost::graph_traits<Graph>::vertex_descriptor;

template <class Graph>
using boost_edge = typename boost::graph_traits<Graph>::edge_descriptor;

template <class Graph>
using boost_edge_iterator = typename boost::graph_traits<Graph>::out_edge_iterator;

template <class Graph>
concept boost_digraph = std::convertible_to<typename boost::graph_traits<Graph>::directed_category,
                                            boost::directed_tag>;

template <class Graph>
concept has_random_access_edges =
    std::convertible_to<typename boost::iterator_traversal<boost_edge_iterator<Graph>>::type,
                        boost::random_access_traversal_tag>;

/// A property's value. `get` itself may return a proxy.
template <class Map, class Key>
auto boost_property([[maybe_unused]] const Map& map, [[maybe_unused]] const Key& key) {
  if constexpr (std::same_as<Map, no_time>) {
    return no_time();
  } else {
    using boost::get;
    return static_cast<std::remove_cv_t<typename boost::property_traits<Map>::value_type>>(
        get(map, key));
  }
}

template <class Graph, class Index, class Weights, class Times>
class boost_source {
 public:
  boost_source(const Graph& graph, Index index, Weights weights, Times times)
      : graph_(graph),
        index_(std::move(index)),
        weights_(std::move(weights)),
        times_(std::move(times)),
        by_index_(static_cast<std::size_t>(num_vertices(graph))),
        is_present_(by_index_.size()) {
    for (auto [next, end] = vertices(graph); next != end; ++next) {
      const auto id = static_cast<std::size_t>(boost_property(index_, *next));
      if (id >= by_index_.size() || is_present_[id]) {
        throw error("the vertex index map gives " + std::to_string(id) +
                    ", which is repeated or out of range");
      }
      by_index_[id] = *next;
      is_present_[id] = true;
    }
  }

  [[nodiscard]] std::size_t vertex_count() const { return by_index_.size(); }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const {
    if (!is_present_[u]) return 0;
    const auto [first, end] = out_edges(by_index_[u], graph_);
    return static_cast<std::size_t>(end - first);
  }
  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const { return read(edge(u, k)); }

  [[nodiscard]] boost_vertex<Graph> vertex(vertex_id u) const { return by_index_[u]; }
  [[nodiscard]] boost_edge<Graph> edge(vertex_id u, std::size_t k) const {
    using distance = typename std::iterator_traits<boost_edge_iterator<Graph>>::difference_type;
    return *(out_edges(by_index_[u], graph_).first + static_cast<distance>(k));
  }

  [[nodiscard]] auto copy() && {
    edge_copies<decltype(read({})), boost_edge<Graph>> copies;
    for (std::size_t u = 0; u < by_index_.size(); ++u) {
      if (!is_present_[u]) continue;
      for (auto [next, end] = out_edges(by_index_[u], graph_); next != end; ++next) {
        copies.add(u, read(*next), *next);
      }
    }
    return copied_graph(std::move(by_index_), std::move(copies));
  }

 private:
  [[nodiscard]] auto read(const boost_edge<Graph>& e) const {
    return detail::make_out_edge(boost_property(index_, target(e, graph_)),
                                 boost_property(weights_, e), boost_property(times_, e));
  }

  const Graph& graph_;
  Index index_;
  Weights weights_;
  Times times_;
  std::vector<boost_vertex<Graph>> by_index_;
  std::vector<bool> is_present_;  // A filtered graph counts the vertices that it hides.
};

}  // namespace detail

/// A graph whose handles are Boost's descriptors, and whose vertex numbers are those of `index`.
/// O(n) in place, O(n + m) for a copy.
template <detail::boost_digraph Graph, class Index, class Weights, class Times>
[[nodiscard]] auto from_boost(const Graph& graph, Index index, Weights weights, Times times) {
  detail::boost_source source(graph, std::move(index), std::move(weights), std::move(times));
  if constexpr (detail::has_random_access_edges<Graph>) {
    return detail::borrowed_graph(std::move(source));
  } else {
    return std::move(source).copy();
  }
}

/// The same with the graph's own vertex index, and with times of 1 unless they are given.
template <detail::boost_digraph Graph, class Weights, class Times = detail::no_time>
[[nodiscard]] auto from_boost(const Graph& graph, Weights weights, Times times = {}) {
  return meancycle::from_boost(graph, get(boost::vertex_index, graph), std::move(weights),
                               std::move(times));
}

/// A temporary graph would be gone before it was solved.
template <detail::boost_digraph Graph, class... Maps>
void from_boost(const Graph&&, Maps...) = delete;

namespace detail {

template <class Graph, class Index, class Weights, class Times>
double solve_as_boost(objective goal, const Graph& graph, Index index, Weights weights, Times times,
                      std::vector<boost_edge<Graph>>* cycle) {
  const auto adapted = meancycle::from_boost(graph, index, weights, times);
  const auto best = meancycle::solve(adapted, goal);
  if (cycle != nullptr) *cycle = adapted.edges_of(best);
  if (best) return static_cast<double>(best.mean);
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const double winning = minimises(goal) ? -infinity : infinity;
  return best.status == status::unbounded ? winning : -winning;
}

}  // namespace detail

// These four take the arguments of Boost's functions of the same names, and like them return the
// losing infinity where there is no cycle. An unbounded ratio is the winning infinity.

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

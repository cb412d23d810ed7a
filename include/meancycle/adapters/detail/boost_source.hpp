/// Reads a Boost graph through its index map and its property maps.
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/iterator/iterator_categories.hpp>
#include <boost/property_map/property_map.hpp>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/adapters/detail/adapted_graph.hpp"

namespace meancycle::detail {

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

/// Tells an index map from a map of weights by its key.
template <class Map, class Graph, class Key = typename boost::property_traits<Map>::key_type>
concept boost_vertex_map =
    std::convertible_to<boost_vertex<Graph>, Key> && !std::convertible_to<boost_edge<Graph>, Key>;

/// Outside any class, whose own `out_degree` would hide Boost's.
template <class Graph>
std::size_t boost_out_degree(boost_vertex<Graph> vertex, const Graph& graph) {
  if constexpr (has_random_access_edges<Graph>) {
    const auto [first, end] = out_edges(vertex, graph);
    return as_size(end - first);
  } else {
    return as_size(out_degree(vertex, graph));
  }
}

/// The vertex that has each index. It stores nothing where every vertex is its own index.
template <class Graph>
class boost_vertices {
 public:
  template <class Index>
  boost_vertices(const Graph& graph, const Index& index) : count_(as_size(num_vertices(graph))) {
    check_size(count_, "vertices");
    if (are_their_own_indices(graph, index)) return;
    by_index_.resize(count_);
    for (auto [next, end] = vertices(graph); next != end; ++next) {
      const std::size_t id = as_size(boost_property(index, *next));
      if (id >= count_ || by_index_[id]) {
        throw error("the vertex index map gives " + std::to_string(id) +
                    ", which is repeated or out of range");
      }
      by_index_[id] = *next;
    }
  }

  [[nodiscard]] std::size_t size() const { return count_; }

  /// A filtered graph counts the vertices that it hides.
  [[nodiscard]] bool is_hidden(vertex_id u) const { return !by_index_.empty() && !by_index_[u]; }

  [[nodiscard]] boost_vertex<Graph> operator[](vertex_id u) const {
    if constexpr (std::integral<boost_vertex<Graph>>) {
      if (by_index_.empty()) return static_cast<boost_vertex<Graph>>(u);
    }
    return by_index_[u].value_or(boost_vertex<Graph>());
  }

 private:
  template <class Index>
  [[nodiscard]] bool are_their_own_indices([[maybe_unused]] const Graph& graph,
                                           [[maybe_unused]] const Index& index) const {
    std::size_t id = 0;
    if constexpr (std::integral<boost_vertex<Graph>>) {
      for (auto [next, end] = vertices(graph); next != end; ++next, ++id) {
        if (as_size(*next) != id || as_size(boost_property(index, *next)) != id) return false;
      }
    }
    return id == count_;
  }

  std::size_t count_;
  std::vector<std::optional<boost_vertex<Graph>>> by_index_;
};

/// Without random access it remembers the last edge that it reached. It is then quick only when
/// read in order, and serves one thread, so `from_boost` hands out a copy instead.
template <class Graph, class Index, class Weights, class Times>
class boost_source {
 public:
  boost_source(const Graph& graph, Index index, Weights weights, Times times)
      : graph_(graph),
        index_(std::move(index)),
        weights_(std::move(weights)),
        times_(std::move(times)),
        vertices_(graph, index_) {}

  [[nodiscard]] std::size_t vertex_count() const { return vertices_.size(); }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const {
    return vertices_.is_hidden(u) ? 0 : detail::boost_out_degree(vertex(u), graph_);
  }
  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const { return read(edge(u, k)); }

  /// Whether `test` is true of each edge out of u. It stops at the first of which it is not.
  template <class Test>
  [[nodiscard]] MEANCYCLE_ALWAYS_INLINE bool all_out_edges(vertex_id u, const Test& test) const {
    if (vertices_.is_hidden(u)) return true;
    for (auto [next, end] = out_edges(vertex(u), graph_); next != end; ++next) {
      if (!test(read(*next))) return false;
    }
    return true;
  }

  [[nodiscard]] boost_vertex<Graph> vertex(vertex_id u) const { return vertices_[u]; }
  [[nodiscard]] boost_edge<Graph> edge(vertex_id u, std::size_t k) const {
    if constexpr (has_random_access_edges<Graph>) {
      using distance = typename std::iterator_traits<boost_edge_iterator<Graph>>::difference_type;
      return *(out_edges(vertex(u), graph_).first + static_cast<distance>(k));
    } else {
      if (!last_ || last_->u != u || last_->k > k) {
        last_.emplace(cursor{u, 0, out_edges(vertex(u), graph_).first});
      }
      for (; last_->k < k; ++last_->k) ++last_->at;
      return *last_->at;
    }
  }

  [[nodiscard]] auto copy() const {
    listed_handles<boost_vertex<Graph>, boost_edge<Graph>> handles;
    for (vertex_id u = 0; u < vertex_count(); ++u) {
      if (!vertices_.is_hidden(u)) {
        for (auto [next, end] = out_edges(vertex(u), graph_); next != end; ++next) {
          handles.edges.push_back(*next);
        }
      }
      handles.end_row(vertex(u));
    }
    return copied_graph(std::move(handles), [&](const boost_edge<Graph>& e) { return read(e); });
  }

 private:
  struct cursor {
    vertex_id u;
    std::size_t k;
    boost_edge_iterator<Graph> at;
  };

  [[nodiscard]] auto read(const boost_edge<Graph>& e) const {
    return detail::make_out_edge(boost_property(index_, target(e, graph_)),
                                 boost_property(weights_, e), boost_property(times_, e));
  }

  const Graph& graph_;
  Index index_;
  Weights weights_;
  Times times_;
  boost_vertices<Graph> vertices_;
  mutable std::optional<cursor> last_;
};

}  // namespace meancycle::detail

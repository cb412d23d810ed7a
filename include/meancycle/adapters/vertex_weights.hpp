/// Weights on vertices, such as the delays of gates, for any graph.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>

#include "meancycle/adapters/detail/adapted_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

template <class Weights>
concept weights_by_call =
    edge_weight<std::remove_cvref_t<std::invoke_result_t<const Weights&, vertex_id>>>;

template <class Weights>
concept weights_by_index = requires(const Weights& weights, vertex_id v) {
  std::size(weights);
  requires edge_weight<std::remove_cvref_t<decltype(weights[v])>>;
};

/// Built-in numbers are added as 64-bit integers or as doubles, so that narrow ones cannot
/// overflow.
template <class W>
using widened_t = std::conditional_t<floating<W>, double,
                                     std::conditional_t<builtin_integer<W>, std::int64_t, W>>;

template <class A, class B>
auto add_weights(const A& of_edge, const B& of_vertex, vertex_id from) {
  using sum = widened_t<decltype(shared_weight<A, B>())>;
  const sum a = without_loss<sum>(of_edge);
  const sum b = without_loss<sum>(of_vertex);
  bool fits = true;
  if constexpr (std::same_as<sum, std::int64_t>) {
    using limits = std::numeric_limits<sum>;
    fits = b < 0 ? a >= limits::min() - b : a <= limits::max() - b;
  } else if constexpr (floating<sum>) {
    // An overflow must not pass for an infinite weight, which would mean no edge.
    constexpr double most = std::numeric_limits<double>::max();
    const auto is_finite = [&](double value) { return value >= -most && value <= most; };
    fits = is_finite(a + b) || !is_finite(a) || !is_finite(b);
  }
  if (!fits) {
    throw limit_exceeded("the weight of vertex " + std::to_string(from) +
                         " plus that of an edge out of it does not fit 64 bits");
  }
  return sum(a + b);
}

template <class OutEdge>
struct positioned_out_edge : OutEdge {
  edge_id position;
};

/// `Graph` and `Weights` are references, unless the caller gave temporaries.
template <class Graph, class Weights>
class vertex_weighted_graph : public cycle_handles<vertex_weighted_graph<Graph, Weights>> {
  using base = std::remove_cvref_t<Graph>;

 public:
  vertex_weighted_graph(Graph&& graph, Weights&& weights)
      : graph_(std::forward<Graph>(graph)), weights_(std::forward<Weights>(weights)) {
    if constexpr (!weights_by_call<Weights>) {
      if (as_size(std::size(weights_)) != vertex_count()) {
        throw error("there are " + std::to_string(std::size(weights_)) + " vertex weights for " +
                    std::to_string(vertex_count()) + " vertices");
      }
    }
  }

  [[nodiscard]] std::size_t vertex_count() const { return as_size(graph_.vertex_count()); }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const { return as_size(graph_.out_degree(u)); }

  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const {
    const auto& own = graph_.out_edge(u, k);
    const auto made = [&] {
      const auto weight = add_weights(own.weight, weight_of(u), u);
      if constexpr (has_times<base>) {
        return make_out_edge(as_size(own.to), weight, own.time);
      } else {
        return make_out_edge(as_size(own.to), weight);
      }
    }();
    if constexpr (has_positions<base>) {
      return positioned_out_edge<std::remove_const_t<decltype(made)>>{
          made, static_cast<edge_id>(own.position)};
    } else {
      return made;
    }
  }

  /// The handles of the graph below, if it is an adapter, and otherwise the numbers themselves.
  [[nodiscard]] auto vertex(vertex_id id) const {
    if constexpr (requires { graph_.vertex(id); }) {
      return graph_.vertex(id);
    } else {
      return id;
    }
  }

  [[nodiscard]] auto edge(edge_id position) const {
    if constexpr (requires { graph_.edge(position); }) {
      return graph_.edge(position);
    } else {
      return position;
    }
  }

 private:
  [[nodiscard]] auto weight_of(vertex_id u) const {
    if constexpr (weights_by_call<Weights>) {
      return weights_(u);
    } else {
      return weights_[u];
    }
  }

  Graph graph_;
  Weights weights_;
};

}  // namespace detail

/// The same graph, with each vertex's weight added to the weight of each edge that leaves it.
/// `weights` is a container with one weight for each vertex, or a function of the vertex's number.
/// Vertices and edges keep their numbers. O(1).
template <class Graph, class Weights>
requires weighted_graph<std::remove_cvref_t<Graph>> &&
    (detail::weights_by_call<Weights> || detail::weights_by_index<Weights>)
        [[nodiscard]] auto with_vertex_weights(Graph&& graph, Weights&& weights) {
  return detail::vertex_weighted_graph<Graph, Weights>(std::forward<Graph>(graph),
                                                       std::forward<Weights>(weights));
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// A graph that is given by a function, which computes each edge when it is asked for.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <utility>

#include "meancycle/adapters/detail/adapted_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

template <class Degree>
concept degree_rule = std::integral<Degree> || requires(const Degree& degree, vertex_id u) {
  { degree(u) } -> std::convertible_to<std::size_t>;
};

template <class Degree, class OutEdge>
struct function_source : numbered_handles {
  std::size_t vertices;
  Degree degree;
  OutEdge compute;

  [[nodiscard]] std::size_t vertex_count() const { return vertices; }
  [[nodiscard]] std::size_t out_degree([[maybe_unused]] vertex_id u) const {
    if constexpr (std::integral<Degree>) {
      return as_size(degree);
    } else {
      return as_size(degree(u));
    }
  }
  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const {
    return detail::read_out_edge(compute(u, static_cast<edge_id>(k)));
  }
};

}  // namespace detail

/// `degree` is every vertex's number of edges, or a function of the vertex. `out_edge(u, k)` gives
/// the k-th edge out of u in any form that `from_lists` reads, and the same one every time. An
/// edge's handle is the pair (u, k). O(n).
template <detail::degree_rule Degree, class OutEdge>
requires std::invocable<const OutEdge&, vertex_id, edge_id>
[[nodiscard]] auto from_function(std::size_t vertex_count, Degree degree, OutEdge out_edge) {
  return detail::borrowed_graph(detail::function_source<Degree, OutEdge>{
      {}, vertex_count, std::move(degree), std::move(out_edge)});
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

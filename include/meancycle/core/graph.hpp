/// The one concept of a graph: three functions, through which it is read.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle {
namespace detail {

template <class G>
using out_edge_t = decltype(std::declval<const G&>().out_edge(vertex_id{}, std::size_t{}));

}  // namespace detail

/// The weight type of a graph's edges.
template <class G>
using weight_t = std::remove_cvref_t<decltype(std::declval<detail::out_edge_t<G>>().weight)>;

/// `out_edge(u, k)` gives the k-th edge out of u as anything with the members `to` and `weight`,
/// and `time` if it is not 1. Edges are numbered in the order of u, then k, unless they also have a
/// member `position`, which must number them from 0 without a gap.
template <class G>
concept weighted_graph = requires(const G& graph, vertex_id u, std::size_t k) {
  { graph.vertex_count() } -> std::convertible_to<std::size_t>;
  { graph.out_degree(u) } -> std::convertible_to<std::size_t>;
  { graph.out_edge(u, k).to } -> std::convertible_to<std::size_t>;
  requires edge_weight<weight_t<G>>;
};

namespace detail {

template <class G>
concept has_times = requires(out_edge_t<G> out) {
  out.time;
};

template <class G>
concept has_positions = requires(out_edge_t<G> out) {
  out.position;
};

template <weighted_graph G>
weight_t<G> time_of([[maybe_unused]] const out_edge_t<G>& out) {
  if constexpr (has_times<G>) {
    static_assert(std::is_same_v<std::remove_cvref_t<decltype(out.time)>, weight_t<G>>,
                  "meancycle: an edge's time must have the type of its weight");
    return out.time;
  } else {
    return weight_t<G>(1);
  }
}

/// An edge with all that is known of it. `to` is wide so that a bad one can be seen.
template <class W>
struct listed_edge {
  vertex_id from;
  std::size_t to;
  W weight;
  W time;
  edge_id position;
};

/// Calls `visit(listed_edge)` on every edge, in the order of their start vertices.
template <weighted_graph G, class Visit>
void for_each_edge(const G& graph, Visit visit) {
  const auto vertices = static_cast<std::size_t>(graph.vertex_count());
  edge_id next = 0;
  for (vertex_id u = 0; u < vertices; ++u) {
    const auto degree = static_cast<std::size_t>(graph.out_degree(u));
    for (std::size_t k = 0; k < degree; ++k) {
      const auto& out = graph.out_edge(u, k);
      edge_id position = next++;
      if constexpr (has_positions<G>) position = static_cast<edge_id>(out.position);
      visit(listed_edge<weight_t<G>>{u, static_cast<std::size_t>(out.to), out.weight,
                                     time_of<G>(out), position});
    }
  }
}

}  // namespace detail
}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

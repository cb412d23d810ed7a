/// Adjacency lists, such as a vector of vectors of (target, weight).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <iterator>
#include <utility>

#include "meancycle/adapters/detail/adapted_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

template <class Lists>
concept indexable_lists = requires(const Lists& lists, std::size_t i) {
  std::size(lists);
  std::size(lists[i]);
  lists[i][i];
};

/// `Lists` is a reference, unless the caller gave a temporary.
template <class Lists>
struct lists_source : numbered_handles {
  Lists lists;

  [[nodiscard]] std::size_t vertex_count() const { return std::size(lists); }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const { return std::size(lists[u]); }
  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const {
    return detail::read_out_edge(lists[u][k]);
  }
};

}  // namespace detail

/// `lists[u][k]` is the k-th edge out of u: a pair (to, weight), a tuple (to, weight, time), or a
/// struct with members of those names. An edge's handle is the pair (u, k). O(n).
template <detail::indexable_lists Lists>
[[nodiscard]] auto from_lists(Lists&& lists) {
  return detail::borrowed_graph(detail::lists_source<Lists>{{}, std::forward<Lists>(lists)});
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// Eigen's square matrices as graphs: the entry (i, j) is the edge from i to j.
///
/// The adapter refers to a named dense or row-major sparse matrix, and holds a copy of any other: a
/// temporary, an expression, or a column-major sparse matrix. Either way, a solve makes a working
/// copy.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <string>
#include <utility>

#include "meancycle/adapters/detail/adapted_graph.hpp"
#include "meancycle/adapters/detail/eigen_entries.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

template <class Weights, class Times>
struct eigen_source {
  std::size_t size;
  Weights weights;
  Times times;

  [[nodiscard]] std::size_t vertex_count() const { return size; }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const {
    return as_size(weights.count(vertex(u)));
  }

  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const {
    const auto [row, column] = edge(u, k);
    const auto place = static_cast<Eigen::Index>(k);
    if constexpr (std::same_as<Times, no_time>) {
      return detail::make_out_edge(column, weights.value(row, place));
    } else {
      return detail::make_out_edge(column, weights.value(row, place), times.at(row, column, place));
    }
  }

  [[nodiscard]] Eigen::Index vertex(vertex_id u) const { return static_cast<Eigen::Index>(u); }
  [[nodiscard]] std::pair<Eigen::Index, Eigen::Index> edge(vertex_id u, std::size_t k) const {
    return {vertex(u), weights.column(vertex(u), static_cast<Eigen::Index>(k))};
  }
};

template <class Matrix>
std::string shape_of(const Matrix& matrix) {
  return std::to_string(matrix.rows()) + " by " + std::to_string(matrix.cols());
}

template <class Weights, class Times>
auto adapt_matrix(Weights&& weights, Times times) {
  if (weights.rows() != weights.cols()) {
    throw error("a graph's matrix must be square, not " + shape_of(weights));
  }
  const std::size_t size = as_size(weights.rows());
  auto entries = detail::entries_of(std::forward<Weights>(weights));
  return borrowed_graph(
      eigen_source<decltype(entries), Times>{size, std::move(entries), std::move(times)});
}

}  // namespace detail

/// Every entry of a dense matrix is an edge, and every stored entry of a sparse one, even a zero.
/// An edge's handle is the pair (row, column). O(n), or O(n + m) for a copy.
template <detail::eigen_matrix Weights>
[[nodiscard]] auto from_eigen(Weights&& weights) {
  return detail::adapt_matrix(std::forward<Weights>(weights), detail::no_time());
}

/// The same, with each edge's time at its place in a second matrix of the same shape.
template <detail::eigen_matrix Weights, detail::eigen_matrix Times>
[[nodiscard]] auto from_eigen(Weights&& weights, Times&& times) {
  if (weights.rows() != times.rows() || weights.cols() != times.cols()) {
    throw error("the weights are " + detail::shape_of(weights) + ", but the times are " +
                detail::shape_of(times));
  }
  return detail::adapt_matrix(std::forward<Weights>(weights),
                              detail::entries_of(std::forward<Times>(times)));
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

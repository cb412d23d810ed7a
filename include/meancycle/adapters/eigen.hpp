/// Eigen's square matrices as graphs: the entry (i, j) is the edge from i to j.
///
/// Dense matrices and row-major sparse ones are read in place. Column-major sparse matrices, which
/// list the edges into a vertex, are copied, and so are sparse expressions.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/adapters/detail/adapted_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

template <class Matrix, class Plain = std::remove_cvref_t<Matrix>>
concept eigen_dense = std::same_as<typename Plain::StorageKind, Eigen::Dense>;

template <class Matrix, class Plain = std::remove_cvref_t<Matrix>>
concept eigen_sparse = std::same_as<typename Plain::StorageKind, Eigen::Sparse>;

template <class Matrix>
concept eigen_matrix = eigen_dense<Matrix> || eigen_sparse<Matrix>;

template <class Matrix, unsigned Flags>
concept has_eigen_flags = (unsigned{std::remove_cvref_t<Matrix>::Flags} & Flags) == Flags;

/// Passes on a matrix whose entries lie in memory, and computes those of an expression.
template <class Matrix>
decltype(auto) stored_entries(Matrix&& matrix) {
  if constexpr (eigen_dense<Matrix> && !has_eigen_flags<Matrix, Eigen::DirectAccessBit>) {
    return typename std::remove_cvref_t<Matrix>::PlainObject(matrix);
  } else if constexpr (eigen_sparse<Matrix> &&
                       !has_eigen_flags<Matrix, Eigen::CompressedAccessBit>) {
    return Eigen::SparseMatrix<typename std::remove_cvref_t<Matrix>::Scalar>(matrix);
  } else {
    return std::forward<Matrix>(matrix);
  }
}

/// A reference to the caller's matrix, or the matrix itself if it is a temporary.
template <class Matrix, class Stored = decltype(stored_entries(std::declval<Matrix>()))>
using held_matrix =
    std::conditional_t<std::is_lvalue_reference_v<Stored>, Stored, std::remove_cvref_t<Stored>>;

template <class Weights, class Times>
struct eigen_source {
  using entry = std::pair<Eigen::Index, Eigen::Index>;

  Weights weights;
  Times times;

  template <class W>
  [[nodiscard]] auto read(Eigen::Index row, Eigen::Index column, const W& weight) const {
    if constexpr (std::same_as<Times, no_time>) {
      return detail::make_out_edge(column, weight);
    } else {
      return detail::make_out_edge(column, weight, times.coeff(row, column));
    }
  }

  [[nodiscard]] std::size_t vertex_count() const {
    return static_cast<std::size_t>(weights.rows());
  }

  [[nodiscard]] std::size_t out_degree([[maybe_unused]] vertex_id u) const {
    if constexpr (eigen_dense<Weights>) {
      return vertex_count();
    } else if (weights.isCompressed()) {
      return static_cast<std::size_t>(weights.outerIndexPtr()[u + 1] - weights.outerIndexPtr()[u]);
    } else {
      return static_cast<std::size_t>(weights.innerNonZeroPtr()[u]);
    }
  }

  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const {
    const auto [row, column] = edge(u, k);
    if constexpr (eigen_dense<Weights>) {
      return read(row, column, weights.coeff(row, column));
    } else {
      return read(row, column, (weights.valuePtr() + weights.outerIndexPtr()[u])[k]);
    }
  }

  [[nodiscard]] Eigen::Index vertex(vertex_id u) const { return static_cast<Eigen::Index>(u); }

  [[nodiscard]] entry edge(vertex_id u, std::size_t k) const {
    if constexpr (eigen_dense<Weights>) {
      return {vertex(u), static_cast<Eigen::Index>(k)};
    } else {
      return {vertex(u), (weights.innerIndexPtr() + weights.outerIndexPtr()[u])[k]};
    }
  }

  [[nodiscard]] auto copy() const {
    check_size(vertex_count(), "vertices");
    std::vector<Eigen::Index> indices(vertex_count());
    std::iota(indices.begin(), indices.end(), 0);
    edge_copies<decltype(out_edge(0, 0)), entry> copies;
    for (const Eigen::Index column : indices) {
      using stored = typename std::remove_cvref_t<Weights>::InnerIterator;
      for (stored next(weights, column); next; ++next) {
        copies.add(static_cast<std::size_t>(next.row()), read(next.row(), column, next.value()),
                   {next.row(), column});
      }
    }
    return copied_graph(std::move(indices), std::move(copies));
  }
};

template <class Matrix>
std::string shape_of(const Matrix& matrix) {
  return std::to_string(matrix.rows()) + " by " + std::to_string(matrix.cols());
}

template <class Weights, class Times>
auto adapt_matrix(eigen_source<Weights, Times> source) {
  if (source.weights.rows() != source.weights.cols()) {
    throw error("a graph's matrix must be square, not " + shape_of(source.weights));
  }
  if constexpr (eigen_dense<Weights> || has_eigen_flags<Weights, Eigen::RowMajorBit>) {
    return borrowed_graph(std::move(source));
  } else {
    return source.copy();
  }
}

}  // namespace detail

/// Every entry of a dense matrix is an edge, and every stored entry of a sparse one, even a zero.
/// An edge's handle is the pair (row, column). O(n) in place, O(n + m) for a copy.
template <detail::eigen_matrix Weights>
[[nodiscard]] auto from_eigen(Weights&& weights) {
  return detail::adapt_matrix(detail::eigen_source<detail::held_matrix<Weights>, detail::no_time>{
      detail::stored_entries(std::forward<Weights>(weights)), {}});
}

/// The same, with each edge's time at its place in a second matrix of the same shape.
template <detail::eigen_matrix Weights, detail::eigen_matrix Times>
[[nodiscard]] auto from_eigen(Weights&& weights, Times&& times) {
  if (weights.rows() != times.rows() || weights.cols() != times.cols()) {
    throw error("the weights are " + detail::shape_of(weights) + ", but the times are " +
                detail::shape_of(times));
  }
  return detail::adapt_matrix(
      detail::eigen_source<detail::held_matrix<Weights>, detail::held_matrix<Times>>{
          detail::stored_entries(std::forward<Weights>(weights)),
          detail::stored_entries(std::forward<Times>(times))});
}

}  // namespace meancycle

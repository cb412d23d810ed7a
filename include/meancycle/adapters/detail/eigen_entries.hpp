/// An Eigen matrix's entries, row by row: where they lie if that is safe, and otherwise in a copy.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <concepts>
#include <memory>
#include <type_traits>
#include <utility>

namespace meancycle::detail {

template <class Matrix, class Plain = std::remove_cvref_t<Matrix>>
concept eigen_dense = std::same_as<typename Plain::StorageKind, Eigen::Dense>;

template <class Matrix, class Plain = std::remove_cvref_t<Matrix>>
concept eigen_sparse = std::same_as<typename Plain::StorageKind, Eigen::Sparse>;

template <class Matrix>
concept eigen_matrix = eigen_dense<Matrix> || eigen_sparse<Matrix>;

template <class Matrix, unsigned Flags>
concept has_eigen_flags = (unsigned{std::remove_cvref_t<Matrix>::Flags} & Flags) == Flags;

/// Only a named matrix will do: the type of a temporary view, such as `make().transpose()` or an
/// `Eigen::Ref`, does not tell whether its entries outlive it.
template <class Matrix>
concept readable_in_place = std::is_lvalue_reference_v<Matrix> &&
    ((eigen_dense<Matrix> && has_eigen_flags<Matrix, Eigen::DirectAccessBit>) ||
     (has_eigen_flags<Matrix, Eigen::CompressedAccessBit | Eigen::RowMajorBit> &&
      !std::remove_cvref_t<Matrix>::IsVectorAtCompileTime));

template <class Matrix>
class dense_entries {
 public:
  explicit dense_entries(std::shared_ptr<const Matrix> matrix) : matrix_(std::move(matrix)) {}

  [[nodiscard]] Eigen::Index count(Eigen::Index /*row*/) const { return matrix_->cols(); }
  [[nodiscard]] Eigen::Index column(Eigen::Index /*row*/, Eigen::Index k) const { return k; }
  [[nodiscard]] auto value(Eigen::Index row, Eigen::Index k) const {
    return matrix_->coeff(row, k);
  }
  [[nodiscard]] auto at(Eigen::Index row, Eigen::Index wanted, Eigen::Index /*guess*/) const {
    return value(row, wanted);
  }

 private:
  std::shared_ptr<const Matrix> matrix_;
};

template <class Matrix>
class sparse_entries {
 public:
  using scalar = typename Matrix::Scalar;

  explicit sparse_entries(std::shared_ptr<const Matrix> matrix) : matrix_(std::move(matrix)) {}

  [[nodiscard]] Eigen::Index count(Eigen::Index row) const {
    return counts_ != nullptr ? counts_[row] : first_[row + 1] - first_[row];
  }
  [[nodiscard]] Eigen::Index column(Eigen::Index row, Eigen::Index k) const {
    return columns_[first_[row] + k];
  }
  [[nodiscard]] scalar value(Eigen::Index row, Eigen::Index k) const {
    return values_[first_[row] + k];
  }

  /// Zero where nothing is stored. `guess` is its place in the row if two matrices share a pattern.
  [[nodiscard]] scalar at(Eigen::Index row, Eigen::Index wanted, Eigen::Index guess) const {
    const Eigen::Index size = count(row);
    if (guess < size && column(row, guess) == wanted) return value(row, guess);
    const index* const begin = columns_ + first_[row];
    const Eigen::Index k = std::lower_bound(begin, begin + size, wanted) - begin;
    return k < size && begin[k] == wanted ? value(row, k) : scalar(0);
  }

 private:
  using index = typename Matrix::StorageIndex;

  std::shared_ptr<const Matrix> matrix_;
  const index* first_ = matrix_->outerIndexPtr();
  const index* counts_ = matrix_->innerNonZeroPtr();  // Null once compressed.
  const index* columns_ = matrix_->innerIndexPtr();
  const scalar* values_ = matrix_->valuePtr();
};

/// The matrix itself, unowned, or else one of its own in which rows can be read.
template <class Matrix, class Given = std::remove_cvref_t<Matrix>>
auto hold_matrix(Matrix&& matrix) {
  using scalar = typename Given::Scalar;
  if constexpr (readable_in_place<Matrix>) {
    return std::shared_ptr<const Given>(std::shared_ptr<void>(), std::addressof(matrix));
  } else if constexpr (eigen_sparse<Matrix>) {
    using rows = Eigen::SparseMatrix<scalar, Eigen::RowMajor, typename Given::StorageIndex>;
    return std::make_shared<const rows>(matrix);
  } else if constexpr (std::same_as<Given, typename Given::PlainObject>) {
    return std::make_shared<const Given>(std::forward<Matrix>(matrix));
  } else {
    using rows = Eigen::Matrix<scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    return std::make_shared<const rows>(matrix);
  }
}

template <eigen_matrix Matrix>
auto entries_of(Matrix&& matrix) {
  if constexpr (eigen_dense<Matrix>) {
    return dense_entries(detail::hold_matrix(std::forward<Matrix>(matrix)));
  } else {
    return sparse_entries(detail::hold_matrix(std::forward<Matrix>(matrix)));
  }
}

}  // namespace meancycle::detail

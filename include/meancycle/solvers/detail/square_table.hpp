/// The table of a solver that remembers every iteration, within the caller's limit.
#pragma once

#include <cstddef>
#include <string>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/options.hpp"

namespace meancycle::detail {

inline void check_table_size(solver method, std::size_t rows, std::size_t row_bytes,
                             std::size_t limit) {
  if (rows <= limit / row_bytes) return;
  const big_int needed = big_int(rows) * row_bytes;
  constexpr int mebibyte = 1 << 20;
  throw limit_exceeded(std::string(name_of(method)) + " needs " + needed.to_string() + " bytes (" +
                       ((needed + (mebibyte - 1)) / mebibyte).to_string() +
                       " MiB) of memory for its table, and the table limit is " +
                       std::to_string(limit) +
                       " bytes: raise the limit, or use history-walk, which needs no table");
}

template <class T>
class square_table {
 public:
  /// Throws `limit_exceeded`, before allocating, if the table would pass `settings.table_limit`.
  square_table(solver method, std::size_t rows, std::size_t columns, const options& settings)
      : columns_(columns) {
    check_table_size(method, rows, columns * sizeof(T), settings.table_limit);
    cells_.resize(rows * columns);
  }

  T* operator[](std::size_t row) { return cells_.data() + row * columns_; }

 private:
  std::size_t columns_;
  buffer<T> cells_;
};

}  // namespace meancycle::detail

/// The edges that a graph across ranks is built from.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstdint>

namespace meancycle::mpi {

/// Vertices are any 64-bit numbers.
struct edge {
  std::uint64_t from;
  std::uint64_t to;
  std::int64_t weight;

  friend bool operator==(const edge&, const edge&) = default;
};

}  // namespace meancycle::mpi

#include "meancycle/core/detail/restore_macros.inc"

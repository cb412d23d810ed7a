/// An answer across ranks, with its proof.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/potentials.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::mpi {

/// The same on every rank, but for the potentials.
struct result {
  /// Optimal or acyclic.
  meancycle::status status = meancycle::status::acyclic;
  meancycle::objective objective = meancycle::objective::max_mean;
  fraction<> mean{};  ///< The same number as `value`. `verify` reads it from here.

  /// A simple cycle: positions in the order travelled, and where each of those edges starts.
  std::vector<std::uint64_t> edges{};
  std::vector<std::uint64_t> vertices{};

  /// This rank's share of the proof, for `verify`. When optimal, it meets the same inequality as on
  /// one machine. When acyclic, every edge leads to a potential that is lower by at least 1.
  meancycle::potentials<> potentials{};

  /// The times that all ranks waited for each other.
  std::uint64_t rounds = 0;
  /// Summed over all ranks.
  std::uint64_t bytes_sent = 0;
  std::uint64_t edge_scans = 0;

  /// The cycle's total weight over its number of edges.
  fraction<> value{};

  /// Whether this is a proved optimum.
  explicit operator bool() const { return status == meancycle::status::optimal; }

  /// These give the result itself if it is an optimum, and throw `error` on any other status.
  const result* operator->() const { return &**this; }
  const result& operator*() const& {
    meancycle::detail::require_optimal(status);
    return *this;
  }
  result operator*() && {
    meancycle::detail::require_optimal(status);
    return std::move(*this);
  }
};

}  // namespace meancycle::mpi

#include "meancycle/core/detail/restore_macros.inc"

/// An answer, with its proof.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/formatting.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/potentials.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle {

enum class status {
  optimal,    ///< The cycle is the best, and the potentials prove it.
  acyclic,    ///< There is no cycle, or for a ratio only cycles of time 0 that are ignored.
  unbounded,  ///< The cycle has a total time of 0, and its weight makes the ratio infinite.
  cancelled,  ///< Stopped by the caller. The cycle, if there is one, is the best so far.
};

constexpr std::string_view name_of(status outcome) {
  constexpr std::array<std::string_view, 4> names{"optimal", "acyclic", "unbounded", "cancelled"};
  return names.at(static_cast<std::size_t>(outcome));
}

namespace detail {

template <>
inline constexpr bool formats_by_name<status> = true;

inline void require_optimal(status outcome) {
  if (outcome == status::optimal) return;
  throw error("there is no optimal cycle: the status is " + std::string(name_of(outcome)));
}

}  // namespace detail

/// `double` for floating weights, otherwise an exact fraction.
template <edge_weight W>
using mean_t = std::conditional_t<detail::floating<W>, double, fraction<detail::exact_t<W>>>;

/// Test it as a `bool`, or read it through `->` or `*`: without an optimum, `value` may be 0.
template <edge_weight W>
struct result {
  meancycle::status status = meancycle::status::acyclic;
  meancycle::objective objective = meancycle::objective::max_mean;

  /// The same number as `value`. `verify` reads it from here.
  mean_t<W> mean{};

  /// When optimal, these enclose the true optimum. They equal `value` for exact weights.
  mean_t<W> lower{};
  mean_t<W> upper{};

  /// A simple cycle: input positions in the order travelled, and where each of those edges starts.
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};

  /// When optimal, every edge has  weight - upper * time + potentials[to] <= potentials[from],
  /// or for a minimum  weight - lower * time + potentials[to] >= potentials[from].
  meancycle::potentials<detail::exact_t<W>> potentials{};

  /// When acyclic, every edge leads to a lower level. For a ratio an edge may also stay on its
  /// level if it has a time of 0 and meets the inequality above.
  std::vector<std::uint32_t> levels{};

  std::uint64_t iterations = 0;
  std::uint64_t edge_scans = 0;

  /// The cycle's total weight over its number of edges, or for a ratio over its total time.
  mean_t<W> value{};

  /// Whether this is a proved optimum.
  explicit operator bool() const { return status == meancycle::status::optimal; }

  /// These give the result itself if it is an optimum, and throw `error` on any other status.
  const result* operator->() const { return &**this; }
  const result& operator*() const& {
    detail::require_optimal(status);
    return *this;
  }
  result operator*() && {
    detail::require_optimal(status);
    return std::move(*this);
  }
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// What to solve, and how.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "meancycle/core/detail/formatting.hpp"

namespace meancycle {

/// A mean is weight per edge; a ratio is weight per unit of time.
enum class objective { max_mean, min_mean, max_ratio, min_ratio };

enum class solver {
  automatic,
  value_iteration,
  full_history,
  history_walk,
  augmented,
  phased,
  find_in_policy,
  find_in_history,
  howard,
  karp,
  yto,
};

/// The name of each solver, in the order of the enumeration.
inline constexpr std::array<std::string_view, 11> solver_names{
    "auto",           "value-iteration", "full-history", "history-walk", "augmented", "phased",
    "find-in-policy", "find-in-history", "howard",       "karp",         "yto"};

constexpr bool minimises(objective goal) {
  return goal == objective::min_mean || goal == objective::min_ratio;
}

constexpr bool is_ratio(objective goal) {
  return goal == objective::max_ratio || goal == objective::min_ratio;
}

namespace detail {

using meancycle::is_ratio;
using meancycle::minimises;
using meancycle::solver_names;

template <>
inline constexpr bool formats_by_name<objective> = true;
template <>
inline constexpr bool formats_by_name<solver> = true;

}  // namespace detail

/// The name that JSON and certificates use, such as "max_mean".
constexpr std::string_view name_of(objective goal) {
  constexpr std::array<std::string_view, 4> names{"max_mean", "min_mean", "max_ratio", "min_ratio"};
  return names.at(static_cast<std::size_t>(goal));
}

/// The name that the command uses, such as "auto" or "history-walk".
constexpr std::string_view name_of(solver method) {
  return solver_names.at(static_cast<std::size_t>(method));
}

constexpr std::optional<solver> solver_named(std::string_view name) {
  for (std::size_t i = 0; i < solver_names.size(); ++i) {
    if (solver_names.at(i) == name) return static_cast<solver>(i);
  }
  return std::nullopt;
}

/// A solve so far.
struct progress {
  std::string_view stage;  ///< The algorithm now running, for people to read.
  std::uint64_t iterations = 0;
  std::uint64_t edge_scans = 0;
  std::optional<double> best_mean;  ///< Roughly, of the best cycle so far.
};

struct options {
  meancycle::solver solver = meancycle::solver::automatic;

  /// The most threads to use; 0 means one for each core. `howard` and `yto` ignore it.
  unsigned threads = 1;

  /// Called on the caller's thread as the solve goes on. Returning false cancels it.
  std::function<bool(const progress&)> on_progress{};

  /// The most bytes that `karp` and `full_history` may take for their n-by-n table. The other
  /// solvers have no such table, and ignore it.
  std::size_t table_limit = std::size_t{1} << 30U;

  /// A starting value for each vertex; empty means zeros. It changes the work, never the optimum.
  /// `automatic`, `phased`, `howard`, `karp` and `yto` check its size and otherwise ignore it.
  std::vector<std::int64_t> initial_values{};
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

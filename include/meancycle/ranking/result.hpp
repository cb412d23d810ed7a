/// What `best_cycles` is asked, and what it answers.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle {

template <edge_weight W>
struct ranking_options {
  /// How many cycles to list; `std::nullopt` asks for all.
  std::optional<std::size_t> count = 10;

  /// Only cycles that pass this vertex. Each then starts there.
  std::optional<vertex_id> through{};

  /// Only cycles of at most this many edges.
  std::optional<std::size_t> max_length{};

  /// Only cycles whose exact mean or ratio is at least as good as this.
  std::optional<mean_t<W>> bound{};

  /// The seconds after which the search stops.
  std::optional<double> time_limit{};

  /// The search stops before the list outgrows this many bytes, though it may always hold one
  /// cycle. A cycle counts as 256 bytes, and 12 more for each edge.
  std::size_t memory_limit = std::size_t{1} << 27U;

  /// The most threads for each solve; 0 means one for each core.
  unsigned threads = 1;

  /// Called on the caller's thread as the search goes on. Returning false stops it.
  std::function<bool(const progress&)> on_progress{};
};

template <edge_weight W>
struct ranked_cycle {
  /// Its mean or ratio. For floating weights, the double nearest to the exact one.
  mean_t<W> value{};

  /// Input positions in the order travelled, and where each of those edges starts. The first vertex
  /// is `through`, or else the lowest.
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};

  /// Its total time is 0 and its weight makes the ratio infinite, so it ranks before all others.
  /// `value` is then that infinity for floating weights, and 0 for exact ones.
  bool unbounded = false;
};

/// What cut a search short.
enum class ranking_stop { none, cancelled, time_limit, memory_limit };

constexpr std::string_view name_of(ranking_stop reason) {
  constexpr std::array<std::string_view, 4> names{"none", "cancelled", "time_limit",
                                                  "memory_limit"};
  return names.at(static_cast<std::size_t>(reason));
}

template <>
inline constexpr bool detail::formats_by_name<ranking_stop> = true;

template <edge_weight W>
struct cycle_ranking {
  meancycle::objective objective = meancycle::objective::max_mean;

  /// Distinct simple cycles, best first.
  std::vector<ranked_cycle<W>> cycles{};

  /// Whether the list is exactly what was asked for. If not, it has the best that were found.
  bool proved = false;
  ranking_stop stopped_by = ranking_stop::none;
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

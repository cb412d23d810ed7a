/// The three questions on paths, asked again and again without allocating.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <optional>

#include "meancycle/paths/negative_cycle.hpp"
#include "meancycle/paths/schedule.hpp"
#include "meancycle/paths/shortest_paths.hpp"

namespace meancycle {

/// Keeps its memory between calls, which pays on many small graphs or many periods. Each call is as
/// the function of the same name, and overwrites the answer of the last call of that name.
template <edge_weight W>
class reusable_path_solver {
 public:
  template <weighted_graph G>
  requires std::same_as<weight_t<G>, W>
  const negative_cycle_result<W>& find_negative_cycle(
      const G& graph, std::optional<vertex_id> source = std::nullopt,
      const options& settings = {}) {
    detail::negative_cycle_into(detail::compact(graph), source, settings, engine_, cycle_);
    return cycle_;
  }

  template <weighted_graph G>
  requires std::same_as<weight_t<G>, W>
  const shortest_paths_result<W>& shortest_paths(const G& graph, vertex_id source,
                                                 const options& settings = {}) {
    detail::shortest_paths_into(detail::compact(graph), source, settings, engine_, paths_);
    return paths_;
  }

  template <weighted_graph G>
  requires std::same_as<weight_t<G>, W>
  const schedule_result<W>& schedule(const G& graph,
                                     const std::optional<mean_t<W>>& period = std::nullopt,
                                     schedule_kind kind = schedule_kind::earliest,
                                     const options& settings = {}) {
    detail::schedule_into(graph, period, kind, settings, engine_, schedule_);
    return schedule_;
  }

 private:
  detail::fixed_mean_solver<detail::exact_t<W>> engine_;
  negative_cycle_result<W> cycle_;
  shortest_paths_result<W> paths_;
  schedule_result<W> schedule_;
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

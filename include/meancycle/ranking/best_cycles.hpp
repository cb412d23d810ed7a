/// The best simple cycles of a graph, in order.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "meancycle/core/digraph.hpp"
#include "meancycle/ranking/detail/ranking_problem.hpp"
#include "meancycle/ranking/result.hpp"

namespace meancycle {
namespace detail {

template <class W>
void check_ranking_options(const ranking_options<W>& settings, std::size_t vertex_count) {
  if (settings.through && *settings.through >= vertex_count) {
    throw error("through: vertex " + std::to_string(*settings.through) +
                " is out of range: there are " + std::to_string(vertex_count) +
                " vertices, numbered from 0");
  }
  if constexpr (floating<W>) {
    if (settings.bound && std::isnan(*settings.bound)) {
      throw error("the bound is not a number (NaN)");
    }
  }
  if (settings.time_limit && !(*settings.time_limit >= 0)) {
    throw error("the time limit must be a number of seconds, 0 or more");
  }
}

template <class W>
MEANCYCLE_NOINLINE cycle_ranking<W> rank_digraph(const digraph<W>& graph, objective goal,
                                                 const ranking_options<W>& settings) {
  check_ranking_options(settings, graph.vertex_count());
  cycle_ranking<W> ranking{.objective = goal};
  options watched{.threads = settings.threads};
  if (settings.time_limit || settings.on_progress) {
    watched.on_progress = [&, start = std::chrono::steady_clock::now()](const progress& state) {
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      if (ranking.stopped_by != ranking_stop::none) return false;
      if (settings.time_limit && taken.count() >= *settings.time_limit) {
        ranking.stopped_by = ranking_stop::time_limit;
      } else if (settings.on_progress && !settings.on_progress(state)) {
        ranking.stopped_by = ranking_stop::cancelled;
      }
      return ranking.stopped_by == ranking_stop::none;
    };
  }
  monitor watch(watched);
  const ranking_problem<W> problem(graph, goal, watch);
  const ranking_request request{settings.count.value_or(SIZE_MAX),
                                settings.max_length.value_or(SIZE_MAX), settings.memory_limit,
                                settings.through};
  try {
    if (request.count > 0 && request.max_length > 0) {
      watch.enter("ranking cycles");
      problem.rank(request, settings.bound, ranking.cycles);
    }
  } catch (const cancellation&) {
    return ranking;
  } catch (const list_too_large&) {
    ranking.stopped_by = ranking_stop::memory_limit;
  }
  ranking.proved = ranking.stopped_by == ranking_stop::none;
  return ranking;
}

}  // namespace detail

/// The `settings.count` best simple cycles under `goal`, compared exactly. Where cycles tie for the
/// last place, any of them may be listed. A cycle whose total time is 0 is listed only if its
/// weight makes the ratio infinite.
///
/// It usually takes a few solves for each cycle, or fewer. But the problem is NP-hard, and with
/// `through` or `max_length` it is so even for one cycle. A search that a limit or `on_progress`
/// stops returns what it has, with `proved` false.
///
/// Throws what `solve` throws, and `error` for a setting that is not valid.
template <weighted_graph G>
[[nodiscard]] cycle_ranking<weight_t<G>> best_cycles(
    const G& graph, objective goal = objective::max_mean,
    const ranking_options<weight_t<G>>& settings = {}) {
  return detail::rank_digraph(detail::compact(graph), goal, settings);
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

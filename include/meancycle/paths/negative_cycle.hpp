/// Finds a cycle whose total weight is below zero, or proves that there is none.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <optional>
#include <vector>

#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/paths/answers.hpp"
#include "meancycle/paths/detail/read_answer.hpp"

namespace meancycle {

template <edge_weight W>
struct negative_cycle_result {
  /// `infeasible` if a negative cycle was found, and `feasible` if there is none.
  feasibility status = feasibility::cancelled;
  std::optional<vertex_id> source{};

  /// The cycle's total weight. For floating weights it is the double nearest to the exact total.
  total_t<W> value{};

  /// A simple cycle: input positions in the order travelled, and where each of those edges starts.
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};

  /// If there is none, the proof: for each vertex, its edge in a tree of shortest paths, or
  /// `no_parent`. With no source, the paths may lead to each vertex or from it.
  std::vector<edge_id> tree{};

  /// Whether a negative cycle was found.
  explicit operator bool() const { return status == feasibility::infeasible; }

  /// Reaches the members if a cycle was found, and throws `error` otherwise.
  const negative_cycle_result* operator->() const {
    detail::require_status(status, feasibility::infeasible, "negative cycle");
    return this;
  }
};

namespace detail {

/// Seeks shortest paths from `source`, or from anywhere if that is `none`.
template <class W, class Answer>
void search_weights(const digraph<W>& graph, vertex_id source, path_direction direction,
                    const options& settings, fixed_mean_solver<exact_t<W>>& engine,
                    Answer& answer) {
  clear_outcome(answer);
  answer.value = total_t<W>(0);
  monitor watch(settings);
  const fraction<exact_t<W>> zero;
  take_outcome(engine.run(graph, {objective::min_mean, zero, direction, source}, watch), engine,
               answer);
  if (answer.status == feasibility::infeasible) answer.value = weight_of(graph, answer);
}

template <class W>
void negative_cycle_into(const digraph<W>& graph, std::optional<vertex_id> source,
                         const options& settings, fixed_mean_solver<exact_t<W>>& engine,
                         negative_cycle_result<W>& answer) {
  if (source) check_source(*source, graph.vertex_count());
  answer.source = source;
  search_weights(graph, source.value_or(none),
                 source ? path_direction::along : path_direction::either, settings, engine, answer);
}

}  // namespace detail

/// A simple cycle whose total weight is below zero, if there is one; with a source, one that the
/// source reaches. Times are ignored, and so are edges of weight +infinity. Every sign is exact.
///
/// Throws `error` for a source out of range, and `invalid_edge` for a weight of -infinity.
/// O(nm) time, and close to linear in practice.
template <weighted_graph G>
[[nodiscard]] negative_cycle_result<weight_t<G>> find_negative_cycle(
    const G& graph, std::optional<vertex_id> source = std::nullopt, const options& settings = {}) {
  negative_cycle_result<weight_t<G>> answer;
  detail::fixed_mean_solver<detail::exact_t<weight_t<G>>> engine;
  detail::negative_cycle_into(detail::compact(graph), source, settings, engine, answer);
  return answer;
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

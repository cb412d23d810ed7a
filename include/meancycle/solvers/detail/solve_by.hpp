/// The typed layer of a solver's own header.
#pragma once

#include <cstdint>

#include "meancycle/solvers/detail/run_search.hpp"
#include "meancycle/solvers/detail/solve_on_copy.hpp"

namespace meancycle::detail {

/// Solves by `algorithm(process, solution, monitor)`, whatever solver the settings name.
template <class W, class Algorithm>
MEANCYCLE_NOINLINE void run_algorithm(const digraph<W>& graph, objective goal, solver method,
                                      const options& settings, result<W>& answer,
                                      Algorithm algorithm) {
  run_search(graph, goal, method, settings, answer, [&](const auto& view, auto& job) {
    job.watch.enter(name_of(method));
    solve_on_copy<std::int64_t>(view, job, settings.initial_values, {}, algorithm);
  });
}

template <weighted_graph G, class Algorithm>
result<weight_t<G>> solve_by(solver method, const G& graph, objective goal, const options& settings,
                             Algorithm algorithm) {
  result<weight_t<G>> answer;
  run_algorithm(compact(graph), goal, method, settings, answer, algorithm);
  return answer;
}

}  // namespace meancycle::detail

/// The typed layer of a solver's own header.
#pragma once

#include <concepts>

#include "meancycle/solvers/detail/run_search.hpp"
#include "meancycle/solvers/detail/solve_on_copy.hpp"

namespace meancycle::detail {

/// Whether the target meancycle::compiled is linked, and holds the solvers for this weight.
template <class W>
inline constexpr bool is_compiled =
#if defined(MEANCYCLE_COMPILED)
    std::same_as<W, int> || std::same_as<W, long> || std::same_as<W, long long> ||
    std::same_as<W, double> || std::same_as<W, big_int>;
#else
    false;
#endif

struct workspace;

/// Any solver, by name. It is defined in that target alone.
template <class W>
void solve_compiled(const digraph<W>& graph, objective goal, solver method, const options& settings,
                    workspace* space, result<W>& answer);

/// Solves by `algorithm(process, solution, monitor)`, whatever solver the settings name.
template <class W, class Algorithm>
MEANCYCLE_NOINLINE void run_algorithm(const digraph<W>& graph, objective goal, solver method,
                                      const options& settings, result<W>& answer,
                                      Algorithm algorithm) {
  run_search(graph, goal, method, settings, answer, [&](const auto& view, auto& job) {
    job.watch.enter(name_of(method));
    solve_on_copy(view, job, settings.initial_values, {}, [&](auto&... problem) {
      algorithm(problem...);
      return true;
    });
  });
}

template <weighted_graph G, class Algorithm>
result<weight_t<G>> solve_by(solver method, const G& graph, objective goal, const options& settings,
                             [[maybe_unused]] Algorithm algorithm) {
  result<weight_t<G>> answer;
  if constexpr (is_compiled<weight_t<G>>) {
    solve_compiled(compact(graph), goal, method, settings, nullptr, answer);
  } else {
    run_algorithm(compact(graph), goal, method, settings, answer, algorithm);
  }
  return answer;
}

}  // namespace meancycle::detail

/// The entry points: the best cycle of a graph, with its proof.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>

#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/engine/automatic.hpp"
#include "meancycle/engine/named_solvers.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"

namespace meancycle {
namespace detail {

template <class W>
MEANCYCLE_NOINLINE void solve_automatically(const digraph<W>& graph, objective goal,
                                            const options& settings, engine::workspace& space,
                                            result<W>& answer) {
  run_search(graph, goal, solver::automatic, settings, answer,
             [&](const auto& view, auto& job) { engine::solve_by_stages(view, job, space); });
}

template <class W>
void solve_by_name(const digraph<W>& graph, objective goal, solver method, const options& settings,
                   result<W>& answer) {
  run_algorithm(graph, goal, method, settings, answer,
                [method](auto&... problem) { run_named_solver(method, problem...); });
}

/// The target meancycle::compiled holds these. Its macro only says so, and changes no definition,
/// so files built with and without it can be mixed.
#define MEANCYCLE_SOLVERS_FOR(W, ...)                                                \
  __VA_ARGS__ void solve_automatically(const digraph<W>&, objective, const options&, \
                                       engine::workspace&, result<W>&);              \
  __VA_ARGS__ void solve_by_name(const digraph<W>&, objective, solver, const options&, result<W>&)

#if defined(MEANCYCLE_COMPILED)
MEANCYCLE_SOLVERS_FOR(int, extern template);
MEANCYCLE_SOLVERS_FOR(long, extern template);
MEANCYCLE_SOLVERS_FOR(long long, extern template);
MEANCYCLE_SOLVERS_FOR(double, extern template);
MEANCYCLE_SOLVERS_FOR(big_int, extern template);
#endif

/// Inlined down to here, a call that names no solver shows the compiler that it needs none of the
/// ten. That is a third less to compile.
template <class W>
MEANCYCLE_ALWAYS_INLINE inline void solve_into(const digraph<W>& graph, objective goal,
                                               solver method, const options& settings,
                                               engine::workspace& space, result<W>& answer) {
  if (method == solver::automatic) {
    solve_automatically(graph, goal, settings, space, answer);
  } else {
    solve_by_name(graph, goal, method, settings, answer);
  }
}

}  // namespace detail

/// The best cycle under `goal`. Several threads may solve one const graph at once.
///
/// Throws `invalid_edge` for bad input, and `unsupported_problem` or `limit_exceeded` where the
/// chosen solver cannot serve. The default solver takes O(nm) time for a mean, and O(n + m) space.
template <weighted_graph G>
[[nodiscard]] MEANCYCLE_ALWAYS_INLINE inline result<weight_t<G>> solve(
    const G& graph, objective goal, const options& settings = {}) {
  const solver method = settings.solver;  // Read first, while the compiler still knows it.
  result<weight_t<G>> answer;
  detail::engine::workspace space;
  detail::solve_into(detail::compact(graph), goal, method, settings, space, answer);
  return answer;
}

template <weighted_graph G>
[[nodiscard]] MEANCYCLE_ALWAYS_INLINE inline result<weight_t<G>> max_mean_cycle(
    const G& graph, const options& settings = {}) {
  return meancycle::solve(graph, objective::max_mean, settings);
}

template <weighted_graph G>
[[nodiscard]] MEANCYCLE_ALWAYS_INLINE inline result<weight_t<G>> min_mean_cycle(
    const G& graph, const options& settings = {}) {
  return meancycle::solve(graph, objective::min_mean, settings);
}

/// A ratio is total weight over total time. A cycle with a total time of 0 makes it unbounded if
/// its weight is positive, or for a minimum negative. Any other such cycle is ignored.
template <weighted_graph G>
[[nodiscard]] MEANCYCLE_ALWAYS_INLINE inline result<weight_t<G>> max_ratio_cycle(
    const G& graph, const options& settings = {}) {
  return meancycle::solve(graph, objective::max_ratio, settings);
}

template <weighted_graph G>
[[nodiscard]] MEANCYCLE_ALWAYS_INLINE inline result<weight_t<G>> min_ratio_cycle(
    const G& graph, const options& settings = {}) {
  return meancycle::solve(graph, objective::min_ratio, settings);
}

/// Solves one graph after another and keeps its memory between them, which pays on many small ones.
template <edge_weight W>
class reusable_solver {
 public:
  /// As `meancycle::solve`. The result is overwritten by the next call.
  template <weighted_graph G>
  requires std::same_as<weight_t<G>, W>
  const result<W>& solve(const G& graph, objective goal, const options& settings = {}) {
    // Room for any answer, so that a longer cycle than the last allocates nothing.
    const auto n = static_cast<std::size_t>(graph.vertex_count());
    detail::check_size(n, "vertices");
    answer_.edges.reserve(n);
    answer_.vertices.reserve(n);
    detail::potentials_access::storage(answer_.potentials).narrow.reserve(n);
    detail::solve_into(detail::compact(graph), goal, settings.solver, settings, space_, answer_);
    return answer_;
  }

 private:
  detail::engine::workspace space_;
  result<W> answer_;
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

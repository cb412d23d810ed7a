/// The entry points: the best cycle of a graph, with its proof.
#pragma once

#include <concepts>
#include <cstddef>
#include <string>

#include "meancycle/core/detail/views.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/solvers/detail/solve_exact.hpp"
#include "meancycle/solvers/detail/solve_floating.hpp"

namespace meancycle {
namespace detail {

/// A class derived from `digraph` is solved as one, which lets the kernels read its arrays.
template <weighted_graph G>
const auto& as_plain_graph(const G& graph) {
  if constexpr (std::derived_from<G, digraph<weight_t<G>>>) {
    return static_cast<const digraph<weight_t<G>>&>(graph);
  } else {
    return graph;
  }
}

template <weighted_graph G>
void solve_into(const G& graph, objective goal, const options& settings, workspace& space,
                result<weight_t<G>>& answer) {
  using W = weight_t<G>;
  check_supported(settings.solver, goal);
  const auto vertices = static_cast<std::size_t>(graph.vertex_count());
  if (!settings.initial_values.empty() && settings.initial_values.size() != vertices) {
    throw error("there are " + std::to_string(settings.initial_values.size()) +
                " initial values for " + std::to_string(vertices) + " vertices");
  }
  clear(answer);
  answer.objective = goal;
  monitor watch(settings);
  with_view(graph, is_ratio(goal), [&]<class View>(const View& view) {
    if constexpr (floating<W>) {
      floating_solve<View, W>(view, watch, space, answer).run();
    } else {
      solve_exact_weights(view, watch, space, answer);
    }
    for (std::size_t i = 0; i < answer.edges.size(); ++i) {
      answer.edges[i] = view.position(answer.vertices[i], answer.edges[i]);
    }
  });
  answer.iterations = watch.state().iterations;
  answer.edge_scans = watch.state().edge_scans;
}

}  // namespace detail

/// The best cycle under `goal`. Several threads may solve one const graph at once.
///
/// Throws `invalid_edge` for bad input, and `unsupported_problem` or `limit_exceeded` where the
/// chosen solver cannot serve. The default solver takes O(nm) time for a mean, and O(n + m) space.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> solve(const G& graph, objective goal,
                                        const options& settings = {}) {
  result<weight_t<G>> answer;
  detail::workspace space;
  detail::solve_into(detail::as_plain_graph(graph), goal, settings, space, answer);
  return answer;
}

template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> max_mean_cycle(const G& graph, const options& settings = {}) {
  return meancycle::solve(graph, objective::max_mean, settings);
}

template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> min_mean_cycle(const G& graph, const options& settings = {}) {
  return meancycle::solve(graph, objective::min_mean, settings);
}

/// A ratio is total weight over total time. A cycle that takes no time makes it unbounded if its
/// weight is on the winning side of zero, and is passed over otherwise.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> max_ratio_cycle(const G& graph, const options& settings = {}) {
  return meancycle::solve(graph, objective::max_ratio, settings);
}

template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> min_ratio_cycle(const G& graph, const options& settings = {}) {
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
    detail::reserve(answer_, static_cast<std::size_t>(graph.vertex_count()));
    detail::solve_into(detail::as_plain_graph(graph), goal, settings, space_, answer_);
    return answer_;
  }

 private:
  detail::workspace space_;
  result<W> answer_;
};

}  // namespace meancycle

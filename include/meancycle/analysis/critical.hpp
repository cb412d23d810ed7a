/// Every optimal cycle at once, and how far each edge is from being tight.
///
/// The slacks around a cycle add up to how far it falls short of the optimum. So the optimal cycles
/// are exactly those that take time and have no slack.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/exact_optimum.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/analysis/detail/tight_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

struct critical_access {
  template <class Critical>
  static auto& slacks(Critical& found) {
    return found.slacks_;
  }
};

}  // namespace detail

/// A strongly connected part of the critical graph. Edges are input positions.
struct critical_component {
  std::vector<vertex_id> vertices{};  ///< In rising order.
  std::vector<edge_id> edges{};       ///< In rising order.

  /// One simple optimal cycle: its edges in the order travelled, and where each starts.
  std::vector<edge_id> cycle_edges{};
  std::vector<vertex_id> cycle_vertices{};

  /// The greatest common divisor of the lengths of its cycles.
  std::uint32_t cyclicity = 0;
};

template <edge_weight W>
class critical_graph {
 public:
  /// Exact for floating weights too, which count at their binary values.
  using number = fraction<detail::exact_t<W>>;

  meancycle::status status = meancycle::status::acyclic;
  meancycle::objective objective = meancycle::objective::max_mean;
  number value{};
  number mean{};  ///< The same number as `value`.

  /// By their lowest vertices. When unbounded, the only one is a winning cycle that takes no time.
  std::vector<critical_component> components{};

  /// When optimal, they prove `mean` as those of a `result` do.
  meancycle::potentials<detail::exact_t<W>> potentials{};

  /// How much the edge's weight can improve before it breaks the potentials' inequality. Empty
  /// unless optimal, and for an infinite weight. Throws `std::out_of_range` for no such edge.
  [[nodiscard]] std::optional<number> slack(edge_id position) const {
    if (status != meancycle::status::optimal) return std::nullopt;
    return slacks_(position);
  }

 private:
  friend detail::critical_access;

  /// It hides the type in which they are stored.
  std::function<std::optional<number>(edge_id)> slacks_;
};

namespace detail {

/// Stores the slacks in `found`, and returns the edges that have none.
template <class Value, class W>
edge_rows<tight_edge> measure_slacks(const exact_problem<W>& problem,
                                     const slack_function<Value, W>& slack,
                                     critical_graph<W>& found) {
  const auto slacks = std::make_shared<buffer<Value>>(problem.edge_count(), Value(-1));
  edge_rows<tight_edge> tight;
  for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
    problem.for_each_out(u, slack.potential, [&](const auto& out) {
      if ((slacks->at(out.position) = slack(u, out)) != Value(0)) return;
      tight.edges.push_back(
          {u, out.to, out.position, !is_ratio(problem.goal()) || out.time != W(0)});
    });
    tight.end_row();
  }
  critical_access::slacks(found) = [slacks, unit = absolute(found.potentials.unit())](
                                       edge_id position) -> std::optional<fraction<exact_t<W>>> {
    const Value& room = slacks->at(position);
    if (room < Value(0)) return std::nullopt;
    return unit * convert<exact_t<W>>(room);
  };
  return tight;
}

template <class W>
critical_graph<W> critical_graph_of(const exact_problem<W>& problem,
                                    exact_optimum<exact_t<W>> best) {
  critical_graph<W> found;
  found.status = best.status;
  found.objective = problem.goal();
  if (best.status == status::unbounded) {
    const auto& [edges, vertices] = best.cycle;
    critical_component cycle{vertices, edges, edges, vertices,
                             static_cast<std::uint32_t>(edges.size())};
    std::sort(cycle.vertices.begin(), cycle.vertices.end());
    std::sort(cycle.edges.begin(), cycle.edges.end());
    found.components.push_back(std::move(cycle));
  }
  if (best.status != status::optimal) return found;
  found.value = found.mean = best.gain * problem.gain_unit();
  found.potentials = std::move(best.potential);
  set_unit(found.potentials, problem.reward_unit() / best.gain.denominator());
  edge_rows<tight_edge> tight;
  with_slacks(problem, best.gain, found.potentials,
              [&](const auto& slack) { tight = measure_slacks(problem, slack, found); });
  found.components = tight_graph(std::move(tight)).critical_components<critical_component>();
  return found;
}

}  // namespace detail

/// Takes the time of one solve, and O(n + m log m) more. Throws what `solve` throws.
template <weighted_graph G>
[[nodiscard]] critical_graph<weight_t<G>> find_critical_graph(const G& graph,
                                                              objective goal = objective::max_mean,
                                                              const options& settings = {}) {
  const auto& own = detail::compact(graph);
  const detail::exact_problem problem(own, goal);
  return detail::critical_graph_of(
      problem, detail::make_exact(problem, meancycle::solve(own, goal, settings), settings));
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

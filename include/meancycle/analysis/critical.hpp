/// Every optimal cycle at once, and how far each edge is from being tight.
///
/// The slacks around a cycle add up to how far it falls short of the optimum. So the optimal cycles
/// are exactly those that take time and have no slack.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/analysis/detail/tight_graph.hpp"
#include "meancycle/analysis/detail/whole_problem.hpp"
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
  number mean{};

  /// By their lowest vertices. When unbounded, the only one is a winning cycle that takes no time.
  std::vector<critical_component> components{};

  /// When optimal, they prove `mean` as those of a `result` do.
  meancycle::potentials<detail::exact_t<W>> potentials{};

  /// How much the edge's weight can improve before it breaks the potentials' inequality. Empty
  /// unless optimal, and for an infinite weight. Throws `std::out_of_range` for no such edge.
  [[nodiscard]] std::optional<number> slack(edge_id position) const {
    if (status != meancycle::status::optimal) return std::nullopt;
    number room = slacks_[position];
    if (room < 0) return std::nullopt;
    return room;
  }

 private:
  friend detail::critical_access;

  meancycle::potentials<detail::exact_t<W>> slacks_;  // Below zero for an edge that is not there.
};

namespace detail {

/// Fills in the slacks, as multiples of the potentials' unit, and returns the edges that have none.
template <class Value, class X, class I>
tight_graph measure_slacks(const whole_problem<X>& problem, const fraction<I>& gain,
                           const potentials<I>& proof, potentials<I>& slacks) {
  assign_zeros(slacks, problem.position_count);
  if (problem.position_count != problem.graph.edge_count()) {
    for (std::size_t e = 0; e < slacks.size(); ++e) set_multiple(slacks, e, Value(-1));
  }
  const excess_over<Value> excess(gain, problem.goal);
  tight_graph tight(problem.vertex_count());
  for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
    problem.for_each_out(u, [&](const auto& out) {
      const Value drop(multiple_as<Value>(proof, u) - multiple_as<Value>(proof, out.to));
      const Value slack(drop - excess(out));
      const edge_id position = problem.position(out.position);
      set_multiple(slacks, position, slack);
      if (slack != Value(0)) return;
      tight.add({u, out.to, position, !is_ratio(problem.goal) || out.time != X(0)});
    });
  }
  return tight;
}

template <class X, class W>
void find_critical(const whole_problem<X>& problem, critical_graph<W>& found) {
  using I = exact_t<X>;
  result<X> best = meancycle::solve(problem.graph, problem.goal, problem.settings);
  found.status = best.status;
  if (best.status == status::unbounded) {
    for (edge_id& e : best.edges) e = problem.position(e);
    critical_component cycle{best.vertices, best.edges, best.edges, best.vertices,
                             static_cast<std::uint32_t>(best.edges.size())};
    std::sort(cycle.vertices.begin(), cycle.vertices.end());
    std::sort(cycle.edges.begin(), cycle.edges.end());
    found.components.push_back(std::move(cycle));
  }
  if (!best) return;
  const fraction<I> gain = best.mean * problem.sign();
  change_unit(best.potentials, fraction<I>(I(problem.sign()), gain.denominator()));
  auto& slacks = critical_access::slacks(found);
  problem.with_walk_accumulator({gain}, largest_multiple(best.potentials), [&](auto type) {
    using Value = typename decltype(type)::type;
    found.components = measure_slacks<Value>(problem, gain, best.potentials, slacks)
                           .template critical_components<critical_component>();
  });
  const fraction<I> unit = problem.reward_unit / gain.denominator();
  found.mean = gain * problem.reward_unit / problem.time_unit;
  found.potentials = std::move(best.potentials);
  set_unit(found.potentials, unit);
  set_unit(slacks, absolute(unit));
}

}  // namespace detail

/// Takes the time of one solve, and O(n + m log m) more. Throws what `solve` throws.
template <weighted_graph G>
[[nodiscard]] critical_graph<weight_t<G>> find_critical_graph(const G& graph,
                                                              objective goal = objective::max_mean,
                                                              const options& settings = {}) {
  critical_graph<weight_t<G>> found;
  found.objective = goal;
  detail::with_whole_problem(graph, goal, settings,
                             [&](const auto& problem) { detail::find_critical(problem, found); });
  return found;
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// Every optimal cycle at once, and how far each edge is from being on one.
///
/// The slacks around a cycle add up to how far it falls short of the optimum. So the optimal cycles
/// are exactly those that have no slack and a total time above 0.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/proved_graph.hpp"
#include "meancycle/analysis/detail/tight_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

struct critical_access {
  template <class Critical>
  static auto& proof(Critical& found) {
    return found.proof_;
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

  /// By their lowest vertices. When unbounded, the only one is a cycle of infinite ratio.
  std::vector<critical_component> components{};

  /// When optimal, they prove `mean` as those of a `result` do.
  meancycle::potentials<detail::exact_t<W>> potentials{};

  /// How much the edge's weight can improve before it breaks the potentials' inequality. Empty
  /// unless optimal, and for an infinite weight. Throws `std::out_of_range` for no such edge.
  [[nodiscard]] std::optional<number> slack(edge_id position) const {
    if (status != meancycle::status::optimal) return std::nullopt;
    return as_weight(proof_->slack(position));
  }

  /// How far this one weight can improve before the optimum changes: zero on a critical edge, and
  /// never less than the slack. Empty where the slack is, and for an edge on no cycle.
  ///
  /// One shortest-path search, in O(n + m log n). Of `settings` it uses only `on_progress`. Throws
  /// `std::out_of_range` for no such edge, and `error` if it is cancelled.
  [[nodiscard]] std::optional<number> margin(edge_id position, const options& settings = {}) const {
    if (status != meancycle::status::optimal) return std::nullopt;
    try {
      return as_weight(proof_->margin(position, settings));
    } catch (const detail::cancellation&) {
      throw error("the search for the margin was cancelled");
    }
  }

 private:
  friend detail::critical_access;

  [[nodiscard]] std::optional<number> as_weight(
      const std::optional<detail::exact_t<W>>& multiple) const {
    if (!multiple) return std::nullopt;
    return detail::absolute(proof_->best().potential.unit()) * *multiple;
  }

  std::shared_ptr<const detail::proved_graph<W>> proof_;
};

namespace detail {

template <class W>
std::vector<critical_component> critical_components(const proved_graph<W>& proof,
                                                    const options& settings) {
  const exact_problem<W>& problem = proof.problem();
  monitor watch(settings);
  watch.enter("critical graph");
  const auto as_tight = [&](vertex_id from, const auto& out, const auto& /*slack*/) {
    return tight_edge{from, out.to, out.position, out.time != W(0)};
  };
  edge_rows<tight_edge> tight;
  with_slacks(problem, proof.best().gain, proof.best().potential,
              [&]<class Value>(const slack_function<Value, W>& slack) {
                tight = list_edges_within<tight_edge>(problem, slack, Value(0), watch, as_tight);
              });
  return tight_graph(std::move(tight), watch).critical_components<critical_component>();
}

}  // namespace detail

/// Takes the time of one solve, and O(n + m log m) more. The answer keeps a copy of the graph, for
/// slacks and margins. Throws what `solve` throws.
template <weighted_graph G>
[[nodiscard]] critical_graph<weight_t<G>> find_critical_graph(const G& graph,
                                                              objective goal = objective::max_mean,
                                                              const options& settings = {}) {
  const auto proof = std::make_shared<const detail::proved_graph<weight_t<G>>>(
      detail::compact(graph), goal, settings);
  const auto& best = proof->best();
  critical_graph<weight_t<G>> found;
  detail::critical_access::proof(found) = proof;
  found.status = best.status;
  found.objective = goal;
  if (best.status == status::unbounded) {
    const auto& [edges, vertices] = best.cycle;
    critical_component cycle{vertices, edges, edges, vertices,
                             static_cast<std::uint32_t>(edges.size())};
    std::sort(cycle.vertices.begin(), cycle.vertices.end());
    std::sort(cycle.edges.begin(), cycle.edges.end());
    found.components.push_back(std::move(cycle));
  }
  if (best.status != status::optimal) return found;
  try {
    found.components = detail::critical_components(*proof, settings);
  } catch (const detail::cancellation&) {
    found.status = status::cancelled;
    return found;
  }
  found.value = found.mean = best.gain * proof->problem().gain_unit();
  found.potentials = best.potential;
  return found;
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// The best way to go on for ever, from every vertex.
///
/// Gains g and biases h meet both multi-chain optimality equations exactly. For a maximum:
///
///     g(u) = max g(v)                          over the edges u -> v
///     h(u) = max weight - g(u) * time + h(v)   over those with g(v) = g(u)
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <optional>
#include <utility>

#include "meancycle/analysis/detail/whole_policy.hpp"

namespace meancycle {
namespace detail {

struct policy_access {
  template <class Policy>
  static auto& table(Policy& plan) {
    return plan.table_;
  }
};

}  // namespace detail

/// Each call that takes a vertex throws `std::out_of_range` unless v < size().
template <edge_weight W>
class policy {
 public:
  /// Exact for floating weights too, which count at their binary values.
  using number = fraction<detail::exact_t<W>>;

  /// What `solve` says of the same graph. A cancelled policy is empty.
  meancycle::status status = meancycle::status::acyclic;
  meancycle::objective objective = meancycle::objective::max_mean;

  [[nodiscard]] std::size_t size() const { return table_.rank.size(); }

  /// The best mean or ratio of a cycle that v reaches. Empty if there is none or no bound.
  [[nodiscard]] std::optional<number> gain(std::size_t v) const {
    if (!has_gain(v)) return std::nullopt;
    return table_.gain_of(table_.rank[v]);
  }

  /// Empty where the gain is.
  [[nodiscard]] std::optional<number> bias(std::size_t v) const {
    if (!has_gain(v)) return std::nullopt;
    return table_.bias_unit_of(table_.rank[v]) * table_.bias.multiple(v);
  }

  /// Whether v reaches a cycle whose total time is 0 and whose weight makes the ratio infinite.
  [[nodiscard]] bool is_unbounded(std::size_t v) const {
    return table_.rank.at(v) == detail::unbounded_gain;
  }

  /// The input position of the edge to take, and its end. These edges lead to a cycle of v's gain,
  /// or to an unbounded one. Both are empty if v reaches no cycle that counts.
  [[nodiscard]] std::optional<edge_id> edge(std::size_t v) const {
    if (table_.rank.at(v) == detail::no_gain) return std::nullopt;
    return table_.edge[v];
  }
  [[nodiscard]] std::optional<vertex_id> next(std::size_t v) const {
    if (table_.rank.at(v) == detail::no_gain) return std::nullopt;
    return table_.next[v];
  }

 private:
  friend detail::policy_access;

  [[nodiscard]] bool has_gain(std::size_t v) const {
    return !is_unbounded(v) && table_.rank[v] != detail::no_gain;
  }

  detail::policy_table<detail::exact_t<W>> table_;
};

namespace detail {

/// As `find_policy`, but a cancellation shows in the status.
template <class W, class ExactBest>
policy<W> policy_of(const exact_problem<W>& problem, status outcome, const listed_cycle& cycle,
                    ExactBest exact_best, const options& settings) {
  policy<W> plan;
  plan.objective = problem.goal();
  try {
    policy_access::table(plan) = find_policy(problem, outcome, cycle, exact_best, settings);
    plan.status = outcome;
  } catch (const cancellation&) {
    plan.status = status::cancelled;
  }
  return plan;
}

}  // namespace detail

/// Solves the graph, and at most once each strongly connected component that does not reach the
/// best cycle. The rest takes O(n + m log n). Throws what `solve` throws.
template <weighted_graph G>
[[nodiscard]] policy<weight_t<G>> optimal_policy(const G& graph,
                                                 objective goal = objective::max_mean,
                                                 const options& settings = {}) {
  const auto& own = detail::compact(graph);
  const detail::exact_problem problem(own, goal);
  auto found = meancycle::solve(own, goal, settings);
  const auto exact_best = [&] { return detail::make_exact(problem, std::move(found), settings); };
  return detail::policy_of(problem, found.status, {found.edges, found.vertices}, exact_best,
                           settings);
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// The best way to go on for ever when each step counts for less than the one before.
///
/// For a maximum,  value(u) = max weight + discount * value(v)  over the edges u -> v that can go
/// on.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/discounted_iteration.hpp"
#include "meancycle/analysis/detail/scaled_enclosure.hpp"
#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle {

struct discounted_choice {
  double value = 0;
  edge_id edge = 0;  ///< An input position.
  vertex_id next = 0;
};

struct discounted_policy {
  /// `optimal`, `acyclic` or `cancelled`. A cancelled policy has no vertices.
  meancycle::status status = meancycle::status::acyclic;

  /// Empty for a vertex that reaches no cycle, from which no walk goes on for ever.
  std::vector<std::optional<discounted_choice>> vertices{};

  std::uint64_t iterations = 0;
};

namespace detail {

/// A weight as the sum of two doubles, which is exact for built-in types.
template <class W>
enclosure as_two_doubles(const W& weight) {
  if constexpr (floating<W> || sizeof(W) <= sizeof(std::int32_t)) {
    return {static_cast<double>(weight)};
  } else if constexpr (builtin_integer<W>) {
    const W low = weight % (W{1} << 32U);
    return enclosure::sum_of(static_cast<double>(weight - low), static_cast<double>(low));
  } else {
    return {static_cast<double>(weight)};
  }
}

template <class W>
reward_rows rewards_of(const digraph<W>& graph, double sign) {
  reward_rows rows;
  rows.edges.reserve(graph.edge_count());
  for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
    for (std::size_t k = 0; k < graph.out_degree(u); ++k) {
      const auto out = graph.out_edge(u, k);
      const enclosure weight = as_two_doubles(out.weight);
      const edge_id position = out.position;
      if (std::isfinite(weight.high)) {
        rows.edges.push_back({out.to, position, sign * weight.high, sign * weight.low});
      } else if (!floating<W>) {
        reject_edge(position, "the weight is too large for a double");
      } else if (sign * weight.high > 0) {
        reject_edge(position,
                    sign > 0 ? "a weight of +infinity leaves no maximum (-infinity means no edge)"
                             : "a weight of -infinity leaves no minimum (+infinity means no edge)");
      }
    }
    rows.end_row();
  }
  return rows;
}

/// Whether plain doubles keep all digits. A value can be 2^53 times the weights, also under a poor
/// policy, and its low digits lie 2^106 below them.
inline bool is_moderate(const reward_arc& next) {
  return next.high == 0 || (std::abs(next.high) > 0x1p-850 && std::abs(next.high) < 0x1p960);
}

template <class Number>
discounted_policy solve_discounted(reward_rows rows, double discount, double sign, monitor& watch) {
  const std::size_t n = rows.vertex_count();
  discounted_iteration<Number> search(rows, discount, watch);
  rows = {};
  search.run();
  const auto& order = search.order();
  discounted_policy found{order.empty() ? status::acyclic : status::optimal,
                          std::vector<std::optional<discounted_choice>>(n),
                          watch.state().iterations};
  for (std::size_t i = 0; i < order.size(); ++i) {
    const double value = sign * search.value(i) + 0.0;  // Never a negative zero.
    if (!std::isfinite(value)) {
      throw limit_exceeded("a discounted value is too large for a double: rescale the weights");
    }
    found.vertices[order[i]] = {value, search.choice(i).position, order[search.choice(i).to]};
  }
  return found;
}

}  // namespace detail

/// `goal` is `max_mean` for the highest values or `min_mean` for the lowest. Of `settings`, only
/// `on_progress` is used. Each iteration takes O(n + m); their number does not grow like
/// 1 / (1 - discount). Throws `error` unless 0 <= discount < 1, and `invalid_edge` for bad input.
template <weighted_graph G>
requires requires(const weight_t<G>& weight) { static_cast<double>(weight); }
[[nodiscard]] discounted_policy optimal_discounted_policy(const G& graph, double discount,
                                                          objective goal = objective::max_mean,
                                                          const options& settings = {}) {
  // The values are doubles whatever the weights. Naming G puts the check off until a call.
  detail::require_ieee_rules<std::conditional_t<true, double, G>>();
  if (discount == 1) {
    throw error("a discount of 1 has no finite values: optimal_policy gives the average reward");
  }
  if (!(discount >= 0 && discount < 1)) throw error("a discount must be at least 0 and below 1");
  if (detail::is_ratio(goal)) {
    throw unsupported_problem("a discount applies to each edge, not to its time: ask for a mean");
  }
  const double sign = detail::minimises(goal) ? -1 : 1;
  detail::monitor watch(settings);
  try {
    auto rows = detail::rewards_of(detail::compact(graph), sign);
    watch.enter("discounted");
    const auto solve = std::all_of(rows.edges.begin(), rows.edges.end(), detail::is_moderate)
                           ? detail::solve_discounted<detail::enclosure>
                           : detail::solve_discounted<detail::scaled_enclosure>;
    return solve(std::move(rows), discount, sign, watch);
  } catch (const detail::cancellation&) {
    return {status::cancelled, {}, watch.state().iterations};
  }
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// Value iteration one step at a time, for watching it (Madani 2002, sections 2 and 3).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/exact_sum.hpp"
#include "meancycle/core/detail/views.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/solvers/detail/bellman.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"

namespace meancycle {

enum class update_order {
  jacobi,        ///< Every vertex reads the values of the iteration before, as in the paper.
  gauss_seidel,  ///< In order of number, each new value used at once. It can miss the optimum.
};

template <edge_weight W>
struct stepper_options {
  meancycle::objective objective = meancycle::objective::max_mean;
  update_order order = update_order::jacobi;
  std::vector<W> initial_values{};  ///< One a vertex; empty means zeros.
};

/// A cycle of a policy, from its lowest-numbered vertex. The members are those of `result`.
template <edge_weight W>
struct policy_cycle {
  mean_t<W> mean{};
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};
  mean_t<W> value{};
};

/// Holds its own copy of the graph. Ties are lazy: a vertex keeps its edge while that is among the
/// best, and otherwise takes the first of the best.
template <edge_weight W>
class stepper {
 public:
  /// Exact, but for floating weights, whose sums round as doubles do.
  using value_type = std::conditional_t<detail::floating<W>, double, detail::exact_t<W>>;

  /// O(n + m). Throws as `solve` does, and `unsupported_problem` for a ratio.
  template <weighted_graph G>
  requires std::is_same_v<weight_t<G>, W>
  explicit stepper(const G& graph, const stepper_options<W>& settings = {})
      : minimise_(detail::minimises(settings.objective)), order_(settings.order) {
    if (detail::is_ratio(settings.objective)) {
      throw unsupported_problem("value iteration finds cycle means only");
    }
    detail::with_view(graph, false, [&](const auto& view) { copy_edges(view); });
    start_from(settings.initial_values);
  }

  /// One iteration, O(n + m). Throws `limit_exceeded`, and changes nothing, if a double overflows.
  void step() {
    std::vector<std::optional<value_type>> values = values_;
    std::vector<edge_id> policy = policy_;
    const auto& ahead = order_ == update_order::jacobi ? values_ : values;
    const auto value_of = [&](edge_id e) -> std::optional<value_type> {
      const auto& rest = ahead[arcs_[e].to];
      if (!rest) return std::nullopt;
      return value_type(arcs_[e].reward + *rest);
    };
    for (vertex_id u = 0; u < vertex_count(); ++u) {
      detail::choice<std::optional<value_type>, edge_id> best{std::nullopt, detail::none};
      if (first_[u] < first_[u + 1]) {
        best = detail::bellman_choice(first_[u], first_[u + 1], value_of,
                                      detail::lazy_rule(policy[u]));
      }
      if constexpr (detail::floating<W>) {
        if (best.value && std::isinf(*best.value)) {
          throw limit_exceeded("a value has grown too large for a double: rescale the weights");
        }
      }
      policy[u] = best.value ? best.edge : detail::none;
      values[u] = std::move(best.value);
    }
    values_ = std::move(values);
    policy_ = std::move(policy);
    ++iterations_;
  }

  [[nodiscard]] std::size_t vertex_count() const { return first_.size() - 1; }
  [[nodiscard]] std::uint64_t iterations() const { return iterations_; }

  /// Empty once every walk from v has run into a dead end. This, chosen_edge() and successor()
  /// throw `std::out_of_range` if there is no such vertex.
  [[nodiscard]] std::optional<value_type> value(vertex_id v) const {
    if (!values_.at(v)) return std::nullopt;
    return oriented(*values_[v]);
  }

  /// The input position of v's edge in the visited policy. Empty before the first step, and where v
  /// has no value.
  [[nodiscard]] std::optional<edge_id> chosen_edge(vertex_id v) const {
    if (policy_.at(v) == detail::none) return std::nullopt;
    return arcs_[policy_[v]].position;
  }

  /// Where that edge leads.
  [[nodiscard]] std::optional<vertex_id> successor(vertex_id v) const {
    if (policy_.at(v) == detail::none) return std::nullopt;
    return arcs_[policy_[v]].to;
  }

  /// The cycles of the visited policy. O(n).
  [[nodiscard]] std::vector<policy_cycle<W>> cycles() const {
    std::vector<policy_cycle<W>> found;
    detail::buffer<vertex_id> scratch;
    detail::for_each_policy_cycle(
        static_cast<vertex_id>(vertex_count()),
        [&](vertex_id u) { return successor(u).value_or(detail::none); }, scratch,
        [&](vertex_id lowest) { found.push_back(cycle_through(lowest)); });
    return found;
  }

 private:
  struct arc {
    vertex_id to;
    edge_id position;
    value_type reward;
  };

  /// Turns a weight into a reward to maximise, and back.
  [[nodiscard]] value_type oriented(const value_type& value) const {
    return minimise_ ? detail::negated(value) : value;
  }

  template <class View>
  void copy_edges(const View& graph) {
    for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
      for (edge_id e = graph.first(u); e < graph.first(u + 1); ++e) {
        value_type reward = oriented(value_type(graph.weight(e)));
        if constexpr (detail::floating<W>) {
          if (std::isinf(reward) && reward < 0) continue;
          if (std::isinf(reward)) {
            throw invalid_edge(graph.position(e), "this infinite weight leaves no optimum");
          }
        }
        arcs_.push_back({graph.target(e), graph.position(e), std::move(reward)});
      }
      first_.push_back(static_cast<edge_id>(arcs_.size()));
    }
  }

  void start_from(const std::vector<W>& initial) {
    if (!initial.empty() && initial.size() != vertex_count()) {
      throw error("there are " + std::to_string(initial.size()) + " initial values for " +
                  std::to_string(vertex_count()) + " vertices");
    }
    for (const W& value : initial) {
      if constexpr (detail::floating<W>) {
        if (!std::isfinite(value)) throw error("an initial value is not a finite number");
      }
      values_.emplace_back(oriented(value_type(value)));
    }
    values_.resize(vertex_count(), value_type(0));
    policy_.assign(vertex_count(), detail::none);
  }

  [[nodiscard]] policy_cycle<W> cycle_through(vertex_id u) const {
    policy_cycle<W> found;
    std::conditional_t<detail::floating<W>, detail::exact_sum, value_type> total{};
    do {
      const arc& taken = arcs_[policy_[u]];
      found.vertices.push_back(std::exchange(u, taken.to));
      found.edges.push_back(taken.position);
      if constexpr (detail::floating<W>) {
        total.add(oriented(taken.reward));
      } else {
        total = found.edges.size() == 1 ? taken.reward : value_type(total + taken.reward);
      }
    } while (u != found.vertices.front());
    const auto length = static_cast<std::int64_t>(found.edges.size());
    if constexpr (detail::floating<W>) {
      found.mean = static_cast<double>(total.value() / length);
    } else {
      found.mean = mean_t<W>(oriented(total), value_type(length));
    }
    found.value = found.mean;
    return found;
  }

  bool minimise_;
  update_order order_;
  std::vector<edge_id> first_{0};
  std::vector<arc> arcs_;
  std::vector<std::optional<value_type>> values_;
  std::vector<edge_id> policy_;
  std::uint64_t iterations_ = 0;
};

template <weighted_graph G>
stepper(const G&, const stepper_options<weight_t<G>>& = {}) -> stepper<weight_t<G>>;

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// Any graph as a `digraph` of exact numbers, so that each analysis is written once.
///
/// A double is a whole number times a power of two, so floating weights lose nothing on the way.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

#include "meancycle/core/digraph.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

/// A reward is a weight, negated under a minimum. `X` is any exact weight type.
template <class X>
struct whole_problem {
  using I = exact_t<X>;
  using out_edge = typename digraph<X>::out_edge_type;

  const digraph<X>& graph;
  objective goal;
  options settings;

  /// The caller's weight of one unit of reward, and the caller's time of one unit of time.
  fraction<I> reward_unit = sign();
  fraction<I> time_unit = 1;

  /// The caller's position of each edge, unless it is the same, and how many positions there are.
  std::vector<edge_id> positions{};
  std::size_t position_count = graph.edge_count();

  [[nodiscard]] int sign() const { return minimises(goal) ? -1 : 1; }
  [[nodiscard]] vertex_id vertex_count() const {
    return static_cast<vertex_id>(graph.vertex_count());
  }
  [[nodiscard]] edge_id position(edge_id e) const { return positions.empty() ? e : positions[e]; }

  template <class Visit>
  void for_each_out(vertex_id u, Visit visit) const {
    for (std::size_t k = 0, degree = graph.out_degree(u); k < degree; ++k) {
      visit(graph.out_edge(u, k));
    }
  }

  /// Calls `use(std::type_identity<Value>{})` with an accumulator for sums of a few walks, measured
  /// by `excess_over` any of `gains`, and of a few numbers up to `potential` in size.
  template <class Use>
  void with_walk_accumulator([[maybe_unused]] const std::vector<fraction<I>>& gains,
                             [[maybe_unused]] const I& potential, Use use) const {
    if constexpr (std::is_same_v<I, big_int>) {
      const auto& range = digraph_access::storage(graph).range;
      const I weight = std::max({absolute(I(range.lowest)), absolute(I(range.highest)), I(1)});
      const I time = is_ratio(goal) ? I(range.longest) : I(1);
      I step = 0;
      for (const fraction<I>& gain : gains) {
        step = std::max(step, gain.denominator() * weight + absolute(gain.numerator()) * time);
      }
      with_accumulator((step * (vertex_count() + 1) + potential) * 8, use);
    } else {
      use(std::type_identity<I>{});
    }
  }
};

/// An edge's reward above a gain, times the gain's denominator.
template <class Value>
class excess_over {
 public:
  template <class I>
  excess_over(const fraction<I>& gain, objective goal)
      : per_weight_(
            convert<Value>(minimises(goal) ? negated(gain.denominator()) : gain.denominator())),
        per_time_(convert<Value>(gain.numerator())),
        timed_(is_ratio(goal)) {}

  template <class OutEdge>
  Value operator()(const OutEdge& out) const {
    const Value earned(per_weight_ * convert<Value>(out.weight));
    return timed_ ? Value(earned - Value(per_time_ * convert<Value>(out.time)))
                  : Value(earned - per_time_);
  }

 private:
  Value per_weight_;
  Value per_time_;
  bool timed_;
};

/// Calls `use(whole_problem)` with the finite edges, in units of their lowest binary digits.
template <class W, class Use>
void with_floating_as_whole(const digraph<W>& graph, objective goal, const options& settings,
                            Use use) {
  int weight_exponent = 0;
  int time_exponent = 0;
  std::vector<listed_edge<W>> finite;
  for_each_edge(graph, [&](listed_edge<W> next) {
    if (std::isinf(next.weight)) {
      if ((next.weight > 0) == minimises(goal)) return;
      reject_edge(next.position, "an infinite weight on the winning side leaves no optimum");
    }
    if (!is_ratio(goal)) next.time = 1;
    weight_exponent = std::min(weight_exponent, dyadic(next.weight).exponent);
    time_exponent = std::min(time_exponent, dyadic(next.time).exponent);
    finite.push_back(next);
  });
  const auto whole = [](double value, int exponent) {
    const dyadic parts(value);
    return big_int(parts.mantissa) << static_cast<std::size_t>(parts.exponent - exponent);
  };
  std::vector<timed_edge<big_int>> edges;
  for (const auto& next : finite) {
    edges.push_back({next.from, static_cast<vertex_id>(next.to),
                     whole(next.weight, weight_exponent), whole(next.time, time_exponent)});
  }
  const digraph<big_int> copy(graph.vertex_count(), edges);
  whole_problem<big_int> problem{copy, goal, settings,
                                 times_power_of_two(minimises(goal) ? -1 : 1, weight_exponent),
                                 times_power_of_two(1, time_exponent)};
  for (const auto& next : finite) problem.positions.push_back(next.position);
  problem.position_count = graph.edge_count();
  if (settings.on_progress) {
    const auto unit = static_cast<double>(absolute(problem.reward_unit) / problem.time_unit);
    problem.settings.on_progress = [&settings, unit](progress state) {
      if (state.best_mean) *state.best_mean *= unit;
      return settings.on_progress(state);
    };
  }
  use(problem);
}

/// Calls `use(whole_problem)`. Throws `invalid_edge` as `solve` does.
template <weighted_graph G, class Use>
void with_whole_problem(const G& graph, objective goal, const options& settings, Use use) {
  const auto& own = compact(graph);
  if constexpr (floating<weight_t<G>>) {
    with_floating_as_whole(own, goal, settings, use);
  } else {
    use(whole_problem<weight_t<G>>{own, goal, settings});
  }
}

}  // namespace meancycle::detail

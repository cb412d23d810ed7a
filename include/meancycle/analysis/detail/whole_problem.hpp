/// Any graph as a `digraph` of exact numbers, so that each analysis is written once.
///
/// A double is a whole number times a power of two, so floating weights lose nothing on the way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

#include "meancycle/core/detail/views.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/solvers/detail/rounded_weights.hpp"

namespace meancycle::detail {

/// A reward is a weight, negated under a minimum. `X` is std::int64_t, big_int or a user's type.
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

template <class View>
std::vector<edge_id> positions_by_slot(const View& view) {
  std::vector<edge_id> positions(view.edge_count());
  for (vertex_id u = 0; u < view.vertex_count(); ++u) {
    for (edge_id e = view.first(u); e < view.first(u + 1); ++e) positions[e] = view.position(u, e);
  }
  return positions;
}

template <class View, class Use>
void with_floating_as_whole(const View& view, objective goal, const options& settings, Use use) {
  const rounded_copy copy(view, minimises(goal));
  const int exponent = copy.lossless_exponent();
  const double no_floor = -std::numeric_limits<double>::infinity();
  copy.with_graph(exponent, no_floor, [&]<class X>(const digraph<X>& rewards) {
    whole_problem<X> problem{rewards, is_ratio(goal) ? objective::max_ratio : objective::max_mean,
                             settings, times_power_of_two(minimises(goal) ? -1 : 1, exponent),
                             times_power_of_two(1, copy.time_exponent())};
    const std::vector<edge_id> by_slot = positions_by_slot(view);
    for (edge_id e = 0; e < rewards.edge_count(); ++e) {
      problem.positions.push_back(by_slot[copy.original_slot(e)]);
    }
    problem.position_count = by_slot.size();
    if (settings.on_progress) {
      const auto unit = static_cast<double>(problem.reward_unit / problem.time_unit);
      problem.settings.on_progress = [&settings, unit](progress state) {
        if (state.best_mean) *state.best_mean *= unit;
        return settings.on_progress(state);
      };
    }
    use(problem);
  });
}

/// Calls `use(whole_problem)`. Throws `invalid_edge` as `solve` does.
template <weighted_graph G, class Use>
void with_whole_problem(const G& graph, objective goal, const options& settings, Use use) {
  using W = weight_t<G>;
  constexpr bool fits_64_bits = builtin_integer<W> && (std::is_signed_v<W> || sizeof(W) < 8);
  using X = std::conditional_t<fits_64_bits, std::int64_t, exact_t<W>>;
  if constexpr (std::is_same_v<G, digraph<X>>) {
    use(whole_problem<X>{graph, goal, settings});
  } else {
    with_view(graph, is_ratio(goal), [&](const auto& view) {
      if constexpr (floating<W>) {
        with_floating_as_whole(view, goal, settings, use);
      } else {
        std::vector<timed_edge<X>> edges;
        edges.reserve(view.edge_count());
        for (vertex_id u = 0; u < view.vertex_count(); ++u) {
          for (edge_id e = view.first(u); e < view.first(u + 1); ++e) {
            edges.push_back({u, view.target(u, e), X(view.weight(u, e)), X(view.time(u, e))});
          }
        }
        const digraph<X> copy(view.vertex_count(), edges);
        edges = {};
        whole_problem<X> problem{copy, goal, settings};
        problem.positions = positions_by_slot(view);
        use(problem);
      }
    });
  }
}

}  // namespace meancycle::detail

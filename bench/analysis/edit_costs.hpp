/// An edit and the solve after it, over a cold solve of the edited graph.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "analysis/cost_table.hpp"
#include "core/stopwatch.hpp"
#include "meancycle/analysis/incremental.hpp"

/// The first four are of an edge on the best cycle. The last makes any edge far better than all
/// others.
enum class edit { worse, off, slower, better, shortcut };

template <class W>
class editor {
 public:
  editor(const mc::digraph<W>& graph, mc::objective goal, std::uint64_t seed)
      : graph_(graph), goal_(goal), solver_(graph, goal), random_(seed) {
    mc::detail::for_each_edge(graph, [&](const mc::detail::listed_edge<W>& next) {
      largest_ = std::max(largest_, mc::detail::absolute(next.weight));
    });
    if (mc::detail::minimises(goal)) largest_ = -largest_;
  }

  /// For each kind, of a few edits that are undone in between.
  std::vector<double> median_costs() {
    std::vector<double> medians;
    for (const edit kind : {edit::worse, edit::off, edit::slower, edit::better, edit::shortcut}) {
      std::vector<double> costs(5);
      for (double& cost : costs) cost = cost_of(kind);
      medians.push_back(median(costs));
    }
    return medians;
  }

 private:
  double cost_of(edit kind) {
    const std::vector<mc::edge_id>& cycle = solver_.solve().edges;
    const auto e =
        static_cast<mc::edge_id>(kind == edit::shortcut ? random_.below(graph_.edge_count())
                                                        : cycle[random_.below(cycle.size())]);
    const W weight = solver_.weight(e);
    const W time = solver_.time(e);
    const double warm = seconds_of([&] {
      if (kind == edit::worse) solver_.set_weight(e, weight - largest_ / 2);
      if (kind == edit::off) solver_.set_enabled(e, false);
      if (kind == edit::slower) solver_.set_time(e, time + 1);
      if (kind == edit::better) solver_.set_weight(e, weight + largest_ / 2);
      if (kind == edit::shortcut) solver_.set_weight(e, weight + largest_ * 20);
      solver_.solve();
    });
    require(solver_.verify());
    const double cold = cold_seconds();
    solver_.set_weight(e, weight);
    solver_.set_time(e, time);
    solver_.set_enabled(e, true);
    return warm / cold;
  }

  [[nodiscard]] double cold_seconds() const {
    std::vector<mc::timed_edge<W>> edges;
    mc::detail::for_each_edge(graph_, [&](const mc::detail::listed_edge<W>& next) {
      const mc::edge_id e = next.position;
      if (!solver_.enabled(e)) return;
      edges.push_back({next.from, static_cast<mc::vertex_id>(next.to), solver_.weight(e),
                       mc::detail::is_ratio(goal_) ? solver_.time(e) : W(1)});
    });
    const mc::digraph<W> edited(graph_.vertex_count(), edges);
    return seconds_of([&] { benchmark::DoNotOptimize(mc::solve(edited, goal_).status); });
  }

  const mc::digraph<W>& graph_;
  mc::objective goal_;
  mc::incremental_solver<W> solver_;
  mc::detail::random_source random_;
  W largest_ = 0;  // The size of the largest weight, on the winning side.
};

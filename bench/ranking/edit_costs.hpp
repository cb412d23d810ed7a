/// An edit and the solve after it, over a cold solve of the edited graph.
#pragma once

#include <cstdint>
#include <type_traits>
#include <vector>

#include "analysis/cost_table.hpp"
#include "core/stopwatch.hpp"
#include "meancycle/analysis/incremental.hpp"

/// The first joins two random vertices, with the numbers of a random edge. The others are of an
/// edge on the best cycle, whose weight changes by a tenth or which is switched off.
enum class edit { add, better, worse, off };

template <class W>
class editor {
 public:
  editor(const mc::digraph<W>& graph, mc::objective goal, std::uint64_t seed)
      : goal_(goal), solver_(graph, goal), random_(seed) {}

  /// For each kind, of several edits that are undone in between: the median ratio, or if `in_total`
  /// the ratio of the total times.
  std::vector<double> costs(bool in_total) {
    std::vector<double> figures;
    for (const edit kind : {edit::add, edit::better, edit::worse, edit::off}) {
      std::vector<double> ratios(9);
      warm_ = cold_ = 0;
      for (double& ratio : ratios) ratio = time_an_edit(kind);
      figures.push_back(in_total ? warm_ / cold_ : median(ratios));
    }
    return figures;
  }

 private:
  double time_an_edit(edit kind) {
    const std::vector<mc::edge_id>& cycle = solver_.solve().edges;
    auto e = static_cast<mc::edge_id>(kind == edit::add ? random_.below(solver_.edge_count())
                                                        : cycle[random_.below(cycle.size())]);
    const W weight = solver_.weight(e);
    W tenth = (weight < 0 ? -weight : weight) / 10;
    if (tenth == 0) tenth = std::is_integral_v<W> ? W(1) : W(0.001);
    if (mc::minimises(goal_)) tenth = -tenth;
    const auto from = static_cast<mc::vertex_id>(random_.below(solver_.vertex_count()));
    const auto to = static_cast<mc::vertex_id>(random_.below(solver_.vertex_count()));
    const double warm = seconds_of([&] {
      if (kind == edit::add) e = solver_.add_edge(from, to, weight, solver_.time(e));
      if (kind == edit::better) solver_.set_weight(e, weight + tenth);
      if (kind == edit::worse) solver_.set_weight(e, weight - tenth);
      if (kind == edit::off) solver_.set_enabled(e, false);
      solver_.solve();
    });
    require(solver_.verify());
    const mc::digraph<W> edited = solver_.graph();
    const double cold =
        seconds_of([&] { benchmark::DoNotOptimize(mc::solve(edited, goal_).status); });
    solver_.set_weight(e, weight);
    solver_.set_enabled(e, kind != edit::add);
    warm_ += warm;
    cold_ += cold;
    return warm / cold;
  }

  mc::objective goal_;
  mc::incremental_solver<W> solver_;
  mc::detail::random_source random_;
  double warm_ = 0;
  double cold_ = 0;
};

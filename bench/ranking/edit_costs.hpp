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

  /// For each kind, the total over several edits that are undone in between.
  std::vector<double> costs() {
    constexpr int edits = 9;
    std::vector<double> ratios;
    for (const edit kind : {edit::add, edit::better, edit::worse, edit::off}) {
      warm_ = cold_ = 0;
      for (int k = 0; k < edits; ++k) time_an_edit(kind);
      ratios.push_back(warm_ / cold_);
    }
    return ratios;
  }

 private:
  void time_an_edit(edit kind) {
    const std::vector<mc::edge_id>& cycle = solver_.solve().edges;
    auto e = static_cast<mc::edge_id>(kind == edit::add ? random_.below(solver_.edge_count())
                                                        : cycle[random_.below(cycle.size())]);
    const W weight = solver_.weight(e);
    W tenth = (weight < 0 ? -weight : weight) / 10;
    if (tenth == 0) tenth = std::is_integral_v<W> ? W(1) : W(0.001);
    if (mc::minimises(goal_)) tenth = -tenth;
    const auto from = static_cast<mc::vertex_id>(random_.below(solver_.vertex_count()));
    const auto to = static_cast<mc::vertex_id>(random_.below(solver_.vertex_count()));
    warm_ += seconds_of([&] {
      if (kind == edit::add) e = solver_.add_edge(from, to, weight, solver_.time(e));
      if (kind == edit::better) solver_.set_weight(e, weight + tenth);
      if (kind == edit::worse) solver_.set_weight(e, weight - tenth);
      if (kind == edit::off) solver_.set_enabled(e, false);
      solver_.solve();
    });
    require(solver_.verify());
    const mc::digraph<W> edited = solver_.graph();
    cold_ += seconds_of([&] { benchmark::DoNotOptimize(mc::solve(edited, goal_).status); });
    solver_.set_weight(e, weight);
    solver_.set_enabled(e, kind != edit::add);
  }

  mc::objective goal_;
  mc::incremental_solver<W> solver_;
  mc::detail::random_source random_;
  double warm_ = 0;
  double cold_ = 0;
};

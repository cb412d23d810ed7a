/// The default solver's schedule. Each stage has a budget, and passes on its best cycle.
///
/// 1. Where few edges gain, the beam finds a good cycle and the active set proves or betters it,
///    without touching most vertices.
/// 2. Otherwise good walks are long, and policy iteration sweeps the vertices in an order that
///    follows them. Both stages read the graph in place, in 64 bits.
/// 3. If that crawls, or numbers outgrow it, solvers take turns on a copy (turns.hpp).
///
/// Extra space O(n + m).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "meancycle/engine/active_set.hpp"
#include "meancycle/engine/beam.hpp"
#include "meancycle/engine/in_place_sweeps.hpp"
#include "meancycle/engine/named_solvers.hpp"
#include "meancycle/engine/sweep_order.hpp"
#include "meancycle/engine/turns.hpp"
#include "meancycle/solvers/detail/solve_on_copy.hpp"

namespace meancycle::detail {

/// How many of a vertex's edges gain under the trial mean, by a sample. Near one, nearly every
/// value would rise, and an active set saves nothing.
template <class Pricing>
double gaining_edges_a_vertex(const Pricing& pricing) {
  const edge_id m = pricing.graph.edge_count();
  const edge_id sample = 128 * std::min(m / pricing.graph.vertex_count() + 1, m / 2048 + 1);
  edge_id gaining = 0;
  for (edge_id i = 0; i < sample; ++i)
  {
    const edge_id e = sampled_edge(i, m);
    gaining += gain_of(pricing, e) > 0 && pricing.graph.time(e) > 0 ? 1U : 0U;
  }
  return static_cast<double>(gaining) / sample * m / pricing.graph.vertex_count();
}

/// The first stage. True if it has solved the graph; it may also leave a `guess` at the mean.
template <class Trial>
MEANCYCLE_NOINLINE bool search_from_best_edges(Trial& trial, task<big_int>& job,
                                               const stage_plan& plan,
                                               std::optional<double>& guess) {
  constexpr double most_gaining = 0.75;
  const auto& graph = trial.pricing().graph;
  // The beam could afford only a few steps along rows this long.
  constexpr edge_id widest_rows = 256;
  if (graph.edge_count() / graph.vertex_count() >= widest_rows) return false;
  priced_field<Trial> field(trial);
  guess = beam_search(field, job.watch).run(edge_sample(graph, job.minimise));
  if (!trial.is_unbounded()) {
    if (guess || (trial.has_cycle() && !trial.aim())) return false;
    if (gaining_edges_a_vertex(trial.pricing()) > most_gaining && trial.has_cycle()) return false;
    const unsigned threads =
        team_size(job.watch.settings().threads, graph.vertex_count(), plan.vertices_a_thread);
    if (!active_set(field, threads, job.watch).run(plan.active_passes)) return false;
  }
  hand_in(trial, field.held, -1, job);  // Its values grow along the edges, and potentials fall.
  return true;
}

/// Whether 128 bits hold the product of two cycles' totals.
template <class View>
bool can_compare_cycles(const View& graph) {
  if constexpr (floating<typename View::weight_type>) {
    return true;
  } else {
    const auto size_of = [](auto number) { return std::abs(static_cast<double>(number)); };
    const double weight = std::max(size_of(graph.range().lowest), size_of(graph.range().highest));
    const double n = graph.vertex_count();
    return n * weight * n * size_of(graph.range().longest) < 0x1p126;
  }
}

/// Runs the solver that the options name, which for `automatic` is the last stage.
template <class View, class I>
MEANCYCLE_NOINLINE void finish_on_copy(const View& graph, task<I>& job, const stage_plan& plan,
                                       std::span<const vertex_id> order, rival_sweeps rival) {
  const options& settings = job.watch.settings();
  const bool is_named = settings.solver != solver::automatic;
  std::span<const std::int64_t> values;
  if (is_named) values = settings.initial_values;
  solve_on_copy(graph, job, values, [&](const auto& made, auto& found, monitor& watch) {
    // The rival keeps its own account of the best cycle, so it serves only the first grid.
    if (!is_named)
      return take_turns(made, found, watch, order, plan, std::exchange(rival, nullptr));
    run_named_solver(settings.solver, made, found, watch);
    return true;
  });
}

template <class View, class I>
void solve_by_any(const View& graph, task<I>& job, workspace& space) {
  const solver method = job.watch.settings().solver;
  if (method != solver::automatic || graph.edge_count() == 0) {
    job.watch.enter(name_of(method));
    return finish_on_copy(graph, job, space.plan, {}, nullptr);
  }
  std::optional<edge_shares> shares;
  if (graph.vertex_count() >= space.plan.least_vertices) shares.emplace(graph);
  buffer<vertex_id> order;
  if constexpr (std::is_arithmetic_v<typename View::weight_type>) {
    if (can_compare_cycles(graph)) {
      trial_in_place<View> trial(graph, job.minimise, job.cycle, job.watch);
      std::optional<double> guess;
      if (shares && !shares->has_long_walks() &&
          search_from_best_edges(trial, job, space.plan, guess)) {
        return;
      }
      job.watch.enter("policy iteration");
      if (shares) order = sweep_order(graph, *shares);
      in_place_sweeps<View> sweeps(trial, order, job, space);
      const search_end end =
          sweeps.begin(guess) ? sweeps.run(space.plan.first_sweeps) : search_end::outgrown;
      if (end == search_end::solved) return;
      rival_sweeps rival;
      if (end == search_end::unfinished)
        rival = [&](std::uint64_t more) { return sweeps.run(more); };
      return finish_on_copy(graph, job, space.plan, order, std::move(rival));
    }
  }
  if (shares) order = sweep_order(graph, *shares);
  finish_on_copy(graph, job, space.plan, order, nullptr);
}

}  // namespace meancycle::detail

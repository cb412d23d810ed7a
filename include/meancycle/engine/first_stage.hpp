/// The default solver's first stage: the beam, and then the active set if that looks promising.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/engine/active_set.hpp"
#include "meancycle/engine/beam.hpp"
#include "meancycle/engine/coarse_copy.hpp"
#include "meancycle/engine/exact_trial.hpp"
#include "meancycle/engine/workspace.hpp"
#include "meancycle/solvers/detail/first_cycle.hpp"

namespace meancycle::detail {

/// Whether nearly every vertex has an edge that gains, by a sample. Nearly every value would then
/// rise, and an active set saves nothing. Walks that take no time are known to be short here.
template <class Pricing>
MEANCYCLE_NOINLINE bool most_vertices_gain(const Pricing& pricing) {
  const edge_id m = pricing.graph.edge_count();
  const double degree = static_cast<double>(m) / pricing.graph.vertex_count();
  const edge_id sample = 128 * std::min(static_cast<edge_id>(degree) + 1, m / 2048 + 1);
  edge_id gaining = 0;
  for (edge_id i = 0; i < sample; ++i) {
    const edge_id e = sampled_edge(i, m);
    gaining += gain_of(pricing, e) > 0 && pricing.graph.time(e) > 0 ? 1U : 0U;
  }
  return gaining * degree > 0.75 * sample;
}

struct first_stage_end {
  search_end end;
  std::optional<double> guess{};  // At the best mean, where no cycle was met.
  cycle_survey survey{};          // If it has shown that no cycle takes time.
  buffer<std::int64_t> values{};  // They grow along the edges, where potentials fall.
};

template <class Trial>
MEANCYCLE_NOINLINE first_stage_end run_first_stage(Trial& trial, bool minimise,
                                                   const stage_plan& plan, monitor& watch) {
  const auto& graph = trial.pricing().graph;
  priced_field<Trial> field(trial);
  beam_search beam(field, watch);
  if (!beam.seed(edge_sample(graph, minimise))) return {search_end::outgrown};
  if (const auto guess = beam.run()) return {search_end::unfinished, guess};
  if (trial.is_unbounded()) return {search_end::solved};
  if (trial.has_cycle()) {
    if (!trial.aim()) return {search_end::outgrown};
    if (most_vertices_gain(trial.pricing())) return {search_end::unfinished};
  } else if (auto survey =
                 survey_cycles(usable_edges<std::remove_cvref_t<decltype(graph)>>{graph, minimise});
             survey.timed_cycle.empty()) {
    return {.end = search_end::unfinished, .survey = std::move(survey)};
  }
  const unsigned threads =
      team_size(watch.settings().threads, graph.vertex_count(), plan.vertices_a_thread);
  const search_end end = active_set(field, threads, watch).run(plan.active_passes);
  if (end != search_end::solved) return {end};
  return {.end = end, .values = std::move(field.held)};
}

/// For whole numbers too large for a label: the best cycle of their top bits, which is nearly
/// always the best. Empty if the first stage does not find that.
template <class View>
std::vector<edge_id> coarse_best_cycle(const View& graph, bool minimise, const stage_plan& plan,
                                       monitor& watch) {
  const coarse_copy coarse(graph);
  const options unwatched{.threads = watch.settings().threads};  // Its means are not the caller's.
  monitor own_watch(unwatched);
  std::vector<edge_id> cycle;
  exact_trial<csr_view<std::int32_t>, std::int64_t> trial(coarse.view(), minimise, cycle,
                                                          own_watch);
  const search_end end = run_first_stage(trial, minimise, plan, own_watch).end;
  watch.scanned(own_watch.state().edge_scans);
  if (end != search_end::solved || trial.is_unbounded()) cycle.clear();
  return cycle;
}

}  // namespace meancycle::detail

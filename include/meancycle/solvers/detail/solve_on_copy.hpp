/// Solves any graph by running a solver on a copy in whole numbers that are wide enough.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "meancycle/solvers/detail/first_cycle.hpp"
#include "meancycle/solvers/detail/floating_cycle.hpp"
#include "meancycle/solvers/detail/grid_edges.hpp"
#include "meancycle/solvers/detail/make_process.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

/// The proof on a grid bounds the optimum from one side, and the cycle's exact total from the
/// other. If they are not close enough, the grid is refitted to the weights on that cycle. The
/// first grid is nearly always enough, and the fourth rounds nothing.
template <class Narrowest, class View, class Method>
void solve_on_grids(const usable_edges<View>& edges, starting_point start, task<big_int>& job,
                    const Method& method) {
  constexpr int rounded_grids = 3;
  grid_edges<View> grid(edges);
  floating_cycle best(edges.graph, job.cycle, job.minimise);
  std::vector<edge_id> found;
  const auto keep_if_better = [&] {
    best = {edges.graph, job.cycle, job.minimise};
    floating_cycle totals(edges.graph, found, job.minimise);
    if (!totals.beats(best)) return;
    best = std::move(totals);
    job.cycle = std::exchange(found, {});
  };
  double size = grid.largest();
  for (int attempt = 1;; ++attempt) {
    grid.fit(size, best);
    const int rate_exponent = grid.exponent() - grid.time_exponent();
    job.watch.set_unit(std::ldexp(job.minimise ? -1 : 1, rate_exponent));
    start.cycle = job.cycle;
    quotient<big_int> proved;
    try {
      solve_as_process<Narrowest>(grid, start, job, found, proved, method);
    } catch (const cancellation&) {
      keep_if_better();
      throw;
    }
    keep_if_better();
    if (job.outcome == status::unbounded) {
      if (best.length > 0 && best.time == 0) return;
      size = 0;  // Only rounding made it win.
      continue;
    }
    job.potentials.unit = times_power_of_two(job.potentials.unit, grid.exponent());
    job.bound = times_power_of_two({proved.reward, proved.time}, rate_exponent);
    if (job.cycle.empty() || best.is_settled_by(job.bound)) return;
    if (attempt == rounded_grids - 1 && best.largest > 0) {
      found = cycle_of_least_loss(edges.graph, job.minimise, best.largest);
      keep_if_better();
    }
    size = attempt < rounded_grids && best.largest < size ? best.largest : 0;
  }
}

/// `Narrowest` and `method` are as for solve_as_process(). It starts from the job's cycle, if there
/// is one. `survey` is empty, or has shown that no cycle takes time.
template <class Narrowest, class View, class I, class Method>
void solve_on_copy(const View& graph, task<I>& job, std::span<const std::int64_t> initial_values,
                   cycle_survey survey, const Method& method) {
  const usable_edges<View> edges{graph, job.minimise};
  if (job.cycle.empty() && survey.component.empty()) {
    survey = survey_cycles(edges);
    job.cycle = std::move(survey.timed_cycle);
  }
  if (!job.cycle.empty() || survey.has_zero_time_cycle) {
    const starting_point start{job.cycle, survey.component, initial_values};
    if constexpr (floating<typename View::weight_type>) {
      solve_on_grids<Narrowest>(edges, start, job, method);
    } else {
      quotient<I> proved;
      solve_as_process<Narrowest>(exact_edges<View>{edges}, start, job, job.cycle, proved, method);
    }
  }
  if (!job.cycle.empty()) return;
  job.watch.scanned(graph.edge_count());
  job.outcome = status::acyclic;
  job.levels = std::move(survey.component);
}

}  // namespace meancycle::detail

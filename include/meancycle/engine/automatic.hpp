/// The default solver's schedule. Each stage has a budget, and passes on its best cycle.
///
/// 1. Where few edges gain, the beam finds a good cycle and the active set proves or betters it,
///    without touching most vertices (first_stage.hpp).
/// 2. Otherwise good walks are long, and policy iteration sweeps the vertices in an order that
///    follows them (in_place_sweeps.hpp). Both stages read the graph in place, in 64 bits.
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

#include "meancycle/engine/first_stage.hpp"
#include "meancycle/engine/in_place_sweeps.hpp"
#include "meancycle/engine/sweep_order.hpp"
#include "meancycle/engine/turns.hpp"
#include "meancycle/solvers/detail/solve_on_copy.hpp"

namespace meancycle::detail {

template <class View, class I>
class schedule {
  using weight_type = typename View::weight_type;

 public:
  schedule(const View& graph, task<I>& job, workspace& space)
      : graph_(graph), job_(job), space_(space) {}

  void run() {
    if (graph_.edge_count() == 0) {
      job_.watch.enter("policy iteration");
      return finish_on_copy({});
    }
    if (graph_.vertex_count() >= space_.plan.least_vertices) shape_.emplace(graph_);
    if constexpr (std::is_arithmetic_v<weight_type>) {
      if (can_compare_cycles()) return search_in_place();
    }
    const bool is_near_best = suits_first_stage() && take_coarse_cycle();
    finish_on_copy({.order = make_order(), .is_near_best = is_near_best});
  }

 private:
  [[nodiscard]] bool suits_first_stage() const { return shape_ && shape_->suits_active_set(); }

  /// Whether 128 bits hold the product of two cycles' totals.
  [[nodiscard]] bool can_compare_cycles() const {
    if constexpr (floating<weight_type> || sizeof(weight_type) <= 4) return true;
    const auto size_of = [](auto number) { return std::abs(static_cast<double>(number)); };
    const double weight = std::max(size_of(graph_.range().lowest), size_of(graph_.range().highest));
    const double n = graph_.vertex_count();
    return n * weight * n * size_of(graph_.range().longest) < 0x1p126;
  }

  std::span<const vertex_id> make_order() {
    if (shape_) order_ = sweep_order(graph_, *shape_);
    return order_;
  }

  bool take_coarse_cycle() {
    if constexpr (std::is_same_v<weight_type, big_int> ||
                  (builtin_integer<weight_type> && sizeof(weight_type) > 4)) {
      auto cycle = coarse_best_cycle(graph_, job_.minimise, space_.plan, job_.watch);
      if (cycle.empty()) return false;
      job_.cycle = std::move(cycle);
      return true;
    }
    return false;
  }

  void search_in_place() {
    trial_in_place<View> trial(graph_, job_.minimise, job_.cycle, job_.watch);
    std::optional<double> guess;
    if (suits_first_stage()) {
      first_stage_end first = run_first_stage(trial, job_.minimise, space_.plan, job_.watch);
      if (first.end == search_end::solved) return hand_in(trial, first.values, -1, job_);
      if (first.end == search_end::outgrown && take_coarse_cycle()) {
        return finish_on_copy({.is_near_best = true});
      }
      guess = first.guess;
      survey_ = std::move(first.survey);
      if (!survey_.component.empty()) return finish_on_copy({});
    }
    job_.watch.enter("policy iteration");
    in_place_sweeps<View> sweeps(trial, make_order(), job_, space_);
    sweeps.choose_first_policy(guess);
    if (!trial.has_cycle()) {
      survey_ = survey_cycles(usable_edges<View>{graph_, job_.minimise});
      if (survey_.timed_cycle.empty() || !trial.offer(survey_.timed_cycle))
        return finish_on_copy({});
    }
    const search_end end = sweeps.run(space_.plan.first_sweeps);
    if (end == search_end::solved) return;
    finish_on_copy({.order = order_, .rival = end == search_end::unfinished ? &sweeps : nullptr});
  }

  MEANCYCLE_NOINLINE void finish_on_copy(handover from) {
    solve_on_copy(
        graph_, job_, {}, std::move(survey_), [&](const auto& made, auto& found, monitor& watch) {
          // The rival keeps its own account of the best cycle, so it serves only the first grid.
          return take_turns(made, found, watch, space_.plan, std::exchange(from, {from.order}));
        });
  }

  const View& graph_;
  task<I>& job_;
  workspace& space_;
  std::optional<graph_shape> shape_;
  buffer<vertex_id> order_;
  cycle_survey survey_;
};

}  // namespace meancycle::detail

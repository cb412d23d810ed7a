/// The default solver: which stage runs when. docs/solvers.md has the diagram.
///
/// Where few edges gain, the active set proves a cycle without touching most vertices. Where good
/// walks are long, policy iteration follows them in a few sweeps. A sample of the graph picks one.
/// A stage that gives up passes on the incumbent, and none is ever returned to. The fallback always
/// ends, in any numbers.
///
/// Extra space O(n + m).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

#include "meancycle/engine/active_set.hpp"
#include "meancycle/engine/beam.hpp"
#include "meancycle/engine/coarse_copy.hpp"
#include "meancycle/engine/correct_labels.hpp"
#include "meancycle/engine/exact_incumbent.hpp"
#include "meancycle/engine/fallback.hpp"
#include "meancycle/engine/policy_iteration.hpp"
#include "meancycle/engine/rounded_incumbent.hpp"
#include "meancycle/solvers/detail/solve_on_copy.hpp"

namespace meancycle::detail::engine {

/// The two searches, for a graph of built-in numbers that has an edge.
template <class View>
class searches {
 public:
  using incumbent_type = std::conditional_t<floating<typename View::weight_type>,
                                            rounded_incumbent<View>, exact_incumbent<View>>;

  /// `survey` is filled in if it shows that no cycle takes time.
  searches(const View& graph, task<big_int>& job, workspace& space, cycle_survey& survey)
      : graph_(graph),
        job_(job),
        space_(space),
        survey_(survey),
        best_(graph, job.minimise, job.cycle, job.watch) {}

  /// Whether they solve the graph.
  MEANCYCLE_NOINLINE bool run() {
    const graph_shape shape(graph_);
    if (graph_.vertex_count() >= space_.limits.least_active_vertices && shape.suits_active_set()) {
      if (run_active_set()) return true;
      if (!survey_.component.empty() || needs_coarse_copy_) return false;
    }
    return run_policy_iteration(shape);
  }

 private:
  /// `sign` times the values are the potentials.
  template <class Value>
  bool conclude(buffer<Value>& values, int sign) {
    job_.outcome = best_.is_final() ? status::unbounded : status::optimal;
    if (!best_.is_final()) best_.prove(values, sign, job_);
    return true;
  }

  /// Finds any cycle that takes time.
  MEANCYCLE_NOINLINE std::vector<edge_id> survey() {
    survey_ = survey_cycles(usable_edges<View>{graph_, job_.minimise});
    std::vector<edge_id> found = std::move(survey_.timed_cycle);
    if (!found.empty()) survey_ = {};
    return found;
  }

  MEANCYCLE_NOINLINE bool run_active_set() {
    typed_label_field field(graph_, best_);
    beam_search beam(field, job_.watch);
    const bool is_expander = graph_shape::is_expander(graph_);
    if (!beam.seed(edge_sample(graph_, job_.minimise))) {
      needs_coarse_copy_ = is_expander && has_coarse_copy<typename View::weight_type>;
      return false;
    }
    guess_ = beam.run();
    if (guess_) return false;
    if (best_.is_final()) return conclude(field.held, -1);

    const auto search = [&] {
      const stage_limits& limits = space_.limits;
      const unsigned threads =
          team_size(job_.watch.settings().threads, graph_.vertex_count(), limits.vertices_a_thread);
      return active_set(field, threads, job_.watch)
          .run(limits.active_passes, is_expander ? 3 * limits.active_passes : 0);
    };
    search_end end = search_end::unfinished;
    if (!best_.has_mean()) {
      const std::vector<edge_id> any_cycle = survey();
      if (any_cycle.empty()) return false;
      end = search();  // Under the beam's guess.
      if (best_.has_mean() || !is_expander || !best_.consider(any_cycle)) {
        return end == search_end::solved && conclude(field.held, -1);
      }
    }
    if (best_.adopt_mean() && (is_expander || !most_vertices_gain())) end = search();
    // Its values grow along the edges, where potentials fall.
    return end == search_end::solved && conclude(field.held, -1);
  }

  /// By a sample. Nearly every value would then rise, and an active set saves nothing. Walks of
  /// zero time are known to be short here.
  [[nodiscard]] bool most_vertices_gain() const {
    const auto gains = best_.template gains<std::int64_t>(graph_);
    const edge_id m = graph_.edge_count();
    const double degree = static_cast<double>(m) / graph_.vertex_count();
    const edge_id sample = 128 * std::min(static_cast<edge_id>(degree) + 1, m / 2048 + 1);
    edge_id gaining = 0;
    for (edge_id i = 0; i < sample; ++i) {
      const edge_id e = sampled_edge(i, m);
      gaining += gain_of(gains, e) > 0 && graph_.time(e) > 0 ? 1U : 0U;
    }
    return gaining * degree > 0.75 * sample;
  }

  MEANCYCLE_NOINLINE bool run_policy_iteration(const graph_shape& shape) {
    job_.watch.enter("policy iteration");
    const prepared_graph<View> prepared(graph_, shape, space_, job_.watch);
    buffer<wide_int> wide;
    search_end end = iterate(prepared, space_.values);
    if constexpr (has_int128) {
      if (end == search_end::outgrown) {
        job_.watch.enter("policy iteration in 128 bits");
        best_.widen();
        end = iterate(prepared, wide);
      }
    }
    if (end != search_end::unfinished || !best_.has_mean()) return end == search_end::solved;

    if (wide.empty()) {
      wide.resize(graph_.vertex_count());
      std::copy(space_.values.begin(), space_.values.end(), wide.begin());
    }
    for (wide_int& value : wide) value = -value;
    end = correct_labels(prepared, best_, wide, space_.limits.bellman_ford_passes, job_.watch);
    prepared.restore_numbering(wide);
    return end == search_end::solved && conclude(wide, -1);
  }

  template <class Value>
  search_end iterate(const prepared_graph<View>& prepared, buffer<Value>& values) {
    values.assign(graph_.vertex_count(), 0);
    policy_iteration search(prepared, best_, values, space_, job_.watch);
    if (!has_policy_) {
      // A cycle that the active set gave up on is often poor, and a mean too high misleads less.
      if (!(best_.has_mean() && graph_.timed() ? best_.adopt_mean().has_value() : guess_mean())) {
        return search_end::outgrown;
      }
      has_policy_ = search.choose_first_policy();
      if (!has_policy_) return search_end::outgrown;
    }
    search_end end = search.run();
    if (!best_.has_mean() && best_.consider(survey())) end = search.run();
    if (end == search_end::solved) {
      prepared.restore_numbering(values);
      conclude(values, 1);
    }
    return end;
  }

  /// Best cycles mostly lie in the top quarter of the rewards, and best ratios are mostly above
  /// zero.
  MEANCYCLE_NOINLINE bool guess_mean() {
    const double sign = job_.minimise ? -1 : 1;
    const auto& range = graph_.range();
    const double high = sign * static_cast<double>(job_.minimise ? range.lowest : range.highest);
    double low = sign * static_cast<double>(job_.minimise ? range.highest : range.lowest);
    if (!(high - low < 0x1p32)) {  // A few forbidden edges say nothing about the rest.
      const double typical = edge_sample(graph_, job_.minimise).typical_mean();
      low = std::max(low, high - 2 * std::abs(high - typical));
    }
    const double scale = best_.is_whole() ? 1 : scale_for(std::max(high, -low), 30);
    return best_.guess_mean(guess_.value_or(graph_.timed() ? 0 : high - (high - low) / 4), scale) ||
           best_.guess_mean(0, scale);
  }

  const View& graph_;
  task<big_int>& job_;
  workspace& space_;
  cycle_survey& survey_;
  incumbent_type best_;
  std::optional<double> guess_;     // At the best mean, from the beam.
  bool needs_coarse_copy_ = false;  // The active set suits the graph, but not its numbers.
  bool has_policy_ = false;
};

/// For numbers that the searches cannot hold: makes the best cycle of their top bits the incumbent.
/// That is nearly always the best, so the fallback has only to prove it.
template <class View>
MEANCYCLE_NOINLINE void take_coarse_cycle(const View& graph, task<big_int>& job, workspace& space) {
  const coarse_copy coarse(graph);
  const csr_view<std::int32_t> view = coarse.view();
  std::vector<edge_id> cycle;
  status outcome = status::acyclic;
  job.watch.hide_means(true);
  task<big_int> rough{job.watch, job.minimise, outcome, cycle, job.potentials, job.levels};
  cycle_survey survey;
  searches(view, rough, space, survey).run();
  job.watch.hide_means(false);
  job.potentials.clear();
  if (outcome != status::unbounded) job.cycle = std::move(cycle);
}

template <class View, class I>
void solve_by_stages(const View& graph, task<I>& job, workspace& space) {
  using weight_type = typename View::weight_type;
  cycle_survey survey;
  if (graph.edge_count() > 0) {
    if constexpr (std::is_arithmetic_v<weight_type>) {
      if (searches<View>::incumbent_type::serves(graph) &&
          searches(graph, job, space, survey).run()) {
        return;
      }
    }
    if constexpr (has_coarse_copy<weight_type>) {
      if (job.cycle.empty() && survey.component.empty()) take_coarse_cycle(graph, job, space);
    }
  }
  job.watch.enter("fallback");
  solve_on_copy<wide_int>(graph, job, {}, std::move(survey),
                          [&](auto&... problem) { run_fallback(problem..., space.limits); });
}

}  // namespace meancycle::detail::engine

/// Policy iteration's improvement step: one sweep of all the vertices.
///
/// Threads share the renewal of the shortlists, and change no result. They do not share the sweep.
/// With a block of the vertices each, more sweeps are needed, and evaluation then finds the policy
/// in another core's cache, which costs more than the sweeps gain.
#pragma once

#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/team.hpp"
#include "meancycle/engine/prepared_graph.hpp"
#include "meancycle/engine/sweep.hpp"
#include "meancycle/engine/workspace.hpp"

namespace meancycle::detail::engine {

template <class View, class Value>
class policy_improver {
 public:
  policy_improver(const prepared_graph<View>& graph, buffer<Value>& values, workspace& space,
                  monitor& watch)
      : graph_(graph),
        value_(values),
        space_(space),
        watch_(watch),
        has_shortlists_(is_narrow && graph.has_long_rows()),
        crew_(has_shortlists_ ? space.limits.threads_for(graph.rows(), watch) : 1) {
    if (has_shortlists_) space.shortlists.resize(values.size());
  }

  /// Whether the next sweep looks at every edge.
  [[nodiscard]] bool sees_all() const { return short_sweeps_left_ == 0; }
  void see_all() { short_sweeps_left_ = 0; }

  /// Where edges lead both ways, a change that travels against the sweeps moves one edge a sweep.
  /// So it pays to alternate their direction, although every vertex is then a feedback vertex.
  void turn_round() {
    descending_ = !descending_;
    space_.policy.mark_all_as_feedback();
  }

  template <class Gains>
  MEANCYCLE_NOINLINE sweep_tally sweep(const Gains& gains, values_are state) {
    if constexpr (is_narrow) {
      if (has_shortlists_ && sees_all()) renew(gains);
    }
    short_sweeps_left_ -= has_shortlists_ ? 1 : 0;
    sweep_job<Value> job{.descending = descending_,
                         .state = state,
                         .order = graph_.order(),
                         .value = value_.data(),
                         .chosen = space_.policy.chosen.data(),
                         .role = space_.policy.role.data(),
                         .shortlists = has_shortlists_ ? space_.shortlists.data() : nullptr};
    const std::size_t edges = has_shortlists_ ? 4 * value_.size() : gains.graph.edge_count();
    const bool fetches = graph_.is_scattered() && !has_shortlists_ && job.order == nullptr;
    sweep_tally total;
    in_batches(edges, 1U << 12U, [&](vertex_range batch) {
      if (fetches && edges > 1U << 16U) fetch_targets(batch);
      job.places = batch;
      const sweep_tally tally = total.fits ? run_sweep(gains, job) : total;
      total = {total.risen + tally.risen, tally.fits};
    });
    watch_.iterated(0);
    return total;
  }

 private:
  static constexpr bool is_narrow = sizeof(Value) == sizeof(std::int64_t);

  /// Calls `work` on parts of the vertices in the sweep's order, and counts their share of `edges`.
  template <class Work>
  void in_batches(std::uint64_t edges, std::uint64_t edges_a_batch, const Work& work) {
    const vertex_range all{0, static_cast<vertex_id>(value_.size())};
    const std::uint64_t batches = edges / edges_a_batch + 1;
    std::uint64_t uncounted = edges;
    for (std::uint64_t left = batches; left > 0; --left) {
      work(all.part(descending_ ? left - 1 : batches - left, batches));
      watch_.scanned(uncounted / left);
      uncounted -= uncounted / left;
    }
  }

  /// Lets the cache misses of a whole batch overlap.
  void fetch_targets(vertex_range batch) const {
    const View rows = graph_.rows();
    for (edge_id e = rows.first(batch.low), end = rows.first(batch.high); e < end; ++e) {
      prefetch(value_.data() + rows.target(e));
    }
  }

  template <class Gains>
  void renew(const Gains& gains) {
    const edge_id m = gains.graph.edge_count();
    in_batches(m, std::uint64_t{crew_.size()} << 20U, [&](vertex_range batch) {
      crew_.run([&](unsigned member) {
        renew_shortlists(gains, value_.data(), batch.part(member, crew_.size()),
                         space_.shortlists.data());
      });
    });
    short_sweeps_left_ = m / value_.size() / 2;  // As many as cost a few renewals.
  }

  const prepared_graph<View>& graph_;
  buffer<Value>& value_;
  workspace& space_;
  monitor& watch_;
  bool has_shortlists_;
  team crew_;
  bool descending_ = true;
  std::size_t short_sweeps_left_ = 0;
};

}  // namespace meancycle::detail::engine

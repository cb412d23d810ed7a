/// Policy iteration's improvement step: one sweep of all the vertices, on one thread or several.
///
/// Where rows are long, the threads share the renewal of the shortlists. Otherwise each sweeps a
/// block of the vertices, and sees the other blocks' values as they were before the sweep. So no
/// result depends on timing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/team.hpp"
#include "meancycle/engine/prepared_graph.hpp"
#include "meancycle/engine/sweep.hpp"
#include "meancycle/engine/workspace.hpp"

namespace meancycle::detail::engine {

/// What a sweep may assume of the values.
enum class values_are {
  unset,         ///< Nothing: each vertex takes an edge, even at a loss.
  evaluated,     ///< The mean is new, so only those that the policy lists are up to date.
  lower_bounds,  ///< None is to fall.
};

template <class View, class Value>
class policy_improver {
 public:
  policy_improver(const prepared_graph<View>& graph, buffer<Value>& values, workspace& space,
                  monitor& watch)
      : graph_(graph), value_(values), space_(space), policy_(space.policy), watch_(watch) {
    if (!is_tuned) return;
    if (graph.has_long_rows()) space.shortlists.resize(values.size());
    if (graph.blocks() > 1) snapshot_.resize(values.size());
  }

  /// Whether the next sweep looks at every edge.
  [[nodiscard]] bool sees_all() const { return short_sweeps_left_ == 0; }
  void see_all() { short_sweeps_left_ = 0; }

  /// Where edges lead both ways, a change that travels against the sweeps moves one edge a sweep.
  /// So it pays to alternate their direction, although every vertex is then a feedback vertex.
  void turn_round() {
    descending_ = !descending_;
    policy_.mark_all_as_feedback();
  }

  template <class Gains>
  MEANCYCLE_NOINLINE sweep_tally sweep(const Gains& gains, values_are state) {
    const auto n = static_cast<vertex_id>(value_.size());
    const bool is_short = is_tuned && graph_.has_long_rows();
    if constexpr (is_tuned) {
      if (is_short && sees_all()) renew(gains);
      short_sweeps_left_ -= is_short ? 1 : 0;
    }
    if (!snapshot_.empty()) take_snapshot();
    const sweep_job<Value> whole{
        {0, n},
        descending_,
        graph_.order(),
        value_.data(),
        policy_.chosen.data(),
        policy_.role.data(),
        is_short ? space_.shortlists.data() : nullptr,
        static_cast<std::uint8_t>(state == values_are::unset ? 0 : feedback_vertex),
        {0, n},
        snapshot_.data()};
    const unsigned blocks = snapshot_.empty() ? 1 : graph_.blocks();
    sweep_tally total;
    std::vector<sweep_tally> others(blocks - 1);
    const std::size_t edges = is_short ? 4 * std::size_t{n} : graph_.rows().edge_count();
    in_slices(blocks, edges, [&](unsigned member, vertex_range block, vertex_range slice) {
      sweep_job<Value> job = whole;
      job.block = block;
      sweep_slice(gains, job, slice, state == values_are::lower_bounds,
                  member == 0 ? total : others[member - 1]);
    });
    watch_.iterated(0);
    for (const sweep_tally& other : others) {
      total.risen += other.risen;
      total.fits = total.fits && other.fits;
    }
    return total;
  }

 private:
  static constexpr bool is_tuned = sizeof(Value) == sizeof(std::int64_t);

  /// Calls `work(member, block, slice)` on slices of each block in the sweep's order, and reports
  /// progress between them.
  template <class Work>
  void in_slices(unsigned blocks, std::size_t edges, const Work& work) {
    const vertex_range all{0, static_cast<vertex_id>(value_.size())};
    const auto slices = static_cast<unsigned>(edges / blocks / (1U << 20U)) + 1;
    for (unsigned i = 0; i < slices; ++i) {
      const auto run = [&](unsigned member) {
        const vertex_range block = all.part(member, blocks);
        work(member, block, block.part(descending_ ? slices - 1 - i : i, slices));
      };
      blocks == 1 ? run(0) : graph_.crew().run(run);
      watch_.scanned(edges * (i + 1) / slices - edges * i / slices);
    }
  }

  /// Each batch of vertices is taken to switch as often as the last.
  template <class Gains>
  void sweep_slice(const Gains& gains, sweep_job<Value> job, vertex_range slice, bool is_lazy,
                   sweep_tally& total) const {
    const unsigned batches = (slice.high - slice.low) / 1024 + 1;
    for (unsigned i = 0; i < batches && total.fits; ++i) {
      job.places = slice.part(job.descending ? batches - 1 - i : i, batches);
      if (batches > 1 && graph_.is_scattered() && !graph_.has_long_rows() && job.order == nullptr) {
        const View rows = gains.graph;
        for (edge_id e = rows.first(job.places.low), end = rows.first(job.places.high); e < end;
             ++e) {
          prefetch(job.value + rows.target(e));
        }
      }
      const sweep_tally tally = run_sweep(gains, job, is_lazy);
      total.risen += tally.risen;
      total.fits = tally.fits;
    }
  }

  template <class Gains>
  void renew(const Gains& gains) {
    const edge_id m = graph_.rows().edge_count();
    in_slices(graph_.crew().size(), m, [&](unsigned, vertex_range, vertex_range slice) {
      renew_shortlists(gains, value_.data(), slice, space_.shortlists.data());
    });
    short_sweeps_left_ = m / value_.size() / 2;  // As many as cost a few renewals.
  }

  /// Only feedback vertices are read from another block, and the policy lists them all.
  void take_snapshot() {
    if (policy_.listed().empty() || policy_.listed().size() > value_.size() / 8) {
      snapshot_ = value_;
    } else {
      for (const vertex_id u : policy_.listed()) snapshot_[u] = value_[u];
    }
  }

  const prepared_graph<View>& graph_;
  buffer<Value>& value_;
  workspace& space_;
  policy_forest& policy_;
  monitor& watch_;
  buffer<Value> snapshot_;
  bool descending_ = true;
  std::size_t short_sweeps_left_ = 0;
};

}  // namespace meancycle::detail::engine

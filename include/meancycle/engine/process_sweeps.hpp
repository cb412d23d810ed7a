/// Policy iteration on a copy of the graph, in any type of number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/engine/exact_trial.hpp"
#include "meancycle/engine/policy_sweeps.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

/// What the sweeps need of a csr_view.
template <class Value>
class process_view {
 public:
  using weight_type = Value;

  explicit process_view(const process<Value>& graph) : graph_(&graph) {
    if constexpr (std::is_same_v<Value, std::int64_t>) {
      for (edge_id e = 0; e < edge_count(); ++e) range_.admit(e, weight(e), time(e));
    }
  }

  [[nodiscard]] vertex_id vertex_count() const { return graph_->vertex_count(); }
  [[nodiscard]] edge_id edge_count() const { return graph_->edge_count(); }
  [[nodiscard]] edge_id first(vertex_id u) const { return graph_->first[u]; }
  [[nodiscard]] vertex_id target(std::size_t e) const { return graph_->target[e]; }
  [[nodiscard]] const Value& weight(std::size_t e) const { return graph_->reward[e]; }
  [[nodiscard]] bool timed() const { return graph_->timed(); }
  [[nodiscard]] Value time(edge_id e) const { return graph_->time_of(e); }
  [[nodiscard]] const Value* times() const { return graph_->time.data(); }
  [[nodiscard]] const edge_range<std::int64_t>& range() const { return range_; }
  void prefetch_edges(edge_id begin, edge_id /*end*/) const {
    prefetch(&graph_->target[begin]);
    prefetch(&graph_->reward[begin]);
  }

 private:
  const process<Value>* graph_;
  edge_range<std::int64_t> range_;  // Only 64 bits are checked.
};

/// The sweeps, as a solver of a process.
template <class Value>
class process_sweeps {
 public:
  /// Starts from each vertex's best-paid edge.
  process_sweeps(const process<Value>& graph, solution<Value>& found,
                 std::span<const vertex_id> order, monitor& watch)
      : graph_(graph),
        found_(found),
        trial_(process_view<Value>(graph), false, found.best.edges, watch),
        sweeps_(trial_, order, values_, policy_, watch) {
    policy_.reset(graph.vertex_count());
    for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
      edge_id& best = policy_.edges()[u] = graph.first[u];
      for (edge_id e = best + 1; e < graph.first[u + 1]; ++e) {
        if (graph.reward[best] < graph.reward[e]) best = e;
      }
      policy_.successors()[u] = graph.target[best];
    }
  }

  search_end run(std::uint64_t iterations) {
    search_end end = search_end::outgrown;
    try {
      end = sweeps_.run(iterations);
    } catch (const cancellation&) {
      found_.best.add_up(graph_);
      throw;
    }
    found_.best.add_up(graph_);
    if (end == search_end::solved && !found_.unbounded()) {
      found_.best.mean = {trial_.pricing().per_time, trial_.pricing().per_weight};
      found_.potential = std::move(values_);
    }
    return end;
  }

 private:
  using trial_type = exact_trial<process_view<Value>, Value>;

  const process<Value>& graph_;
  solution<Value>& found_;
  buffer<Value> values_;
  policy_graph policy_;
  trial_type trial_;
  policy_sweeps<trial_type> sweeps_;
};

}  // namespace meancycle::detail

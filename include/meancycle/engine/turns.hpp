/// The default solver's safety net, on a copy in numbers that are wide enough.
///
/// Young-Tarjan-Orlin is good where policy iteration crawls, so the two take turns under budgets
/// that double, and each goes on where it stopped. For a mean, history-walk takes over once they
/// have used O(nm) time, so that bounds the whole.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "meancycle/engine/exact_trial.hpp"
#include "meancycle/engine/policy_sweeps.hpp"
#include "meancycle/engine/workspace.hpp"
#include "meancycle/solvers/history_walk.hpp"
#include "meancycle/solvers/yto.hpp"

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

/// What the earlier stages leave, besides their best cycle.
struct handover {
  std::span<const vertex_id> order{};

  /// Sweeps that read the caller's graph in place, and have had their first turn.
  resumable_search* rival = nullptr;

  /// Whether an active set would soon prove the cycle, or one that is a little better.
  bool is_near_best = false;
};

/// Such a proof, by its plain counterpart. False if that takes more than so many passes.
template <class Value>
bool prove_soon(const process<Value>& graph, solution<Value>& found, monitor& watch,
                std::uint64_t passes) {
  using verdict = typename positive_cycle_check<Value>::verdict;
  positive_cycle_check<Value> check;
  const std::uint64_t& scans = watch.state().edge_scans;
  for (const std::uint64_t last = scans + passes * graph.edge_count(); scans < last;) {
    found.potential.clear();
    const verdict end = check.run(graph, found.best.mean, found.potential, watch, last - scans);
    if (end != verdict::beaten) return end == verdict::proved;
    found.offer(check.found(), watch);
    if (found.unbounded()) return true;
  }
  return false;
}

/// The rival does the sweeping for as long as its numbers fit. False if it was the one to finish.
template <class Value>
MEANCYCLE_NOINLINE bool take_turns(const process<Value>& graph, solution<Value>& found,
                                   monitor& watch, const stage_plan& plan, handover from) {
  if (from.is_near_best && prove_soon(graph, found, watch, 2 * plan.active_passes)) return true;
  resumable_search* rival = from.rival;
  const std::uint64_t n = graph.vertex_count();
  std::optional<process_sweeps<Value>> own;
  parametric_tree<Value> tree(graph, found, watch);
  search_end end = search_end::unfinished;
  for (std::uint64_t sweeps = plan.first_sweeps;; sweeps = 2 * sweeps + 1) {
    if (end != search_end::outgrown && (rival == nullptr || sweeps > plan.first_sweeps)) {
      watch.enter("policy iteration");
      if (rival != nullptr) {
        end = rival->run(sweeps);
        if (end == search_end::solved) return false;
        if (end == search_end::outgrown) rival = nullptr;
      }
      if (rival == nullptr) end = (own ? *own : own.emplace(graph, found, from.order, watch)).run(sweeps);
      if (end == search_end::solved) return true;
    }
    if (!graph.timed() && sweeps >= n * plan.last_sweeps_a_vertex) {
      watch.enter("history-walk");
      history_walk(graph, found, watch);
      return true;
    }
    watch.enter("yto");
    std::uint64_t passes = std::min<std::uint64_t>((sweeps + 1) * plan.yto_share / 100, UINT32_MAX);
    // A scan may cost a heap operation, and the bound for means has no room for a logarithm.
    if (!graph.timed())
      passes = std::min(passes, 64 + n / static_cast<unsigned>(std::bit_width(n)));
    if (tree.run(passes * graph.edge_count())) return true;
  }
}

}  // namespace meancycle::detail

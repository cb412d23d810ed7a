/// The default solver's safety net, on a copy in numbers that are wide enough.
///
/// Where policy iteration crawls, either it has the best cycle and is slow to prove it, which suits
/// Bellman-Ford, or it finds better ones slowly, which suits Young-Tarjan-Orlin. So the three take
/// turns under budgets that double. For a mean, history-walk takes over once they have used O(nm)
/// time, so that bounds the whole.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>

#include "meancycle/engine/last_resort.hpp"
#include "meancycle/engine/process_sweeps.hpp"
#include "meancycle/engine/workspace.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"
#include "meancycle/solvers/yto.hpp"

namespace meancycle::detail {

/// What the earlier stages leave, besides their best cycle.
struct handover {
  std::span<const vertex_id> order{};

  /// Sweeps that read the caller's graph in place, and have had their first turn.
  resumable_search* rival = nullptr;

  /// Whether an active set would soon prove the cycle, or one that is a little better.
  bool is_near_best = false;
};

template <class Value>
class turns {
  using verdict = typename positive_cycle_check<Value>::verdict;

 public:
  turns(const process<Value>& graph, solution<Value>& found, monitor& watch, const stage_plan& plan,
        handover from)
      : graph_(graph),
        found_(found),
        watch_(watch),
        plan_(plan),
        from_(from),
        tree_(graph, found, watch) {}

  /// False if the rival was the one to finish.
  bool run() {
    if (from_.is_near_best && climb_by_checks()) return true;
    if (from_.rival == nullptr && sweep(plan_.first_sweeps)) return true;
    const std::uint64_t n = graph_.vertex_count();
    // A scan of yto's may cost a heap operation, and the bound for means has no room for a
    // logarithm.
    std::uint64_t yto_left =
        graph_.timed() ? UINT64_MAX : 64 + n / static_cast<unsigned>(std::bit_width(n));
    for (std::uint64_t sweeps = passes_so_far() + 1;;
         sweeps = std::min<std::uint64_t>(2 * sweeps, UINT32_MAX)) {
      if (!graph_.timed() && sweeps >= n * plan_.last_sweeps_a_vertex) break;
      if (check(sweeps * plan_.check_share / 100) == verdict::proved) return true;
      const std::uint64_t passes = std::min((sweeps * plan_.yto_share + 99) / 100, yto_left);
      yto_left -= passes;
      watch_.enter("yto");
      if (tree_.run(passes * graph_.edge_count())) return true;
      if (sweep(sweeps)) return from_.rival == nullptr;
    }
    watch_.enter("history-walk");
    run_last_resort(graph_, found_, watch_);
    return true;
  }

 private:
  [[nodiscard]] std::uint64_t passes_so_far() const {
    return watch_.state().edge_scans / graph_.edge_count();
  }

  verdict check(std::uint64_t passes) {
    if (passes == 0) return verdict::out_of_budget;
    watch_.enter("bellman-ford");
    found_.potential.clear();
    return check_.run(graph_, found_.best.mean, found_.potential, watch_,
                      passes * graph_.edge_count());
  }

  /// Does the active set's work. It must come first, as the others keep their own best cycles.
  bool climb_by_checks() {
    for (const std::uint64_t last = passes_so_far() + 2 * plan_.active_passes;
         passes_so_far() < last;) {
      const verdict end = check(last - passes_so_far());
      if (end != verdict::beaten) return end == verdict::proved;
      found_.offer(check_.found(), watch_);
      if (found_.unbounded()) return true;
    }
    return false;
  }

  /// The rival sweeps for as long as its numbers fit. True if this solves the graph.
  bool sweep(std::uint64_t passes) {
    if (end_ == search_end::outgrown) return false;
    watch_.enter("policy iteration");
    if (from_.rival != nullptr) {
      const search_end end = from_.rival->run(passes);
      if (end != search_end::outgrown) return end == search_end::solved;
      from_.rival = nullptr;
    }
    if (!own_) own_.emplace(graph_, found_, from_.order, watch_);
    end_ = own_->run(passes);
    return end_ == search_end::solved;
  }

  const process<Value>& graph_;
  solution<Value>& found_;
  monitor& watch_;
  const stage_plan& plan_;
  handover from_;
  positive_cycle_check<Value> check_;
  parametric_tree<Value> tree_;
  std::optional<process_sweeps<Value>> own_;
  search_end end_ = search_end::unfinished;  // Of our own sweeps.
};

template <class Value>
MEANCYCLE_NOINLINE bool take_turns(const process<Value>& graph, solution<Value>& found,
                                   monitor& watch, const stage_plan& plan, handover from) {
  return turns<Value>(graph, found, watch, plan, from).run();
}

}  // namespace meancycle::detail

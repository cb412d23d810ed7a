/// Value iteration in which each vertex also carries its super edge (Madani 2002, section 4).
#pragma once

#include <cstdint>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/super_edge.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"

namespace meancycle::detail {

template <class Value>
class super_edge_tracker {
 public:
  using walk = super_edge<Value, vertex_id>;

  /// A closed walk through `sender`, which is `none` until there is one.
  struct closed_walk {
    vertex_id sender = none;
    quotient<Value> mean;

    void offer(const closed_walk& other) {
      if (other.sender != none && (sender == none || other.mean.beats(mean))) *this = other;
    }
  };

  super_edge_tracker(const process<Value>& graph, sweeper<Value>& sweeps)
      : graph_(&graph),
        sweeps_(&sweeps),
        supers_(graph.vertex_count()),
        next_(graph.vertex_count()),
        best_of_thread_(sweeps.threads()) {
    drop_all();
  }

  /// Makes every super edge undefined.
  void drop_all() {
    for (vertex_id u = 0; u < graph_->vertex_count(); ++u) supers_[u] = walk::undefined(u);
  }

  void iterate() {
    sweeps_->sweep(supers_);
    sweeps_->in_parallel([&](unsigned thread, vertex_id begin, vertex_id end) {
      const edge_id* const policy = sweeps_->policy().data();
      const vertex_id* const target = graph_->target.data();
      const Value* const reward = graph_->reward.data();
      const walk* const supers = supers_.data();
      walk* const next = next_.data();
      closed_walk best;
      const auto on_cyclic = [&](const walk& back) {
        best.offer({back.end, {back.reward, Value(std::int64_t{back.length})}});
      };
      for (vertex_id u = begin; u < end; ++u) {
        const vertex_id v = target[policy[u]];
        next[u] = next_super_edge(u, v, reward[policy[u]], supers[v], on_cyclic);
      }
      best_of_thread_[thread] = best;
    });
    supers_.swap(next_);
    for (const closed_walk& found : best_of_thread_) best_.offer(found);
  }

  [[nodiscard]] const buffer<walk>& super_edges() const { return supers_; }

  /// The best cyclic super edge so far: of equals the earliest, then the lowest-numbered.
  [[nodiscard]] const closed_walk& best() const { return best_; }

 private:
  const process<Value>* graph_;
  sweeper<Value>* sweeps_;
  buffer<walk> supers_;
  buffer<walk> next_;
  std::vector<closed_walk> best_of_thread_;
  closed_walk best_;
};

}  // namespace meancycle::detail

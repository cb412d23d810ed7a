/// Value iteration's sweep, which all the paper's solvers share: every vertex makes its Bellman
/// choice from the values of the sweep before.
///
/// 64-bit values go through the vector kernels in sweep/, which keep a repacked copy of the edges.
/// Values and choices do not depend on the instruction set or on the number of threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/team.hpp"
#include "meancycle/solvers/detail/bellman.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/super_edge.hpp"
#include "meancycle/solvers/detail/sweep/kernels.hpp"
#include "meancycle/solvers/detail/sweep/vector_state.hpp"

namespace meancycle::detail {

/// A thread needs this many edges to repay sharing each sweep's values with it. Tests lower it.
inline std::atomic<std::size_t> edges_per_sweep_thread{std::size_t{1} << 16U};

inline unsigned sweep_threads(unsigned requested, std::size_t vertices, std::size_t edges) {
  // The dense kernel takes about a quarter of the time for an edge.
  const bool is_dense = edges / vertices >= vertices / 3;
  return team_size(requested, is_dense ? edges / 4 : edges, edges_per_sweep_thread);
}

/// Ignores times.
template <class Value>
class sweeper {
 public:
  using super_edge_type = super_edge<Value, vertex_id>;

  /// `start` is one value a vertex, or empty for zeros.
  sweeper(const process<Value>& graph, monitor& watch, buffer<Value> start)
      : graph_(&graph),
        watch_(&watch),
        team_(sweep_threads(watch.settings().threads, graph.vertex_count(), graph.edge_count())),
        next_(graph.vertex_count()) {
    restart(std::move(start));
  }

  /// Starts afresh, with each edge paying its excess over `mean`, and a self-arc that pays nothing
  /// at each vertex. The policy holds `none` for a vertex that is still on its self-arc.
  void restart_with_self_arcs(const quotient<Value>& mean, buffer<Value> start) {
    mean_ = mean;
    self_arcs_ = true;
    restart(std::move(start));
  }

  /// An iteration that leaves the policy alone, which is faster.
  void sweep_values() { run(nullptr, nullptr); }

  /// An iteration with lazy ties. Under self-arcs, tells whether any value rose.
  bool sweep() { return run(policy_.data(), nullptr); }

  /// An iteration that breaks ties by the lowest-index rule, given each vertex's super edge.
  void sweep(const buffer<super_edge_type>& supers) { run(policy_.data(), supers.data()); }

  [[nodiscard]] const buffer<edge_id>& policy() const { return policy_; }

  void copy_values(Value* out) const {
    if constexpr (vectorised) {
      if (vector_.width == vector_state::lanes::narrow) {
        for (const std::int32_t value : vector_.values) *out++ = vector_.offset + value;
        return;
      }
    }
    std::copy(values_.begin(), values_.end(), out);
  }

  [[nodiscard]] buffer<Value> values() const {
    buffer<Value> copy(values_.size());
    copy_values(copy.data());
    return copy;
  }

  /// How the last sweep was run.
  [[nodiscard]] vector_state::lanes lanes() const { return vector_.width; }
  [[nodiscard]] unsigned threads() const { return team_.size(); }

  /// Calls `work(thread, begin, end)` on runs of vertices, in order, with about equally many edges.
  template <class Work>
  void in_parallel(Work work) {
    team_.run([&](unsigned member) { work(member, boundary(member), boundary(member + 1)); });
  }

 private:
  static constexpr bool vectorised = MEANCYCLE_X86_SIMD && std::is_same_v<Value, std::int64_t>;

  void restart(buffer<Value> start) {
    values_ = std::move(start);
    values_.resize(graph_->vertex_count(), Value(0));
    policy_.assign(graph_->vertex_count(), none);
    vector_.reset();
  }

  [[nodiscard]] vertex_id boundary(unsigned member) const {
    if (member == 0) return 0;
    if (member == team_.size()) return graph_->vertex_count();
    const std::uint64_t edges = std::uint64_t{graph_->edge_count()} * member / team_.size();
    const auto& first = graph_->first;
    const auto u = std::lower_bound(first.begin(), first.end() - 1, edges) - first.begin();
    return static_cast<vertex_id>(u) / slice_size * slice_size;
  }

  bool run(edge_id* policy, const super_edge_type* supers) {
    if constexpr (vectorised) vector_.prepare(*graph_, mean_, values_);
    std::atomic<bool> rose = false;
    in_parallel([&](unsigned /*thread*/, vertex_id begin, vertex_id end) {
      if (run_part(policy, supers, begin, end)) rose.store(true, std::memory_order_relaxed);
    });
    if (vector_.width == vector_state::lanes::narrow) {
      vector_.values.swap(vector_.next);
    } else {
      values_.swap(next_);
    }
    watch_->iterated(graph_->edge_count());
    return rose;
  }

  bool run_part(edge_id* policy, const super_edge_type* supers, vertex_id begin, vertex_id end) {
#if MEANCYCLE_X86_SIMD
    if constexpr (vectorised) {
      const auto run_kernel = [&](const auto& edges, const auto& values, auto& next) {
        const sweep_arrays<std::decay_t<decltype(next[0])>> arrays{
            &edges, graph_->first.data(),     values.data(), next.data(),
            policy, vector_.undecided.data(), self_arcs_};
        const vertex_id end_slice = (end + slice_size - 1) / slice_size;
        bool rose = run_sweep_kernel(arrays, begin / slice_size, end_slice);
        for (vertex_id s = begin / slice_size; s < end_slice; ++s) {
          for (unsigned left = arrays.undecided[s]; left != 0;) {
            const auto from = static_cast<vertex_id>(std::countr_zero(left));
            const auto to = from + static_cast<vertex_id>(std::countr_one(left >> from));
            rose |= relax(arrays.values, arrays.next, policy, supers, s * slice_size + from,
                          std::min(s * slice_size + to, end));
            left = left >> to << to;
          }
        }
        return rose;
      };
      if (vector_.width == vector_state::lanes::narrow) {
        return run_kernel(vector_.narrow_edges, vector_.values, vector_.next);
      }
      if (vector_.width == vector_state::lanes::wide) {
        return run_kernel(vector_.wide_edges, values_, next_);
      }
    }
#endif
    return relax(values_.data(), next_.data(), policy, supers, begin, end);
  }

  /// The scalar sweep of vertices begin .. end - 1.
  template <class Lane>
  bool relax(const Lane* values, Lane* next, edge_id* policy, const super_edge_type* supers,
             vertex_id begin, vertex_id end) const {
    const edge_id* const first = graph_->first.data();
    const vertex_id* const target = graph_->target.data();
    const Value* const reward = graph_->reward.data();
    const auto value_of = [=](edge_id e) { return Value(reward[e] + values[target[e]]); };
    const auto keep = [&](vertex_id u, choice<Value, edge_id> best) {
      next[u] = static_cast<Lane>(std::move(best.value));
      if (policy != nullptr) policy[u] = best.edge;
    };
    bool rose = false;
    if (self_arcs_) {
      const auto above_mean = [=, mean = mean_](edge_id e) {
        return Value(mean.time * reward[e] - mean.reward + values[target[e]]);
      };
      // Values never fall, so an edge that a vertex has chosen stays as good as its self-arc.
      for (vertex_id u = begin; u < end; ++u) {
        auto best = bellman_choice(first[u], first[u + 1], above_mean, lazy_rule(policy_[u]));
        if (values[u] < best.value) {
          keep(u, std::move(best));
          rose = true;
        } else {
          next[u] = values[u];
        }
      }
    } else if (policy == nullptr) {
      for (vertex_id u = begin; u < end; ++u) {
        next[u] = static_cast<Lane>(
            bellman_choice(first[u], first[u + 1], value_of, first_edge_rule).value);
      }
    } else if (supers == nullptr) {
      for (vertex_id u = begin; u < end; ++u) {
        keep(u, bellman_choice(first[u], first[u + 1], value_of, lazy_rule(policy[u])));
      }
    } else {
      const auto rule = lowest_index_rule([=](edge_id e) { return supers[target[e]].end; });
      for (vertex_id u = begin; u < end; ++u) {
        keep(u, bellman_choice(first[u], first[u + 1], value_of, rule));
      }
    }
    return rose;
  }

  const process<Value>* graph_;
  monitor* watch_;
  team team_;
  quotient<Value> mean_;
  bool self_arcs_ = false;
  buffer<Value> values_;
  buffer<Value> next_;
  buffer<edge_id> policy_;
  vector_state vector_;
};

}  // namespace meancycle::detail

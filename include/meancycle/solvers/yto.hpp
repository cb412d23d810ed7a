/// The parametric longest-path algorithm of Young, Tarjan and Orlin (1991).
///
/// Keeps the tree of best walks while the trial mean falls from infinity. Each edge has a key, the
/// mean at which it would enter the tree; the highest key is the next pivot, and the first pivot
/// that closes a cycle has found the optimum. Only each vertex's best entering edge is in the heap,
/// and only while its key beats the best cycle known.
///
/// Time O(nm log n) for means, extra space O(n + m).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"

namespace meancycle {
namespace detail {

/// A four-way max-heap of vertices under keys that can change.
template <class Value>
class pivot_heap {
 public:
  struct entry {
    quotient<Value> key;
    vertex_id vertex;
    edge_id entering;
  };

  void reset(vertex_id n) {
    entries_.clear();
    place_.assign(n, none);
  }
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] const entry& top() const { return entries_[0]; }
  [[nodiscard]] const entry* find(vertex_id v) const {
    return place_[v] == none ? nullptr : &entries_[place_[v]];
  }

  /// Adds a vertex without ordering; call order() afterwards.
  void append(const entry& added) {
    place_[added.vertex] = static_cast<std::uint32_t>(entries_.size());
    entries_.push_back(added);
  }
  void order() {
    for (std::size_t i = (entries_.size() + arity - 1) / arity; i-- > 0;) sink(i, entries_[i]);
  }

  void set(const entry& changed) {
    if (place_[changed.vertex] == none) append(changed);
    settle(place_[changed.vertex], changed);
  }
  void erase(vertex_id v) {
    const std::size_t hole = std::exchange(place_[v], none);
    if (hole == none) return;
    const entry last = entries_.back();
    entries_.pop_back();
    if (hole < entries_.size()) settle(hole, last);
  }

 private:
  static constexpr std::size_t arity = 4;

  void put(std::size_t index, const entry& moved) {
    place_[moved.vertex] = static_cast<std::uint32_t>(index);
    entries_[index] = moved;
  }
  void settle(std::size_t index, const entry& moved) {
    const std::size_t start = index;
    for (; index > 0 && moved.key.beats(entries_[(index - 1) / arity].key);
         index = (index - 1) / arity) {
      put(index, entries_[(index - 1) / arity]);
    }
    index == start ? sink(index, moved) : put(index, moved);
  }
  void sink(std::size_t index, entry moved) {
    for (std::size_t child = 0; (child = index * arity + 1) < entries_.size();) {
      const std::size_t end = std::min(child + arity, entries_.size());
      for (std::size_t other = child + 1; other < end; ++other) {
        child = entries_[other].key.beats(entries_[child].key) ? other : child;
      }
      if (!entries_[child].key.beats(moved.key)) break;
      put(index, entries_[child]);
      index = child;
    }
    put(index, moved);
  }

  buffer<entry> entries_;
  buffer<std::uint32_t> place_;
};

template <class Value>
class parametric_tree {
 public:
  parametric_tree(const process<Value>& graph, solution<Value>& found, monitor& watch)
      : graph_(graph), found_(found), watch_(watch) {}

  /// True once the solution is complete; false after `scan_budget` edge scans without that. A later
  /// call goes on from there, also if the solution has got a better cycle meanwhile.
  MEANCYCLE_NOINLINE bool run(std::uint64_t scan_budget) {
    if (nodes_.empty()) {
      list_entering_edges();
      plant();
    }
    const std::uint64_t start = watch_.state().edge_scans;
    while (!heap_.empty() && heap_.top().key.beats(found_.best.mean) && pivot()) {
      if (watch_.state().edge_scans - start > scan_budget) return false;
    }
    if (found_.unbounded()) return true;
    const quotient<Value>& mean = found_.best.mean;
    found_.potential.resize(graph_.vertex_count());
    for (vertex_id v = 0; v < graph_.vertex_count(); ++v) {
      const quotient<Value>& walk = nodes_[v].walk;
      found_.potential[v] = Value(mean.reward * walk.time - mean.time * walk.reward);
    }
    return true;
  }

 private:
  struct node {
    quotient<Value> walk;  // The totals of the tree's path from the root.
    vertex_id previous;    // In preorder.
    vertex_id next;
    std::uint32_t depth;
    edge_id entered_by;  // An index into entering_.
  };
  struct entering_edge {
    Value reward;
    vertex_id from;
    edge_id edge;
  };

  void list_entering_edges() {
    const vertex_id n = graph_.vertex_count();
    first_entering_.assign(std::size_t{n} + 1, 0);
    for (const vertex_id v : graph_.target) ++first_entering_[v];
    for (vertex_id v = 0; v < n; ++v) first_entering_[v + 1] += first_entering_[v];
    entering_.resize(graph_.edge_count());
    index_of_.resize(graph_.edge_count());
    for (edge_id e = 0; e < graph_.edge_count(); ++e) {
      index_of_[e] = --first_entering_[graph_.target[e]];
    }
    for (vertex_id u = 0; u < n; ++u) {
      for (edge_id e = graph_.first[u]; e < graph_.first[u + 1]; ++e) {
        entering_[index_of_[e]] = {graph_.reward[e], u, e};
      }
    }
  }

  /// Makes the tree for an infinite mean, under a root numbered n.
  void plant() {
    const vertex_id n = graph_.vertex_count();
    const quotient<Value> empty_walk{Value(0), Value(0)};
    nodes_.assign(std::size_t{n} + 1, {empty_walk, n, n, 0, none});
    // A vertex is hung after those that reach it in zero time. Left to the pivots, those edges
    // would all have the key infinity, and move the same subtrees again and again.
    buffer<edge_id> unseen = first_entering_;
    for (vertex_id start = n; start-- > 0;) {
      if (nodes_[start].depth != 0) continue;
      for (moved_.assign(1, start); !moved_.empty();) {
        const vertex_id v = moved_.back();
        nodes_[v].depth = none;
        if (!graph_.timed() || unseen[v] == first_entering_[v + 1]) {
          hang(v);
          moved_.pop_back();
        } else if (const entering_edge& in = entering_[unseen[v]++];
                   nodes_[in.from].depth == 0 && graph_.time[in.edge] == Value(0)) {
          moved_.push_back(in.from);
        }
      }
    }
    heap_.reset(n);
    for (vertex_id v = 0; v < n; ++v) {
      const auto best = best_entering(v);
      if (best.entering != none) heap_.append(best);
    }
    heap_.order();
    watch_.scanned(graph_.edge_count());
  }

  /// Adds v as a leaf, at the end of its best walk of zero time.
  void hang(vertex_id v) {
    node& leaf = nodes_[v];
    for (edge_id i = first_entering_[v]; graph_.timed() && i < first_entering_[v + 1]; ++i) {
      const entering_edge& in = entering_[i];
      if (graph_.time[in.edge] != Value(0) || nodes_[in.from].depth == none) continue;
      Value reward(nodes_[in.from].walk.reward + in.reward);
      if (!(leaf.walk.reward < reward)) continue;
      leaf.walk.reward = std::move(reward);
      leaf.previous = in.from;
      leaf.entered_by = i;
    }
    leaf.depth = nodes_[leaf.previous].depth + 1;
    leaf.next = std::exchange(nodes_[leaf.previous].next, v);
    nodes_[leaf.next].previous = v;
  }

  [[nodiscard]] quotient<Value> key_of(vertex_id u, const Value& reward, edge_id e,
                                       vertex_id v) const {
    return {Value(nodes_[u].walk.reward + reward - nodes_[v].walk.reward),
            Value(nodes_[u].walk.time + graph_.time_of(e) - nodes_[v].walk.time)};
  }

  /// An edge that would shorten a walk's time only gets worse as the mean falls.
  [[nodiscard]] static bool outranks(const quotient<Value>& key, const quotient<Value>& other) {
    return !(key.time < Value(0)) && key.beats(other);
  }

  [[nodiscard]] typename pivot_heap<Value>::entry best_entering(vertex_id v) const {
    typename pivot_heap<Value>::entry best{found_.best.mean, v, none};
    for (edge_id i = first_entering_[v]; i < first_entering_[v + 1]; ++i) {
      const entering_edge& in = entering_[i];
      const quotient<Value> key = key_of(in.from, in.reward, in.edge, v);
      if (outranks(key, best.key)) best = {key, v, i};
    }
    return best;
  }

  /// Moves the subtree of the top vertex under its entering edge. False if that closes a cycle.
  bool pivot() {
    const auto [gain, v, entering] = heap_.top();
    const vertex_id u = entering_[entering].from;
    moved_.clear();
    vertex_id after = v;
    do {
      if (after == u) return close_cycle(v, entering);
      moved_.push_back(after);
      after = nodes_[after].next;
    } while (nodes_[after].depth > nodes_[v].depth);

    nodes_[nodes_[v].previous].next = after;
    nodes_[after].previous = nodes_[v].previous;
    nodes_[moved_.back()].next = nodes_[u].next;
    nodes_[nodes_[u].next].previous = moved_.back();
    nodes_[u].next = v;
    nodes_[v].previous = u;
    nodes_[v].entered_by = entering;
    const std::uint32_t deeper = nodes_[u].depth + 1 - nodes_[v].depth;
    for (const vertex_id x : moved_) {
      nodes_[x].walk.reward = Value(nodes_[x].walk.reward + gain.reward);
      nodes_[x].walk.time = Value(nodes_[x].walk.time + gain.time);
      nodes_[x].depth += deeper;
    }
    watch_.iterated(update_keys());
    return true;
  }

  std::uint64_t update_keys() {
    std::uint64_t scans = 0;
    for (const vertex_id x : moved_) {
      const auto best = best_entering(x);
      best.entering == none ? heap_.erase(x) : heap_.set(best);
      for (edge_id e = graph_.first[x]; e < graph_.first[x + 1]; ++e) {
        const vertex_id y = graph_.target[e];
        const quotient<Value> key = key_of(x, graph_.reward[e], e, y);
        if (!outranks(key, found_.best.mean)) continue;
        const auto* held = heap_.find(y);
        if (held == nullptr || held->entering == index_of_[e] || key.beats(held->key)) {
          heap_.set({key, y, index_of_[e]});
        }
      }
      scans += first_entering_[x + 1] - first_entering_[x] + graph_.first[x + 1] - graph_.first[x];
    }
    return scans;
  }

  bool close_cycle(vertex_id v, edge_id entering) {
    cycle<Value> closed;
    for (edge_id i = entering;; i = nodes_[entering_[i].from].entered_by) {
      closed.edges.push_back(entering_[i].edge);
      if (entering_[i].from == v) break;
    }
    std::reverse(closed.edges.begin(), closed.edges.end());
    closed.add_up(graph_);
    found_.offer(closed, watch_);
    return false;
  }

  const process<Value>& graph_;
  solution<Value>& found_;
  monitor& watch_;
  buffer<edge_id> first_entering_;
  buffer<entering_edge> entering_;
  buffer<edge_id> index_of_;
  buffer<node> nodes_;
  buffer<vertex_id> moved_;
  pivot_heap<Value> heap_;
};

template <class Value>
void yto(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  parametric_tree<Value>(graph, found, watch).run(UINT64_MAX);
}

}  // namespace detail

/// As `solve`, for a mean or a ratio, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> yto(const G& graph, objective goal = objective::max_mean,
                                      const options& settings = {}) {
  return detail::solve_by(solver::yto, graph, goal, settings,
                          [](auto&... problem) { detail::yto(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

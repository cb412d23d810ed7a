/// Longest paths, or a positive cycle: Bellman-Ford with Tarjan's subtree disassembly.
///
/// Each tree of best paths is kept as a circular list in preorder. When a vertex improves, its
/// descendants are out of date and leave the tree, which saves scanning them; and if the vertex
/// that improved it is among them, a positive cycle has just closed.
///
/// Time O(nm), close to linear in practice. Extra space O(n).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

enum class search_verdict { proved, beaten, out_of_budget };

/// The search holds no numbers, so one object serves every type of value.
class longest_path_search {
 public:
  /// `Rows` has vertex_count(), first(u), target(e) and excess(e), which is the edge's length.
  /// Raises `value` until  value[v] >= value[u] + excess(e)  on every edge from u to v, unless a
  /// cycle of positive length is found first.
  ///
  /// Paths start at every vertex if `source` is `none`. Otherwise they start there alone, and the
  /// other values must lie below the length of any simple path.
  template <class Rows, class Value>
  search_verdict run(const Rows& graph, buffer<Value>& value, vertex_id source, monitor& watch,
                     std::uint64_t scan_budget = UINT64_MAX) {
    constexpr std::uint64_t scans_between_counts = 1U << 14U;
    start(graph.vertex_count(), source);
    std::uint64_t counted = 0;
    std::uint64_t scans = 0;
    search_verdict verdict = search_verdict::proved;
    while (!queue_.empty() && verdict == search_verdict::proved) {
      if (counted + scans > scan_budget) verdict = search_verdict::out_of_budget;
      for (std::size_t i = 0; i < queue_.size() && verdict == search_verdict::proved; ++i) {
        const vertex_id u = queue_[i];
        nodes_[u].queued = false;
        if (nodes_[u].depth == none) continue;
        scans += graph.first(u + 1) - graph.first(u);
        if (!scan(graph, u, value)) verdict = search_verdict::beaten;
        if (scans < scans_between_counts) continue;
        counted += scans;
        watch.scanned(std::exchange(scans, 0));
      }
      std::swap(queue_, next_queue_);
      next_queue_.clear();
    }
    watch.scanned(scans);
    return verdict;
  }

  /// Once proved, the last edge of a longest path to v and where that edge starts. Both are `none`
  /// where v's value was never raised.
  [[nodiscard]] edge_id parent_edge(vertex_id v) const { return nodes_[v].via; }
  [[nodiscard]] vertex_id parent(vertex_id v) const { return nodes_[v].parent; }

  /// Once beaten, the edges of a simple cycle of positive length, in the order travelled.
  [[nodiscard]] const std::vector<edge_id>& cycle_edges() const { return cycle_; }

 private:
  struct node {
    vertex_id previous;
    vertex_id next;
    std::uint32_t depth;  // `none` while in no tree.
    vertex_id parent;
    edge_id via;
    bool queued;
  };

  /// Makes each vertex where paths start a tree of its own.
  void start(vertex_id n, vertex_id source) {
    nodes_.resize(n);
    queue_.clear();
    next_queue_.clear();
    for (vertex_id v = 0; v < n; ++v) {
      const bool is_root = source == none || v == source;
      nodes_[v] = {v, v, is_root ? 0 : none, none, none, is_root};
      if (is_root) queue_.push_back(v);
    }
  }

  /// Raises the values of u's successors as far as needed. False if that closes a cycle.
  template <class Rows, class Value>
  bool scan(const Rows& graph, vertex_id u, buffer<Value>& value) {
    for (edge_id e = graph.first(u), end = graph.first(u + 1); e < end; ++e) {
      const vertex_id v = graph.target(e);
      Value reached(value[u] + graph.excess(e));
      if (!(value[v] < reached)) continue;
      if (!cut_subtree(v, u)) {
        trace(u, e, v);
        return false;
      }
      value[v] = std::move(reached);
      const vertex_id after = nodes_[u].next;
      if (!nodes_[v].queued) next_queue_.push_back(v);
      nodes_[v] = {u, after, nodes_[u].depth + 1, u, e, true};
      nodes_[u].next = nodes_[after].previous = v;
    }
    return true;
  }

  /// Takes v and its descendants out of their tree. False if `wanted` is one of them.
  bool cut_subtree(vertex_id v, vertex_id wanted) {
    if (v == wanted) return false;
    const node top = nodes_[v];
    if (top.depth == none) return true;
    vertex_id after = top.next;
    for (; nodes_[after].depth > top.depth; after = nodes_[after].next) {
      if (after == wanted) return false;
      nodes_[after].depth = none;
    }
    nodes_[top.previous].next = after;
    nodes_[after].previous = top.previous;
    return true;
  }

  MEANCYCLE_NOINLINE void trace(vertex_id u, edge_id closing, vertex_id top) {
    cycle_.assign(1, closing);
    for (vertex_id v = u; v != top; v = nodes_[v].parent) cycle_.push_back(nodes_[v].via);
    std::reverse(cycle_.begin(), cycle_.end());
  }

  buffer<node> nodes_;
  buffer<vertex_id> queue_;
  buffer<vertex_id> next_queue_;
  std::vector<edge_id> cycle_;
};

/// Given a mean, finds a cycle of a process that beats it, or potentials that prove there is none.
template <class Value>
class positive_cycle_check {
 public:
  using verdict = search_verdict;

  /// `potential` is where to start, or empty for zeros. If `mean` is proved optimal it is left
  /// holding the proof; if it is beaten, found() is a better cycle.
  verdict run(const process<Value>& graph, const quotient<Value>& mean, buffer<Value>& potential,
              monitor& watch, std::uint64_t scan_budget = UINT64_MAX) {
    if (potential.empty()) potential.assign(graph.vertex_count(), Value(0));
    // A potential falls along an edge by as much as the length of a path rises.
    for (Value& value : potential) value = negated(value);
    const verdict end = search_.run(rows{graph, mean}, potential, none, watch, scan_budget);
    for (Value& value : potential) value = negated(value);
    if (end == verdict::beaten) {
      found_.edges = search_.cycle_edges();
      found_.add_up(graph);
    }
    return end;
  }

  [[nodiscard]] const cycle<Value>& found() const { return found_; }

 private:
  struct rows {
    const process<Value>& graph;
    quotient<Value> mean;

    [[nodiscard]] vertex_id vertex_count() const { return graph.vertex_count(); }
    [[nodiscard]] edge_id first(vertex_id u) const { return graph.first[u]; }
    [[nodiscard]] vertex_id target(edge_id e) const { return graph.target[e]; }
    [[nodiscard]] Value excess(edge_id e) const { return mean.excess(graph, e); }
  };

  longest_path_search search_;
  cycle<Value> found_;
};

}  // namespace meancycle::detail

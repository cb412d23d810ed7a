/// The positive-cycle check: Bellman-Ford with Tarjan's subtree disassembly.
///
/// Given a mean, it finds a cycle that beats it, or potentials that prove there is none. The tree
/// of best walks is kept as a list in preorder. When a vertex improves, its descendants are out of
/// date and leave the tree, which saves scanning them; and if the vertex that improved it is among
/// them, a positive cycle has just closed.
///
/// Time O(nm), close to linear in practice. Extra space O(n).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

template <class Value>
class positive_cycle_check {
 public:
  enum class verdict { proved, beaten, out_of_budget };

  /// `potential` is where to start, or empty for zeros. If `mean` is proved optimal it is left
  /// holding the proof; if it is beaten, found() is a better cycle.
  verdict run(const process<Value>& graph, const quotient<Value>& mean, buffer<Value>& potential,
              monitor& watch, std::uint64_t scan_budget = UINT64_MAX) {
    const vertex_id n = graph.vertex_count();
    if (potential.empty()) potential.assign(n, Value(0));
    start(n);
    std::uint64_t scans = 0;
    while (!queue_.empty()) {
      if (scans > scan_budget) return verdict::out_of_budget;
      const std::uint64_t scans_before = scans;
      for (const vertex_id u : queue_) {
        nodes_[u].queued = false;
        if (nodes_[u].depth == none) continue;
        scans += graph.first[u + 1] - graph.first[u];
        if (!scan(graph, mean, u, potential)) {
          watch.scanned(scans - scans_before);
          return verdict::beaten;
        }
      }
      std::swap(queue_, next_queue_);
      next_queue_.clear();
      watch.scanned(scans - scans_before);
    }
    return verdict::proved;
  }

  [[nodiscard]] const cycle<Value>& found() const { return found_; }

 private:
  struct node {
    vertex_id previous;
    vertex_id next;
    std::uint32_t depth;  // `none` while out of the tree.
    vertex_id parent;
    edge_id via;
    bool queued;
  };

  /// Hangs every vertex from a root numbered n.
  void start(vertex_id n) {
    nodes_.resize(std::size_t{n} + 1);
    queue_.resize(n);
    next_queue_.clear();
    for (vertex_id v = 0; v < n; ++v) {
      nodes_[v] = {v == 0 ? n : v - 1, v + 1, 1, n, none, true};
      queue_[v] = v;
    }
    nodes_[n] = {n - 1, 0, 0, n, none, false};
  }

  /// Lowers the potentials of u's successors as far as needed. False if that closes a cycle.
  bool scan(const process<Value>& graph, const quotient<Value>& mean, vertex_id u,
            buffer<Value>& potential) {
    for (edge_id e = graph.first[u]; e < graph.first[u + 1]; ++e) {
      const vertex_id v = graph.target[e];
      Value allowed(potential[u] - mean.excess(graph, e));
      if (!(allowed < potential[v])) continue;
      if (!cut_subtree(v, u)) {
        trace(graph, u, e);
        return false;
      }
      potential[v] = std::move(allowed);
      const vertex_id after = nodes_[u].next;
      if (!nodes_[v].queued) next_queue_.push_back(v);
      nodes_[v] = {u, after, nodes_[u].depth + 1, u, e, true};
      nodes_[u].next = nodes_[after].previous = v;
    }
    return true;
  }

  /// Takes v and its descendants out of the tree. False if `wanted` is one of them.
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

  void trace(const process<Value>& graph, vertex_id u, edge_id closing) {
    found_.edges.assign(1, closing);
    for (vertex_id v = u; v != graph.target[closing]; v = nodes_[v].parent) {
      found_.edges.push_back(nodes_[v].via);
    }
    std::reverse(found_.edges.begin(), found_.edges.end());
    found_.add_up(graph);
  }

  buffer<node> nodes_;
  buffer<vertex_id> queue_;
  buffer<vertex_id> next_queue_;
  cycle<Value> found_;
};

}  // namespace meancycle::detail

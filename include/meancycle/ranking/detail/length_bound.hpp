/// Bounds a path's cost by the cheapest walk from the root that has few enough edges.
///
/// The table of walks by length is Karp's, kept only where a longer walk is cheaper. Negative
/// cycles do it no harm, so this is the bound for short cycles when better long ones abound.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/ranking/detail/cheapest_cycles.hpp"
#include "meancycle/ranking/detail/reduced_costs.hpp"

namespace meancycle::detail {

template <class Value>
class length_bound final : public path_bound<Value> {
  using I = unlimited_t<Value>;

 public:
  length_bound(const graph_piece& piece, const edge_numbers<Value>& numbers,
               std::uint32_t max_length, monitor& watch)
      : piece_(piece),
        max_length_(max_length),
        watch_(watch),
        reduced_(numbers, piece.vertex_count()),
        costs_(piece.edges.size()),
        removed_(piece.vertex_count()),
        is_queued_(piece.vertex_count()),
        longest_(piece.vertex_count(), no_walk) {}

  /// O(m).
  void aim_at(const totals<Value>& ratio, const piece_optimum<I>& solved) {
    reduced_.aim_at(ratio, solved);
    least_cost_ = Value(0);
    for (vertex_id u = 0; u < piece_.vertex_count(); ++u) {
      if (removed_[u]) continue;
      for (edge_id e = piece_.first(u); e < piece_.first(u + 1); ++e) {
        costs_[e] = reduced_(piece_.edges[e]);
        if (costs_[e] < least_cost_) least_cost_ = costs_[e];
      }
      watch_.scanned(piece_.row(u).size());
    }
    least_total_ = narrowed<Value>(I(convert<I>(least_cost_) * I(std::int64_t{max_length_})));
  }

  void remove(vertex_id v) { removed_[v] = true; }

  /// Leaves out the walks that even the cheapest edges could not close within the budget. If every
  /// vertex will be a root, it also leaves out those that are over the budget already: a cycle
  /// within a budget of zero has a vertex from which every part of it is.
  void measure(vertex_id root, const cost_budget<Value>& budget, bool every_vertex_is_a_root) {
    for (const walk& old : walks_) longest_[old.end] = no_walk;
    walks_.clear();
    root_ = root;
    frontier_.assign(1, {root, Value(0)});
    Value least_rest = least_total_;
    for (std::uint32_t length = 1; length < max_length_ && !frontier_.empty(); ++length) {
      least_rest = every_vertex_is_a_root ? Value(0) : Value(least_rest - least_cost_);
      for (const auto& [u, so_far] : frontier_) {
        for (edge_id e = piece_.first(u); e < piece_.first(u + 1); ++e) {
          const Value cost(so_far + costs_[e]);
          if (budget.admits(Value(cost + least_rest))) record(piece_.edges[e].to, length, cost);
        }
        watch_.scanned(piece_.row(u).size());
      }
      frontier_.clear();
      for (const vertex_id v : queue_) {
        frontier_.emplace_back(v, walks_[longest_[v]].cost);
        is_queued_[v] = false;
      }
      queue_.clear();
    }
  }

  bool prepend(edge_id place, path_label<Value>& path) override {
    const vertex_id u = piece_.edges[place].from;
    std::uint32_t at = longest_[u];
    while (at != no_walk && walks_[at].length + path.length > max_length_) at = walks_[at].shorter;
    if (at == no_walk && u != root_) return false;
    path.cost = Value(path.cost + costs_[place]);
    path.estimate = u == root_ ? path.cost : Value(path.cost + walks_[at].cost);
    return true;
  }

  [[nodiscard]] bool has_penalty(vertex_id /*v*/) const override { return false; }

 private:
  static constexpr std::uint32_t no_walk = ~std::uint32_t{0};

  /// Past this many, a cheaper walk takes over the entry of a shorter one. That weakens the bound.
  static constexpr std::size_t most_walks = std::size_t{1} << 21U;

  struct walk {
    Value cost;
    vertex_id end;
    std::uint32_t length;
    std::uint32_t shorter;  // The entry before this one with the same end.
  };

  void record(vertex_id v, std::uint32_t length, const Value& cost) {
    if (v == root_ || removed_[v]) return;
    const std::uint32_t at = longest_[v];
    if (at != no_walk && !(cost < walks_[at].cost)) return;
    if (at != no_walk && (walks_[at].length == length || walks_.size() >= most_walks)) {
      walks_[at].cost = cost;
    } else {
      longest_[v] = static_cast<std::uint32_t>(walks_.size());
      walks_.push_back({cost, v, length, at});
    }
    if (!is_queued_[v]) queue_.push_back(v);
    is_queued_[v] = true;
  }

  const graph_piece& piece_;
  std::uint32_t max_length_;
  monitor& watch_;
  reduced_costs<Value> reduced_;
  buffer<Value> costs_;
  Value least_cost_ = Value(0);   // Of an edge, and at most zero.
  Value least_total_ = Value(0);  // Of `max_length_` such edges.
  std::vector<bool> removed_;

  vertex_id root_ = 0;
  std::vector<std::pair<vertex_id, Value>> frontier_;
  std::vector<vertex_id> queue_;
  std::vector<bool> is_queued_;
  std::vector<walk> walks_;
  std::vector<std::uint32_t> longest_;  // For each vertex, its last entry.
};

}  // namespace meancycle::detail

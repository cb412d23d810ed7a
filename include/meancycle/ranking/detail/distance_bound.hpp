/// Bounds a path's cost by Dijkstra's distances, although some cycles are negative.
///
/// A vertex has a penalty, which is added to each edge out of it so that no cost is below zero. A
/// simple cycle pays each penalty at most once. So it costs at least its distance with penalties,
/// less all the penalties within reach.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/ranking/detail/cheapest_cycles.hpp"
#include "meancycle/ranking/detail/reduced_costs.hpp"

namespace meancycle::detail {

template <class Value>
class distance_bound final : public path_bound<Value> {
  using I = unlimited_t<Value>;

 public:
  distance_bound(const graph_piece& piece, const edge_rows<edge_id>& into,
                 const edge_numbers<Value>& numbers, monitor& watch)
      : piece_(piece),
        into_(into),
        watch_(watch),
        costs_(numbers, piece.vertex_count()),
        penalty_(piece.vertex_count()),
        is_settled_(piece.vertex_count()) {}

  /// Starts from the piece as it was solved, without the removed vertices, and with no penalties.
  void aim_at(const totals<Value>& ratio, const piece_optimum<I>& solved,
              const std::vector<bool>& removed) {
    costs_.aim_at(ratio, solved);
    removed_ = removed;
    has_penalty_.assign(piece_.vertex_count(), false);
    all_penalties_ = Value(0);
  }

  /// Needed only if the optimum beats the ratio. O(m).
  void penalise_negative_edges() {
    for (vertex_id u = 0; u < piece_.vertex_count(); ++u) {
      if (removed_[u]) continue;
      Value least(0);
      for (const piece_edge& next : piece_.row(u)) {
        if (!removed_[next.to]) least = std::min(least, costs_(next));
      }
      penalise(u, negated(least));
      watch_.scanned(piece_.row(u).size());
    }
  }

  /// Measures around a root that is present, with negative costs taken as zero. It goes on to
  /// `growth` times as many vertices as it takes to close a cycle, and `extra` more. Returns how
  /// many edges it has seen, and whether those are all that the root reaches.
  std::pair<std::size_t, bool> measure_nearby(vertex_id root, std::size_t growth,
                                              std::size_t extra) {
    clamps_ = true;
    std::size_t before_closing = 0;
    const bool is_whole = measure(root, [&](const Value& /*distance*/) {
      if (!cheapest_cycle_) before_closing = settled_.size();
      return settled_.size() / growth <= before_closing + extra;
    });
    return {edges_seen_, is_whole};
  }

  /// Puts a removed vertex back as the root, and measures as far as cycles within the budget can
  /// go. With no budget, it measures only what `keep_root` needs.
  void restore_root(vertex_id root, const std::optional<cost_budget<Value>>& budget) {
    clamps_ = false;
    removed_[root] = false;
    std::optional<Value> least;
    for (const edge_id e : into_.row(root)) {
      const piece_edge& last = piece_.edges[e];
      if (removed_[last.from]) continue;
      const Value cost = with_penalty(last);
      if (!least || cost < *least) least = cost;
    }
    if (least) costs_.raise(root, *least);
    measure(root, [&](const Value& distance) {
      return distance < Value(0) || (budget && budget->admits(Value(distance - all_penalties_)));
    });
  }

  /// Gives the restored root its least penalty, and moves the potentials so that no cost is below
  /// zero again.
  void keep_root() {
    if (cheapest_cycle_) penalise(root_, negated(*cheapest_cycle_));
    for (const vertex_id v : settled_) {
      const Value shift(search_[v].distance + penalty(root_));
      if (shift < Value(0)) costs_.raise(v, shift);
    }
  }

  bool prepend(edge_id place, path_label<Value>& path) override {
    const piece_edge& edge = piece_.edges[place];
    if (edge.from != root_ && !is_settled_[edge.from]) return false;
    path.estimate = path.cost = Value(path.cost + cost_of(edge));
    if (edge.from == root_) return true;
    path.penalties = Value(path.penalties + penalty(edge.from));
    const Value unpaid(penalties_in_reach_ - path.penalties);
    path.estimate = Value(Value(path.cost + search_[edge.from].distance) - unpaid);
    return true;
  }

  [[nodiscard]] bool has_penalty(vertex_id v) const override { return has_penalty_[v]; }

 private:
  [[nodiscard]] Value penalty(vertex_id v) const {
    return has_penalty_[v] ? penalty_[v] : Value(0);
  }

  void penalise(vertex_id v, const Value& amount) {
    if (!(Value(0) < amount)) return;
    has_penalty_[v] = true;
    penalty_[v] = amount;
    all_penalties_ = narrowed<Value>(convert<I>(Value(all_penalties_ + amount)));
  }

  Value cost_of(const piece_edge& next) {
    const Value cost = costs_(next);
    return clamps_ && cost < Value(0) ? Value(0) : cost;
  }
  Value with_penalty(const piece_edge& next) { return Value(cost_of(next) + penalty(next.from)); }

  /// Settles vertices while `goes_on(distance)`. True if they ran out first.
  template <class GoesOn>
  bool measure(vertex_id root, GoesOn goes_on) {
    for (const vertex_id v : settled_) is_settled_[v] = false;
    settled_.clear();
    search_.reset(piece_.vertex_count());
    root_ = root;
    cheapest_cycle_.reset();
    penalties_in_reach_ = Value(0);
    edges_seen_ = 0;
    scan(root, Value(0));
    for (vertex_id u = search_.settle_next(); u != none; u = search_.settle_next()) {
      if (!goes_on(search_[u].distance)) return false;
      is_settled_[u] = true;
      settled_.push_back(u);
      penalties_in_reach_ = Value(penalties_in_reach_ + penalty(u));
      scan(u, search_[u].distance);
    }
    return true;
  }

  void scan(vertex_id u, const Value& distance) {
    for (const piece_edge& next : piece_.row(u)) {
      if (removed_[next.to] || is_settled_[next.to]) continue;
      const Value further(distance + with_penalty(next));
      if (next.to != root_) {
        search_.relax(next.to, {further, none, u});
      } else if (!cheapest_cycle_ || further < *cheapest_cycle_) {
        cheapest_cycle_ = further;
      }
    }
    edges_seen_ += piece_.row(u).size();
    watch_.scanned(piece_.row(u).size());
  }

  const graph_piece& piece_;
  const edge_rows<edge_id>& into_;
  monitor& watch_;
  reduced_costs<Value> costs_;
  std::vector<bool> removed_;
  std::vector<bool> has_penalty_;
  buffer<Value> penalty_;
  Value all_penalties_ = Value(0);

  // Of the last measurement.
  dijkstra<Value> search_;
  vertex_id root_ = 0;
  bool clamps_ = false;
  std::vector<vertex_id> settled_;
  std::vector<bool> is_settled_;
  std::optional<Value> cheapest_cycle_;
  Value penalties_in_reach_ = Value(0);
  std::size_t edges_seen_ = 0;
};

}  // namespace meancycle::detail

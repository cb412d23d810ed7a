/// Bounds a path's cost by Dijkstra's distances, although some cycles are negative.
///
/// A vertex has a penalty, which is added to each edge out of it so that no cost is below zero. A
/// simple cycle pays each penalty at most once. So it costs at least its distance with penalties,
/// less all the penalties within reach.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
    if (budget && penalties_in_reach_ != Value(0)) forget_distant_penalties(*budget);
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
    if (edge.from != root_ && !is_reached(edge.from)) return false;
    path.estimate = path.cost = Value(path.cost + cost_of(edge));
    if (edge.from == root_) return true;
    path.penalties = Value(path.penalties + penalty(edge.from));
    const Value unpaid(penalties_in_reach_ - path.penalties);
    path.estimate = Value(Value(path.cost + distance_to(edge.from)) - unpaid);
    return true;
  }

  [[nodiscard]] bool has_penalty(vertex_id v) const override { return has_penalty_[v]; }

  [[nodiscard]] std::uint64_t scans_to_avoid() const override { return edges_seen_; }

  void avoid(const std::vector<vertex_id>& path) override {
    avoided_ = path;
    if (path.empty()) return;
    detours_.resize(piece_.vertex_count());
    detour_state_.resize(piece_.vertex_count());
    for (const vertex_id v : settled_) detour_state_[v] = detour::unreached;
    for (const vertex_id v : path) detour_state_[v] = detour::avoided;
    spare_.reset(piece_.vertex_count());
    offer_detours(root_, Value(0));
    settle_detours();
  }

  /// Distances only fall, so few are measured again (Martins and Pascoal's form of Yen's method).
  void release(vertex_id v) override {
    if (avoided_.empty() || avoided_.back() != v) return;
    avoided_.pop_back();
    if (avoided_.empty()) return;
    detour_state_[v] = detour::unreached;
    spare_.reset(piece_.vertex_count());
    for (const edge_id e : into_.row(v)) {
      const piece_edge& last = piece_.edges[e];
      if (last.from == root_) spare_.add_source(v, with_penalty(last));
      if (is_reached(last.from))
        spare_.add_source(v, Value(detours_[last.from] + with_penalty(last)));
    }
    settle_detours();
  }

 private:
  enum class detour : std::uint8_t { unreached, reached, avoided };

  [[nodiscard]] bool is_reached(vertex_id v) const {
    return is_settled_[v] && (avoided_.empty() || detour_state_[v] == detour::reached);
  }
  [[nodiscard]] const Value& distance_to(vertex_id v) const {
    return avoided_.empty() ? search_[v].distance : detours_[v];
  }

  void offer_detours(vertex_id u, const Value& distance) {
    for (const piece_edge& next : piece_.row(u)) {
      if (!is_settled_[next.to] || detour_state_[next.to] == detour::avoided) continue;
      const Value further(distance + with_penalty(next));
      if (detour_state_[next.to] == detour::unreached || further < detours_[next.to]) {
        spare_.relax(next.to, {further, none, u});
      }
    }
    watch_.scanned(piece_.row(u).size());
  }

  void settle_detours() {
    for (vertex_id u = spare_.settle_next(); u != none; u = spare_.settle_next()) {
      detours_[u] = spare_[u].distance;
      detour_state_[u] = detour::reached;
      offer_detours(u, detours_[u]);
    }
  }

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

  /// A penalty counts only if a round trip from the root to its vertex is within the budget. With
  /// fewer penalties the budget is smaller, so more drop out.
  void forget_distant_penalties(const cost_budget<Value>& budget) {
    std::vector<std::pair<Value, vertex_id>> trips;
    spare_.reset(piece_.vertex_count());
    spare_.add_source(root_);
    for (vertex_id v = spare_.settle_next(); v != none; v = spare_.settle_next()) {
      const Value distance = spare_[v].distance;
      if (has_penalty_[v]) trips.emplace_back(Value(search_[v].distance + distance), v);
      for (const edge_id e : into_.row(v)) {
        const piece_edge& last = piece_.edges[e];
        if (!is_settled_[last.from]) continue;
        const Value further(distance + with_penalty(last));
        if (budget.admits(
                Value(Value(search_[last.from].distance + further) - penalties_in_reach_))) {
          spare_.relax(last.from, {further, none, v});
        }
      }
      watch_.scanned(into_.row(v).size());
    }
    std::sort(trips.begin(), trips.end());
    Value nearer(0);
    penalties_in_reach_ = Value(0);
    for (const auto& [trip, v] : trips) {
      nearer = Value(nearer + penalty_[v]);
      if (budget.admits(Value(trip - nearer))) penalties_in_reach_ = nearer;
    }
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

  // Distances among the settled vertices without the avoided ones, while there are any.
  std::vector<vertex_id> avoided_;
  buffer<Value> detours_;
  std::vector<detour> detour_state_;
  dijkstra<Value> spare_;
};

}  // namespace meancycle::detail

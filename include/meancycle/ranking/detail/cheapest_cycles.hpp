/// Finds the cheapest simple cycles through one vertex, the root, by branch and bound.
///
/// The bounds are on paths from the root, so each cycle is built backwards, from its last edge.
/// A depth-first search with a loose budget would lose itself among dear cycles, so the budget
/// starts at the least estimate and is raised in rounds.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/cycle_search.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/ranking/detail/best_list.hpp"

namespace meancycle::detail {

/// A path that ends at the root.
template <class Value>
struct path_label {
  Value cost;
  Value penalties;  // Of its vertices.
  Value estimate;   // No cycle that ends with this path costs less.
  std::uint32_t length;
  bool takes_time;
};

/// Which costs are low enough. Any is, if there is no `limit`.
template <class Value>
struct cost_budget {
  std::optional<Value> limit{};
  bool inclusive = false;

  [[nodiscard]] bool admits(const Value& cost) const {
    return !limit || cost < *limit || (inclusive && cost == *limit);
  }
};

template <class Value>
class path_bound {
 public:
  /// Puts the edge at `place` in front of a path, whose length already counts it. False if no path
  /// from the root can lead there.
  virtual bool prepend(edge_id place, path_label<Value>& path) = 0;

  /// Whether estimates rise because v is on the path.
  [[nodiscard]] virtual bool has_penalty(vertex_id v) const = 0;

  /// A bound may be able to leave out the vertices of the search's path, which shows dead ends for
  /// what they are. `avoid` costs about `scans_to_avoid()`, and lasts until each is released.
  [[nodiscard]] virtual std::uint64_t scans_to_avoid() const { return UINT64_MAX; }
  virtual void avoid(const std::vector<vertex_id>& /*path*/) {}
  virtual void release(vertex_id /*v*/) {}

 protected:
  ~path_bound() = default;
};

template <class Value>
class cheapest_cycles {
  using label = path_label<Value>;
  using step = typename cycle_search<label>::step;

 public:
  /// Unless `needs_time`, it also looks at cycles whose total time is 0.
  cheapest_cycles(const graph_piece& piece, const edge_numbers<Value>& numbers, bool needs_time,
                  best_list<Value>& list, monitor& watch)
      : piece_(piece),
        numbers_(numbers),
        list_(list),
        watch_(watch),
        needs_time_(needs_time),
        has_max_length_(list.request().max_length < piece.vertex_count()),
        search_(piece.vertex_count(), piece.edges.size()),
        patience_(4 * std::uint64_t{piece.edges.size()} + 4096) {
    into_.fill(piece.vertex_count(), [&](auto add) {
      for (edge_id e = 0; e < piece.edges.size(); ++e) add(piece.edges[e].to, [e] { return e; });
    });
  }

  /// The places of the edges into each vertex.
  [[nodiscard]] const edge_rows<edge_id>& into() const { return into_; }

  // Each of the three searches offers its cycles to the list.

  /// While the list has no threshold. True if it has seen every cycle within the bound's reach.
  bool find_any(vertex_id root, path_bound<Value>& bound) {
    return run(root, bound, mode::any, {}, SIZE_MAX);
  }

  /// Looks for the `count` cheapest cycles, for about `effort` scans. This only sets a threshold.
  void find_some(vertex_id root, path_bound<Value>& bound, std::size_t count,
                 std::uint64_t effort) {
    last_scan_ = scans() + effort;
    run(root, bound, mode::some, {}, count);
  }

  /// Under costs at the list's threshold or an earlier one, true if it has seen every cycle within
  /// the budget. If not, the threshold has become stricter. That is a step of Dinkelbach's method:
  /// the cheapest cycles at one ratio give the next.
  bool find_all(vertex_id root, path_bound<Value>& bound, const cost_budget<Value>& budget,
                std::uint64_t version_of_costs) {
    version_ = version_of_costs;
    last_scan_ = scans() + patience_;
    const bool ended = run(root, bound, mode::all, budget, list_.request().count);
    if (!ended) patience_ *= 2;  // So the work that is done again is at most as much as the rest.
    return ended && cheapest_.size() < wanted_;
  }

 private:
  friend cycle_search<label>;

  enum class mode { any, some, all };

  /// The search does this many times the work of `path_bound::avoid` before it calls that again.
  static constexpr std::uint64_t least_interval = 4;

  [[nodiscard]] std::uint64_t scans() const { return watch_.state().edge_scans; }

  bool run(vertex_id root, path_bound<Value>& bound, mode kind, const cost_budget<Value>& budget,
           std::size_t wanted) {
    constexpr int most_rounds = 12;
    root_ = root;
    bound_ = &bound;
    mode_ = kind;
    full_budget_ = budget;
    wanted_ = wanted;
    avoided_at_ = scans();
    interval_ = least_interval;
    watch_.iterated(1);
    // The first round admits nothing and the second the least estimate. Each later one admits four
    // times as many of the steps that were turned down as the round before it.
    for (int round = wanted == SIZE_MAX ? most_rounds : 0;; ++round) {
      budget_ = round == most_rounds ? budget : cost_budget<Value>{};
      if (round > 0 && round < most_rounds) budget_ = {turned_down_.top(), true};
      admits_none_ = round == 0;
      most_turned_down_ = std::size_t{1} << (2 * round);
      turned_down_ = {};
      cheapest_ = {};
      const bool ended = search_.run(root, {Value(0), Value(0), Value(0), 0, !needs_time_}, *this);
      if (!ended) bound.avoid({});
      if (!ended || turned_down_.empty() || cheapest_.size() == wanted) return ended;
    }
  }

  /// Keeps the least few.
  static void keep(std::priority_queue<Value>& least, std::size_t most, const Value& cost) {
    if (least.size() == most && !(cost < least.top())) return;
    least.push(cost);
    if (least.size() > most) least.pop();
  }

  void extend(vertex_id v, const label& path, std::vector<step>& steps) {
    if (mode_ != mode::any && (scans() - avoided_at_) / interval_ > bound_->scans_to_avoid()) {
      bound_->avoid(search_.narrow_by_path());
      interval_ *= 2;  // It ends the search's blocks early, which may be what would finish it.
      avoided_at_ = scans();
    }
    const auto first = static_cast<std::ptrdiff_t>(steps.size());
    const bool must_close = has_max_length_ && path.length + 1 == list_.request().max_length;
    std::span<const edge_id> choices = into_.row(v);
    if (must_close) {
      // The root's edges have consecutive places, and a row is in falling order.
      const auto from = std::partition_point(
          choices.begin(), choices.end(), [&](edge_id e) { return e >= piece_.first(root_ + 1); });
      choices = {from, std::find_if(from, choices.end(),
                                    [&](edge_id e) { return e < piece_.first(root_); })};
    }
    for (const edge_id e : choices) {
      const piece_edge& edge = piece_.edges[e];
      label longer = path;
      ++longer.length;
      if (!bound_->prepend(e, longer) || !full_budget_.admits(longer.estimate)) continue;
      if (admits_none_ || !admits(longer)) {
        keep(turned_down_, most_turned_down_, longer.estimate);
        continue;
      }
      longer.takes_time = path.takes_time || numbers_.of(edge.position).time != Value(0);
      if (edge.from != root_ || longer.takes_time) steps.push_back({edge.from, e, longer});
    }
    // Of equal estimates, closing the cycle comes first, which keeps cycles short.
    std::sort(steps.begin() + first, steps.end(), [&](const step& a, const step& b) {
      if (a.label.estimate != b.label.estimate) return a.label.estimate < b.label.estimate;
      return std::pair(a.to != root_, a.edge) < std::pair(b.to != root_, b.edge);
    });
    watch_.scanned(choices.size() + 1);
  }

  [[nodiscard]] bool admits(const label& path) const { return budget_.admits(path.estimate); }

  [[nodiscard]] bool covers(const label& failed, const label& path) const {
    return (failed.takes_time || !path.takes_time) &&
           (!has_max_length_ || failed.length <= path.length) &&
           (mode_ == mode::any || !(path.cost < failed.cost));
  }

  [[nodiscard]] bool narrows(vertex_id v) const { return bound_->has_penalty(v); }

  void close(const std::vector<edge_id>& backwards, const label& cycle) {
    std::vector<edge_id> positions(backwards.size());
    std::transform(backwards.rbegin(), backwards.rend(), positions.begin(),
                   [&](edge_id e) { return piece_.edges[e].position; });
    const bool has_ratio = list_.offer(std::move(positions));
    watch_.scanned(backwards.size());
    interval_ = least_interval;
    if (!has_ratio || wanted_ == SIZE_MAX) return;
    keep(cheapest_, wanted_, cycle.cost);
    if (cheapest_.size() == wanted_) budget_ = {cheapest_.top(), false};
  }

  void leave(vertex_id v) { bound_->release(v); }

  [[nodiscard]] bool must_stop() const {
    if (mode_ == mode::any) return list_.to_beat().has_value();
    return scans() > last_scan_ && (mode_ == mode::some || list_.version() != version_);
  }

  const graph_piece& piece_;
  const edge_numbers<Value>& numbers_;
  best_list<Value>& list_;
  monitor& watch_;
  bool needs_time_;
  bool has_max_length_;
  edge_rows<edge_id> into_;
  cycle_search<label> search_;
  std::uint64_t patience_;  // Scans before a search gives up costs that are out of date.

  vertex_id root_ = 0;
  path_bound<Value>* bound_ = nullptr;
  mode mode_ = mode::any;
  cost_budget<Value> full_budget_;
  std::size_t wanted_ = 0;
  std::uint64_t avoided_at_ = 0;
  std::uint64_t interval_ = least_interval;
  std::uint64_t last_scan_ = 0;
  std::uint64_t version_ = 0;

  // Of this round.
  cost_budget<Value> budget_;
  bool admits_none_ = false;
  std::priority_queue<Value> cheapest_;
  std::priority_queue<Value> turned_down_;  // Estimates that a later round may admit.
  std::size_t most_turned_down_ = 0;
};

}  // namespace meancycle::detail

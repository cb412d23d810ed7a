/// Offers the list every cycle of one strong component that belongs on it.
///
/// 1. Take a vertex of the best cycle as a root. Look for good cycles through it, to make the
///    threshold strict. Remove it and solve again, until the optimum no longer beats the threshold.
///    Each solve gives the list a cycle, so there are at most `count` roots.
/// 2. Every cycle that is wanted now passes a root, and the last potentials leave no other edge
///    negative. Put the roots back, last first, and search through each under `distance_bound`.
///
/// A limit on length that excludes the best cycle makes those solves useless. Then every vertex is
/// a root in turn, under `length_bound`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/ranking/detail/distance_bound.hpp"
#include "meancycle/ranking/detail/length_bound.hpp"

namespace meancycle::detail {

/// A strong component, and the optimum of what has not been removed from it.
template <class Value>
class solved_piece {
  using I = unlimited_t<Value>;

 public:
  solved_piece(graph_piece edges, const edge_numbers<Value>& numbers, best_list<Value>& list)
      : piece_(std::move(edges)),
        numbers_(&numbers),
        list_(&list),
        removed_(piece_.vertex_count()) {
    solve(false);
    // A graph may have very many small components, and they wait side by side.
    constexpr std::size_t few_edges = 1024;
    if (piece_.edges.size() < few_edges) solver_.reset();
  }

  [[nodiscard]] const graph_piece& piece() const { return piece_; }
  [[nodiscard]] const std::vector<bool>& removed() const { return removed_; }
  [[nodiscard]] const piece_optimum<I>& optimum() const { return optimum_; }

  /// A finite ratio that the potentials suit.
  [[nodiscard]] totals<Value> ratio() const {
    return optimum_.status == status::optimal ? best_ : totals<Value>{Value(0), Value(1)};
  }

  void remove(vertex_id v) {
    removed_[v] = true;
    for (edge_id e = piece_.first(v); e < piece_.first(v + 1); ++e) solver().remove(e);
    solve(false);
  }

  /// Whether some cycle of what is left is good enough for the list.
  bool beats_threshold() {
    if (optimum_.status == status::acyclic) return false;
    if (!list_->to_beat() || list_->to_beat()->admits(best_)) return true;
    const auto [ratio, inclusive] = *list_->to_beat();
    const threshold<I> widened{{convert<I>(ratio.reward), convert<I>(ratio.time)}, inclusive};
    if (!widened.admits(optimum_.upper)) return false;
    solve(true);
    return list_->to_beat()->admits(best_);
  }

 private:
  piece_solver<I>& solver() {
    if (!solver_) solver_ = numbers_->solver_for(piece_);
    return *solver_;
  }

  void solve(bool exactly) {
    optimum_ = solver().solve(exactly);
    std::vector<edge_id> positions;
    for (const edge_id e : optimum_.cycle) positions.push_back(piece_.edges[e].position);
    best_ = list_->sum_of(positions);
    if (!positions.empty()) list_->offer(std::move(positions));
    if (optimum_.status == status::cancelled) throw cancellation{};
  }

  graph_piece piece_;
  const edge_numbers<Value>* numbers_;
  best_list<Value>* list_;
  std::vector<bool> removed_;
  std::unique_ptr<piece_solver<I>> solver_;
  piece_optimum<I> optimum_{};
  totals<Value> best_{Value(0), Value(0)};
};

template <class Value>
class piece_ranking {
 public:
  /// The piece must beat the threshold, and hold `through` if that is asked for.
  piece_ranking(solved_piece<Value>& solved, const edge_numbers<Value>& numbers,
                best_list<Value>& list, monitor& watch)
      : solved_(solved),
        piece_(solved.piece()),
        numbers_(numbers),
        list_(list),
        watch_(watch),
        cycles_(piece_, numbers, solved.optimum().status != status::unbounded, list, watch) {
    for (vertex_id u = 0; list.request().through && !through_; ++u) {
      if (numbers.tail(piece_.row(u).front().position) == *list.request().through) through_ = u;
    }
  }

  /// Returns the pieces that are still to be ranked.
  std::vector<graph_piece> run() {
    const std::size_t max_length = list_.request().max_length;
    if (through_ ? max_length < piece_.vertex_count() : best_is_too_long()) {
      rank_short_cycles(solved_.optimum(), solved_.ratio());
      return {};
    }
    distance_bound<Value> bound(piece_, cycles_.into(), numbers_, watch_);
    const vertex_id first = through_ ? *through_ : busiest_vertex();
    if (sample(first, bound)) {
      if (through_) return {};
      return strong_pieces(piece_, [&](const piece_edge& next) { return next.from != first; });
    }
    std::optional<piece_optimum<unlimited_t<Value>>> whole;
    if (max_length < piece_.vertex_count()) whole = solved_.optimum();
    const totals<Value> whole_ratio = solved_.ratio();

    std::vector<vertex_id> roots{first};
    solved_.remove(first);
    while (solved_.beats_threshold() && !(through_ && roots.size() == most_roots_for_through)) {
      if (best_is_too_long()) {
        rank_short_cycles(*whole, whole_ratio);
        return {};
      }
      roots.push_back(busiest_vertex());
      if (!through_) sample(roots.back(), bound);
      solved_.remove(roots.back());
    }
    for (std::size_t left = through_ ? 1 : roots.size(); left > 0;) {
      left = search_roots(roots, left, bound);
    }
    return {};
  }

 private:
  /// Cycles that miss `through` never fill the list, so nothing else would end the solves. The
  /// negative edges that are left get penalties, which give a weaker bound.
  static constexpr std::size_t most_roots_for_through = 32;

  [[nodiscard]] bool best_is_too_long() const {
    return solved_.optimum().cycle.size() > list_.request().max_length;
  }

  /// Of the best cycle's vertices, the one that other cycles are the likeliest to pass.
  [[nodiscard]] vertex_id busiest_vertex() const {
    const auto paths = [&](edge_id e) {
      const vertex_id u = piece_.edges[e].from;
      return std::uint64_t{piece_.row(u).size()} * cycles_.into().row(u).size();
    };
    const std::vector<edge_id>& cycle = solved_.optimum().cycle;
    const auto by_paths = [&](edge_id a, edge_id b) { return paths(a) < paths(b); };
    return piece_.edges[*std::max_element(cycle.begin(), cycle.end(), by_paths)].from;
  }

  /// Offers cycles of little slack through the root. True if it has offered all there are, which
  /// it does unless the list has a threshold by then.
  bool sample(vertex_id root, distance_bound<Value>& bound) {
    bound.aim_at(solved_.ratio(), solved_.optimum(), solved_.removed());
    const std::size_t count = list_.request().count;
    const std::size_t wanted = std::min(count, 2 * list_.size() + 64);
    const std::size_t extra = list_.to_beat() ? wanted : std::min(count, max_graph_size);
    for (std::size_t growth = 4;; growth *= 4) {
      const auto [edges_seen, is_whole] = bound.measure_nearby(root, growth, extra);
      if (!list_.to_beat() && cycles_.find_any(root, bound) && is_whole) return true;
      if (!list_.to_beat()) continue;
      const std::uint64_t a_cycle = solved_.optimum().cycle.size() + std::uint64_t{16};
      cycles_.find_some(root, bound, wanted, 16 * (edges_seen + 4 * a_cycle * wanted));
      return false;
    }
  }

  /// Searches through the first `left` roots, last first, until one has to be searched again at a
  /// stricter threshold. Returns how many are then left.
  std::size_t search_roots(const std::vector<vertex_id>& roots, std::size_t left,
                           distance_bound<Value>& bound) {
    const bool has_negative_edges = solved_.beats_threshold();
    const std::uint64_t version = list_.version();
    const cost_budget<Value> budget{Value(0), list_.to_beat()->inclusive};
    bound.aim_at(list_.to_beat()->ratio, solved_.optimum(), solved_.removed());
    if (has_negative_edges) bound.penalise_negative_edges();
    for (std::size_t i = roots.size(); i-- > 0;) {
      bound.restore_root(roots[i], i < left ? std::optional(budget) : std::nullopt);
      if (i < left && !cycles_.find_all(roots[i], bound, budget, version)) return i + 1;
      if (i > 0) bound.keep_root();
    }
    return 0;
  }

  void rank_short_cycles(const piece_optimum<unlimited_t<Value>>& whole,
                         const totals<Value>& whole_ratio) {
    const vertex_id n = piece_.vertex_count();
    length_bound<Value> bound(piece_, numbers_,
                              static_cast<std::uint32_t>(list_.request().max_length), watch_);
    cost_budget<Value> budget;
    std::uint64_t version = 0;
    std::uint64_t stale_at = 0;
    const auto aim = [&] {
      const auto& to_beat = list_.to_beat();
      bound.aim_at(to_beat ? to_beat->ratio : whole_ratio, whole);
      if (to_beat) budget = {Value(0), to_beat->inclusive};
      version = list_.version();
      stale_at = watch_.state().edge_scans + piece_.edges.size();
    };
    const auto search = [&](vertex_id root) {
      bound.measure(root, budget, !through_);
      return budget.limit ? cycles_.find_all(root, bound, budget, version)
                          : cycles_.find_any(root, bound);
    };
    // In the order of their numbers, each root might beat all before it.
    vertex_id stride = n / 8 * 5 + 1;
    while (std::gcd(stride, n) != 1) ++stride;
    vertex_id root = through_ ? *through_ : busiest_vertex();
    aim();
    for (vertex_id left = through_ ? 1 : n; left > 0; --left, root = (root + stride) % n) {
      if (version != list_.version() && watch_.state().edge_scans > stale_at) aim();
      while (!search(root)) aim();
      if (!budget.limit) bound.remove(root);
    }
  }

  solved_piece<Value>& solved_;
  const graph_piece& piece_;
  const edge_numbers<Value>& numbers_;
  best_list<Value>& list_;
  monitor& watch_;
  cheapest_cycles<Value> cycles_;
  std::optional<vertex_id> through_;  // By its number in the piece.
};

/// Fills the list from a whole graph, taking its strong components in the order of their optima.
template <class Value>
MEANCYCLE_NOINLINE void rank_cycles(const graph_piece& graph, const edge_numbers<Value>& numbers,
                                    best_list<Value>& list, monitor& watch) {
  std::vector<solved_piece<Value>> waiting;
  const auto is_worse = [](const solved_piece<Value>& a, const solved_piece<Value>& b) {
    return a.optimum().upper.shortfall(b.optimum().upper) < unlimited_t<Value>(0);
  };
  const auto holds_through = [&](const graph_piece& piece) {
    const std::optional<vertex_id>& through = list.request().through;
    return !through || std::any_of(piece.edges.begin(), piece.edges.end(), [&](const auto& next) {
      return numbers.tail(next.position) == *through;
    });
  };
  const auto add = [&](std::vector<graph_piece> pieces) {
    for (graph_piece& piece : pieces) {
      watch.scanned(piece.edges.size());
      if (!holds_through(piece)) continue;
      solved_piece<Value> solved(std::move(piece), numbers, list);
      if (solved.optimum().cycle.size() == solved.piece().edges.size()) continue;
      if (solved.optimum().status == status::acyclic) continue;
      waiting.push_back(std::move(solved));
      std::push_heap(waiting.begin(), waiting.end(), is_worse);
    }
  };

  for (const piece_edge& next : graph.edges) {
    if (next.from == next.to) list.offer({next.position});
    watch.scanned(1);
  }
  add(strong_pieces(graph, [](const piece_edge& next) { return next.from != next.to; }));
  while (!waiting.empty()) {
    std::pop_heap(waiting.begin(), waiting.end(), is_worse);
    solved_piece<Value> best = std::move(waiting.back());
    waiting.pop_back();
    if (best.beats_threshold()) add(piece_ranking<Value>(best, numbers, list, watch).run());
  }
}

}  // namespace meancycle::detail

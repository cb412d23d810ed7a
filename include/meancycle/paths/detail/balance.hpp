/// Balanced starts, in exact fractions.
///
/// Their denominators are products of cycles' lengths, and outgrow any fixed width. So a run in
/// fixed point finds the order in which cycles are contracted, and the starts are then worked out
/// from that order and checked. If they fail, the run is repeated with twice the digits.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/paths/detail/contraction_order.hpp"
#include "meancycle/paths/detail/sorted_edges.hpp"

namespace meancycle::detail {

/// Replays an order of contractions exactly.
template <class I>
class exact_contraction {
  using number = fraction<I>;

 public:
  exact_contraction(vertex_id n, const std::vector<slack_edge<I>>& edges, monitor& watch)
      : edges_(edges), watch_(watch), parent_(n), size_(n, 1), last_(n, none), offset_(n) {
    std::iota(parent_.begin(), parent_.end(), vertex_id{0});
  }

  /// Whether the order balances the slacks: no cycle's level is below that of one inside it, and no
  /// slack is below the level at which the edge's ends were joined.
  bool run(const contraction_order& order) {
    std::size_t begin = 0;
    for (const std::size_t end : order.ends) {
      if (!contract(order.edges.data() + begin, end - begin)) return false;
      watch_.scanned(end - begin);
      begin = end;
    }
    for (vertex_id v = 0; v < parent_.size(); ++v) find(v);
    std::vector<bool> is_at_level(edges_.size());
    for (const edge_id e : order.edges) is_at_level[e] = true;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (!is_at_level[e] && slack_of(e) < levels_[order.joined_by[e]]) return false;
      watch_.scanned(1);
    }
    return true;
  }

  /// After a run: how far each start has moved, and the level of each contraction.
  std::vector<number> take_moves() { return std::move(offset_); }
  [[nodiscard]] const std::vector<number>& levels() const { return levels_; }

 private:
  /// The root of v's contracted vertex. Afterwards v's offset is from there.
  vertex_id find(vertex_id v) {
    const vertex_id above = parent_[v];
    if (parent_[above] == above) return above;
    parent_[v] = find(above);
    offset_[v] += offset_[above];
    return parent_[v];
  }

  [[nodiscard]] number slack_of(edge_id e) const {
    return offset_[edges_[e].to] - offset_[edges_[e].from] + edges_[e].slack;
  }

  bool contract(const edge_id* cycle_edges, std::size_t length) {
    roots_.clear();
    slacks_.clear();
    number level;
    for (std::size_t i = 0; i < length; ++i) {
      find(edges_[cycle_edges[i]].from);
      roots_.push_back(find(edges_[cycle_edges[i]].to));
      slacks_.push_back(slack_of(cycle_edges[i]));
      level += slacks_.back();
    }
    level /= I(static_cast<std::int64_t>(length));
    for (const vertex_id root : roots_) {
      if (last_[root] != none && level < levels_[last_[root]]) return false;
    }
    const auto largest = std::max_element(roots_.begin(), roots_.end(),
                                          [&](auto a, auto b) { return size_[a] < size_[b]; });
    const vertex_id kept = *largest;
    for (std::size_t i = static_cast<std::size_t>(largest - roots_.begin()), step = 1;
         step < length; ++step) {
      const vertex_id before = roots_[i];
      i = (i + 1) % length;
      offset_[roots_[i]] = offset_[before] + level - slacks_[i];
      parent_[roots_[i]] = kept;
      size_[kept] += size_[roots_[i]];
    }
    last_[kept] = static_cast<std::uint32_t>(levels_.size());
    levels_.push_back(std::move(level));
    return true;
  }

  const std::vector<slack_edge<I>>& edges_;
  monitor& watch_;
  std::vector<vertex_id> parent_;
  std::vector<vertex_id> size_;
  std::vector<std::uint32_t> last_;  // The contraction that made a root.
  std::vector<number> offset_;
  std::vector<number> levels_;
  std::vector<vertex_id> roots_;
  std::vector<number> slacks_;
};

/// The order for the slacks multiplied by `scale`, or nothing if `Value` is too narrow.
template <class Value, class I>
std::optional<contraction_order> order_at_scale(vertex_id n,
                                                const std::vector<slack_edge<I>>& edges,
                                                const Value& scale, monitor& watch) {
  std::vector<slack_edge<Value>> scaled;
  scaled.reserve(edges.size());
  for (const slack_edge<I>& next : edges) {
    scaled.push_back({next.from, next.to, Value(convert<Value>(next.slack) * scale)});
  }
  parametric_balancer<Value> balancer(n, std::move(scaled), watch);
  if (!balancer.run()) return std::nullopt;
  return balancer.take_order();
}

template <class I>
struct balanced_cycles {
  std::vector<fraction<I>> moves;
  std::optional<fraction<I>> least_slack;
};

/// Balances edges that all lie on cycles, and are no self-loops.
template <class I>
balanced_cycles<I> balance_cycles(vertex_id n, const std::vector<slack_edge<I>>& edges,
                                  monitor& watch) {
  balanced_cycles<I> found;
  const auto holds = [&](const std::optional<contraction_order>& order) {
    exact_contraction<I> replay(n, edges, watch);
    if (!order || !replay.run(*order)) return false;
    found.moves = replay.take_moves();
    const auto& levels = replay.levels();
    if (!levels.empty()) found.least_slack = *std::min_element(levels.begin(), levels.end());
    return true;
  };
  if constexpr (std::is_same_v<I, big_int> && has_int128) {
    std::size_t slack_bits = 0;
    for (const slack_edge<I>& next : edges)
      slack_bits = std::max(slack_bits, next.slack.bit_width());
    // What is left of 128 bits, after room for rates and levels to grow.
    const std::size_t used = slack_bits + static_cast<std::size_t>(std::bit_width(n)) + 12;
    if (used + 16 < 128 && holds(order_at_scale(n, edges, wide_int{1} << (128 - used), watch))) {
      return found;
    }
  }
  const I first(std::int64_t{1} << 48);
  for (I scale(first * first); !holds(order_at_scale(n, edges, scale, watch));) {
    scale = I(scale * scale);
  }
  return found;
}

/// `edges` are in the order of their start vertices, with their slacks under the starts `feasible`.
/// Each strongly connected component is balanced. It then starts as early as it can, with no start
/// below 0, and with at least the least slack of any cycle's edge on each edge that enters it.
template <class I>
std::vector<fraction<I>> balanced_starts(const std::vector<I>& feasible,
                                         const std::vector<slack_edge<I>>& edges, monitor& watch) {
  using number = fraction<I>;
  watch.enter("balancing");
  const auto n = static_cast<vertex_id>(feasible.size());
  const components parts = strong_components(sorted_edges(n, edges));
  std::vector<slack_edge<I>> inside;
  std::vector<slack_edge<I>> between;
  for (const slack_edge<I>& next : edges) {
    if (next.from == next.to) continue;
    (parts.of[next.from] == parts.of[next.to] ? inside : between).push_back(next);
  }
  auto [moves, least_slack] = balance_cycles(n, inside, watch);
  for (const slack_edge<I>& next : edges) {
    if (next.from == next.to && (!least_slack || next.slack < *least_slack))
      least_slack = next.slack;
  }

  std::vector<std::optional<number>> shift(parts.count);
  const auto shift_at_least = [&](vertex_id v, number needed) {
    std::optional<number>& held = shift[parts.of[v]];
    if (!held || *held < needed) held = std::move(needed);
  };
  std::vector<number> start(n);
  for (vertex_id v = 0; v < n; ++v) {
    start[v] = moves[v] + feasible[v];
    shift_at_least(v, -start[v]);
  }
  std::sort(between.begin(), between.end(),
            [&](const auto& a, const auto& b) { return parts.of[a.from] > parts.of[b.from]; });
  const number kept = least_slack.value_or(number());
  for (const auto& [from, to, slack] : between) {
    shift_at_least(to, *shift[parts.of[from]] + moves[from] - moves[to] - slack + kept);
    watch.scanned(1);
  }
  for (vertex_id v = 0; v < n; ++v) start[v] += *shift[parts.of[v]];
  return start;
}

}  // namespace meancycle::detail

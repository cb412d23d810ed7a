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
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/paths/detail/contraction_order.hpp"
#include "meancycle/paths/detail/sorted_edges.hpp"

namespace meancycle::detail {

/// Numbers as multiples of 1 / denominator, where the denominator grows as divisions need it. That
/// spares the common divisors that fractions would take. A number catches up when it is next read.
template <class I>
class growing_denominator {
 public:
  struct number {
    I multiple = I(0);
    std::size_t age = 0;  // How often the denominator had grown when it was last read.
  };

  [[nodiscard]] const I& value() const { return past_.back(); }
  [[nodiscard]] number make(I multiple) const { return {std::move(multiple), past_.size() - 1}; }

  I& operator()(number& held) {
    const std::size_t age = std::exchange(held.age, past_.size() - 1);
    if (age == held.age || held.multiple == I(0)) return held.multiple;
    if (growth_[age].age != held.age) growth_[age] = make(I(value() / past_[age]));
    return held.multiple = I(held.multiple * growth_[age].multiple);
  }

  number divide(const I& multiple, const I& divisor) {
    if constexpr (is_whole<I>) {
      const I shared = common_divisor(I(multiple % divisor), divisor);
      if (shared != divisor) {
        growth_.emplace_back();
        past_.push_back(I(value() * I(divisor / shared)));
      }
      return make(I(multiple / shared));
    } else {
      return make(I(multiple / divisor));
    }
  }

 private:
  std::vector<I> past_{I(1)};
  std::vector<number> growth_;  // Since each past denominator.
};

/// How far each start has moved, and the least slack of any edge, over one denominator.
template <class I>
struct balanced_cycles {
  I denominator = I(1);
  std::vector<I> moves{};
  std::optional<I> least_slack{};
};

/// Replays an order of contractions exactly.
template <class I>
class exact_contraction {
  using number = typename growing_denominator<I>::number;

 public:
  exact_contraction(vertex_id n, const std::vector<slack_edge<I>>& edges, monitor& watch)
      : edges_(edges), watch_(watch), parent_(n), size_(n, 1), last_(n, none), offset_(n) {
    std::iota(parent_.begin(), parent_.end(), vertex_id{0});
  }

  /// Nothing unless the order balances the slacks: no cycle's level is below that of one inside it,
  /// and no slack is below the level at which the edge's ends were joined.
  std::optional<balanced_cycles<I>> run(const contraction_order& order) {
    std::size_t begin = 0;
    for (const std::size_t end : order.ends) {
      if (!contract(order.edges.data() + begin, end - begin)) return std::nullopt;
      begin = end;
    }
    std::vector<bool> is_at_level(edges_.size());
    for (const edge_id e : order.edges) is_at_level[e] = true;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (!is_at_level[e] && slack_of(e) < now_(levels_[order.joined_by[e]])) return std::nullopt;
    }
    balanced_cycles<I> found{now_.value()};
    for (vertex_id v = 0; v < parent_.size(); ++v) find(v);
    for (number& offset : offset_) found.moves.push_back(std::move(now_(offset)));
    if (!levels_.empty()) found.least_slack = now_(levels_[lowest_]);
    return found;
  }

 private:
  /// The root of v's contracted vertex. Afterwards v's offset is from there.
  vertex_id find(vertex_id v) {
    const vertex_id above = parent_[v];
    if (parent_[above] == above) return above;
    parent_[v] = find(above);
    I& offset = now_(offset_[v]);
    offset = I(offset + now_(offset_[above]));
    return parent_[v];
  }

  I slack_of(edge_id e) {
    constexpr std::uint64_t scans_of_equal_cost = 16;
    watch_.scanned(scans_of_equal_cost);
    const auto& [from, to, given] = edges_[e];
    I slack = given == I(0) ? given : I(given * now_.value());
    if (find(to) != to) slack = I(slack + now_(offset_[to]));
    if (find(from) != from) slack = I(slack - now_(offset_[from]));
    return slack;
  }

  bool contract(const edge_id* cycle_edges, std::size_t length) {
    roots_.clear();
    slacks_.clear();
    I total(0);
    for (std::size_t i = 0; i < length; ++i) {
      slacks_.push_back(now_.make(slack_of(cycle_edges[i])));
      roots_.push_back(find(edges_[cycle_edges[i]].to));
      if (slacks_.back().multiple != I(0)) total = I(total + slacks_.back().multiple);
    }
    levels_.push_back(now_.divide(total, I(static_cast<std::int64_t>(length))));
    const I& level = levels_.back().multiple;
    for (const vertex_id root : roots_) {
      if (last_[root] != none && level < now_(levels_[last_[root]])) return false;
    }
    if (level < now_(levels_[lowest_])) lowest_ = levels_.size() - 1;

    const auto largest = std::max_element(roots_.begin(), roots_.end(),
                                          [&](auto a, auto b) { return size_[a] < size_[b]; });
    const vertex_id kept = *largest;
    last_[kept] = static_cast<std::uint32_t>(levels_.size() - 1);
    auto i = static_cast<std::size_t>(largest - roots_.begin());
    for (std::size_t step = 1; step < length; ++step) {
      const I& before = offset_[roots_[i]].multiple;
      i = (i + 1) % length;
      I offset(before + level);
      if (slacks_[i].multiple != I(0)) offset = I(offset - now_(slacks_[i]));
      offset_[roots_[i]] = now_.make(std::move(offset));
      parent_[roots_[i]] = kept;
      size_[kept] += size_[roots_[i]];
    }
    return true;
  }

  const std::vector<slack_edge<I>>& edges_;
  monitor& watch_;
  growing_denominator<I> now_;
  std::vector<vertex_id> parent_;
  std::vector<vertex_id> size_;
  std::vector<std::uint32_t> last_;  // The contraction that made a root.
  std::vector<number> offset_;
  std::vector<number> levels_;
  std::size_t lowest_ = 0;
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

/// Balances edges that all lie on cycles, and are no self-loops.
template <class I>
balanced_cycles<I> balance_cycles(vertex_id n, const std::vector<slack_edge<I>>& edges,
                                  monitor& watch) {
  std::optional<balanced_cycles<I>> found;
  const auto holds = [&](const std::optional<contraction_order>& order) {
    if (order) found = exact_contraction<I>(n, edges, watch).run(*order);
    return found.has_value();
  };
  if constexpr (std::is_same_v<I, big_int> && has_int128) {
    std::size_t slack_bits = 0;
    for (const slack_edge<I>& next : edges)
      slack_bits = std::max(slack_bits, next.slack.bit_width());
    // What is left of 128 bits, after room for rates and levels to grow.
    const std::size_t used = slack_bits + static_cast<std::size_t>(std::bit_width(n)) + 12;
    if (used + 16 < 128 && holds(order_at_scale(n, edges, wide_int{1} << (128 - used), watch))) {
      return std::move(*found);
    }
  }
  const I first(std::int64_t{1} << 48);
  for (I scale(first * first); !holds(order_at_scale(n, edges, scale, watch));) {
    scale = I(scale * scale);
  }
  return std::move(*found);
}

template <class I>
struct balanced_starts {
  std::vector<I> multiples;
  I denominator;
};

/// `edges` are in the order of their start vertices, with their slacks under the starts `feasible`.
/// Each strongly connected component is balanced. It then starts as early as it can, with no start
/// below 0, and with at least the least slack of any cycle's edge on each edge that enters it.
template <class I>
balanced_starts<I> balance(const std::vector<I>& feasible, const std::vector<slack_edge<I>>& edges,
                           monitor& watch) {
  watch.enter("balancing");
  const auto n = static_cast<vertex_id>(feasible.size());
  const components parts = strong_components(sorted_edges(n, edges));
  std::vector<slack_edge<I>> inside;
  std::vector<slack_edge<I>> between;
  for (const slack_edge<I>& next : edges) {
    if (next.from == next.to) continue;
    (parts.of[next.from] == parts.of[next.to] ? inside : between).push_back(next);
  }
  auto [denominator, start, least_slack] = balance_cycles(n, inside, watch);
  for (const slack_edge<I>& next : edges) {
    if (next.from != next.to) continue;
    I slack(next.slack * denominator);
    if (!least_slack || slack < *least_slack) least_slack = std::move(slack);
  }

  std::vector<vertex_id> first(parts.count, none);
  for (vertex_id v = 0; v < n; ++v) {
    if (feasible[v] != I(0)) start[v] = I(start[v] + I(feasible[v] * denominator));
    vertex_id& held = first[parts.of[v]];
    if (held == none || start[v] < start[held]) held = v;
  }
  std::vector<I> shift;
  for (const vertex_id v : first) shift.push_back(negated(start[v]));
  std::sort(between.begin(), between.end(),
            [&](const auto& a, const auto& b) { return parts.of[a.from] > parts.of[b.from]; });
  const I kept = least_slack.value_or(I(0));
  for (const auto& [from, to, slack] : between) {
    const I length(I(I(feasible[to] - feasible[from]) - slack) * denominator);
    I needed(I(I(shift[parts.of[from]] + start[from]) + I(length + kept)) - start[to]);
    if (shift[parts.of[to]] < needed) shift[parts.of[to]] = std::move(needed);
    watch.scanned(1);
  }
  for (vertex_id v = 0; v < n; ++v) start[v] = I(start[v] + shift[parts.of[v]]);
  return {std::move(start), std::move(denominator)};
}

}  // namespace meancycle::detail

/// Repairs an optimum after edges have improved, touching only the vertices that must move.
///
/// An edge that breaks its inequality pushes the potential of its end down, which pushes that
/// vertex's successors down by whatever their slack does not absorb. That is Dijkstra's algorithm.
/// If the push comes back to the edge's start, it has found a better cycle. No other edge's
/// inequality is broken by a better mean, so the repair takes that cycle and starts again.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/edge_room.hpp"
#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/analysis/detail/exact_weights.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/detail/exact_sum.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

/// Gives new vertices a potential of zero.
template <class I>
void extend_potentials(potentials<I>& list, std::size_t count) {
  if (list.size() == count) return;
  if (auto& narrow = potentials_access::storage(list).narrow; !narrow.empty()) {
    while (narrow.size() < count) narrow.push_back(0);
    return;
  }
  const potentials<I> old = list;
  assign_zeros(list, count);
  for (std::size_t v = 0; v < old.size(); ++v) set_multiple(list, v, old.multiple(v));
}

/// It lives for one repair. After a failure, the answer proves nothing.
template <class W>
class proof_repair {
  using I = exact_t<W>;
  using out_edge = typename editable_graph<W>::out_edge;

 public:
  /// It gives up when the answer's `edge_scans` pass the limit.
  proof_repair(const editable_graph<W>& graph, result<W>& answer, dijkstra<I>& search,
               std::uint64_t scan_limit)
      : graph_(graph),
        answer_(answer),
        search_(search),
        scan_limit_(scan_limit),
        sign_(minimises(answer.objective) ? -1 : 1),
        unit_(answer.potentials.unit()) {
    if (answer) aim();
  }

  /// Makes a cycle the answer, at its present numbers. False if it is worse than the answer's mean.
  bool adopt(const std::vector<edge_id>& cycle) { return adopt(cycle, false); }

  [[nodiscard]] bool has_found_a_cycle() const { return has_found_a_cycle_; }

  /// Makes one edge hold, and keeps holding all that are not `is_waiting(name)`. The answer must be
  /// optimal, and may become unbounded.
  template <class IsWaiting>
  bool admit(edge_id name, const IsWaiting& is_waiting) {
    const vertex_id start = graph_.tail(name);
    while (answer_) {
      search_.reset(graph_.vertex_count());
      push_along(start, height(start), graph_[name]);
      vertex_id u = search_.settle_next();
      for (; u != none && u != start; u = search_.settle_next()) {
        if (answer_.edge_scans > scan_limit_) return false;
        const I lowered(height(u) + search_[u].distance);
        graph_.for_each_out(u, [&](const out_edge& out) {
          if (!is_waiting(out.position)) push_along(u, lowered, out);
        });
      }
      if (u == none) {
        take_unit();
        for (const vertex_id v : search_.reached())
          set_height(v, I(height(v) + search_[v].distance));
        return true;
      }
      if (!adopt(cycle_through(start), true)) return false;
      has_found_a_cycle_ = true;
    }
    return true;
  }

  /// For an edge with an end that no other edge has yet: moves that end so that the edge is tight.
  void place(edge_id name, vertex_id end) {
    const out_edge out = graph_[name];
    take_unit();
    if (end == out.to) return set_height(end, I(height(graph_.tail(name)) + room(out)));
    set_height(end, I(height(out.to) - room(out)));
  }

 private:
  /// Floating bounds lie this far from the mean, as a share of the cycle's largest weight for each
  /// edge. That is under half of what `verify` allows, and leaves room to round the potentials.
  static constexpr int bound_exponent = -41;

  /// The mean that the potentials prove.
  [[nodiscard]] fraction<I> bound() const {
    if constexpr (floating<W>) {
      return exact_value(sign_ < 0 ? answer_.lower : answer_.upper);
    } else {
      return answer_.mean;
    }
  }

  void aim() {
    is_flipped_ = (unit_ < 0) != (sign_ < 0);
    room_ = {bound(), is_flipped_ ? -unit_ : unit_};
    rescaled_.reset();
    if (unit_ != answer_.potentials.unit()) rescaled_.emplace(answer_.potentials, unit_);
  }

  /// Changing the unit takes O(n), so it waits until a cycle has been proved.
  void take_unit() {
    change_unit(answer_.potentials, unit_);
    rescaled_.reset();
  }

  /// A potential in the unit, with the sign that makes it grow with the reward.
  [[nodiscard]] I height(vertex_id v) const {
    I multiple = rescaled_ ? (*rescaled_)(v) : multiple_as<I>(answer_.potentials, v);
    return is_flipped_ ? negated(multiple) : multiple;
  }
  void set_height(vertex_id v, const I& to) {
    set_multiple(answer_.potentials, v, is_flipped_ ? negated(to) : to);
  }

  /// How much higher than its start an edge's end may be. Its weight must be finite.
  [[nodiscard]] I room(const out_edge& out) const {
    return room_(out.weight, is_ratio(answer_.objective) ? out.time : W(1));
  }

  void push_along(vertex_id u, const I& lowered, const out_edge& out) {
    ++answer_.edge_scans;
    if (is_infinite_weight(out.weight)) return;
    const I change(I(lowered + room(out)) - height(out.to));
    if (change < I(0)) search_.relax(out.to, {change, out.position, u});
  }

  [[nodiscard]] std::vector<edge_id> cycle_through(vertex_id start) const {
    std::vector<edge_id> cycle;
    for (vertex_id v = start; cycle.empty() || v != start; v = search_[v].parent) {
      cycle.push_back(search_[v].edge);
    }
    std::reverse(cycle.begin(), cycle.end());
    return cycle;
  }

  /// Makes a cycle the answer, unless the potentials would then need more than this repair.
  bool adopt(std::vector<edge_id> cycle, bool must_beat_bound) {
    exact_total<W> weights;
    exact_total<W> times;
    double largest = 0;
    for (const edge_id name : cycle) {
      const out_edge out = graph_[name];
      if (!out.on || is_infinite_weight(out.weight)) return false;
      weights.add(out.weight);
      times.add(is_ratio(answer_.objective) ? out.time : W(1));
      if constexpr (floating<W>) largest = std::max<double>(largest, std::abs(out.weight));
    }
    const fraction<I> weight = weights.value();
    const fraction<I> time = times.value();
    if (time == 0) {
      if (weight * sign_ <= 0) return false;
      answer_ = {.status = status::unbounded,
                 .objective = answer_.objective,
                 .edge_scans = answer_.edge_scans};
    } else {
      if (!answer_ || (must_beat_bound && weight * sign_ <= bound() * time * sign_)) return false;
      if (!set_mean(weight / time, time, exact_value(largest) * cycle.size())) return false;
      aim();
    }
    answer_.vertices.clear();
    for (const edge_id name : cycle) answer_.vertices.push_back(graph_.tail(name));
    answer_.edges = std::move(cycle);
    return true;
  }

  /// `size` is the largest floating weight of the cycle, times its length.
  bool set_mean(const fraction<I>& mean, const fraction<I>& time,
                [[maybe_unused]] const fraction<>& size) {
    if constexpr (floating<W>) {
      const fraction<> reward = mean * sign_;
      const double reached = round_down(reward);
      const double proved =
          std::max(sign_ < 0 ? -answer_.lower : answer_.upper,
                   round_up(reward + times_power_of_two(size / time, bound_exponent)));
      if (!std::isfinite(proved) || !std::isfinite(reached) ||
          (exact_value(proved) - exact_value(reached)) * time * 1'000'000'000'000 > size) {
        return false;
      }
      answer_.lower = sign_ < 0 ? 0.0 - proved : reached;
      answer_.upper = sign_ < 0 ? 0.0 - reached : proved;
      answer_.value = answer_.mean = static_cast<double>(mean);
    } else {
      if (mean * sign_ < answer_.mean * sign_) return false;
      answer_.value = answer_.mean = answer_.lower = answer_.upper = mean;
      // In this unit, potentials can prove any mean that the cycle's weights may come to give.
      if ((mean / unit_).denominator() != I(1) || (1 / unit_).denominator() != I(1)) {
        unit_ = fraction<I>(unit_ < 0 ? -1 : 1) / time;
      }
    }
    return true;
  }

  const editable_graph<W>& graph_;
  result<W>& answer_;
  dijkstra<I>& search_;
  std::uint64_t scan_limit_;
  int sign_;
  bool has_found_a_cycle_ = false;

  fraction<I> unit_;  // That the potentials are to have.
  std::optional<rescaler<I, I>> rescaled_;
  bool is_flipped_ = false;
  edge_room<W> room_{0, 1};
};

}  // namespace meancycle::detail

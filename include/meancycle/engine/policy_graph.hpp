/// One chosen edge for each vertex: its cycles, and an order in which to give the vertices values.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

struct policy_choice {
  edge_id edge;    // `none` for an anchor, which keeps its value.
  vertex_id next;  // For an anchor, the number of vertices.
};

class policy_graph {
 public:
  buffer<policy_choice> choice;

  /// Makes every vertex an anchor.
  void reset(vertex_id n) {
    choice.assign(n, {none, n});
    marks_.resize(std::size_t{n} + 1);
    listed_.resize(std::size_t{n} + 1);
    cycle_edges_.resize(n);
    cycle_ends_.resize(n);
  }

  /// Finds the cycles, and cuts each by making an anchor of one of its vertices. `order` is the
  /// sweeps'. O(n).
  MEANCYCLE_NOINLINE void cut_cycles(std::span<const vertex_id> order) {
    cycle_count_ = 0;
    is_regular(order) ? walk(order) : peel();
  }

  /// The cycles that were cut.
  [[nodiscard]] std::size_t cycle_count() const { return cycle_count_; }
  [[nodiscard]] std::span<const edge_id> cycle(std::size_t i) const {
    return {cycle_edges_.data() + (i == 0 ? 0 : cycle_ends_[i - 1]),
            cycle_edges_.data() + cycle_ends_[i]};
  }

  /// Every vertex, each before its successor.
  [[nodiscard]] const vertex_id* listed() const { return listed_.data(); }

 private:
  [[nodiscard]] vertex_id size() const { return static_cast<vertex_id>(choice.size()); }

  /// Whether nearly all chosen edges lead forwards. Walks then end at once, and are cheaper than
  /// peeling, which elsewhere wins by having no branch to mispredict.
  [[nodiscard]] bool is_regular(std::span<const vertex_id> order) const {
    constexpr vertex_id sample = 61;
    const vertex_id stride = size() / sample;
    if (!order.empty() || stride < 2) return !order.empty();
    vertex_id forwards = 0;
    for (vertex_id u = 0; u < sample * stride; u += stride)
      forwards += choice[u].next > u ? 1U : 0U;
    return forwards > sample - sample / 4;
  }

  /// Notes the cycle that these vertices make, and cuts it after the last.
  void cut(const vertex_id* begin, const vertex_id* end) {
    edge_id filled = cycle_count_ == 0 ? 0 : cycle_ends_[cycle_count_ - 1];
    for (; begin != end; ++begin) cycle_edges_[filled++] = choice[*begin].edge;
    cycle_ends_[cycle_count_++] = filled;
    choice[end[-1]] = {none, size()};
  }

  /// Follows the policy from each vertex until it meets a listed one, or itself. The list fills
  /// from its end, and the walk waits at its start.
  void walk(std::span<const vertex_id> order) {
    const vertex_id n = size();
    const policy_choice* const chosen = choice.data();
    std::uint32_t* const walker = marks_.data();
    vertex_id* const listed = listed_.data();
    std::fill_n(walker, n, none);
    walker[n] = n;
    vertex_id* rest = listed + n;
    for (vertex_id place = n; place-- > 0;) {
      const vertex_id start = order.empty() ? place : order[place];
      if (walker[start] != none) continue;
      vertex_id u = chosen[start].next;
      if (walker[u] != none) {
        *--rest = walker[start] = start;
        continue;
      }
      vertex_id* end = listed;
      for (u = start; walker[u] == none; u = chosen[u].next) {
        walker[u] = start;
        *end++ = u;
      }
      if (walker[u] == start) cut(std::find(listed, end, u), end);
      while (end != listed) *--rest = *--end;
    }
  }

  /// Strips the policy of its leaves, again and again, until only its cycles are left.
  void peel() {
    const vertex_id n = size();
    const policy_choice* const chosen = choice.data();
    std::uint32_t* const entering = marks_.data();
    vertex_id* const listed = listed_.data();
    std::fill_n(entering, n, 0);
    entering[n] = 1;  // Anchors lead here, and it is never peeled.
    for (vertex_id u = 0; u < n; ++u) ++entering[chosen[u].next];
    vertex_id count = 0;
    for (vertex_id u = 0; u < n; ++u) {
      listed[count] = u;
      count += entering[u] == 0 ? 1U : 0U;
    }
    for (vertex_id i = 0; i < count; ++i) {
      const vertex_id next = chosen[listed[i]].next;
      listed[count] = next;
      count += --entering[next] == 0 ? 1U : 0U;
    }
    for (vertex_id start = 0; count < n; ++start) {
      if (entering[start] == 0) continue;
      const vertex_id begin = count;
      for (vertex_id u = start; entering[u] != 0; u = chosen[u].next) {
        entering[u] = 0;
        listed[count++] = u;
      }
      cut(listed + begin, listed + count);
    }
  }

  buffer<std::uint32_t> marks_;
  buffer<vertex_id> listed_;
  buffer<edge_id> cycle_edges_;
  buffer<edge_id> cycle_ends_;
  std::size_t cycle_count_ = 0;
};

}  // namespace meancycle::detail

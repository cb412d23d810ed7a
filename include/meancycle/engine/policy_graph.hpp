/// One chosen edge for each vertex: its cycles, and an order in which to give the vertices values.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/engine/search.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

enum class cycles_met { no, no_better, better };

class policy_graph {
 public:
  /// Makes every vertex an anchor: one that has no edge, and keeps its value.
  MEANCYCLE_NOINLINE void reset(vertex_id n) {
    size_ = n;
    arrays_.resize(5 * (std::size_t{n} + 1));
    std::fill_n(edges(), n, none);
    std::fill_n(successors(), n, n);
  }

  [[nodiscard]] edge_id* edges() { return array(0); }

  /// For an anchor, the number of vertices.
  [[nodiscard]] vertex_id* successors() { return array(1); }

  /// After cut_cycles(), every vertex, each before its successor.
  [[nodiscard]] std::span<vertex_id> listed() { return {array(2), size_}; }

  /// Offers the cycles to `keeper`, and cuts each by making an anchor of one of its vertices.
  /// `order` is the sweeps'. O(n).
  MEANCYCLE_NOINLINE cycles_met cut_cycles(std::span<const vertex_id> order, cycle_keeper& keeper) {
    met_ = cycles_met::no;
    !order.empty() || leads_forwards() ? walk(order, keeper) : peel(keeper);
    return met_;
  }

 private:
  [[nodiscard]] std::uint32_t* array(std::size_t i) {
    return &arrays_[i * (std::size_t{size_} + 1)];
  }

  /// Whether most chosen edges do, by a sample. Walks then end at once, and are cheaper than
  /// peeling, which elsewhere wins by having no branch to mispredict.
  [[nodiscard]] bool leads_forwards() {
    constexpr vertex_id sample = 61;
    const vertex_id stride = size_ / sample;
    if (stride < 2) return false;
    vertex_id forwards = 0;
    for (vertex_id u = 0; u < sample * stride; u += stride)
      forwards += successors()[u] > u ? 1U : 0U;
    return forwards > sample - sample / 4;
  }

  /// Offers the cycle that these vertices make, and cuts it after the last.
  MEANCYCLE_NOINLINE void cut(std::span<const vertex_id> cycle, cycle_keeper& keeper) {
    edge_id* const chosen = edges();
    const std::span<edge_id> found(array(4), cycle.size());
    for (std::size_t i = 0; i < cycle.size(); ++i) found[i] = chosen[cycle[i]];
    chosen[cycle.back()] = none;
    successors()[cycle.back()] = size_;
    met_ = std::max(met_, keeper.offer(found) ? cycles_met::better : cycles_met::no_better);
  }

  /// Follows the policy from each vertex until it meets a listed one, or itself. The list fills
  /// from its end, and the walk waits at its start.
  void walk(std::span<const vertex_id> order, cycle_keeper& keeper) {
    const vertex_id n = size_;
    const vertex_id* const next = successors();
    vertex_id* const list = listed().data();
    vertex_id* const walker = array(3);
    std::fill_n(walker, n, none);
    walker[n] = n;
    vertex_id* rest = list + n;
    for (vertex_id place = n; place-- > 0;) {
      const vertex_id start = order.empty() ? place : order[place];
      if (walker[start] != none) continue;
      if (walker[next[start]] != none) {
        *--rest = walker[start] = start;
        continue;
      }
      vertex_id* end = list;
      vertex_id u = start;
      for (; walker[u] == none; u = next[u]) {
        walker[u] = start;
        *end++ = u;
      }
      if (walker[u] == start) cut({std::find(list, end, u), end}, keeper);
      while (end != list) *--rest = *--end;
    }
  }

  /// Strips the policy of its leaves, again and again, until only its cycles are left.
  void peel(cycle_keeper& keeper) {
    const vertex_id n = size_;
    const vertex_id* const next = successors();
    vertex_id* const list = listed().data();
    std::uint32_t* const entering = array(3);
    std::fill_n(entering, n, 0);
    entering[n] = 1;  // Anchors lead here, and it is never peeled.
    for (vertex_id u = 0; u < n; ++u) ++entering[next[u]];
    vertex_id count = 0;
    for (vertex_id u = 0; u < n; ++u) {
      list[count] = u;
      count += entering[u] == 0 ? 1U : 0U;
    }
    for (vertex_id i = 0; i < count; ++i) {
      const vertex_id v = list[count] = next[list[i]];
      count += --entering[v] == 0 ? 1U : 0U;
    }
    for (vertex_id start = 0; count < n; ++start) {
      if (entering[start] == 0) continue;
      const vertex_id begin = count;
      for (vertex_id u = start; entering[u] != 0; u = next[u]) {
        entering[u] = 0;
        list[count++] = u;
      }
      cut({list + begin, list + count}, keeper);
    }
  }

  vertex_id size_ = 0;
  buffer<std::uint32_t> arrays_;  // In one block, which has fewer huge pages to clear than five.
  cycles_met met_ = cycles_met::no;
};

}  // namespace meancycle::detail

/// The inner loops of policy iteration. Those that write values return false if one outgrows its
/// room.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/engine/search.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

/// Some edges out of one vertex.
struct sweep_row {
  vertex_id vertex;
  edge_id begin;
  edge_id end;
};

/// Enough to overlap the cache misses of rows that lie anywhere.
using row_batch = std::array<sweep_row, 128>;

/// The rows of the vertices before place `end` in `order`, the last first. An empty order is that
/// of their numbers.
template <class View>
MEANCYCLE_NOINLINE std::span<const sweep_row> rows_before(vertex_id end, const View graph,
                                                          std::span<const vertex_id> order,
                                                          row_batch& batch) {
  const auto count = std::min(end, static_cast<vertex_id>(batch.size()));
  if (order.empty()) {
    edge_id next = graph.first(end);
    for (vertex_id i = 0; i < count; ++i) {
      batch[i] = {end - 1 - i, graph.first(end - 1 - i), next};
      next = batch[i].begin;
    }
  } else {
    for (vertex_id i = 0; i < count; ++i) {
      const vertex_id u = order[end - 1 - i];
      batch[i] = {u, graph.first(u), graph.first(u + 1)};
      graph.prefetch_edges(batch[i].begin, batch[i].end);
    }
  }
  return {batch.data(), count};
}

template <class Value>
bool has_room([[maybe_unused]] const Value& value) {
  if constexpr (std::is_class_v<Value>) {
    return true;
  } else {
    constexpr Value room = Value{1} << room_bits<Value>;
    return -room <= value && value < room;
  }
}

/// What a kernel works on. It takes a copy, which the compiler can then keep in registers.
template <class Pricing, timing Times>
struct sweep_state {
  using value_type = decltype(Pricing::toll);

  Pricing pricing;
  value_type* value;
  edge_id* chosen;
  vertex_id* next;

  [[nodiscard]] value_type earned(std::size_t e) const { return detail::earned<Times>(pricing, e); }

  /// What an edge offers its start vertex, which pays the toll once for all its edges.
  [[nodiscard]] value_type offer(std::size_t e) const {
    return value_type(earned(e) + value[pricing.graph.target(e)]);
  }
  void choose(vertex_id u, edge_id e) const {
    chosen[u] = e;
    next[u] = pricing.graph.target(e);
  }
  [[nodiscard]] bool accept(vertex_id u, const value_type& offered) const {
    value[u] = value_type(offered - pricing.toll);
    return has_room(value[u]);
  }
};

/// Moves each vertex to its best edge, if that beats its value. Where few do, tests are nearly
/// free, and a vertex that stays is not written, so that the next need not wait for it.
template <class State>
MEANCYCLE_NOINLINE bool improve_few(const State state, std::span<const sweep_row> rows,
                                    std::size_t& switches) {
  using Value = typename State::value_type;
  for (const sweep_row& row : rows) {
    Value best(state.value[row.vertex] + state.pricing.toll);
    edge_id winner = none;
    for (std::size_t e = row.begin, end = row.end; e < end; ++e) {
      Value offered = state.offer(e);
      if (!(best < offered)) [[likely]]
        continue;
      best = std::move(offered);
      winner = static_cast<edge_id>(e);
      keep_branch();
    }
    if (winner == none) continue;
    const edge_id held = state.chosen[row.vertex];
    if (winner != held && (held == none || state.offer(held) < best)) {
      state.choose(row.vertex, winner);
      ++switches;
    }
    if (!state.accept(row.vertex, best)) return false;
  }
  return true;
}

/// The same with masks, where tests would often mispredict. A vertex takes an edge even at a
/// `loss`.
template <class State>
MEANCYCLE_NOINLINE bool improve_many(const State state, std::span<const sweep_row> rows,
                                     std::int64_t loss, std::size_t& switches) {
  const std::int64_t head_start = state.pricing.toll - loss;
  std::size_t count = 0;
  for (const sweep_row& row : rows) {
    std::int64_t best = state.value[row.vertex] + head_start;
    const edge_id held = state.chosen[row.vertex];
    edge_id winner = held;
    for (std::size_t e = row.begin, end = row.end; e < end; ++e) {
      const std::int64_t offered = state.offer(e);
      winner ^= (winner ^ static_cast<edge_id>(e)) & (0 - static_cast<edge_id>(best < offered));
      best = best < offered ? offered : best;
    }
    if (winner == none) continue;
    count += winner != held ? 1 : 0;
    state.choose(row.vertex, winner);
    if (!state.accept(row.vertex, best)) return false;
  }
  switches += count;
  return true;
}

/// Gives each vertex the value of its chosen edge, from the last of `listed` to the first.
template <class State>
MEANCYCLE_NOINLINE bool follow_policy(const State state, std::span<const vertex_id> listed) {
  using Value = typename State::value_type;
  for (std::size_t i = listed.size(); i-- > 0;) {
    const vertex_id u = listed[i];
    if (state.chosen[u] == none) continue;
    const Value offered(state.earned(state.chosen[u]) + state.value[state.next[u]]);
    if (state.accept(u, offered)) [[likely]]
      continue;
    if constexpr (!std::is_class_v<Value>) {
      // A new mean or grid has made this walk hopeless. An anchor may have any value.
      if (state.value[u] > 0) return false;
      state.value[u] = -(Value{1} << room_bits<Value>);
      state.chosen[u] = none;
      state.next[u] = static_cast<vertex_id>(listed.size());
    }
  }
  return true;
}

}  // namespace meancycle::detail

/// A policy, which is at most one chosen edge for each vertex: its cycles, and an order in which
/// to evaluate it.
///
/// A sweep reads the value of a *feedback vertex* before it has updated it, because some edge leads
/// there against the sweep. Every cycle has one. The sweep recomputes any other vertex before it
/// reads it, so only the walks from the feedback vertices need evaluating. On a circuit or a
/// dataflow graph that is a small part of the policy.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail::engine {

/// An edge's slot with its target, in one word, so that a sweep can choose it without a branch and
/// a walk need not read the graph.
using policy_edge = std::uint64_t;

inline policy_edge make_policy_edge(std::size_t e, vertex_id to) {
  return policy_edge{e} << 32U | to;
}
inline edge_id edge_of(policy_edge chosen) { return static_cast<edge_id>(chosen >> 32U); }
inline vertex_id target_of(policy_edge chosen) { return static_cast<vertex_id>(chosen); }

/// That of a root, which has no edge and keeps its value.
inline constexpr policy_edge no_policy_edge = ~policy_edge{0};

/// The lowest bit of a vertex's role. Walks keep their own marks in the others.
inline constexpr std::uint8_t feedback_vertex = 1;

struct vertex_range {
  vertex_id low;
  vertex_id high;  // One past the last.

  /// The i-th of so many nearly equal parts.
  [[nodiscard]] vertex_range part(std::uint64_t i, std::uint64_t parts) const {
    if (parts == 1) return *this;
    return {static_cast<vertex_id>(low + (high - low) * i / parts),
            static_cast<vertex_id>(low + (high - low) * (i + 1) / parts)};
  }
};

class cycle_visitor {
 public:
  virtual void visit(std::span<const vertex_id> cycle) = 0;

 protected:
  ~cycle_visitor() = default;
};

class policy_forest {
 public:
  buffer<policy_edge> chosen;
  buffer<std::uint8_t> role;

  /// Makes every vertex a root, and none a feedback vertex.
  MEANCYCLE_NOINLINE void reset(vertex_id n) {
    chosen.assign(n, no_policy_edge);
    role.assign(n, 0);
    list_.resize(std::size_t{n} + 1);
    first_listed_ = n;
    feeds_back_everywhere_ = false;
  }

  void mark_all_as_feedback() {
    std::fill(role.begin(), role.end(), feedback_vertex);
    feeds_back_everywhere_ = true;
  }

  [[nodiscard]] std::size_t feedback_count() const {
    std::size_t count = 0;
    for (const std::uint8_t bits : role) count += bits & feedback_vertex;
    return count;
  }

  /// After cut_cycles(), the vertices on the walks from the feedback vertices, each before its
  /// successor.
  [[nodiscard]] std::span<const vertex_id> listed() const {
    return {list_.data() + first_listed_, chosen.size() - first_listed_};
  }

  /// Shows the visitor each cycle, and then cuts it by making a root of a feedback vertex.
  /// `is_scattered` tells whether the chosen edges lead anywhere, and changes only the speed. O(n).
  void cut_cycles(bool is_scattered, cycle_visitor& visitor) {
    if (is_scattered && feeds_back_everywhere_) return peel(visitor);
    walk(visitor);
  }

 private:
  MEANCYCLE_NOINLINE void cut(std::span<vertex_id> cycle, cycle_visitor& visitor) {
    visitor.visit(cycle);
    auto after_root = cycle.end();
    while ((role[after_root[-1]] & feedback_vertex) == 0) --after_root;
    std::rotate(cycle.begin(), after_root, cycle.end());
    chosen[cycle.back()] = no_policy_edge;
  }

  /// Follows the policy from each feedback vertex until it meets a listed one, or itself. The list
  /// fills from its end, and the present walk waits at its start.
  MEANCYCLE_NOINLINE void walk(cycle_visitor& visitor) {
    constexpr std::uint8_t is_listed = 2;
    constexpr std::uint8_t on_walk = 4;
    const auto n = static_cast<vertex_id>(chosen.size());
    std::uint8_t* const roles = role.data();
    for (const vertex_id u : listed()) roles[u] &= feedback_vertex;
    const policy_edge* const policy = chosen.data();
    vertex_id* const list = list_.data();
    vertex_id* rest = list + n;
    for (vertex_id start = n; start-- > 0;) {
      if (roles[start] != feedback_vertex) continue;
      vertex_id* end = list;
      vertex_id u = start;
      do {
        roles[u] |= on_walk;
        *end++ = u;
        u = target_of(policy[u]);
      } while (u < n && roles[u] <= feedback_vertex);
      if (u >= n) roles[end[-1]] |= feedback_vertex;  // So that this root keeps its value.
      if (u < n && roles[u] >= on_walk) cut({std::find(list, end, u), end}, visitor);
      while (end != list) roles[*--rest = *--end] ^= on_walk | is_listed;
    }
    first_listed_ = static_cast<std::size_t>(rest - list);
  }

  /// Strips the policy of its leaves, again and again, until only its cycles are left. Unlike a
  /// walk, it has no branch to mispredict, and its cache misses overlap.
  MEANCYCLE_NOINLINE void peel(cycle_visitor& visitor) {
    const auto n = static_cast<vertex_id>(chosen.size());
    const auto next = [n, policy = chosen.data()](vertex_id u) {
      return std::min(target_of(policy[u]), n);
    };
    entering_.assign(std::size_t{n} + 1, 0);
    std::uint32_t* const entering = entering_.data();
    vertex_id* const list = list_.data();
    entering[n] = 1;  // Roots lead here, and it is never peeled.
    for (vertex_id u = 0; u < n; ++u) ++entering[next(u)];
    vertex_id count = 0;
    for (vertex_id u = 0; u < n; ++u) {
      list[count] = u;
      count += entering[u] == 0 ? 1U : 0U;
    }
    for (vertex_id i = 0; i < count; ++i) {
      const vertex_id v = list[count] = next(list[i]);
      count += --entering[v] == 0 ? 1U : 0U;
    }
    for (vertex_id start = 0; count < n; ++start) {
      const vertex_id begin = count;
      for (vertex_id u = start; entering[u] != 0; u = next(u)) {
        entering[u] = 0;
        list[count++] = u;
      }
      if (count > begin) cut({list + begin, list + count}, visitor);
    }
    first_listed_ = 0;
  }

  buffer<vertex_id> list_;
  std::size_t first_listed_ = 0;
  buffer<std::uint32_t> entering_;
  bool feeds_back_everywhere_ = false;
};

}  // namespace meancycle::detail::engine

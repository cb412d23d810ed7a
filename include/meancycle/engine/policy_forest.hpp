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

/// Bits of a vertex's role.
inline constexpr std::uint8_t feedback_vertex = 1;
inline constexpr std::uint8_t evaluated_vertex = 2;

struct vertex_range {
  vertex_id low;
  vertex_id high;  // One past the last.

  [[nodiscard]] bool holds(vertex_id v) const { return v - low < high - low; }

  /// The i-th of so many nearly equal parts.
  [[nodiscard]] vertex_range part(std::uint64_t i, std::uint64_t parts) const {
    if (parts == 1) return *this;
    return {static_cast<vertex_id>(low + (high - low) * i / parts),
            static_cast<vertex_id>(low + (high - low) * (i + 1) / parts)};
  }
};

class policy_forest {
 public:
  buffer<policy_edge> chosen;
  buffer<std::uint8_t> role;

  /// Makes every vertex a root.
  MEANCYCLE_NOINLINE void reset(vertex_id n) {
    chosen.assign(n, no_policy_edge);
    role.assign(n, 0);
    list_.resize(n);
    roots_.reserve(std::min<vertex_id>(n, 4096));
    first_listed_ = n;
  }

  /// After cut_cycles(), the vertices on the walks from the feedback vertices, each before its
  /// successor.
  [[nodiscard]] std::span<const vertex_id> listed() const {
    return {list_.data() + first_listed_, list_.end()};
  }

  [[nodiscard]] std::size_t feedback_count() const {
    return static_cast<std::size_t>(
        std::count(role.begin(), role.end(), feedback_vertex | evaluated_vertex));
  }

  /// The roots among those.
  [[nodiscard]] std::span<const vertex_id> roots() const { return roots_; }

  /// Calls `visit(vertices)` on each cycle, and then cuts it by making a root of a feedback vertex.
  /// The list fills from its end, and the present walk waits at its start. O(n).
  template <class Visit>
  void cut_cycles(bool scattered, const Visit& visit) {
    constexpr std::uint8_t on_walk = 4;
    const auto n = static_cast<vertex_id>(chosen.size());
    std::uint8_t* const roles = role.data();
    for (const vertex_id u : listed()) roles[u] &= feedback_vertex;
    policy_edge* const policy = chosen.data();
    vertex_id* const list = list_.data();
    vertex_id* rest = list + n;
    roots_.clear();
    for (vertex_id start = n; start-- > 0;) {
      if (constexpr vertex_id ahead = 12; scattered && start >= 2 * ahead) {
        prefetch(policy, target_of(policy[start - 2 * ahead]) * sizeof *policy);
        const vertex_id next = std::min(target_of(policy[start - ahead]), n - 1);
        prefetch(policy, target_of(policy[next]) * sizeof *policy);
      }
      if (roles[start] != feedback_vertex) continue;
      vertex_id* end = list;
      vertex_id u = start;
      do {
        roles[u] |= on_walk;
        *end++ = u;
        u = target_of(policy[u]);
      } while (u < n && roles[u] <= feedback_vertex);
      if (u < n && roles[u] >= on_walk) cut({std::find(list, end, u), end}, visit);
      if (policy[end[-1]] == no_policy_edge) roots_.push_back(end[-1]);
      while (end != list) roles[*--rest = *--end] ^= on_walk | evaluated_vertex;
    }
    first_listed_ = static_cast<std::size_t>(rest - list);
  }

 private:
  template <class Visit>
  MEANCYCLE_NOINLINE void cut(std::span<vertex_id> cycle, const Visit& visit) {
    visit(std::span<const vertex_id>(cycle));
    auto after_root = cycle.end();
    while ((role[after_root[-1]] & feedback_vertex) == 0) --after_root;
    std::rotate(cycle.begin(), after_root, cycle.end());
    chosen[cycle.back()] = no_policy_edge;
  }

  buffer<vertex_id> list_;
  buffer<vertex_id> roots_;
  std::size_t first_listed_ = 0;
};

}  // namespace meancycle::detail::engine

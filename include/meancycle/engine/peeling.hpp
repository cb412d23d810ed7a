/// Strips a policy of its leaves, again and again, until only its cycles are left.
#pragma once

#include <cstdint>

#include "meancycle/core/edge.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/workspace.hpp"

namespace meancycle::detail {

/// Whether, in a sample, nearly all chosen edges lead to a higher number.
inline bool runs_forwards(vertex_id n, const policy_choice* choice) {
  constexpr vertex_id sample = 61;
  const vertex_id stride = n / sample;
  if (stride < 2) return false;
  vertex_id forwards = 0;
  for (vertex_id u = 0; u < sample * stride; u += stride) {
    forwards += choice[u].next > u ? 1U : 0U;
  }
  return forwards > sample - sample / 8;
}

/// Lists the vertices that are on no cycle, each before its successor, and counts them.
/// `entering` comes as n zeros and a one, and is left above zero on the cycles. `peeled` has room
/// for n + 1.
inline vertex_id peel(vertex_id n, const policy_choice* choice, std::uint32_t* entering,
                      vertex_id* peeled) {
  for (vertex_id u = 0; u < n; ++u) ++entering[choice[u].next];
  vertex_id size = 0;
  vertex_id scanned = 0;
  const auto list_if_leaf = [&](vertex_id u) {
    const std::uint32_t is_leaf = entering[u] == 0 ? 1 : 0;
    peeled[size] = u;
    size += is_leaf;
    return is_leaf;
  };
  if (runs_forwards(n, choice)) {  // Then one scan peels most vertices, in the order of memory.
    for (vertex_id u = 0; u < n; ++u) {
      const std::uint32_t is_leaf = list_if_leaf(u);
      entering[u] -= is_leaf;  // From zero to `none`, which the next scan undoes.
      entering[choice[u].next] -= is_leaf;
    }
    scanned = size;
    for (vertex_id u = 0; u < n; ++u) {
      list_if_leaf(u);
      entering[u] += entering[u] == none ? 1U : 0U;
    }
  } else {
    for (vertex_id u = 0; u < n; ++u) list_if_leaf(u);
  }
  for (vertex_id i = scanned; i < size; ++i) {
    const vertex_id next = choice[peeled[i]].next;
    peeled[size] = next;
    size += --entering[next] == 0 ? 1U : 0U;
  }
  return size;
}

}  // namespace meancycle::detail

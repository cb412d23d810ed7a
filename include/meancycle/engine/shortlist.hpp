/// Each vertex's four best edges under the present values.
///
/// Where rows are long, nearly all edges are too poor to matter. Sweeps then look only at these,
/// until they have nothing more to give, and a pass over all edges renews them. That pass takes a
/// row in groups of four, of which the last two may overlap, and lists the best edge at each place
/// in a group. Its AVX2 form lists the same edges.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/simd.hpp"
#include "meancycle/core/detail/views.hpp"
#include "meancycle/engine/gains.hpp"
#include "meancycle/engine/policy_forest.hpp"

namespace meancycle::detail::engine {

/// A row of fewer than four edges leaves the last places empty.
using shortlist = std::array<policy_edge, 4>;

template <class Gains>
MEANCYCLE_NOINLINE shortlist list_best_edges(const Gains gains, const std::int64_t* value,
                                             std::size_t begin, std::size_t end) {
  const std::size_t width = std::min<std::size_t>(end - begin, 4);
  std::array<std::int64_t, 4> most{INT64_MIN, INT64_MIN, INT64_MIN, INT64_MIN};
  shortlist listed{no_policy_edge, no_policy_edge, no_policy_edge, no_policy_edge};
  for (std::size_t group = begin; group < end; group += width) {
    group = std::min(group, end - width);
    for (std::size_t k = 0; k < width; ++k) {
      const vertex_id to = gains.graph.target(group + k);
      keep_greater(most[k], listed[k], earned<timing::either>(gains, group + k) + value[to],
                   make_policy_edge(group + k, to));
    }
  }
  return listed;
}

#if MEANCYCLE_X86_SIMD

using narrow_gains = exact_gains<csr_view<std::int32_t>, std::int64_t>;
using double_gains = rounded_gains<csr_view<double>, std::int64_t>;

inline bool suits_vectors(const narrow_gains& gains) {
  return std::in_range<std::int32_t>(gains.per_weight);
}

inline bool suits_vectors(const double_gains& /*gains*/) { return true; }

MEANCYCLE_AVX2 inline int64x4 four_earnings(const narrow_gains& gains, std::size_t e) {
  const auto edges = load_vector<uint64x4>(gains.graph.arcs() + e);
  return multiply_low_halves(int64x4(edges >> 32U), int64x4{} + gains.per_weight);
}

MEANCYCLE_AVX2 inline int64x4 four_earnings(const double_gains& gains, std::size_t e) {
  // An edge has 12 bytes, so each of these loads has a weight in its first and its last lane.
  const auto* const weights = reinterpret_cast<const std::byte*>(gains.graph.arcs() + e) + 4;
  const auto even = load_vector<doublex4>(weights);
  const auto odd = load_vector<doublex4>(weights + sizeof(arc<double>));
  const doublex4 scaled = doublex4{even[0], odd[0], even[3], odd[3]} * gains.per_weight;
  const doublex4 least = doublex4{} + static_cast<double>(least_earning<std::int64_t>);
  return truncate(scaled > least ? scaled : least);
}

/// For a graph without times.
template <class Gains>
MEANCYCLE_AVX2 void renew_shortlists_avx2(const Gains gains, const std::int64_t* value,
                                          vertex_range rows, shortlist* lists) {
  constexpr std::size_t read_ahead = 256;  // The processor's own prefetching stops at each page.
  const auto* const arcs = gains.graph.arcs();
  for (vertex_id u = rows.low; u < rows.high; ++u) {
    const std::size_t begin = gains.graph.first(u);
    const std::size_t end = gains.graph.first(u + 1);
    if (end - begin < 4) {
      lists[u] = list_best_edges(gains, value, begin, end);
      continue;
    }
    int64x4 most = int64x4{} + INT64_MIN;
    int64x4 best_group{};
    const auto look_at = [&](std::size_t e, int64x4 group) MEANCYCLE_AVX2 {
      const int64x4 sums =
          four_earnings(gains, e) + int64x4{value[arcs[e].to], value[arcs[e + 1].to],
                                            value[arcs[e + 2].to], value[arcs[e + 3].to]};
      const int64x4 wins = sums > most;
      most = wins ? sums : most;
      best_group = wins ? group : best_group;
    };
    int64x4 group = int64x4{} + static_cast<long long>(begin);
    for (std::size_t e = begin; e + 4 < end; e += 4, group += 4) {
      prefetch(arcs, (e + read_ahead) * sizeof *arcs);
      look_at(e, group);
    }
    look_at(end - 4, int64x4{} + static_cast<long long>(end - 4));
    for (std::size_t k = 0; k < 4; ++k) {
      const std::size_t e = static_cast<std::size_t>(best_group[k]) + k;
      lists[u][k] = make_policy_edge(e, arcs[e].to);
    }
  }
}

#endif

template <class Gains>
void renew_shortlists(const Gains& gains, const std::int64_t* value, vertex_range rows,
                      shortlist* lists) {
#if MEANCYCLE_X86_SIMD
  if constexpr (std::is_same_v<Gains, narrow_gains> || std::is_same_v<Gains, double_gains>) {
    if (!gains.graph.timed() && suits_vectors(gains) &&
        active_instruction_set() == instruction_set::avx2) {
      return renew_shortlists_avx2(gains, value, rows, lists);
    }
  }
#endif
  for (vertex_id u = rows.low; u < rows.high; ++u) {
    lists[u] = list_best_edges(gains, value, gains.graph.first(u), gains.graph.first(u + 1));
  }
}

}  // namespace meancycle::detail::engine

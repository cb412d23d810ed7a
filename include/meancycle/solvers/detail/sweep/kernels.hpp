/// The sweep kernel for AVX2. Its portable twin is sweeper::relax.
///
/// Values are gathered by broadcasts and blends, which measure faster than the gather instructions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "meancycle/core/detail/simd.hpp"
#include "meancycle/solvers/detail/sweep/slices.hpp"

#if MEANCYCLE_X86_SIMD

namespace meancycle::detail {

/// Replaces the columns of neighbouring vertices in a dense slice by their edges. It runs once a
/// slice, and inlined it would only crowd the sparse path's registers.
[[gnu::noinline]] inline void edges_of_columns(const std::uint32_t* index, edge_id* columns,
                                               std::size_t count) {
  for (std::size_t i = 0; i < count; ++i)
    columns[i] = index[std::size_t{columns[i]} * slice_size + i];
}

namespace sweep_avx2 {

inline constexpr std::size_t vector_bytes = 32;
using narrow = vector_of<std::int32_t, 8>::type;
using wide = vector_of<std::int64_t, 4>::type;

/// Takes from `b` the 32-bit lanes whose bits are set in Mask.
template <int Mask>
MEANCYCLE_AVX2 inline narrow blend(narrow a, narrow b) {
  return __builtin_ia32_pblendd256(a, b, Mask);
}

/// The values at two indices, alternating through the register. One read fetches both indices.
template <class Lane>
MEANCYCLE_AVX2 inline narrow gather_pair(const Lane* values, const std::uint32_t* at) {
  using vector = typename vector_of<Lane, vector_bytes / sizeof(Lane)>::type;
  std::uint64_t both = 0;
  std::memcpy(&both, at, sizeof both);
  const vector even = vector{} + values[both & UINT32_MAX];
  const vector odd = vector{} + values[both >> 32U];
  constexpr int odd_lanes = sizeof(Lane) == sizeof(std::int32_t) ? 0xaa : 0xcc;
  return blend<odd_lanes>(reinterpret_cast<narrow>(even), reinterpret_cast<narrow>(odd));
}

MEANCYCLE_AVX2 inline narrow gather(const std::int32_t* values, const std::uint32_t* at) {
  return blend<0xf0>(blend<0xcc>(gather_pair(values, at), gather_pair(values, at + 2)),
                     blend<0xcc>(gather_pair(values, at + 4), gather_pair(values, at + 6)));
}

MEANCYCLE_AVX2 inline wide gather(const std::int64_t* values, const std::uint32_t* at) {
  return reinterpret_cast<wide>(blend<0xf0>(gather_pair(values, at), gather_pair(values, at + 2)));
}

/// The best value so far of a register's worth of vertices, and the first and last column with it.
template <class Lane, bool Chooses>
struct best_columns {
  static constexpr unsigned width = vector_bytes / sizeof(Lane);
  using vector = typename vector_of<Lane, width>::type;
  using edge_vector = typename vector_of<edge_id, width>::type;

  vector value;
  vector first;
  vector last;

  MEANCYCLE_AVX2 void offer(vector candidate, vector column) {
    if constexpr (Chooses) {
      first = candidate > value ? column : first;
      last = value > candidate ? last : column;
    }
    value = candidate > value ? candidate : value;
  }
};

/// Sweeps slices begin .. end - 1, and tells whether some vertex left its self-arc. Tie rules are
/// the scalar sweep's business, so a vertex with two best edges is only marked as undecided.
template <class Lane, bool Chooses>
MEANCYCLE_AVX2 bool sweep_slices(sweep_arrays<Lane> arrays, std::size_t begin, std::size_t end) {
  using best_type = best_columns<Lane, Chooses>;
  using vector = typename best_type::vector;
  using edge_vector = typename best_type::edge_vector;
  constexpr std::size_t width = best_type::width;
  constexpr std::size_t registers = slice_size / width;
  const slice* const slices = arrays.edges->slices.data();
  const Lane* const rewards = arrays.edges->reward.data();
  const std::uint32_t* const indices = arrays.edges->index.data();
  vector any_rose{};
  for (std::size_t s = begin; s < end; ++s) {
    const slice part = slices[s];
    if (part.columns == 0) {
      arrays.undecided[s] = UINT16_MAX;
      continue;
    }
    best_type best[registers];
#pragma GCC unroll 4
    for (std::size_t r = 0; r < registers; ++r) {
      best[r] = {vector{} + sliced_edges<Lane>::missing, vector{}, vector{}};
    }
    vector column{};
    const Lane* reward = rewards + part.first_cell;
    const std::uint32_t* const index = indices + part.first_cell;
    if (part.is_dense) {
      for (std::size_t k = 0; k < part.columns; ++k, column += 1) {
#pragma GCC unroll 4
        for (std::size_t r = 0; r < registers; ++r, reward += width) {
          best[r].offer(load_vector<vector>(reward) + arrays.values[k], column);
        }
      }
    } else {
      for (const auto* at = index; at != index + std::size_t{part.columns} * slice_size;
           column += 1) {
#pragma GCC unroll 4
        for (std::size_t r = 0; r < registers; ++r, reward += width, at += width) {
          best[r].offer(load_vector<vector>(reward) + gather(arrays.values, at), column);
        }
      }
    }

    unsigned undecided = part.left_out;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < registers; ++r) {
      const std::size_t u = s * slice_size + r * width;
      vector value = best[r].value;
      vector moves = value >= -sliced_edges<Lane>::reach;  // False for a vertex left out.
      if (arrays.self_arcs) {
        const auto own = load_vector<vector>(arrays.values + u);
        moves = value > own;
        value = value > own ? value : own;
        any_rose |= moves;
      }
      std::memcpy(arrays.next + u, &value, sizeof value);
      if constexpr (Chooses) {
        const vector tied = moves & (best[r].first != best[r].last);
        undecided |= lanes_set(tied) << (r * width);
        auto edge = __builtin_convertvector(best[r].first, edge_vector);
        if (part.is_dense) {
          edge_id found[width];
          std::memcpy(found, &edge, sizeof edge);
          edges_of_columns(index + r * width, found, width);
          edge = load_vector<edge_vector>(found);
        } else {
          edge += load_vector<edge_vector>(arrays.first + u);
        }
        const auto takes = __builtin_convertvector(moves & ~tied, edge_vector);
        edge = (edge & takes) | (load_vector<edge_vector>(arrays.policy + u) & ~takes);
        std::memcpy(arrays.policy + u, &edge, sizeof edge);
      }
    }
    arrays.undecided[s] = static_cast<std::uint16_t>(undecided);
  }
  return lanes_set(any_rose) != 0;
}

}  // namespace sweep_avx2

/// Needs AVX2.
template <class Lane>
bool run_sweep_kernel(const sweep_arrays<Lane>& arrays, std::size_t begin, std::size_t end) {
  return arrays.policy != nullptr ? sweep_avx2::sweep_slices<Lane, true>(arrays, begin, end)
                                  : sweep_avx2::sweep_slices<Lane, false>(arrays, begin, end);
}

}  // namespace meancycle::detail

#endif

/// Damped value iteration on a tiny graph in 16 bits, in plain code and in AVX-512.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "meancycle/detail/simd.hpp"

namespace meancycle::detail {

/// Each vertex's edges in `width` columns, filled up with self-loops that earn nothing.
struct tiny_graph {
  static constexpr std::size_t most_vertices = 64;
  static constexpr std::size_t most_columns = 8;
  static constexpr int reward_bits = 10;
  static constexpr int iterations = 40;  // Each adds half a reward at most, so values fit.

  using column = std::array<std::int16_t, most_vertices>;

  using targets = std::array<std::uint16_t, most_vertices>;

  static constexpr targets own_numbers = [] {
    targets numbers{};
    std::iota(numbers.begin(), numbers.end(), std::uint16_t{0});
    return numbers;
  }();

  std::size_t vertices;
  std::size_t width;
  alignas(64) std::array<targets, most_columns> target;
  alignas(64) std::array<column, most_columns> reward;
};

/// Values move half way to their update, so that they settle where a cycle would make them swing.
/// Leaves in `gain` how far the last update was above each value.
inline void iterate_tiny(const tiny_graph& graph, tiny_graph::column& value,
                         tiny_graph::column& gain) {
  tiny_graph::column values{};
  tiny_graph::column gains{};
  std::array<tiny_graph::column, tiny_graph::most_columns> behind{};
  for (int round = 0; round < tiny_graph::iterations; ++round) {
    // Only the look-ups are left to scalar code: compilers vectorise the loops of fixed length.
    for (std::size_t k = 0; k < graph.width; ++k) {
      for (std::size_t u = 0; u < graph.vertices; u += 4) {
        const auto look_up = [&](std::size_t v) { behind[k][v] = values[graph.target[k][v]]; };
        look_up(u), look_up(u + 1), look_up(u + 2), look_up(u + 3);
      }
    }
    tiny_graph::column best{};
    for (std::size_t k = 0; k < graph.width; ++k) {
      for (std::size_t u = 0; u < best.size(); ++u) {
        const auto offered = static_cast<std::int16_t>(graph.reward[k][u] + behind[k][u]);
        best[u] = best[u] < offered ? offered : best[u];
      }
    }
    for (std::size_t u = 0; u < best.size(); ++u) {
      gains[u] = static_cast<std::int16_t>(best[u] - values[u]);
      values[u] = static_cast<std::int16_t>((best[u] + values[u] + 1) >> 1);
    }
  }
  value = values;
  gain = gains;
}

#if MEANCYCLE_X86_SIMD
/// All values stay in two registers, and one instruction looks up 32 of them.
MEANCYCLE_AVX512 inline void iterate_tiny_avx512(const tiny_graph& graph, tiny_graph::column& value,
                                                 tiny_graph::column& gain) {
  constexpr std::size_t half = tiny_graph::most_vertices / 2;
  __m512i low = _mm512_setzero_si512();
  __m512i high = low;
  for (int round = 0; round < tiny_graph::iterations; ++round) {
    __m512i best_low = _mm512_setzero_si512();
    __m512i best_high = best_low;
    for (std::size_t k = 0; k < graph.width; ++k) {
      const std::uint16_t* const to = graph.target[k].data();
      const std::int16_t* const reward = graph.reward[k].data();
      const __m512i for_low = _mm512_permutex2var_epi16(low, _mm512_load_si512(to), high);
      const __m512i for_high = _mm512_permutex2var_epi16(low, _mm512_load_si512(to + half), high);
      best_low = _mm512_max_epu16(best_low, _mm512_add_epi16(for_low, _mm512_load_si512(reward)));
      best_high =
          _mm512_max_epu16(best_high, _mm512_add_epi16(for_high, _mm512_load_si512(reward + half)));
    }
    if (round + 1 == tiny_graph::iterations) {
      _mm512_storeu_si512(gain.data(), _mm512_sub_epi16(best_low, low));
      _mm512_storeu_si512(gain.data() + half, _mm512_sub_epi16(best_high, high));
    }
    low = _mm512_avg_epu16(best_low, low);
    high = _mm512_avg_epu16(best_high, high);
  }
  _mm512_storeu_si512(value.data(), low);
  _mm512_storeu_si512(value.data() + half, high);
}
#endif

inline void iterate_tiny_fast(const tiny_graph& graph, tiny_graph::column& value,
                              tiny_graph::column& gain) {
#if MEANCYCLE_X86_SIMD
  if (active_instruction_set() == instruction_set::avx512) {
    return iterate_tiny_avx512(graph, value, gain);
  }
#endif
  iterate_tiny(graph, value, gain);
}

}  // namespace meancycle::detail

/// Damped value iteration on a tiny graph in 16 bits, in plain code and AVX2.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "meancycle/core/detail/simd.hpp"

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
/// AVX2 can look up only bytes, and only within half a register. So the values' low bytes make four
/// tables of sixteen, and so do their high bytes; each look-up is answered by one and zero in the
/// rest.
struct byte_tables {
  static constexpr std::size_t count = 4;
  __m256i part[count];

  /// Each register serves twice: as it is, and with its halves exchanged.
  MEANCYCLE_AVX2 static byte_tables of(__m256i first, __m256i second) {
    return {{first, _mm256_permute4x64_epi64(first, 0x4e), second,
             _mm256_permute4x64_epi64(second, 0x4e)}};
  }

  /// Where each table has the vertices in `to`, given the order in which packing leaves them.
  MEANCYCLE_AVX2 static byte_tables places_of(__m256i to) {
    const __m256i place =
        _mm256_or_si256(_mm256_and_si256(to, _mm256_set1_epi8(7)),
                        _mm256_and_si256(_mm256_srli_epi16(to, 1), _mm256_set1_epi8(8)));
    const __m256i own_half = _mm256_setr_m128i(_mm_setzero_si128(), _mm_set1_epi8(8));
    const __m256i table =
        _mm256_and_si256(_mm256_xor_si256(to, own_half), _mm256_set1_epi8(32 + 8));
    byte_tables places{};
    for (std::size_t t = 0; t < count; ++t) {
      const __m256i wanted = _mm256_set1_epi8(static_cast<char>(t / 2 * 32 + t % 2 * 8));
      places.part[t] =
          _mm256_blendv_epi8(_mm256_set1_epi8(-1), place, _mm256_cmpeq_epi8(table, wanted));
    }
    return places;
  }

  [[nodiscard]] MEANCYCLE_AVX2 __m256i at(const byte_tables& places) const {
    return _mm256_or_si256(_mm256_or_si256(_mm256_shuffle_epi8(part[0], places.part[0]),
                                           _mm256_shuffle_epi8(part[1], places.part[1])),
                           _mm256_or_si256(_mm256_shuffle_epi8(part[2], places.part[2]),
                                           _mm256_shuffle_epi8(part[3], places.part[3])));
  }
};

MEANCYCLE_AVX2 inline void iterate_tiny_avx2(const tiny_graph& graph, tiny_graph::column& value,
                                             tiny_graph::column& gain) {
  byte_tables places[tiny_graph::most_columns][2];
  for (std::size_t k = 0; k < graph.width; ++k) {
    const auto* const to = reinterpret_cast<const __m256i*>(graph.target[k].data());
    places[k][0] = byte_tables::places_of(_mm256_packus_epi16(to[0], to[1]));
    places[k][1] = byte_tables::places_of(_mm256_packus_epi16(to[2], to[3]));
  }
  const __m256i low_byte = _mm256_set1_epi16(0xff);
  __m256i now[4]{};
  for (int round = 0; round < tiny_graph::iterations; ++round) {
    const auto low = byte_tables::of(_mm256_packus_epi16(now[0] & low_byte, now[1] & low_byte),
                                     _mm256_packus_epi16(now[2] & low_byte, now[3] & low_byte));
    const auto high = byte_tables::of(
        _mm256_packus_epi16(_mm256_srli_epi16(now[0], 8), _mm256_srli_epi16(now[1], 8)),
        _mm256_packus_epi16(_mm256_srli_epi16(now[2], 8), _mm256_srli_epi16(now[3], 8)));
    __m256i best[4]{};
    for (std::size_t k = 0; k < graph.width; ++k) {
      const auto* const reward = reinterpret_cast<const __m256i*>(graph.reward[k].data());
#pragma GCC unroll 2
      for (std::size_t r = 0; r < 4; r += 2) {
        const __m256i lows = low.at(places[k][r / 2]);
        const __m256i highs = high.at(places[k][r / 2]);
        best[r] = _mm256_max_epu16(best[r],
                                   _mm256_add_epi16(_mm256_unpacklo_epi8(lows, highs), reward[r]));
        best[r + 1] = _mm256_max_epu16(
            best[r + 1], _mm256_add_epi16(_mm256_unpackhi_epi8(lows, highs), reward[r + 1]));
      }
    }
#pragma GCC unroll 4
    for (std::size_t r = 0; r < 4; ++r) {
      if (round + 1 == tiny_graph::iterations) {
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(gain.data()) + r,
                            _mm256_sub_epi16(best[r], now[r]));
      }
      now[r] = _mm256_avg_epu16(best[r], now[r]);
    }
  }
#pragma GCC unroll 4
  for (std::size_t r = 0; r < 4; ++r)
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(value.data()) + r, now[r]);
}
#endif

inline void iterate_tiny_fast(const tiny_graph& graph, tiny_graph::column& value,
                              tiny_graph::column& gain) {
#if MEANCYCLE_X86_SIMD
  if (active_instruction_set() != instruction_set::portable)
    return iterate_tiny_avx2(graph, value, gain);
#endif
  iterate_tiny(graph, value, gain);
}

}  // namespace meancycle::detail

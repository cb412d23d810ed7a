/// Damped value iteration on a tiny graph in 16 bits, in plain code and AVX2.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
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
namespace tiny_avx2 {

using bytes = vector_of<char, 32>::type;
using words = vector_of<std::uint16_t, 16>::type;
using signed_words = vector_of<std::int16_t, 16>::type;
using quarters = vector_of<long long, 4>::type;

/// Words below 256 as bytes: eight of `a` and then eight of `b`, in each half of the register.
MEANCYCLE_AVX2 inline bytes pack(words a, words b) {
  return bytes(__builtin_ia32_packuswb256(signed_words(a), signed_words(b)));
}

/// Makes whole words of their low and high bytes, where pack() had them from `a` or from `b`.
template <bool FromB>
MEANCYCLE_AVX2 inline words unpack(bytes low, bytes high) {
#if defined(__clang__)
#define MEANCYCLE_PAIRS(i) (i), (i) + 32, (i) + 1, (i) + 33, (i) + 2, (i) + 34, (i) + 3, (i) + 35
  constexpr int at = FromB ? 8 : 0;
  return words(__builtin_shufflevector(low, high, MEANCYCLE_PAIRS(at), MEANCYCLE_PAIRS(at + 4),
                                       MEANCYCLE_PAIRS(at + 16), MEANCYCLE_PAIRS(at + 20)));
#undef MEANCYCLE_PAIRS
#else
  return words(FromB ? __builtin_ia32_punpckhbw256(low, high)
                     : __builtin_ia32_punpcklbw256(low, high));
#endif
}

MEANCYCLE_AVX2 inline words larger(words a, words b) { return a > b ? a : b; }

/// AVX2 can look up only bytes, and only within half a register. So the values' low bytes make four
/// tables of sixteen, and so do their high bytes; each look-up is answered by one and zero in the
/// rest.
struct byte_tables {
  static constexpr std::size_t count = 4;
  bytes part[count];

  /// Each register serves twice: as it is, and with its halves exchanged.
  MEANCYCLE_AVX2 static byte_tables of(bytes first, bytes second) {
    return {{first, bytes(__builtin_ia32_permdi256(quarters(first), 0x4e)), second,
             bytes(__builtin_ia32_permdi256(quarters(second), 0x4e))}};
  }

  /// Where each table has the vertices in `to`, given the order in which packing leaves them.
  MEANCYCLE_AVX2 static byte_tables places_of(bytes to) {
    constexpr long long eights = 0x0808080808080808;
    const bytes place = (to & 7) | (bytes(words(to) >> 1) & 8);
    const bytes table = (to ^ bytes(quarters{0, 0, eights, eights})) & (32 + 8);
    byte_tables places{};
    for (std::size_t t = 0; t < count; ++t) {
      places.part[t] = place | bytes(table != static_cast<char>(t / 2 * 32 + t % 2 * 8));
    }
    return places;
  }

  [[nodiscard]] MEANCYCLE_AVX2 bytes at(const byte_tables& places) const {
    return bytes((__builtin_ia32_pshufb256(part[0], places.part[0]) |
                  __builtin_ia32_pshufb256(part[1], places.part[1])) |
                 (__builtin_ia32_pshufb256(part[2], places.part[2]) |
                  __builtin_ia32_pshufb256(part[3], places.part[3])));
  }
};

MEANCYCLE_AVX2 inline void iterate(const tiny_graph& graph, tiny_graph::column& value,
                                   tiny_graph::column& gain) {
  constexpr std::size_t width = sizeof(words) / sizeof(std::uint16_t);
  byte_tables places[tiny_graph::most_columns][2];
  for (std::size_t k = 0; k < graph.width; ++k) {
    for (std::size_t half = 0; half < 2; ++half) {
      const std::uint16_t* const to = &graph.target[k][2 * half * width];
      places[k][half] =
          byte_tables::places_of(pack(load_vector<words>(to), load_vector<words>(to + width)));
    }
  }
  words now[4]{};
  for (int round = 0; round < tiny_graph::iterations; ++round) {
    const auto low =
        byte_tables::of(pack(now[0] & 0xff, now[1] & 0xff), pack(now[2] & 0xff, now[3] & 0xff));
    const auto high =
        byte_tables::of(pack(now[0] >> 8, now[1] >> 8), pack(now[2] >> 8, now[3] >> 8));
    words best[4]{};
    for (std::size_t k = 0; k < graph.width; ++k) {
#pragma GCC unroll 2
      for (std::size_t r = 0; r < 4; r += 2) {
        const std::int16_t* const reward = &graph.reward[k][r * width];
        const bytes lows = low.at(places[k][r / 2]);
        const bytes highs = high.at(places[k][r / 2]);
        best[r] = larger(best[r], unpack<false>(lows, highs) + load_vector<words>(reward));
        best[r + 1] =
            larger(best[r + 1], unpack<true>(lows, highs) + load_vector<words>(reward + width));
      }
    }
#pragma GCC unroll 4
    for (std::size_t r = 0; r < 4; ++r) {
      if (round + 1 == tiny_graph::iterations) {
        const words rise = best[r] - now[r];
        std::memcpy(&gain[r * width], &rise, sizeof rise);
      }
      now[r] = words(__builtin_ia32_pavgw256(signed_words(best[r]), signed_words(now[r])));
    }
  }
#pragma GCC unroll 4
  for (std::size_t r = 0; r < 4; ++r) {
    const words last = now[r];
    std::memcpy(&value[r * width], &last, sizeof last);
  }
}

}  // namespace tiny_avx2
#endif

inline void iterate_tiny_fast(const tiny_graph& graph, tiny_graph::column& value,
                              tiny_graph::column& gain) {
#if MEANCYCLE_X86_SIMD
  if (active_instruction_set() != instruction_set::portable)
    return tiny_avx2::iterate(graph, value, gain);
#endif
  iterate_tiny(graph, value, gain);
}

}  // namespace meancycle::detail

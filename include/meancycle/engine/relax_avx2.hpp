/// `scan_rows` in AVX2, for 32-bit weights without times. It gives the same candidates in order.
///
/// A register holds four edges of one vertex. Lanes outside the row are masked, so rows of
/// differing small degrees cost no mispredicted branch.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/rows.hpp"
#include "meancycle/core/detail/simd.hpp"
#include "meancycle/engine/relax.hpp"

#if MEANCYCLE_X86_SIMD

namespace meancycle::detail::engine {

/// For each choice of four lanes, the halves to take so that those lanes come first.
inline constexpr auto lane_packing = [] {
  std::array<std::array<int, 8>, 16> moves{};
  for (std::size_t kept = 0; kept < moves.size(); ++kept) {
    std::size_t next = 0;
    for (int half = 0; half < 8; ++half) {
      if (((kept >> (half / 2)) & 1U) != 0) moves[kept][next++] = half;
    }
  }
  return moves;
}();

/// An edge gains  per_weight * weight - offset.
MEANCYCLE_AVX2 inline void scan_rows_avx2(const arc<std::int32_t>* arcs, std::size_t edge_count,
                                          std::int32_t per_weight, std::int64_t offset,
                                          const label_format format,
                                          std::span<const active_row> rows, std::int64_t floor,
                                          candidate_list& candidates) {
  // Long rows are fetched so many edges ahead: the processor's own prefetching stops at each page.
  constexpr std::size_t read_ahead = 384;
  const auto shift = uint64x4{} + static_cast<std::uint64_t>(format.shift());
  const auto dropped = uint64x4{} + static_cast<std::uint64_t>(format.dropped());
  packed_label* labels = candidates.labels.data() + candidates.size;
  vertex_id* to = candidates.to.data() + candidates.size;
  for (const active_row row : rows) {
    // Even a masked lane fetches its cache line, so reads are kept from straddling two.
    for (std::size_t e = row.begin - row.begin % 4; e < row.end; e += 4) {
      if (row.end - row.begin >= read_ahead) prefetch(arcs + std::min(e + read_ahead, edge_count));
      const int64x4 slots = int64x4{0, 1, 2, 3} + static_cast<long long>(e);
      const int64x4 live = (slots >= row.begin) & (slots < row.end);
      const int64x4 edges = load_lanes(arcs + e, live);
      const auto weights = int64x4(uint64x4(edges) >> 32U);
      const int64x4 values =
          multiply_low_halves(weights, int64x4{} + per_weight) + (row.value - offset);
      const unsigned kept = lanes_set(live & (values > floor));
      const auto places = load_vector<int32x8>(lane_packing[kept].data());
      const int32x8 made =
          permute(int32x8(uint64x4(values) << shift | uint64x4(slots) >> dropped), places);
      const int32x8 targets = permute(permute(int32x8(edges), places), int32x8{0, 2, 4, 6});
      std::memcpy(labels, &made, sizeof made);
      std::memcpy(to, &targets, sizeof targets / 2);
      labels += std::popcount(kept);
      to += std::popcount(kept);
    }
  }
  candidates.size = static_cast<std::size_t>(to - candidates.to.data());
}

}  // namespace meancycle::detail::engine

#endif

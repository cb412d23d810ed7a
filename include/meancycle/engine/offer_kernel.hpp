/// `make_offers` in AVX2, for 32-bit weights without times. It gives the same offers in order.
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
#include "meancycle/engine/offers.hpp"

#if MEANCYCLE_X86_SIMD

namespace meancycle::detail::offers_avx2 {

using halves = vector_of<int, 8>::type;
using wholes = vector_of<long long, 4>::type;

/// For each choice of four lanes, the halves to take so that those lanes come first.
inline constexpr auto packing = [] {
  std::array<std::array<int, 8>, 16> moves{};
  for (std::size_t kept = 0; kept < moves.size(); ++kept) {
    std::size_t next = 0;
    for (int half = 0; half < 8; ++half) {
      if (((kept >> (half / 2)) & 1U) != 0) moves[kept][next++] = half;
    }
  }
  return moves;
}();

MEANCYCLE_AVX2 inline halves pick(halves from, halves places) {
  return __builtin_ia32_permvarsi256(from, places);
}

/// Long rows are fetched this many edges ahead: the processor's own prefetching stops at each page.
inline constexpr std::size_t read_ahead = 384;

/// An edge gains  per_weight * weight - toll.
MEANCYCLE_AVX2 inline void make_offers(const arc<std::int32_t>* arcs, std::size_t edge_count,
                                       std::int32_t per_weight, std::int64_t toll,
                                       const label_format format, std::span<const active_row> rows,
                                       std::int64_t floor, offer_list& offers) {
  using unsigned_wholes = vector_of<std::uint64_t, 4>::type;
  const auto shift = unsigned_wholes{} + static_cast<std::uint64_t>(format.shift());
  const auto dropped = unsigned_wholes{} + static_cast<std::uint64_t>(format.dropped());
  packed_label* labels = offers.labels.data() + offers.size;
  vertex_id* to = offers.to.data() + offers.size;
  for (const active_row row : rows) {
    // Even a masked lane fetches its cache line, so reads are kept from straddling two.
    for (std::size_t e = row.begin - row.begin % 4; e < row.end; e += 4) {
      if (row.end - row.begin >= read_ahead) prefetch(arcs + std::min(e + read_ahead, edge_count));
      const wholes slots = wholes{0, 1, 2, 3} + static_cast<long long>(e);
      const wholes live = (slots >= row.begin) & (slots < row.end);
      const wholes edges =
          __builtin_ia32_maskloadq256(reinterpret_cast<const wholes*>(arcs + e), live);
      const auto weights = halves(unsigned_wholes(edges) >> 32U);
      const wholes values =
          __builtin_ia32_pmuldq256(weights, halves{} + per_weight) + (row.value - toll);
      const unsigned kept = lanes_set(live & (values > floor));
      const auto places = load_vector<halves>(packing[kept].data());
      const halves made = pick(
          halves(unsigned_wholes(values) << shift | unsigned_wholes(slots) >> dropped), places);
      const halves targets = pick(pick(halves(edges), places), halves{0, 2, 4, 6});
      std::memcpy(labels, &made, sizeof made);
      std::memcpy(to, &targets, sizeof targets / 2);
      labels += std::popcount(kept);
      to += std::popcount(kept);
    }
  }
  offers.size = static_cast<std::size_t>(to - offers.to.data());
}

}  // namespace meancycle::detail::offers_avx2

#endif

/// The sweep kernel for AVX2 and for AVX-512. Its portable twin is sweeper::relax.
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

template <class Lane, std::size_t Width>
struct vector_of {
  // NOLINTNEXTLINE(modernize-use-using): an alias would lose the attribute.
  typedef Lane type __attribute__((vector_size(Width * sizeof(Lane))));
};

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

/// The values at two indices, alternating through the register. One read fetches both indices.
template <class Lane>
MEANCYCLE_AVX2 inline __m256i gather_pair(const Lane* values, const std::uint32_t* at) {
  std::uint64_t both = 0;
  std::memcpy(&both, at, sizeof both);
  const Lane even = values[both & UINT32_MAX];
  const Lane odd = values[both >> 32U];
  if constexpr (sizeof(Lane) == sizeof(std::int32_t)) {
    return _mm256_blend_epi32(_mm256_set1_epi32(even), _mm256_set1_epi32(odd), 0xaa);
  } else {
    return _mm256_blend_epi32(_mm256_set1_epi64x(even), _mm256_set1_epi64x(odd), 0xcc);
  }
}

MEANCYCLE_AVX2 inline narrow gather(const std::int32_t* values, const std::uint32_t* at) {
  const __m256i low =
      _mm256_blend_epi32(gather_pair(values, at), gather_pair(values, at + 2), 0xcc);
  const __m256i high =
      _mm256_blend_epi32(gather_pair(values, at + 4), gather_pair(values, at + 6), 0xcc);
  return reinterpret_cast<narrow>(_mm256_blend_epi32(low, high, 0xf0));
}

MEANCYCLE_AVX2 inline wide gather(const std::int64_t* values, const std::uint32_t* at) {
  return reinterpret_cast<wide>(
      _mm256_blend_epi32(gather_pair(values, at), gather_pair(values, at + 2), 0xf0));
}

MEANCYCLE_AVX2 inline unsigned lanes_set(narrow mask) {
  return static_cast<unsigned>(_mm256_movemask_ps(reinterpret_cast<__m256>(mask)));
}

MEANCYCLE_AVX2 inline unsigned lanes_set(wide mask) {
  return static_cast<unsigned>(_mm256_movemask_pd(reinterpret_cast<__m256d>(mask)));
}

#define MEANCYCLE_KERNEL MEANCYCLE_AVX2
#include "meancycle/solvers/detail/sweep/kernel.inc"
#undef MEANCYCLE_KERNEL

}  // namespace sweep_avx2

namespace sweep_avx512 {

inline constexpr std::size_t vector_bytes = 64;
using narrow = vector_of<std::int32_t, 16>::type;
using wide = vector_of<std::int64_t, 8>::type;

template <class Lane>
MEANCYCLE_AVX512 inline auto gather(const Lane* values, const std::uint32_t* at) {
  constexpr std::size_t half = vector_bytes / sizeof(Lane) / 2;
  const auto low = reinterpret_cast<__m256i>(sweep_avx2::gather(values, at));
  const auto high = reinterpret_cast<__m256i>(sweep_avx2::gather(values, at + half));
  // The unmasked form draws a false warning from GCC 12.
  const __m512i both = _mm512_maskz_inserti64x4(0xff, _mm512_castsi256_si512(low), high, 1);
  return reinterpret_cast<typename vector_of<Lane, 2 * half>::type>(both);
}

MEANCYCLE_AVX512 inline unsigned lanes_set(narrow mask) {
  return _mm512_movepi32_mask(reinterpret_cast<__m512i>(mask));
}

MEANCYCLE_AVX512 inline unsigned lanes_set(wide mask) {
  return _mm512_movepi64_mask(reinterpret_cast<__m512i>(mask));
}

#define MEANCYCLE_KERNEL MEANCYCLE_AVX512
#include "meancycle/solvers/detail/sweep/kernel.inc"  // NOLINT(readability-duplicate-include)
#undef MEANCYCLE_KERNEL

}  // namespace sweep_avx512

/// `level` must not be portable.
template <class Lane>
bool run_sweep_kernel(instruction_set level, const sweep_arrays<Lane>& arrays, std::size_t begin,
                      std::size_t end) {
  const bool chooses = arrays.policy != nullptr;
  if (level == instruction_set::avx512) {
    return chooses ? sweep_avx512::sweep_slices<Lane, true>(arrays, begin, end)
                   : sweep_avx512::sweep_slices<Lane, false>(arrays, begin, end);
  }
  return chooses ? sweep_avx2::sweep_slices<Lane, true>(arrays, begin, end)
                 : sweep_avx2::sweep_slices<Lane, false>(arrays, begin, end);
}

}  // namespace meancycle::detail

#endif

/// The sweep kernel for AVX2 and for AVX-512. Its portable twin is sweeper::relax.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "meancycle/detail/simd.hpp"
#include "meancycle/detail/sweep/slices.hpp"

#if MEANCYCLE_X86_SIMD

namespace meancycle::detail {

template <class Lane, std::size_t Width>
struct vector_of {
  // NOLINTNEXTLINE(modernize-use-using): an alias would lose the attribute.
  typedef Lane type __attribute__((vector_size(Width * sizeof(Lane))));
};

namespace sweep_avx2 {

inline constexpr std::size_t vector_bytes = 32;
using narrow = vector_of<std::int32_t, 8>::type;
using wide = vector_of<std::int64_t, 4>::type;

MEANCYCLE_AVX2 inline narrow gather(const std::int32_t* values, const std::uint32_t* at) {
  const __m256i indices = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at));
  return reinterpret_cast<narrow>(_mm256_i32gather_epi32(values, indices, 4));
}

MEANCYCLE_AVX2 inline wide gather(const std::int64_t* values, const std::uint32_t* at) {
  return wide{values[at[0]], values[at[1]], values[at[2]], values[at[3]]};
}

MEANCYCLE_AVX2 inline unsigned lanes_set(narrow mask) {
  return static_cast<unsigned>(_mm256_movemask_ps(reinterpret_cast<__m256>(mask)));
}

MEANCYCLE_AVX2 inline unsigned lanes_set(wide mask) {
  return static_cast<unsigned>(_mm256_movemask_pd(reinterpret_cast<__m256d>(mask)));
}

#define MEANCYCLE_KERNEL MEANCYCLE_AVX2
#include "meancycle/detail/sweep/kernel.inc"
#undef MEANCYCLE_KERNEL

}  // namespace sweep_avx2

namespace sweep_avx512 {

inline constexpr std::size_t vector_bytes = 64;
using narrow = vector_of<std::int32_t, 16>::type;
using wide = vector_of<std::int64_t, 8>::type;

MEANCYCLE_AVX512 inline narrow gather(const std::int32_t* values, const std::uint32_t* at) {
  return reinterpret_cast<narrow>(
      _mm512_mask_i32gather_epi32(__m512i{}, 0xffff, _mm512_loadu_si512(at), values, 4));
}

MEANCYCLE_AVX512 inline wide gather(const std::int64_t* values, const std::uint32_t* at) {
  const __m256i indices = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at));
  return reinterpret_cast<wide>(_mm512_mask_i32gather_epi64(__m512i{}, 0xff, indices, values, 8));
}

MEANCYCLE_AVX512 inline unsigned lanes_set(narrow mask) {
  return _mm512_movepi32_mask(reinterpret_cast<__m512i>(mask));
}

MEANCYCLE_AVX512 inline unsigned lanes_set(wide mask) {
  return _mm512_movepi64_mask(reinterpret_cast<__m512i>(mask));
}

#define MEANCYCLE_KERNEL MEANCYCLE_AVX512
#include "meancycle/detail/sweep/kernel.inc"  // NOLINT(readability-duplicate-include)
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

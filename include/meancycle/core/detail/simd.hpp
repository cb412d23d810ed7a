/// Which vector instructions to use, chosen at run time so that users need no compiler flags.
///
/// A kernel is written under `#if MEANCYCLE_X86_SIMD`, marked MEANCYCLE_AVX2, and called only where
/// `active_instruction_set()` allows. Defining MEANCYCLE_NO_SIMD leaves them out.
///
/// Kernels use the vector extensions of GCC and Clang. The few instructions that those cannot name
/// are wrapped here as builtins, because <immintrin.h> would add a second to every user's compile.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstring>

#include "meancycle/core/detail/platform.hpp"

#if MEANCYCLE_X86_SIMD
#define MEANCYCLE_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#endif

namespace meancycle::detail {

/// Each includes those before it.
enum class instruction_set { portable, avx2 };

inline instruction_set best_instruction_set() {
#if MEANCYCLE_X86_SIMD
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return instruction_set::avx2;
#endif
  return instruction_set::portable;
}

/// Tests and benchmarks lower this to run the other paths.
inline std::atomic<instruction_set> instruction_set_limit{instruction_set::avx2};

inline instruction_set active_instruction_set() {
  static const instruction_set best = best_instruction_set();
  return std::min(best, instruction_set_limit.load(std::memory_order_relaxed));
}

#if MEANCYCLE_X86_SIMD
template <class Lane, std::size_t Width>
struct vector_of {
  // NOLINTNEXTLINE(modernize-use-using): an alias would lose the attribute.
  typedef Lane type __attribute__((vector_size(Width * sizeof(Lane))));
};

using int32x8 = vector_of<int, 8>::type;
using int64x4 = vector_of<long long, 4>::type;
using uint64x4 = vector_of<unsigned long long, 4>::type;
using doublex4 = vector_of<double, 4>::type;

template <class Vector>
MEANCYCLE_AVX2 inline Vector load_vector(const void* from) {
  Vector loaded;
  std::memcpy(&loaded, from, sizeof loaded);
  return loaded;
}

/// Reads only the lanes whose mask is set, and gives zero in the others.
MEANCYCLE_AVX2 inline int64x4 load_lanes(const void* from, int64x4 mask) {
  return __builtin_ia32_maskloadq256(static_cast<const int64x4*>(from), mask);
}

/// The products of the lanes' low 32 bits, as signed numbers.
MEANCYCLE_AVX2 inline int64x4 multiply_low_halves(int64x4 a, int64x4 b) {
  return __builtin_ia32_pmuldq256(int32x8(a), int32x8(b));
}

MEANCYCLE_AVX2 inline int32x8 permute(int32x8 from, int32x8 places) {
  return __builtin_ia32_permvarsi256(from, places);
}

/// As a cast, for numbers that fit. AVX2 has no such instruction, but adding 1.5 * 2^52 to a small
/// whole number leaves it in the low bits, so this converts two halves.
MEANCYCLE_AVX2 inline int64x4 truncate(doublex4 numbers) {
  constexpr int toward_zero_silently = 11;
  const doublex4 shift = doublex4{} + 0x1.8p52;
  const doublex4 whole = __builtin_ia32_roundpd256(numbers, toward_zero_silently);
  const doublex4 high = whole * 0x1p-32 + shift;
  const doublex4 low = whole - (high - shift) * 0x1p32 + shift;
  return int64x4((uint64x4(high) << 32U) + uint64x4(low) - uint64x4(shift));
}

/// A bit for each lane of a comparison's result, of 32- or 64-bit lanes.
template <class Mask>
MEANCYCLE_AVX2 inline unsigned lanes_set(Mask mask) {
  if constexpr (sizeof mask[0] == sizeof(float)) {
    return static_cast<unsigned>(
        __builtin_ia32_movmskps256(reinterpret_cast<vector_of<float, 8>::type>(mask)));
  } else {
    return static_cast<unsigned>(
        __builtin_ia32_movmskpd256(reinterpret_cast<vector_of<double, 4>::type>(mask)));
  }
}
#endif

}  // namespace meancycle::detail

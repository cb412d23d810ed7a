/// Which vector instructions to use, chosen at run time so that users need no compiler flags.
///
/// A kernel is written under `#if MEANCYCLE_X86_SIMD`, marked MEANCYCLE_AVX2, and called only where
/// `active_instruction_set()` allows. Defining MEANCYCLE_NO_SIMD leaves them out.
/// Kernels use vector operators and builtins: <immintrin.h> takes over a second to parse.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstring>

#include "meancycle/core/detail/platform.hpp"

#if MEANCYCLE_X86_SIMD
#define MEANCYCLE_AVX2 [[gnu::target("avx2,bmi,bmi2,popcnt")]]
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

template <class Vector>
MEANCYCLE_AVX2 inline Vector load_vector(const void* from) {
  Vector loaded;
  std::memcpy(&loaded, from, sizeof loaded);
  return loaded;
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

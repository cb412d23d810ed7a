/// Which vector instructions to use, chosen at run time so that users need no compiler flags.
///
/// A kernel is written under `#if MEANCYCLE_X86_SIMD`, marked MEANCYCLE_AVX2, and called only where
/// `active_instruction_set()` allows. Defining MEANCYCLE_NO_SIMD leaves them out.
#pragma once

#include <algorithm>
#include <atomic>

#include "meancycle/core/detail/platform.hpp"

#if MEANCYCLE_X86_SIMD
#include <immintrin.h>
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

}  // namespace meancycle::detail

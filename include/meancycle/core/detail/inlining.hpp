/// Keeps rare paths out of line. Inlined at every use, they would double the time to compile.
#pragma once

#if defined(__GNUC__)
#define MEANCYCLE_NOINLINE [[gnu::noinline]]
#else
#define MEANCYCLE_NOINLINE
#endif

/// For the body of a hot loop, written as a lambda because more than one loop runs it.
#if defined(__GNUC__)
#define MEANCYCLE_ALWAYS_INLINE __attribute__((always_inline))
#else
#define MEANCYCLE_ALWAYS_INLINE
#endif

namespace meancycle::detail {

/// Keeps the compiler from turning the rare branch that this stands in into conditional moves.
inline void keep_branch() {
#if defined(__GNUC__)
  __asm__ __volatile__("");
#endif
}

}  // namespace meancycle::detail

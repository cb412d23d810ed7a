/// Keeps rare paths out of line. Inlined at every use, they would double the time to compile.
#pragma once

#include <cstdint>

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

/// Takes a candidate and its tag if it is greater, with no branch. Compilers often make one of two
/// conditional moves, and a mispredicted branch costs as much as five edges.
template <class Value>
MEANCYCLE_ALWAYS_INLINE inline void keep_greater(Value& best, std::uint64_t& tag, Value candidate,
                                                 std::uint64_t candidate_tag) {
#if defined(__GNUC__) && defined(__x86_64__)
  if constexpr (sizeof(Value) == sizeof(std::uint64_t)) {
    __asm__("{cmp %0, %2|cmp %2, %0}\n\t{cmovg %2, %0|cmovg %0, %2}\n\t{cmovg %3, %1|cmovg %1, %3}"
            : "+&r"(best), "+r"(tag)
            : "r"(candidate), "r"(candidate_tag)
            : "cc");
    return;
  }
#endif
  tag = best < candidate ? candidate_tag : tag;
  best = best < candidate ? candidate : best;
}

}  // namespace meancycle::detail

// Compiled for another target, with the features that it should have as INT128 and SIMD.
#include "meancycle/core/detail/platform.hpp"

#if defined(INT128)
static_assert(MEANCYCLE_INT128 == INT128);
static_assert(MEANCYCLE_X86_SIMD == SIMD);
#endif

/// What the library may use of the compiler and the processor. Each macro is 0 or 1.
#pragma once

// Clang for MSVC's runtime has the type, but that runtime has no routine to divide it.
#if defined(__SIZEOF_INT128__) && !defined(_MSC_VER) && !defined(MEANCYCLE_NO_INT128)
#define MEANCYCLE_INT128 1
#else
#define MEANCYCLE_INT128 0
#endif

// Checking a search's invariant costs as much as the search, and many optimised builds keep
// `assert`.
#if !defined(NDEBUG) && (!defined(__OPTIMIZE__) || defined(_GLIBCXX_ASSERTIONS))
#define MEANCYCLE_CHECK_INVARIANTS 1
#else
#define MEANCYCLE_CHECK_INVARIANTS 0
#endif

// GCC for Windows spills AVX registers with aligned moves to a stack that it does not align.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(MEANCYCLE_NO_SIMD) && \
    (defined(__clang__) || !(defined(_WIN32) || defined(__CYGWIN__)))
#define MEANCYCLE_X86_SIMD 1
#else
#define MEANCYCLE_X86_SIMD 0
#endif

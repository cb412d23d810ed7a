/// Arrays for the hot paths: not zeroed when they grow, and on huge pages when they are large.
///
/// Solvers read their arrays at random, so on small pages most reads would also miss the TLB.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

#include "meancycle/core/detail/inlining.hpp"

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace meancycle::detail {

template <class T>
struct buffer_allocator {
  using value_type = T;

  buffer_allocator() = default;
  template <class U>
  explicit buffer_allocator(const buffer_allocator<U>& /*other*/) {}

  MEANCYCLE_NOINLINE T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (bytes < large) return static_cast<T*>(::operator new(bytes));
    const std::size_t whole_pages = (bytes + huge_page - 1) / huge_page * huge_page;
    void* memory = ::operator new (whole_pages, std::align_val_t{huge_page});
#if defined(MADV_HUGEPAGE)
    ::madvise(memory, whole_pages, MADV_HUGEPAGE);  // Only advice: small pages work too.
#endif
    return static_cast<T*>(memory);
  }

  MEANCYCLE_NOINLINE void deallocate(T* memory, std::size_t count) noexcept {
    if (count * sizeof(T) < large) {
      ::operator delete(memory);
    } else {
      ::operator delete (memory, std::align_val_t{huge_page});
    }
  }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  friend bool operator==(const buffer_allocator&, const buffer_allocator&) = default;

 private:
  static constexpr std::size_t huge_page = std::size_t{2} << 20U;
  static constexpr std::size_t large = huge_page / 2;
};

/// A vector whose `resize(n)` leaves new built-in elements unset.
template <class T>
using buffer = std::vector<T, buffer_allocator<T>>;

/// Makes a scratch array at least `size` long, in few steps.
template <class T>
void grow(buffer<T>& scratch, std::size_t size) {
  if (scratch.size() < size) scratch.resize(std::max<std::size_t>(size + scratch.size(), 256));
}

/// Asks for a cache line ahead of its use.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  // Without a side effect, GCC drops any call of a function that does nothing but prefetch.
  __asm__ __volatile__("");
#endif
}

}  // namespace meancycle::detail

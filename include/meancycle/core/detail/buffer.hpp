/// Arrays for the hot paths: not zeroed when they grow, and on huge pages when they are large.
///
/// Solvers read their arrays at random, so on small pages most reads would also miss the TLB.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <vector>

#include "meancycle/core/detail/inlining.hpp"

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace meancycle::detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20U;

/// A large array is aligned by hand, behind the address of its block. glibc would map an aligned
/// block afresh for every solve, and clearing its pages can take a quarter of one.
MEANCYCLE_NOINLINE inline void* allocate_array(std::size_t bytes) {
  if (bytes < huge_page / 2) return ::operator new(bytes);
  const std::size_t whole_pages = (bytes + huge_page - 1) / huge_page * huge_page;
  auto* const block = static_cast<std::byte*>(::operator new(whole_pages + huge_page));
  std::byte* const array =
      block + (huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page);
  std::memcpy(array - sizeof block, &block, sizeof block);
#if defined(MADV_HUGEPAGE)
  ::madvise(array, whole_pages, MADV_HUGEPAGE);  // Only advice: small pages work too.
#endif
  return array;
}

MEANCYCLE_NOINLINE inline void free_array(void* array, std::size_t bytes) noexcept {
  void* block = array;
  if (bytes >= huge_page / 2)
    std::memcpy(&block, static_cast<std::byte*>(array) - sizeof block, sizeof block);
  ::operator delete(block);
}

template <class T>
struct buffer_allocator {
  using value_type = T;

  buffer_allocator() = default;
  template <class U>
  explicit buffer_allocator(const buffer_allocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_array(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { free_array(memory, count * sizeof(T)); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  friend bool operator==(const buffer_allocator&, const buffer_allocator&) = default;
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

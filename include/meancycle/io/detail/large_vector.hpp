/// Room in a plain vector, on huge pages where the system has them.
///
/// On small pages, the faults of filling a vector of edges take a third of a read's time.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace meancycle::io::detail {

template <class T>
void reserve_large(std::vector<T>& items, std::size_t capacity) {
  std::vector<T> larger;
  larger.reserve(capacity);
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  void* start = larger.data();
  std::size_t bytes = capacity * sizeof(T);
  if (std::align(huge_page, huge_page, start, bytes) != nullptr) {
    ::madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);  // Only advice.
  }
#endif
  larger.assign(items.begin(), items.end());
  items.swap(larger);
}

}  // namespace meancycle::io::detail

#include "paper/heap_meter.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

namespace {

std::size_t held = 0;
std::size_t peak = 0;

/// Lies just before each block.
struct header {
  void* start;
  std::size_t bytes;
};

void* allocate(std::size_t bytes, std::size_t alignment) {
  alignment = std::max(alignment, sizeof(header));
  void* const start = std::aligned_alloc(alignment, (bytes / alignment + 2) * alignment);
  if (start == nullptr) throw std::bad_alloc();
  void* const block = static_cast<char*>(start) + alignment;
  static_cast<header*>(block)[-1] = {start, bytes};
  peak = std::max(peak, held += bytes);
  return block;
}

void release(void* block) {
  if (block == nullptr) return;
  const header before = static_cast<header*>(block)[-1];
  held -= before.bytes;
  std::free(before.start);
}

}  // namespace

void* operator new(std::size_t bytes) { return allocate(bytes, alignof(std::max_align_t)); }
void* operator new(std::size_t bytes, std::align_val_t to) {
  return allocate(bytes, static_cast<std::size_t>(to));
}
void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t) noexcept { release(block); }
void operator delete(void* block, std::align_val_t) noexcept { release(block); }
void operator delete(void* block, std::size_t, std::align_val_t) noexcept { release(block); }

std::size_t peak_heap_of(const std::function<void()>& work) {
  const std::size_t before = peak = held;
  work();
  return peak - before;
}

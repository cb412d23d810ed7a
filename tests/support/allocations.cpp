#include "support/allocations.hpp"

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

namespace {

std::atomic<std::size_t> calls;
std::atomic<std::size_t> held;
std::atomic<std::size_t> marked;
std::atomic<std::size_t> peak;

/// Lies just before each block.
struct header {
  void* start;
  std::size_t size;
};

void* acquire(std::size_t size, std::size_t alignment) noexcept {
  std::size_t room = size + alignment;
  const header note{std::malloc(room + sizeof(header)), size};
  if (note.start == nullptr) return nullptr;
  void* block = static_cast<char*>(note.start) + sizeof(header);
  std::align(alignment, size, block, room);
  std::memcpy(static_cast<char*>(block) - sizeof(header), &note, sizeof(header));
  ++calls;
  const std::size_t now = held += size;
  for (std::size_t seen = peak; seen < now && !peak.compare_exchange_weak(seen, now);) {
  }
  return block;
}

void* acquire_or_throw(std::size_t size, std::size_t alignment) {
  void* block = acquire(size, alignment);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void release(void* block) noexcept {
  if (block == nullptr) return;
  header note{};
  std::memcpy(&note, static_cast<char*>(block) - sizeof(header), sizeof(header));
  held -= note.size;
  std::free(note.start);
}

constexpr std::size_t usual = alignof(std::max_align_t);

}  // namespace

std::size_t allocations::count() { return calls; }
void allocations::mark() { peak = marked = held.load(); }
std::size_t allocations::peak_bytes() { return peak - marked; }

void* operator new(std::size_t size) { return acquire_or_throw(size, usual); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return acquire(size, usual);
}
void* operator new(std::size_t size, std::align_val_t alignment) {
  return acquire_or_throw(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t) noexcept { release(block); }
void operator delete(void* block, std::align_val_t) noexcept { release(block); }
void operator delete(void* block, std::size_t, std::align_val_t) noexcept { release(block); }

/// Arrays for the hot paths: not zeroed when they grow, and on huge pages when they are large.
///
/// Solvers read their arrays at random, so on small pages most reads would also miss the TLB.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <new>
#include <stdexcept>
#include <type_traits>
#include <utility>

#include "meancycle/core/detail/inlining.hpp"

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace meancycle::detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20U;

/// A large array is aligned by hand, behind the address of its block. glibc would map an aligned
/// block afresh for every solve, and clearing its pages can take a quarter of one.
MEANCYCLE_NOINLINE inline void* allocate_array(std::size_t count, std::size_t item_bytes) {
  if (count > PTRDIFF_MAX / item_bytes) throw std::bad_alloc();
  const std::size_t bytes = count * item_bytes;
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

/// `limit` is the end of what was asked for. Both may be null.
MEANCYCLE_NOINLINE inline void free_array(void* array, void* limit) noexcept {
  auto* const start = static_cast<std::byte*>(array);
  if (static_cast<std::size_t>(static_cast<std::byte*>(limit) - start) >= huge_page / 2) {
    std::memcpy(&array, start - sizeof array, sizeof array);
  }
  ::operator delete(array);
}

/// The part of std::vector that we use, but `resize(n)` leaves new built-in elements unset.
/// A vector with an allocator of ours would be two in five of the functions that a solver compiles.
template <class T>
class buffer {
 public:
  using value_type = T;

  buffer() = default;
  explicit buffer(std::size_t count) : buffer() { resize(count); }
  buffer(std::size_t count, const T& value) : buffer() { resize(count, value); }
  buffer(const T* first, const T* last) : buffer() { assign(first, last); }
  buffer(std::initializer_list<T> items) : buffer(items.begin(), items.end()) {}
  buffer(const buffer& other) : buffer(other.begin_, other.end_) {}
  buffer(buffer&& other) noexcept { swap(other); }
  buffer& operator=(const buffer& other) {
    if (this != &other) assign(other.begin_, other.end_);
    return *this;
  }
  buffer& operator=(buffer&& other) noexcept {
    buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~buffer() {
    if constexpr (!is_plain()) clear();
    free_array(begin_, limit_);
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  [[nodiscard]] std::size_t capacity() const { return static_cast<std::size_t>(limit_ - begin_); }
  [[nodiscard]] bool empty() const { return begin_ == end_; }

  [[nodiscard]] T* data() { return begin_; }
  [[nodiscard]] T* begin() { return begin_; }
  [[nodiscard]] T* end() { return end_; }
  [[nodiscard]] T& operator[](std::size_t i) { return begin_[checked(i)]; }
  [[nodiscard]] T& back() { return (*this)[size() - 1]; }
  [[nodiscard]] T& at(std::size_t i) { return begin_[in_range(i)]; }
  [[nodiscard]] const T* data() const { return begin_; }
  [[nodiscard]] const T* begin() const { return begin_; }
  [[nodiscard]] const T* end() const { return end_; }
  [[nodiscard]] const T& operator[](std::size_t i) const { return begin_[checked(i)]; }
  [[nodiscard]] const T& back() const { return (*this)[size() - 1]; }
  [[nodiscard]] const T& at(std::size_t i) const { return begin_[in_range(i)]; }

  MEANCYCLE_NOINLINE void reserve(std::size_t count) {
    if (count <= capacity()) return;
    buffer larger;
    larger.begin_ = larger.end_ = static_cast<T*>(allocate_array(count, sizeof(T)));
    larger.limit_ = larger.begin_ + count;
    if constexpr (is_plain()) {
      if (!empty()) std::memcpy(static_cast<void*>(larger.begin_), begin_, size() * sizeof(T));
      larger.end_ += size();
    } else {
      for (T& item : *this) larger.place(std::move(item));
    }
    swap(larger);
  }

  MEANCYCLE_NOINLINE void resize(std::size_t count) {
    make_room(count);
    if constexpr (!std::is_trivially_default_constructible_v<T>) {
      for (; size() < count; ++end_) ::new (static_cast<void*>(end_)) T;
    }
    end_at(begin_ + count);
  }

  MEANCYCLE_NOINLINE void resize(std::size_t count, T value) {
    make_room(count);
    if constexpr (is_plain()) {
      for (T *item = end_, *last = begin_ + count; item < last; ++item) *item = value;
    } else {
      while (size() < count) place(value);
    }
    end_at(begin_ + count);
  }

  void assign(std::size_t count, T value) {
    clear();
    resize(count, std::move(value));
  }

  /// The items must be another array's.
  MEANCYCLE_NOINLINE void assign(const T* first, const T* last) {
    clear();
    const auto count = static_cast<std::size_t>(last - first);
    reserve(count);
    if constexpr (is_plain()) {
      if (count > 0) std::memcpy(static_cast<void*>(begin_), first, count * sizeof(T));
      end_ += count;
    } else {
      while (first != last) place(*first++);
    }
  }

  void push_back(T value) {
    if (end_ == limit_) reserve(2 * size() + 1);
    place(std::move(value));
  }
  void pop_back() { end_at(&back()); }
  void clear() { end_at(begin_); }

  void swap(buffer& other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
  }

  friend bool operator==(const buffer& a, const buffer& b) {
    return std::equal(a.begin_, a.end_, b.begin_, b.end_);
  }

 private:
  static constexpr bool is_plain() { return std::is_trivially_copyable_v<T>; }

  [[nodiscard]] std::size_t in_range(std::size_t i) const {
    if (i >= size()) throw std::out_of_range("meancycle: an index is out of range");
    return i;
  }

  /// Checks bounds where libstdc++'s containers do.
  [[nodiscard]] std::size_t checked(std::size_t i) const {
#if defined(_GLIBCXX_ASSERTIONS)
    return in_range(i);
#else
    return i;
#endif
  }

  void make_room(std::size_t count) {
    if (count > capacity()) reserve(std::max(count, 2 * size()));
  }

  template <class Item>
  void place(Item&& item) {
    ::new (static_cast<void*>(end_)) T(std::forward<Item>(item));
    ++end_;
  }

  void end_at(T* last) {
    if constexpr (!is_plain()) {
      while (end_ > last) (--end_)->~T();
    }
    end_ = last;
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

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

/// The same for an address that may lie outside the array, where no pointer may be formed.
inline void prefetch(const void* array, std::size_t byte_offset) {
  prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(array) + byte_offset));
}

}  // namespace meancycle::detail

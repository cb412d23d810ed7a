/// The active vertices of one range, handed out round by round.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail::engine {

/// A bit for each vertex says whether it is active. A small round also has a list. A large one is
/// read from the bits in order, so its reads of the graph run forwards, and a vertex that becomes
/// active ahead of the cursor joins it.
class frontier {
 public:
  /// Empties it and gives it the vertices `begin` to `end` - 1. `begin` is a multiple of 64.
  void reset(vertex_id begin, vertex_id end) {
    begin_ = begin;
    bits_.assign((end - begin) / 64 + 1, 0);
    cursor_ = bits_.size() * 64;
    listed_ = false;
    waiting_count_ = 0;
  }

  /// Makes every vertex up to `end` active.
  void fill(vertex_id end) {
    reset(begin_, end);
    std::fill(bits_.begin(), bits_.end() - 1, ~std::uint64_t{0});
    bits_.back() = bit(end - begin_) - 1;
  }

  void add(std::span<const vertex_id> vertices) {
    std::uint64_t* const bits = bits_.data();
    const vertex_id begin = begin_;
    if (!listed_) {
      for (const vertex_id v : vertices) bits[(v - begin) / 64] |= bit(v);
      return;
    }
    grow(waiting_, waiting_count_ + vertices.size() + 1);
    vertex_id* const list = waiting_.data();
    std::size_t count = waiting_count_;
    for (const vertex_id v : vertices) {
      const std::uint64_t word = bits[(v - begin) / 64];
      list[count] = v;
      count += (~word >> (v % 64)) & 1U;
      bits[(v - begin) / 64] = word | bit(v);
    }
    waiting_count_ = count;
  }

  /// Starts a round, once the last is used up, and tells how many vertices it has at first.
  std::size_t begin_round() {
    std::size_t size = std::exchange(waiting_count_, 0);
    const bool was_listed = listed_;
    if (!was_listed) {
      for (const std::uint64_t word : bits_) size += static_cast<std::size_t>(std::popcount(word));
    }
    listed_ = size <= 2 * bits_.size() + 16;
    if (listed_ && was_listed) {
      std::swap(round_, waiting_);
    } else if (listed_) {
      list_bits(size, 1);
    }
    cursor_ = 0;
    round_size_ = size;
    return size;
  }

  /// Vertices from all over a round that has just begun.
  std::span<const vertex_id> sample() {
    constexpr std::size_t enough = 256;
    if (listed_) return {round_.data(), round_size_};
    const std::size_t count =
        list_bits(std::min(round_size_, 2 * enough), round_size_ / enough + 1);
    return {round_.data(), count};
  }

  [[nodiscard]] bool round_is_over() const {
    return cursor_ >= (listed_ ? round_size_ : bits_.size() * 64);
  }

  /// Takes up to `most` of the round's vertices, which may then be added again.
  std::span<const vertex_id> take(std::size_t most) {
    if (listed_) {
      const std::span taken(round_.data() + cursor_, std::min(most, round_size_ - cursor_));
      for (const vertex_id v : taken) bits_[(v - begin_) / 64] &= ~bit(v);
      cursor_ += taken.size();
      return taken;
    }
    grow(round_, most);
    vertex_id* const taken = round_.data();
    std::size_t count = 0;
    while (count < most && !round_is_over()) {
      const std::size_t index = cursor_ / 64;
      const auto base = static_cast<vertex_id>(begin_ + index * 64);
      const std::uint64_t ahead = bits_[index] >> (cursor_ % 64) << (cursor_ % 64);
      std::uint64_t left = ahead;
      for (; left != 0 && count < most; left &= left - 1) taken[count++] = base + lowest(left);
      bits_[index] ^= ahead ^ left;
      cursor_ = index * 64 + lowest(left);
    }
    return {taken, count};
  }

 private:
  static std::uint64_t bit(vertex_id v) { return std::uint64_t{1} << (v % 64); }
  static vertex_id lowest(std::uint64_t word) {
    return static_cast<vertex_id>(std::countr_zero(word));
  }

  /// Lists up to `most` vertices from every `stride`-th word, and counts them.
  std::size_t list_bits(std::size_t most, std::size_t stride) {
    grow(round_, most);
    std::size_t count = 0;
    for (std::size_t i = 0; i < bits_.size(); i += stride) {
      for (std::uint64_t word = bits_[i]; word != 0 && count < most; word &= word - 1) {
        round_[count++] = static_cast<vertex_id>(begin_ + i * 64 + lowest(word));
      }
    }
    return count;
  }

  vertex_id begin_ = 0;
  buffer<std::uint64_t> bits_;
  bool listed_ = false;
  buffer<vertex_id> round_;
  std::size_t round_size_ = 0;
  std::size_t cursor_ = 0;  // In the list, or else in the bits.
  buffer<vertex_id> waiting_;
  std::size_t waiting_count_ = 0;
};

}  // namespace meancycle::detail::engine

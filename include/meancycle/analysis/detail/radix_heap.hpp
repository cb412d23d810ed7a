/// The queue of Dijkstra's algorithm, in which no key is below the last one taken.
///
/// A key waits in the bucket of the highest bit in which it differs from that one (Ahuja, Mehlhorn,
/// Orlin and Tarjan, 1990). Only the nearest few keys are in a binary heap, and those that equal
/// the last are in a plain queue. Numbers that have no bits to compare use those two alone.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

template <class Value>
class radix_heap {
 public:
  struct entry {
    Value key;
    vertex_id vertex;
  };

  void clear() {
    if (in_buckets_ != 0) {
      for (auto& bucket : buckets_) bucket.clear();
    }
    heap_.clear();
    ties_.clear();
    in_buckets_ = next_tie_ = 0;
    heap_bits_ = key_bits;
    started_ = false;
  }

  void push(entry waiting) {
    if (started_ && waiting.key == last_) return ties_.push_back(std::move(waiting));
    if constexpr (is_fixed_width<Value>) {
      if (const unsigned bits = differing_bits(waiting.key, last_); bits > heap_bits_) {
        ++in_buckets_;
        return buckets_[bits].push_back(waiting);
      }
    }
    heap_.push_back(std::move(waiting));
    std::push_heap(heap_.begin(), heap_.end(), is_later);
  }

  [[nodiscard]] bool empty() const {
    return next_tie_ == ties_.size() && heap_.empty() && in_buckets_ == 0;
  }

  /// Takes an entry of the least key. `expect(span of entries)` hears of those that are about to
  /// be taken, so that their cache misses can overlap.
  template <class Expect>
  entry pop(const Expect& expect) {
    if (next_tie_ == ties_.size()) {
      ties_.clear();
      next_tie_ = 0;
      if constexpr (is_fixed_width<Value>) rebalance(expect);
    }
    if (next_tie_ < ties_.size()) {
      if (next_tie_ % batch == 0 && next_tie_ + 1 < ties_.size()) {
        expect(std::span(&ties_[next_tie_], std::min(batch, ties_.size() - next_tie_)));
      }
      return std::move(ties_[next_tie_++]);
    }
    std::pop_heap(heap_.begin(), heap_.end(), is_later);
    entry top = std::move(heap_.back());
    heap_.pop_back();
    last_ = top.key;
    started_ = true;
    return top;
  }

 private:
  static constexpr unsigned key_bits = 8 * sizeof(Value);
  static constexpr std::size_t batch = 32;
  static constexpr auto is_later = [](const entry& a, const entry& b) { return b.key < a.key; };

  /// Leaves the least key among the ties or in a small heap.
  template <class Expect>
  void rebalance(const Expect& expect) {
    if (heap_.size() > 2 * batch) return spread(heap_);
    if (!heap_.empty()) return;
    for (++heap_bits_; buckets_[heap_bits_].empty();) ++heap_bits_;
    buffer<entry>& nearest = buckets_[heap_bits_];
    in_buckets_ -= nearest.size();
    if (nearest.size() > batch) return spread(nearest);
    heap_.assign(nearest.begin(), nearest.end());
    nearest.clear();
    expect(std::span(heap_.data(), heap_.size()));
    std::make_heap(heap_.begin(), heap_.end(), is_later);
  }

  /// Makes the least of these keys the last one, which sends each to a lower bucket.
  void spread(buffer<entry>& nearest) {
    buckets_.resize(key_bits + 1);
    last_ = std::max_element(nearest.begin(), nearest.end(), is_later)->key;
    started_ = true;
    heap_bits_ = 0;
    for (const entry& waiting : nearest) push(waiting);
    nearest.clear();
  }

  Value last_ = Value(0);
  bool started_ = false;
  buffer<entry> ties_;
  std::size_t next_tie_ = 0;
  buffer<entry> heap_;
  unsigned heap_bits_ = key_bits;  // The buckets up to this one are in the heap.
  std::vector<buffer<entry>> buckets_;
  std::size_t in_buckets_ = 0;
};

}  // namespace meancycle::detail

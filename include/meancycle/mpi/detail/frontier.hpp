/// One rank's active vertices, handed out a batch at a time and in passes, so that none starves.
///
/// A few are kept in a list. Many are read off a bitmap, so that their rows are scanned in order.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::mpi::detail {

class frontier {
 public:
  explicit frontier(vertex_id vertices)
      : vertices_(vertices), bits_(vertices / 64 + 1), next_(bits_.size() / 4 + 1024) {}

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Takes anything that converts to vertices.
  template <class Range>
  void add_each(const Range& vertices) {
    std::uint64_t* const bits = bits_.data();
    for (const vertex_id v : vertices) meancycle::detail::prefetch(bits + v / 64);
    std::size_t added = added_;
    for (const vertex_id v : vertices) {
      next_[std::min(added, next_.size() - 1)] = v;
      added += ~bits[v / 64] >> v % 64 & 1U;
      bits[v / 64] |= std::uint64_t{1} << v % 64;
    }
    size_ += added - added_;
    added_ = added;
  }

  void add_all() {
    std::fill(bits_.begin(), bits_.end(), ~std::uint64_t{0});
    bits_.back() = (std::uint64_t{1} << vertices_ % 64) - 1;
    size_ = vertices_;
    added_ = next_.size();
    listed_.clear();
    word_ = bits_.size();
  }

  /// Whether v was there.
  bool remove(vertex_id v) {
    const std::size_t was_there = bits_[v / 64] >> v % 64 & 1U;
    bits_[v / 64] &= ~(std::uint64_t{1} << v % 64);
    size_ -= was_there;
    return was_there != 0;
  }

  /// Removes about `most` vertices, or the rest of this pass.
  std::span<const vertex_id> take(std::size_t most) {
    if (listed_.empty() && word_ == bits_.size()) start_pass();
    batch_.resize(most + 64);
    std::size_t count = 0;
    for (; !listed_.empty() && count < most; listed_.pop_back()) {
      if (remove(listed_.back())) batch_[count++] = listed_.back();
    }
    for (; word_ < bits_.size() && count < most; ++word_) {
      const std::size_t before = count;
      each_in_word(word_, [&](vertex_id v) { batch_[count++] = v; });
      bits_[word_] = 0;
      size_ -= count - before;
    }
    return {batch_.data(), count};
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t word = 0; word < bits_.size(); ++word) each_in_word(word, visit);
  }

 private:
  template <class Visit>
  void each_in_word(std::size_t word, Visit visit) const {
    for (std::uint64_t rest = bits_[word]; rest != 0; rest &= rest - 1) {
      visit(static_cast<vertex_id>(64 * word) + static_cast<vertex_id>(std::countr_zero(rest)));
    }
  }

  void start_pass() {
    if (added_ < next_.size()) {
      listed_.assign(next_.begin(), next_.begin() + static_cast<std::ptrdiff_t>(added_));
    } else {
      word_ = 0;
    }
    added_ = 0;
  }

  vertex_id vertices_;
  std::vector<std::uint64_t> bits_;
  std::vector<vertex_id> next_;  // Those added in this pass, for as long as they fit.
  std::size_t added_ = 0;
  std::size_t size_ = 0;
  std::vector<vertex_id> listed_;    // The rest of a pass over a list,
  std::size_t word_ = bits_.size();  // or of one over the bitmap.
  meancycle::detail::buffer<vertex_id> batch_;
};

}  // namespace meancycle::mpi::detail

/// A set of vertices that gives them out in sweeps over a fixed order.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/core/edge.hpp"

namespace meancycle::dataflow::detail {

class sweep_queue {
 public:
  explicit sweep_queue(std::size_t vertex_count = 0)
      : order_(vertex_count), words_(vertex_count / word_bits + 1) {
    std::iota(order_.begin(), order_.end(), vertex_id{0});
    rank_ = order_;
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }

  void insert(vertex_id v) {
    std::uint64_t& word = words_[rank_[v] / word_bits];
    const std::uint64_t bit = std::uint64_t{1} << (rank_[v] % word_bits);
    size_ += (word & bit) == 0 ? 1 : 0;
    word |= bit;
  }

  /// The next vertex in the order, after the last that was taken. The set must not be empty.
  vertex_id take() {
    std::size_t at = next_ / word_bits;
    std::uint64_t ahead = words_[at] & (~std::uint64_t{0} << (next_ % word_bits));
    while (ahead == 0) {
      at = at + 1 == words_.size() ? 0 : at + 1;
      ahead = words_[at];
    }
    const auto bit = static_cast<std::size_t>(std::countr_zero(ahead));
    words_[at] ^= std::uint64_t{1} << bit;
    --size_;
    next_ = at * word_bits + bit + 1;
    return order_[next_ - 1];
  }

  void rewind() { next_ = 0; }

  /// The order must list each vertex once.
  void reorder(std::vector<vertex_id> order) {
    std::vector<vertex_id> members;
    while (!empty()) members.push_back(take());
    order_ = std::move(order);
    for (vertex_id k = 0; k < order_.size(); ++k) rank_[order_[k]] = k;
    for (const vertex_id v : members) insert(v);
    rewind();
  }

 private:
  static constexpr std::size_t word_bits = 64;

  std::vector<vertex_id> order_;
  std::vector<vertex_id> rank_;
  std::vector<std::uint64_t> words_;  // One bit for each rank.
  std::size_t size_ = 0;
  std::size_t next_ = 0;
};

}  // namespace meancycle::dataflow::detail

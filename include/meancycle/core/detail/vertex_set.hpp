/// A bit for each vertex, for walks that must know where they have been.
#pragma once

#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

class vertex_set {
 public:
  /// Starts empty.
  explicit vertex_set(vertex_id vertex_count) : words_(vertex_count / 64 + 1, 0) {}

  [[nodiscard]] bool contains(vertex_id v) const { return (words_[v / 64] & bit(v)) != 0; }
  void insert(vertex_id v) { words_[v / 64] |= bit(v); }
  void erase(vertex_id v) { words_[v / 64] &= ~bit(v); }

 private:
  static std::uint64_t bit(vertex_id v) { return std::uint64_t{1} << (v % 64); }

  buffer<std::uint64_t> words_;
};

}  // namespace meancycle::detail

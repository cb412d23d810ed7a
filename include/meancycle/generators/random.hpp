/// Random numbers that are the same with every standard library, whose distributions are not.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// The SplitMix64 generator of Steele, Lea and Flood (2014).
class random_source {
 public:
  explicit random_source(std::uint64_t seed) : state_(mix(seed)) {}

  /// One of a seed's many streams, so that parts of a graph can be made apart from each other.
  random_source(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}

  std::uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15U); }

  /// Uniform in 0 .. limit - 1.
  std::uint64_t below(std::uint64_t limit) {
    for (;;) {
      const std::uint64_t word = next();
      const std::uint64_t rest = word % limit;
      if (word - rest <= 0 - limit) return rest;
    }
  }

  /// Uniform in low .. high, both included, which must not be the whole range.
  std::int64_t between(std::int64_t low, std::int64_t high) {
    const auto start = static_cast<std::uint64_t>(low);
    return static_cast<std::int64_t>(start + below(static_cast<std::uint64_t>(high) - start + 1));
  }

  /// Uniform in [0, 1).
  double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

  std::vector<vertex_id> permutation(std::size_t count) {
    std::vector<vertex_id> order(count);
    std::iota(order.begin(), order.end(), vertex_id{0});
    for (std::size_t i = count; i > 1; --i)
      std::swap(order[i - 1], order[static_cast<std::size_t>(below(i))]);
    return order;
  }

 private:
  static std::uint64_t mix(std::uint64_t word) {
    word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace meancycle::detail

#include "meancycle/core/detail/restore_macros.inc"

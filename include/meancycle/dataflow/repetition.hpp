/// How often each actor runs in one iteration, which leaves every channel as it was.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/counts.hpp"
#include "meancycle/dataflow/model.hpp"

namespace meancycle::dataflow {

/// At most one of the two is filled.
struct balance {
  /// Each actor's rounds through all its phases. Each connected part has the least that balance.
  std::vector<big_int> repetitions{};

  /// Channels, in rising order, whose rates cannot balance: a loop if directions are ignored, or
  /// one channel that is only written or only read.
  std::vector<std::size_t> conflict{};
};

namespace detail {

/// Spreads the actors' relative rates along a breadth-first tree of each connected part.
class balancer {
 public:
  explicit balancer(const model& system) : system_(system), nodes_(system.actors.size()) {}

  balance run() {
    for (std::size_t c = 0; c < system_.channels.size(); ++c) {
      const channel& link = system_.channels[c];
      const big_int made = sum_of(link.produced);
      const big_int taken = sum_of(link.consumed);
      if ((made == 0) != (taken == 0)) return {.conflict = {c}};
      gains_.push_back(made == 0 ? fraction<>() : fraction<>(made, taken));
      if (made == 0) continue;
      nodes_[link.from].channels.push_back(c);
      nodes_[link.to].channels.push_back(c);
    }
    found_.repetitions.resize(nodes_.size());
    for (std::size_t root = 0; root < nodes_.size() && found_.conflict.empty(); ++root) {
      if (nodes_[root].rate == 0) spread(root);
    }
    return std::move(found_);
  }

 private:
  struct node {
    std::vector<std::size_t> channels;
    fraction<> rate;
    std::size_t depth = 0;
    std::size_t reached_by = 0;
  };

  [[nodiscard]] std::size_t across(std::size_t c, std::size_t end) const {
    return system_.channels[c].from + system_.channels[c].to - end;
  }

  /// Arithmetic takes time quadratic in the digits.
  void check_size(const big_int& count, std::size_t a) const {
    constexpr std::size_t most_bits = 4096;
    if (count.bit_width() <= most_bits) return;
    throw limit_exceeded("at the actor '" + system_.actors[a].name +
                         "', the repetition vector passes the limit of 2^4096");
  }

  void spread(std::size_t root) {
    std::vector<std::size_t> reached{root};
    nodes_[root].rate = 1;
    big_int scale = 1;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      const std::size_t a = reached[i];
      const fraction<>& rate = nodes_[a].rate;
      scale = common_multiple(scale, rate.denominator());
      check_size(std::max(scale, rate.numerator()), a);
      for (const std::size_t c : nodes_[a].channels) {
        node& next = nodes_[across(c, a)];
        const bool forward = system_.channels[c].from == a;
        if (next.rate == 0) {
          next.rate = forward ? rate * gains_[c] : rate / gains_[c];
          next.depth = nodes_[a].depth + 1;
          next.reached_by = c;
          reached.push_back(across(c, a));
        } else if (forward && next.rate != rate * gains_[c]) {
          return blame_loop_of(c);
        }
      }
    }
    for (const std::size_t a : reached) {
      found_.repetitions[a] = scale / nodes_[a].rate.denominator() * nodes_[a].rate.numerator();
    }
  }

  void blame_loop_of(std::size_t closing) {
    found_ = {.conflict = {closing}};
    for (auto a = system_.channels[closing].from, b = system_.channels[closing].to; a != b;) {
      if (nodes_[a].depth < nodes_[b].depth) std::swap(a, b);
      found_.conflict.push_back(nodes_[a].reached_by);
      a = across(nodes_[a].reached_by, a);
    }
    std::sort(found_.conflict.begin(), found_.conflict.end());
  }

  const model& system_;
  std::vector<node> nodes_;
  std::vector<fraction<>> gains_;  // Rounds of a channel's consumer for one of its producer.
  balance found_;
};

}  // namespace detail

/// Takes a number of steps linear in the model. Throws `error` for a malformed model.
[[nodiscard]] inline balance repetition_vector(const model& system) {
  detail::check_model(system);
  return detail::balancer(system).run();
}

}  // namespace meancycle::dataflow

#include "meancycle/core/detail/restore_macros.inc"

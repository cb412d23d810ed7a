/// What the default solver's two searches share.
///
/// Both look for a cycle that gains under a trial mean, raise the mean to it, and end when values
/// prove that no cycle gains. A trial (exact_trial.hpp, rounded_trial.hpp) holds the mean and the
/// best cycle, so the searches see neither the weights' type nor their sign. Its `pricing()` gives
/// whole gains: `earned<Timed>(edge) - toll` is what an edge earns above the mean.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

enum class search_end {
  solved,
  unfinished,  ///< The budget is used up.
  outgrown,    ///< The numbers need more bits.
};

/// A search that can be stopped, and go on later.
class resumable_search {
 public:
  resumable_search() = default;
  resumable_search(const resumable_search&) = delete;
  resumable_search& operator=(const resumable_search&) = delete;

  /// Goes on for at most so many passes over the edges, and hands in the answer if that is enough.
  virtual search_end run(std::uint64_t passes) = 0;

 protected:
  ~resumable_search() = default;
};

/// Values and gains in a built-in type stay below 2^this in size, so that sums of a few fit.
template <class Value>
inline constexpr int room_bits = 8 * static_cast<int>(sizeof(Value)) - 4;

/// What a hopeless edge is raised to. No vertex ever takes it, and two of them still fit.
template <class Value>
inline constexpr Value hopeless_gain = -(Value{3} << room_bits<Value>);

/// How to carry values over to a new trial mean: multiply by `up` and divide by `down`.
template <class Value>
struct rescaling {
  Value up;
  Value down;
  bool keeps_edges_satisfied;  // If the values are rounded down.
};

/// The part of a trial that keeps the best cycle.
class cycle_keeper {
 public:
  cycle_keeper() = default;
  cycle_keeper(const cycle_keeper&) = delete;
  cycle_keeper& operator=(const cycle_keeper&) = delete;

  /// Keeps a cycle if it is better, and tells whether it was.
  virtual bool offer(std::span<const edge_id> cycle) = 0;

 protected:
  ~cycle_keeper() = default;
};

/// The part of a trial that is called once in many edges.
template <class Value>
class trial_control : public cycle_keeper {
 public:
  /// Moves the mean to the best cycle, unless gains would then not fit.
  virtual std::optional<rescaling<Value>> aim() = 0;

  /// Moves it anywhere, for a search that proves nothing. A reward of 1 is then worth `scale`, a
  /// power of two. False if gains would not fit.
  virtual bool guess(double mean, double scale) = 0;

  /// Whether rewards are whole numbers, so that a scale must be from 1 to 2^30.
  [[nodiscard]] virtual bool is_whole() const = 0;

  /// Whether a proof for the gains after aim() is one for the answer.
  [[nodiscard]] virtual bool is_settled() const = 0;

  [[nodiscard]] bool has_cycle() const { return has_cycle_; }
  [[nodiscard]] bool is_unbounded() const { return is_unbounded_; }

  /// Roughly, the best cycle's reward for a unit of time.
  [[nodiscard]] virtual double best_mean() const = 0;

  /// No gain in 64 bits is above 2^this.
  [[nodiscard]] int gain_bits() const { return gain_bits_; }

 protected:
  ~trial_control() = default;

  bool has_cycle_ = false;
  bool is_unbounded_ = false;
  int gain_bits_ = 0;
};

/// Whether a loop is compiled for graphs with times, or asks at each edge.
enum class timing { untimed, timed, either };

template <timing Times, class Pricing>
auto earned(const Pricing& pricing, std::size_t e) {
  if constexpr (Times == timing::either) {
    if (pricing.graph.timed()) return pricing.template earned<true>(e);
  }
  return pricing.template earned<Times == timing::timed>(e);
}

template <class Pricing>
auto gain_of(const Pricing& pricing, edge_id e) {
  return earned<timing::either>(pricing, e) - pricing.toll;
}

}  // namespace meancycle::detail

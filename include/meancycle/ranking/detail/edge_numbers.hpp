/// All that the ranking search knows of a graph's numbers, so that it is compiled once for each
/// accumulator and not for each weight type. It maximises reward over time, in whole units.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <vector>

#include "meancycle/analysis/detail/strong_pieces.hpp"
#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

/// The type of any size that goes with an accumulator.
template <class Value>
using unlimited_t =
    std::conditional_t<std::is_class_v<Value> && !std::is_same_v<Value, int256>, Value, big_int>;

/// The most bits of a potential or a penalty. The rest are room for sums of a few.
template <class Value>
inline constexpr std::size_t usable_bits = sizeof(Value) * 8 - 8;

/// The search starts again in numbers of any size.
struct accumulator_too_narrow {};

template <class Value>
Value narrowed(const unlimited_t<Value>& number) {
  if constexpr (!std::is_same_v<Value, unlimited_t<Value>>) {
    if (number.bit_width() > usable_bits<Value>) throw accumulator_too_narrow{};
  }
  return convert<Value>(number);
}

/// The reward and time of an edge or a cycle. As a ratio it is infinite if the time is 0.
template <class Value>
struct totals {
  Value reward;
  Value time;

  /// What `other` lacks to reach this ratio, times this time.
  [[nodiscard]] Value shortfall(const totals& other) const {
    return Value(Value(reward * other.time) - Value(time * other.reward));
  }
};

/// The ratio that a cycle must beat, or if `inclusive` reach.
template <class Value>
struct threshold {
  totals<Value> ratio;
  bool inclusive;

  [[nodiscard]] bool admits(const totals<Value>& cycle) const {
    const Value lacking = ratio.shortfall(cycle);
    return lacking < Value(0) || (inclusive && lacking == Value(0));
  }
};

/// What a solve says of a piece, as in a `result`. The potentials count rewards.
template <class I>
struct piece_optimum {
  meancycle::status status;
  std::vector<edge_id> cycle;  // Places in the piece.
  totals<I> upper;             // No cycle has a higher ratio.
  potentials<I> potential;
  std::vector<std::uint32_t> levels;
};

/// Solves one piece again as it loses edges.
template <class I>
class piece_solver {
 public:
  virtual ~piece_solver() = default;

  virtual void remove(edge_id place) = 0;

  /// For floating weights `upper` lies a little above the cycle's ratio, unless `exactly`, which
  /// takes several times as long.
  virtual piece_optimum<I> solve(bool exactly) = 0;
};

template <class Value>
class edge_numbers {
 public:
  [[nodiscard]] virtual totals<Value> of(edge_id position) const = 0;
  [[nodiscard]] virtual vertex_id tail(edge_id position) const = 0;

  /// No edge has a reward or a time of greater size.
  [[nodiscard]] virtual totals<Value> largest() const = 0;

  [[nodiscard]] virtual std::unique_ptr<piece_solver<unlimited_t<Value>>> solver_for(
      const graph_piece& piece) const = 0;

 protected:
  ~edge_numbers() = default;
};

}  // namespace meancycle::detail

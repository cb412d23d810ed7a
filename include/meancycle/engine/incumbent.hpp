/// The incumbent: the best cycle so far, and the trial mean that the searches work under.
///
/// Both searches look for a cycle that gains under the trial mean, raise the mean to that cycle's,
/// and end when their values prove that no cycle gains. This is the part of the incumbent that they
/// call once in many edges. Its two forms also give `gains<Value>(graph)`, for gains.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include "meancycle/core/edge.hpp"
#include "meancycle/engine/gains.hpp"

namespace meancycle::detail::engine {

enum class search_end {
  solved,
  unfinished,  ///< The search is too slow on this graph.
  outgrown,    ///< The numbers need more bits.
};

/// How to carry values over to a new trial mean: multiply by `up` and divide by `down`.
struct rescaling {
  std::int64_t up;
  std::int64_t down;
  bool keeps_edges_satisfied;  // If the values are rounded down.
};

class incumbent {
 public:
  incumbent() = default;
  incumbent(const incumbent&) = delete;
  incumbent& operator=(const incumbent&) = delete;

  /// Keeps a cycle if it is better, and tells whether it was.
  virtual bool consider(std::span<const edge_id> cycle) = 0;

  /// Moves the trial mean to the best cycle's, unless gains would then not fit.
  virtual std::optional<rescaling> adopt_mean() = 0;

  /// Moves it anywhere, for a search that proves nothing. A reward of 1 is then worth `scale`, a
  /// power of two. False if gains would not fit.
  virtual bool guess_mean(double mean, double scale) = 0;

  /// Whether rewards are whole numbers, so that a scale must be from 1 to 2^30.
  [[nodiscard]] virtual bool is_whole() const = 0;

  /// Whether a proof for the gains after adopt_mean() is one for the answer.
  [[nodiscard]] virtual bool is_precise() const = 0;

  /// Roughly, the best cycle's reward for a unit of time.
  [[nodiscard]] virtual double best_mean() const = 0;

  /// Whether there is a mean to adopt.
  [[nodiscard]] bool has_mean() const { return has_mean_; }

  /// Whether the cycle answers the question with no more proof: it makes the ratio unbounded, or
  /// beats a fixed mean.
  [[nodiscard]] bool is_final() const { return is_final_; }

  /// Whether the mean is given. Values then start as lower bounds.
  [[nodiscard]] bool is_fixed() const { return is_fixed_; }

  /// No gain is above 2^this.
  [[nodiscard]] int gain_bits() const { return gain_bits_; }

  /// From now on, gains may need 128 bits.
  void widen() { is_wide_ = true; }

 protected:
  ~incumbent() = default;

  [[nodiscard]] int usable_bits() const { return room_bits<std::int64_t> + (is_wide_ ? 64 : 0); }

  // In these two, the factor and the constant cover any rounding.
  [[nodiscard]] bool has_room_for(double size) const {
    return size * (1 + 0x1p-40) + 4 < (is_wide_ ? 0x1p125 : 0x1p61);
  }
  void set_highest_gain(double gain) {
    gain_bits_ = std::ilogb(std::max(gain, 0.0) * (1 + 0x1p-40) + 4) + 1;
  }

  bool has_mean_ = false;
  bool is_final_ = false;
  bool is_fixed_ = false;
  bool is_wide_ = false;
  int gain_bits_ = 0;
};

}  // namespace meancycle::detail::engine

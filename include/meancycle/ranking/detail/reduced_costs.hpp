/// Costs under which a cycle is negative exactly if it beats a given ratio.
///
/// An edge costs ratio * time - reward, times the ratio's denominator, plus the drop in potential
/// along it. The potentials are an optimum's, so no edge that was solved is negative unless that
/// optimum beats the ratio. A search visits few vertices, so each is converted at its first use.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/ranking/detail/edge_numbers.hpp"

namespace meancycle::detail {

template <class Value>
class reduced_costs {
  using I = unlimited_t<Value>;

 public:
  reduced_costs(const edge_numbers<Value>& numbers, vertex_id vertex_count)
      : numbers_(numbers), potential_(vertex_count) {}

  /// It keeps a reference to the optimum.
  void aim_at(const totals<Value>& ratio, const piece_optimum<I>& solved) {
    ratio_ = ratio;
    solved_ = &solved;
    is_known_.assign(potential_.size(), false);
    rescaled_.reset();
    const I per_reward = convert<I>(ratio.time);
    if (!solved.potential.empty() && per_reward != I(0)) {
      rescaled_.emplace(solved.potential, fraction<I>(I(1), per_reward));
    }
    if (solved.levels.empty()) return;
    // Without a cycle there are only levels. A step down one must outweigh all else on its edge.
    const totals<Value> most = numbers_.largest();
    I highest(0);
    for (vertex_id v = 0; rescaled_ && v < potential_.size(); ++v) {
      highest = std::max(highest, absolute((*rescaled_)(v)));
    }
    const Value excess(Value(absolute(ratio.reward) * most.time) + Value(ratio.time * most.reward));
    per_level_ = I(convert<I>(excess) + I(highest + highest));
  }

  Value operator()(const piece_edge& next) {
    const Value drop(potential(next.from) - potential(next.to));
    return Value(ratio_.shortfall(numbers_.of(next.position)) + drop);
  }

  /// Makes the edges out of v dearer, and those into it cheaper.
  void raise(vertex_id v, const Value& by) { potential_[v] = Value(potential(v) + by); }

 private:
  const Value& potential(vertex_id v) {
    if (!is_known_[v]) {
      I exact = rescaled_ ? (*rescaled_)(v) : I(0);
      if (!solved_->levels.empty()) {
        exact = I(exact + I(per_level_ * I(std::int64_t{solved_->levels[v]})));
      }
      potential_[v] = narrowed<Value>(exact);
      is_known_[v] = true;
    }
    return potential_[v];
  }

  const edge_numbers<Value>& numbers_;
  const piece_optimum<I>* solved_ = nullptr;
  totals<Value> ratio_{Value(0), Value(1)};
  std::optional<rescaler<I, I>> rescaled_;
  I per_level_ = I(0);
  buffer<Value> potential_;
  std::vector<bool> is_known_;
};

}  // namespace meancycle::detail

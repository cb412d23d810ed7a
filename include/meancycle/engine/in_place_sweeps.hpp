/// Policy iteration on the caller's own arrays: its first policy, and its width.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>

#include "meancycle/engine/edge_sample.hpp"
#include "meancycle/engine/exact_trial.hpp"
#include "meancycle/engine/policy_sweeps.hpp"
#include "meancycle/engine/rounded_trial.hpp"
#include "meancycle/engine/sketch.hpp"
#include "meancycle/engine/workspace.hpp"

namespace meancycle::detail {

template <class View, class Value = std::int64_t>
using trial_in_place = std::conditional_t<floating<typename View::weight_type>,
                                          rounded_trial<View, Value>, exact_trial<View, Value>>;

/// `sign` times the values are the potentials.
template <class Trial, class Value>
void hand_in(const Trial& trial, buffer<Value>& values, int sign, task<big_int>& job) {
  if (trial.is_unbounded()) {
    job.outcome = status::unbounded;
  } else {
    trial.prove(values, sign, job);
  }
}

template <class View>
class in_place_sweeps final : public resumable_search {
  /// A copy would hold measured times exactly, in hundreds of bits. So doubles widen in place.
  static constexpr bool widens = floating<typename View::weight_type> && has_int128;

 public:
  in_place_sweeps(trial_in_place<View>& trial, std::span<const vertex_id> order, task<big_int>& job,
                  workspace& space)
      : trial_(trial),
        order_(order),
        job_(job),
        space_(space),
        sweeps_(trial, order, space.values, space.policy, job.watch) {
    space.policy.reset(graph().vertex_count());
  }

  MEANCYCLE_NOINLINE void choose_first_policy(std::optional<double> guess) {
    // A cycle that the first stage gave up on is often poor, and a mean too high misleads less.
    if (trial_.has_cycle() && graph().timed() ? trial_.aim().has_value() : make_guess(guess)) {
      sweeps_.choose_first_policy();
    }
  }

  /// The trial must hold a cycle.
  search_end run(std::uint64_t passes) override {
    if (wide_ == nullptr) {
      const search_end end = sweeps_.run(passes);
      if (end == search_end::solved) hand_in(trial_, space_.values, 1, job_);
      if (end != search_end::outgrown) return end;
    }
    if constexpr (widens) {
      if (wide_ == nullptr) wide_ = std::make_unique<wide_search>(*this);
      const search_end end = wide_->sweeps.run(passes);
      if (end == search_end::solved) hand_in(wide_->trial, wide_->values, 1, job_);
      return end;
    }
    return search_end::outgrown;
  }

 private:
  struct wide_search {
    using wide_value = std::conditional_t<widens, wide_int, std::int64_t>;
    using trial_type = trial_in_place<View, wide_value>;

    trial_type trial;
    buffer<wide_value> values;
    policy_sweeps<trial_type> sweeps;

    /// Keeps the policy.
    explicit wide_search(const in_place_sweeps& narrow)
        : trial(narrow.graph(), narrow.job_.minimise, narrow.job_.cycle, narrow.job_.watch),
          sweeps(trial, narrow.order_, values, narrow.space_.policy, narrow.job_.watch) {}
  };

  [[nodiscard]] const View& graph() const { return trial_.pricing().graph; }

  /// Best cycles mostly lie in the top quarter of the rewards, and best ratios are mostly above
  /// zero.
  bool make_guess(std::optional<double> guess) {
    const double sign = job_.minimise ? -1 : 1;
    const auto& range = graph().range();
    const double high = sign * static_cast<double>(job_.minimise ? range.lowest : range.highest);
    double low = sign * static_cast<double>(job_.minimise ? range.highest : range.lowest);
    if (!(high - low < 0x1p32)) {  // A few forbidden edges say nothing about the rest.
      const double typical = edge_sample(graph(), job_.minimise).typical_mean();
      low = std::max(low, high - 2 * std::abs(high - typical));
    }
    const double scale = trial_.is_whole() ? 1 : scale_for(std::max(high, -low), 30);
    if (graph().timed()) return trial_.guess(guess.value_or(0), scale);
    if (graph().vertex_count() <= tiny_graph::most_vertices && trial_.guess(0, scale) &&
        std::max(high, -low) * scale < 0x1p47) {
      const auto mean =
          sketch_values(trial_.pricing(), static_cast<std::int64_t>(low * scale),
                        static_cast<std::int64_t>(high * scale), space_.values.data());
      if (mean) guess = static_cast<double>(*mean) / scale;
    }
    return trial_.guess(guess.value_or(high - (high - low) / 4), scale);
  }

  trial_in_place<View>& trial_;
  std::span<const vertex_id> order_;
  task<big_int>& job_;
  workspace& space_;
  policy_sweeps<trial_in_place<View>, true> sweeps_;
  std::unique_ptr<wide_search> wide_;
};

}  // namespace meancycle::detail

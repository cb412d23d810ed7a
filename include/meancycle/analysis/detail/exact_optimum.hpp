/// The answer of `solve` in the units of an `exact_problem`, and exact for floating weights too.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/height_correction.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/analysis/detail/slacks.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

template <class I>
struct exact_optimum {
  meancycle::status status;
  listed_cycle cycle;
  fraction<I> gain{};  // Zero unless optimal.

  /// Their multiples count rewards over the gain's denominator. Their unit means nothing.
  potentials<I> potential{};
};

template <class W>
fraction<> gain_of(const exact_problem<W>& problem, const listed_cycle& cycle) {
  fraction<> gain;
  problem.with_walk_accumulator({}, 0, [&]<class Value>(std::type_identity<Value>) {
    Value weight = 0;
    Value time = 0;
    for (std::size_t i = 0; i < cycle.edges.size(); ++i) {
      problem.for_each_out(cycle.vertices[i], [&](const auto& out) {
        if (out.position != cycle.edges[i]) return;
        weight = weight + problem.template weight<Value>(out.weight);
        time = time + problem.template time<Value>(out.time);
      });
    }
    gain = {convert<big_int>(weight) * problem.sign(), convert<big_int>(time)};
  });
  return gain;
}

/// Potentials as heights, to about 53 bits. The exponents are kept apart, so nothing overflows.
class rough_heights {
 public:
  /// A height counts 2^exponent / per_reward of a potential.
  rough_heights(const potentials<>& values, const big_int& per_reward, int exponent)
      : values_(values), largest_(largest_multiple(values)) {
    const int excess_bits = std::max(0, width(largest_) - 512);
    divisor_ = big_int(1) << static_cast<std::size_t>(excess_bits);
    const big_int above = values.unit().numerator() * per_reward * divisor_;
    const big_int& below = values.unit().denominator();
    const int places = width(above) - width(below);
    factor_ = nearest_double(above << static_cast<std::size_t>(std::max(-places, 0)),
                             below << static_cast<std::size_t>(std::max(places, 0)));
    exponent_ = exponent - places;
  }

  template <class Value>
  [[nodiscard]] Value at(vertex_id v) const {
    return of<Value>(values_.multiple(v));
  }
  [[nodiscard]] big_int size_limit() const { return absolute(of<big_int>(largest_)) + 1; }

 private:
  static int width(const big_int& value) { return static_cast<int>(value.bit_width()); }

  template <class Value>
  [[nodiscard]] Value of(const big_int& multiple) const {
    const double size =
        divisor_ == 1 ? static_cast<double>(multiple) : nearest_double(multiple, divisor_);
    return in_units<Value>(size * factor_, exponent_);
  }

  const potentials<>& values_;
  big_int largest_;
  big_int divisor_;
  double factor_;
  int exponent_;
};

/// A floating solve's cycle and potentials are within a hair of exact ones.
template <class W>
correction correct(const exact_problem<W>& problem, const potentials<>& nearly,
                   const options& settings, exact_optimum<big_int>& best) {
  best.gain = gain_of(problem, best.cycle);
  const rough_heights rough(nearly, best.gain.denominator() * problem.sign(),
                            problem.weight_exponent());
  const vertex_id n = problem.vertex_count();
  correction outcome{};
  problem.with_walk_accumulator(
      {&best.gain, 1}, rough.size_limit() * (n + 1), [&]<class Value>(std::type_identity<Value>) {
        slack_function<Value, W> slack{{problem, best.gain}, buffer<Value>(n)};
        for (vertex_id v = 0; v < n; ++v) slack.potential[v] = rough.at<Value>(v);
        outcome = height_correction<Value, W>(problem, slack, best.cycle).run(settings);
        if (outcome != correction::done) return;
        assign_zeros(best.potential, n);
        for (vertex_id v = 0; v < n; ++v) set_multiple(best.potential, v, slack.potential[v]);
      });
  return outcome;
}

/// `found` is what `solve` says of the problem's graph.
template <class W>
exact_optimum<exact_t<W>> make_exact(const exact_problem<W>& problem, result<W> found,
                                     [[maybe_unused]] const options& settings) {
  exact_optimum<exact_t<W>> best{found.status, {std::move(found.edges), std::move(found.vertices)}};
  if (found) {
    if constexpr (floating<W>) {
      // The second cycle is optimal.
      correction outcome = correction::better_cycle;
      while (outcome == correction::better_cycle) {
        outcome = correct(problem, found.potentials, settings, best);
      }
      if (outcome == correction::cancelled) best.status = status::cancelled;
      return best;
    } else {
      best.gain = problem.sign() < 0 ? -found.mean : found.mean;
    }
  }
  best.potential = std::move(found.potentials);
  if (!best.potential.empty()) {
    change_unit(best.potential, problem.reward_unit() / best.gain.denominator());
  }
  return best;
}

/// Solves the problem's graph. Throws what `solve` throws; a cancellation shows in the status.
template <class W>
exact_optimum<exact_t<W>> solve_exactly(const exact_problem<W>& problem, const options& settings) {
  return make_exact(problem, meancycle::solve(problem.graph(), problem.goal(), settings), settings);
}

}  // namespace meancycle::detail

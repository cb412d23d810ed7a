/// The measurements behind Figures 4 and 6a.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"

namespace meancycle::cli {

struct worst_case_measurement {
  std::size_t vertices;
  std::uint64_t first_formed;
  std::uint64_t history_walk_iterations;  ///< Until it has the mean.
  fraction<> history_walk_mean;
};

/// Runs value iteration and history-walk on worst_case_graph(k), under `settings.on_progress`.
worst_case_measurement measure_worst_case(std::size_t k, const options& settings);

struct statistic {
  double mean;
  double standard_error;
  double median;
};

struct random_measurement {
  statistic cycle_length;
  statistic first_formed;
};

/// Over two or more two-out-edge graphs of n vertices. The result does not depend on `threads`.
/// `on_sample(done)` is called on the caller's thread.
random_measurement measure_random(std::size_t n, std::size_t samples, std::uint64_t seed,
                                  unsigned threads,
                                  const std::function<void(std::size_t)>& on_sample);

}  // namespace meancycle::cli

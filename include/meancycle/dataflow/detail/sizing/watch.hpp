/// Counts a sizing's work, reports its progress, and ends it at the caller's limits.
#pragma once

#include <chrono>
#include <cstdint>

#include "meancycle/dataflow/detail/search_state.hpp"
#include "meancycle/dataflow/sizing.hpp"

namespace meancycle::dataflow::detail {

class sizing_watch {
 public:
  explicit sizing_watch(const sizing_options& settings) : settings_(settings) {}

  [[nodiscard]] std::uint64_t memory_limit() const { return settings_.memory_limit; }

  /// Steps of a few nanoseconds each. The search divides its effort by these and not by the clock,
  /// so that a search which is not stopped always gives the same sizing.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// Throws `search_ended` if the search must stop.
  void count(std::uint64_t steps) {
    work_ += steps;
    if (work_ >= next_report_) report();
  }

  void report() {
    if (!may_go_on()) throw search_ended{status::cancelled};
  }

  bool may_go_on() {
    constexpr std::uint64_t steps_between_reports = 1U << 17U;
    next_report_ = work_ + steps_between_reports;
    if (!is_stopped_ && settings_.on_progress) is_stopped_ = !settings_.on_progress(state);
    if (state.total && settings_.time_limit && clock::now() - start_ >= *settings_.time_limit) {
      is_stopped_ = true;
    }
    return !is_stopped_;
  }

  /// Options under which `throughput` obeys the same limits.
  [[nodiscard]] options for_throughput() {
    return {memory_limit(), [this](const progress&) { return may_go_on(); }};
  }

  sizing_progress state;

 private:
  using clock = std::chrono::steady_clock;

  const sizing_options& settings_;
  clock::time_point start_ = clock::now();
  std::uint64_t work_ = 0;
  std::uint64_t next_report_ = 0;
  bool is_stopped_ = false;
};

}  // namespace meancycle::dataflow::detail

/// Counts a solver's work, reports it to the caller, and unwinds the solver on a cancellation.
#pragma once

#include <cstdint>
#include <string_view>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/options.hpp"

namespace meancycle::detail {

/// Thrown by a monitor and caught by the solve that made it, so solvers need no early exits.
struct cancellation {};

class monitor {
 public:
  explicit monitor(const options& settings) : settings_(&settings) {}

  [[nodiscard]] const options& settings() const { return *settings_; }
  [[nodiscard]] const progress& state() const { return state_; }

  /// What one unit of a solver's reward per time is in the caller's terms, sign included.
  void set_unit(double unit) { unit_ = unit; }

  /// Names the algorithm that starts now. The text must outlive the solve.
  void enter(std::string_view stage) {
    state_.stage = stage;
    report();
  }

  /// Counts one iteration, which looked at `edge_scans` edges.
  void iterated(std::uint64_t edge_scans) {
    ++state_.iterations;
    scanned(edge_scans);
  }

  /// Counts work that is not an iteration of its own.
  void scanned(std::uint64_t edge_scans) {
    state_.edge_scans += edge_scans;
    if (state_.edge_scans >= next_report_) report();
  }

  /// For the steps of a long loop that scans no edges for a search, so that it can be cancelled.
  void check_in(std::uint64_t step) {
    constexpr std::uint64_t steps_between_reports = 1U << 18U;
    if ((step + 1) % steps_between_reports == 0) report();
  }

  /// While a solver works on a stand-in for the graph, its means are not the caller's.
  void hide_means(bool hidden) { hides_means_ = hidden; }

  /// Call after storing a better cycle, since this may cancel.
  template <class Value>
  void improved(const Value& reward, const Value& time) {
    if (!settings_->on_progress || time == Value(0)) return;
    improved_to(approximate_quotient(reward, time) * unit_);
  }

  /// The same, in the caller's terms.
  void improved_to(double mean) {
    if (!hides_means_) state_.best_mean = mean;
    report();
  }

 private:
  MEANCYCLE_NOINLINE void report() {
    constexpr std::uint64_t scans_between_reports = 1U << 18U;
    next_report_ = state_.edge_scans + scans_between_reports;
    if (settings_->on_progress && !settings_->on_progress(state_)) throw cancellation{};
  }

  const options* settings_;
  progress state_;
  std::uint64_t next_report_ = 0;
  double unit_ = 1;
  bool hides_means_ = false;
};

}  // namespace meancycle::detail

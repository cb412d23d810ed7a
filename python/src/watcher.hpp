/// Runs a solve without the interpreter lock, and takes it back only for Ctrl-C and for progress.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <limits>
#include <utility>

#include "meancycle/core/options.hpp"
#include "numbers.hpp"

namespace bindings {

struct settings {
  mc::solver solver;
  unsigned threads;
  nb::object progress;  ///< None, or takes the fields of a `progress` and says whether to go on.
};

class watcher {
 public:
  /// `chosen` must outlive it.
  explicit watcher(const settings& chosen, const rational& mean_unit = 1)
      : chosen_(chosen), mean_unit_(static_cast<double>(mean_unit)) {}
  watcher(const watcher&) = delete;
  watcher& operator=(const watcher&) = delete;
  ~watcher() = default;

  /// They report to this watcher, which must outlive them.
  [[nodiscard]] mc::options options() {
    return {chosen_.solver, chosen_.threads,
            [this](const mc::progress& now) { return goes_on(now); }};
  }

  /// Gives `work()`, or throws what a signal's handler or the callback raised meanwhile.
  template <class Work>
  auto run(Work work) {
    stopped_ = false;
    failure_ = nullptr;
    next_look_ = clock::now() + between_looks;
    auto outcome = [&] {
      const nb::gil_scoped_release unlocked;
      return work();
    }();
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return outcome;
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  using clock = std::chrono::steady_clock;

  // Taking the lock from a busy thread costs 5 ms, and nobody notices 50 ms after Ctrl-C.
  static constexpr std::chrono::milliseconds between_looks{50};

  bool goes_on(const mc::progress& now) {
    if (stopped_) return false;
    if (chosen_.progress.is_none() && clock::now() < next_look_) return true;
    const nb::gil_scoped_acquire locked;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (!chosen_.progress.is_none()) stopped_ = !report(now);
    } catch (const nb::python_error&) {
      failure_ = std::current_exception();
      stopped_ = true;
    }
    next_look_ = clock::now() + between_looks;
    return !stopped_;
  }

  [[nodiscard]] bool report(const mc::progress& now) const {
    const double best = now.best_mean.value_or(std::numeric_limits<double>::quiet_NaN());
    return nb::cast<bool>(
        chosen_.progress(to_python(now.stage), now.iterations, now.edge_scans, best * mean_unit_));
  }

  const settings& chosen_;
  double mean_unit_;
  clock::time_point next_look_;
  std::exception_ptr failure_;
  bool stopped_ = false;
};

}  // namespace bindings

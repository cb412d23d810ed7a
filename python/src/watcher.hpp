/// Runs a solve without the interpreter lock, and takes it back only for Ctrl-C and for progress.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <limits>
#include <utility>

#include "meancycle/core/options.hpp"
#include "numbers.hpp"
#include "released_lock.hpp"

namespace bindings {

/// The solver's name, the most threads, and None or a function that takes the fields of a
/// `progress` and says whether to go on.
using settings = nb::tuple;

class watcher {
 public:
  /// `chosen` must outlive it. A reference held here would hide a cycle from Python's collector.
  explicit watcher(const settings& chosen, const rational& mean_unit = 1)
      : solver_(mc::solver_named(nb::str(chosen[0]).c_str()).value()),
        threads_(nb::cast<unsigned>(chosen[1])),
        progress_(chosen[2]),
        mean_unit_(static_cast<double>(mean_unit)) {}
  watcher(const watcher&) = delete;
  watcher& operator=(const watcher&) = delete;
  ~watcher() = default;

  /// They report to this watcher, which must outlive them.
  [[nodiscard]] mc::options options() {
    return {solver_, threads_, [this](const mc::progress& now) { return goes_on(now); }};
  }

  /// Gives `work()`, or throws what a signal's handler or the callback raised meanwhile.
  template <class Work>
  auto run(Work work) {
    stopped_ = false;
    failure_ = nullptr;
    next_look_ = clock::now() + between_looks;
    auto outcome = [&] {
      released_lock unlocked;
      lock_ = &unlocked;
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
    if (progress_.is_none() && clock::now() < next_look_) return true;
    lock_->hold_for([&] {
      try {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        if (!progress_.is_none()) stopped_ = !report(now);
      } catch (const std::exception&) {
        failure_ = std::current_exception();
        stopped_ = true;
      }
    });
    next_look_ = clock::now() + between_looks;
    return !stopped_;
  }

  [[nodiscard]] bool report(const mc::progress& now) const {
    const double best = now.best_mean.value_or(std::numeric_limits<double>::quiet_NaN());
    return nb::cast<bool>(
        progress_(to_python(now.stage), now.iterations, now.edge_scans, best * mean_unit_));
  }

  mc::solver solver_;
  unsigned threads_;
  nb::handle progress_;
  double mean_unit_;
  released_lock* lock_ = nullptr;  // Only during `run`.
  clock::time_point next_look_;
  std::exception_ptr failure_;
  bool stopped_ = false;
};

}  // namespace bindings

/// Runs a solve without the interpreter lock, and takes it back only for Ctrl-C and for progress.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <cmath>
#include <exception>
#include <functional>
#include <limits>
#include <utility>

#include "meancycle/core/errors.hpp"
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
  explicit watcher(const settings& chosen, const units& scale = {})
      : solver_(mc::solver_named(nb::str(chosen[0]).c_str()).value()),
        threads_(nb::cast<unsigned>(chosen[1])),
        progress_(chosen[2]),
        mean_unit_(static_cast<double>(scale.of_mean())),
        in_logarithms_(scale.form == number_form::factor) {}
  watcher(const watcher&) = delete;
  watcher& operator=(const watcher&) = delete;
  ~watcher() = default;

  /// They report to this watcher, which must outlive them.
  [[nodiscard]] mc::options options() {
    return {solver_, threads_,
            [this](const mc::progress& now) { return goes_on([&] { return fields_of(now); }); }};
  }

  /// For use during `run`. `fields()` makes the callback's arguments, with the lock held.
  bool goes_on(const std::function<nb::tuple()>& fields) {
    if (stopped_) return false;
    if (progress_.is_none() && clock::now() < next_look_) return true;
    lock_->hold_for([&] {
      try {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        if (!progress_.is_none()) stopped_ = !nb::cast<bool>(progress_(*fields()));
      } catch (const std::exception&) {
        failure_ = std::current_exception();
        stopped_ = true;
      }
    });
    next_look_ = clock::now() + between_looks;
    return !stopped_;
  }

  /// Gives `work()`, or throws what a signal's handler or the callback raised meanwhile.
  template <class Work>
  auto run(Work work) {
    auto outcome = attempt(work);
    rethrow();
    return outcome;
  }

  /// The same, but leaves it to the caller to `rethrow`, unless `work` throws.
  template <class Work>
  auto attempt(Work work) {
    stopped_ = false;
    failure_ = nullptr;
    next_look_ = clock::now() + between_looks;
    try {
      released_lock unlocked;
      lock_ = &unlocked;
      return work();
    } catch (const mc::error&) {
      rethrow();  // Some calls throw because they were cancelled.
      throw;
    }
  }

  void rethrow() {
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  using clock = std::chrono::steady_clock;

  // Taking the lock from a busy thread costs 5 ms, and nobody notices 50 ms after Ctrl-C.
  static constexpr std::chrono::milliseconds between_looks{50};

  [[nodiscard]] nb::tuple fields_of(const mc::progress& now) const {
    const double best = now.best_mean.value_or(std::numeric_limits<double>::quiet_NaN());
    const double shown = in_logarithms_ ? std::exp(best * mean_unit_) : best * mean_unit_;
    return nb::make_tuple(to_python(now.stage), now.iterations, now.edge_scans, shown);
  }

  mc::solver solver_;
  unsigned threads_;
  nb::handle progress_;
  double mean_unit_;
  bool in_logarithms_;
  released_lock* lock_ = nullptr;  // Only during `run`.
  clock::time_point next_look_;
  std::exception_ptr failure_;
  bool stopped_ = false;
};

}  // namespace bindings

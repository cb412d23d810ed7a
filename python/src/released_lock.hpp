/// Releases the interpreter lock for a scope.
///
/// As it exits, Python before 3.14 ends any daemon thread that asks for the lock. With nanobind's
/// guards, that thread's unwinding would abort the process. Here it sleeps until the exit instead.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <thread>

namespace bindings {

class released_lock {
 public:
  released_lock() = default;
  released_lock(const released_lock&) = delete;
  released_lock& operator=(const released_lock&) = delete;
  ~released_lock() {
    take_back_and([] {});
  }

  /// Holds the lock while it calls `work`, which must not throw.
  template <class Work>
  void hold_for(Work work) {
    take_back_and(work);
    thread_ = PyEval_SaveThread();
  }

 private:
  template <class Work>
  void take_back_and(Work work) {
    try {
      PyEval_RestoreThread(thread_);
      work();
    } catch (...) {
      for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }

  PyThreadState* thread_ = PyEval_SaveThread();
};

}  // namespace bindings

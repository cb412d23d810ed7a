/// A few threads that run one short job after another, with the caller as member 0.
///
/// Jobs last microseconds, so a waiting member first spins, then yields, and only then sleeps.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#if defined(__linux__)
#include <sched.h>
#endif

namespace meancycle::detail {

/// The cores that this thread, and so any that it starts, may run on.
inline unsigned usable_cores() {
#if defined(CPU_COUNT_S)
  cpu_set_t allowed[8];  // Linux is built for at most 8,192 cores.
  if (::sched_getaffinity(0, sizeof allowed, allowed) == 0) {
    return static_cast<unsigned>(CPU_COUNT_S(sizeof allowed, allowed));
  }
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

inline constexpr std::size_t most_team_members = 64;

/// How many members are worth starting: `requested` (0 for one a usable core), but at most one for
/// each `work_each` units of `work`.
inline unsigned team_size(unsigned requested, std::size_t work, std::size_t work_each) {
  const std::size_t worthwhile = std::min(work / work_each, most_team_members);
  if (worthwhile < 2) return 1;
  const unsigned wanted = requested == 0 ? usable_cores() : requested;
  return static_cast<unsigned>(std::clamp<std::size_t>(wanted, 1, worthwhile));
}

class team {
 public:
  /// A team of one starts no thread and allocates nothing. If the system grants too few threads,
  /// the caller does the missing members' shares, so results do not change.
  explicit team(unsigned size) : size_(size) {
    if (size > 1) threads_.reserve(size - 1);
    try {
      for (unsigned member = 1; member < size; ++member) {
        threads_.emplace_back([this, member] { serve(member); });
      }
    } catch (const std::system_error&) {
      return;
    }
  }
  team(const team&) = delete;
  team& operator=(const team&) = delete;
  ~team() {
    if (threads_.empty()) return;
    call_ = nullptr;
    announce([&] { round_.fetch_add(1); });
    for (auto& thread : threads_) thread.join();
  }

  [[nodiscard]] unsigned size() const { return size_; }

  /// Calls `job(member)` for every member and waits for all. Rethrows an exception of theirs.
  template <class Job>
  void run(const Job& job) {
    if (size_ == 1) return job(0U);
    job_ = &job;
    call_ = [](const void* erased, unsigned member) { (*static_cast<const Job*>(erased))(member); };
    working_.store(threads_.size());
    announce([&] { round_.fetch_add(1); });
    work(0);
    for (auto member = static_cast<unsigned>(threads_.size()) + 1; member < size_; ++member) {
      work(member);
    }
    wait_until([&] { return working_.load() == 0; });
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  void serve(unsigned member) {
    for (std::uint64_t done = 0;; ++done) {
      wait_until([&] { return round_.load() != done; });
      if (call_ == nullptr) return;
      work(member);
      announce([&] { working_.fetch_sub(1); });
    }
  }

  void work(unsigned member) {
    try {
      call_(job_, member);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
    }
  }

  template <class Change>
  void announce(Change change) {
    change();
    if (sleepers_.load() == 0) return;
    const std::lock_guard lock(mutex_);
    changed_.notify_all();
  }

  template <class Ready>
  void wait_until(Ready ready) {
    constexpr int spins = 4000;
    constexpr int yields = 2000;
    for (int tries = 0; tries < spins + yields; ++tries) {
      if (ready()) return;
      if (tries >= spins) std::this_thread::yield();
    }
    std::unique_lock lock(mutex_);
    sleepers_.fetch_add(1);
    changed_.wait(lock, ready);
    sleepers_.fetch_sub(1);
  }

  unsigned size_;
  const void* job_ = nullptr;
  void (*call_)(const void*, unsigned) = nullptr;
  std::atomic<std::uint64_t> round_{0};
  std::atomic<std::size_t> working_{0};
  std::atomic<unsigned> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable changed_;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

}  // namespace meancycle::detail

/// One call of a peer under a limit on time. Peers cannot be cancelled, so it is made in a child
/// process.
#pragma once

#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <csignal>
#include <stdexcept>

#include "core/contenders.hpp"

/// `limit` is in seconds, and above zero.
inline peer_time limited_lap(const peers::solver& solve, const mc::fraction<>& mean, double limit) {
  if (!solve) return {};
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw std::runtime_error("cannot start a process for a peer");
  peer_time lap;
  if (child == 0) {
    itimerval timer{};
    timer.it_value.tv_sec = static_cast<time_t>(limit);
    timer.it_value.tv_usec = static_cast<suseconds_t>(std::fmod(limit, 1) * 1e6);
    setitimer(ITIMER_REAL, &timer, nullptr);
    peers::totals found;
    lap.seconds = seconds_of([&] { found = solve(); });
    lap.check(found, mean);
    _exit(write(ends[1], &lap, sizeof lap) == sizeof lap ? 0 : 1);
  }
  close(ends[1]);
  const bool answered = read(ends[0], &lap, sizeof lap) == sizeof lap;
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);
  if (answered) return lap;
  if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGALRM)
    throw std::runtime_error("a peer failed");
  return {.seconds = limit, .stopped = true};
}

/// Our solvers and the peers as runners, each with its answer checked.
#pragma once

#include <array>
#include <chrono>
#include <cstdio>
#include <limits>
#include <stdexcept>
#include <string>

#include "core/stopwatch.hpp"
#include "core/workloads.hpp"
#include "meancycle/analysis/verify.hpp"

inline constexpr double never = std::numeric_limits<double>::infinity();

inline std::string with_decimals(double value, int decimals) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*f", decimals, value);
  return text.data();
}

struct peer_time {
  double seconds = never;  // Stays so where the peer is not installed.
  bool right = true;

  [[nodiscard]] double if_right() const { return right ? seconds : never; }
  [[nodiscard]] std::string cell() const {
    return seconds == never ? "absent" : with_decimals(seconds * 1e3, 1) + (right ? "" : " WRONG");
  }
  void add(const peer_time& next) { *this = {seconds + next.seconds, right && next.right}; }
  void check(const peers::totals& found, const mc::fraction<>& mean) {
    right = right && found.time != 0 &&
            found.weight * mean.denominator() == found.time * mean.numerator();
  }
};

inline peer_time faster(const peer_time& a, const peer_time& b) {
  return a.if_right() <= b.if_right() ? a : b;
}

inline runner peer_runner(const std::string& name, const peers::solver& solve,
                          const mc::fraction<>& mean, peer_time& time) {
  if (!solve) return {name, {}, &time.seconds};
  return {name, [solve, mean, &time] { time.check(solve(), mean); }, &time.seconds};
}

template <class W>
mc::mean_t<W> verified_mean(const mc::digraph<W>& graph, mc::objective goal,
                            const mc::options& settings = {}) {
  const auto best = mc::solve(graph, goal, settings);
  if (const auto checked = mc::verify(graph, best); !checked) throw std::logic_error(checked.fault);
  return best->mean;
}

template <class W>
runner own_runner(const std::string& name, const mc::digraph<W>& graph, mc::objective goal,
                  const mc::options& settings, double& seconds) {
  verified_mean(graph, goal, settings);
  return {name,
          [&graph, goal, settings] {
            benchmark::DoNotOptimize(mc::solve(graph, goal, settings).status);
          },
          &seconds};
}

/// How long one solve takes, or `never` if it is refused or passes `limit`.
inline double trial_seconds(const mc::digraph<std::int64_t>& graph, mc::solver method,
                            double limit) {
  const auto elapsed = [start = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const auto in_time = [&](const mc::progress&) { return elapsed() < limit; };
  try {
    return mc::max_mean_cycle(graph, {.solver = method, .on_progress = in_time}) ? elapsed()
                                                                                 : never;
  } catch (const mc::limit_exceeded&) {
    return never;
  }
}

/// Times one call at a time under Google Benchmark, so that a program can compare the figures.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <limits>
#include <string>
#include <vector>

inline constexpr double never = std::numeric_limits<double>::infinity();

template <class Call>
double seconds_of(const Call& call) {
  const auto start = std::chrono::steady_clock::now();
  call();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values.at((values.size() - 1) / 2);
}

/// The median seconds of `call`, repeated for about `seconds`.
/// Google Benchmark's own lines go to standard error, which leaves standard output to the tables.
inline double median_seconds(const std::string& name, const std::function<void()>& call,
                             double seconds = 0.4) {
  std::vector<double> laps;
  struct without_preamble : benchmark::ConsoleReporter {
    without_preamble() : ConsoleReporter(OO_None) { SetOutputStream(&std::cerr); }
    bool ReportContext(const Context& /*context*/) override {
      name_field_width_ = 64;
      printed_header_ = true;
      return true;
    }
  } reporter;
  benchmark::ClearRegisteredBenchmarks();
  benchmark::RegisterBenchmark(name.c_str(),
                               [&](benchmark::State& state) {
                                 while (state.KeepRunning()) laps.push_back(seconds_of(call));
                               })
      ->UseRealTime()
      ->MinTime(seconds)
      ->Unit(benchmark::kMillisecond);
  benchmark::RunSpecifiedBenchmarks(&reporter, ".");
  return median(laps);
}

struct runner {
  std::string name;
  std::function<void()> call;  // Empty for one that sits out.
  double* seconds;             // Its best so far, or `never`.
};

/// Runners take three turns in rotation, and each keeps its best median, so that a noisy spell
/// cannot decide a ratio. One that is known to take `too_long` a call has no further turn.
inline void race(const std::vector<runner>& runners, double seconds_a_turn = 0.15,
                 double too_long = 2) {
  for (int turn = 0; turn < 3; ++turn) {
    for (const auto& [name, call, seconds] : runners) {
      if (!call || (*seconds != never && *seconds > too_long)) continue;
      *seconds = std::min(*seconds, median_seconds(name, call, seconds_a_turn));
    }
  }
}

/// Times one call at a time under Google Benchmark, so that a program can compare the figures.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

/// The median seconds of `call`, repeated for about `seconds` and at least `least_calls` times.
/// Google Benchmark's own lines go to standard error, which leaves standard output to the tables.
inline double median_seconds(const std::string& name, const std::function<void()>& call,
                             double seconds = 0.4, std::size_t least_calls = 1) {
  std::vector<double> laps;
  const auto lap = [&] {
    const auto start = std::chrono::steady_clock::now();
    call();
    laps.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  };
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
                                 while (state.KeepRunning()) lap();
                               })
      ->UseRealTime()
      ->MinTime(seconds)
      ->Unit(benchmark::kMillisecond);
  benchmark::RunSpecifiedBenchmarks(&reporter, ".");
  while (laps.size() < least_calls) lap();
  std::sort(laps.begin(), laps.end());
  return laps[(laps.size() - 1) / 2];
}

struct runner {
  std::string name;
  std::function<void()> call;  // Empty for one that sits out.
  double* seconds;
};

/// Runners take three turns in rotation, and each keeps its best median, so that a noisy spell
/// cannot decide a ratio. One that takes `too_long` a call has only one turn.
inline void race(const std::vector<runner>& runners, double seconds_a_turn = 0.15,
                 double too_long = 2) {
  for (int turn = 0; turn < 3; ++turn) {
    for (const auto& [name, call, seconds] : runners) {
      if (!call || (turn > 0 && *seconds > too_long)) continue;
      const double taken = median_seconds(name, call, seconds_a_turn);
      *seconds = turn == 0 ? taken : std::min(*seconds, taken);
    }
  }
}

/// Google Benchmark's console output, with each benchmark's best time kept for a table of ratios.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

class ratio_reporter : public benchmark::ConsoleReporter {
 public:
  explicit ratio_reporter(bool is_quiet) : ConsoleReporter(OO_None), is_quiet_(is_quiet) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    if (!is_quiet_) ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const bool by_clock = run.run_name.time_type == "real_time";
      const double time = (by_clock ? run.real_accumulated_time : run.cpu_accumulated_time) /
                          static_cast<double>(run.iterations);
      const std::string& size = run.run_name.args;
      const auto [known, is_new] =
          best_.emplace(run.run_name.function_name + (size.empty() ? "" : '/' + size), time);
      known->second = std::min(known->second, time);
    }
  }

  /// Seconds an iteration; zero for a benchmark that did not run.
  [[nodiscard]] double seconds(const std::string& name) const {
    const auto found = best_.find(name);
    return found == best_.end() ? 0 : found->second;
  }

 private:
  bool is_quiet_;
  std::map<std::string, double> best_;
};

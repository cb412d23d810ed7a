/// Our solvers and the peers as runners, each with its answer checked.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/stopwatch.hpp"
#include "core/table.hpp"
#include "core/workloads.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/solve.hpp"

struct peer_time {
  double seconds = never;  // Stays so where the peer is not installed or cannot take the problem.
  bool right = true;
  bool stopped = false;  // After `seconds`, without an answer.

  [[nodiscard]] bool counts() const { return seconds != never && right && !stopped; }
  [[nodiscard]] std::string cell() const {
    if (seconds == never) return "";
    return (stopped ? "over " : "") + figure(seconds * 1e3) + (right ? "" : " WRONG");
  }
  void add(const peer_time& next) {
    *this = {seconds + next.seconds, right && next.right, stopped || next.stopped};
  }
  void check(const peers::totals& found, const mc::fraction<>& mean) {
    right = right && found.time != 0 &&
            found.weight * mean.denominator() == found.time * mean.numerator();
  }
};

/// The faster of those that are right. If neither is, the first to stop.
inline peer_time faster(const peer_time& a, const peer_time& b) {
  return (a.counts() == b.counts() ? a.seconds <= b.seconds : a.counts()) ? a : b;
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

/// From `first` on, the first three seeds of an easy two-out graph and the first two of a hard one.
/// A hard one has no short cycle that stands out, so its mean stays under 0.815 of the weight
/// limit.
inline std::vector<std::uint64_t> two_out_seeds(std::uint64_t first) {
  std::vector<std::uint64_t> seeds;
  int easy = 3;
  int hard = 2;
  for (std::uint64_t seed = first; seeds.size() < 5; ++seed) {
    const auto made = families::two_out(1'000'000, seed);
    const auto best = mc::max_mean_cycle(mc::digraph(made.vertex_count, made.edges));
    if ((best->mean < 815'000 ? hard : easy)-- > 0) seeds.push_back(seed);
  }
  return seeds;
}

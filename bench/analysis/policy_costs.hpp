/// The policy and the critical graph beside a solve, the policy on chains of components, and
/// discounting.
#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "analysis/cost_table.hpp"
#include "core/stopwatch.hpp"
#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/discounted.hpp"
#include "meancycle/analysis/verify_policy.hpp"

template <class W>
runner policy_runner(const std::string& name, const mc::digraph<W>& graph, mc::objective goal,
                     unsigned threads, double& seconds) {
  const auto find = [&graph, goal, threads] {
    return mc::optimal_policy(graph, goal, {.threads = threads});
  };
  require(mc::verify(graph, find()));
  return {name + "/policy", [find] { benchmark::DoNotOptimize(find().status); }, &seconds};
}

template <class W>
std::vector<double> beside_solve(const std::string& name, const mc::digraph<W>& graph,
                                 mc::objective goal) {
  double solve = never;
  double policy = never;
  double critical = never;
  race(
      {{name + "/solve", [&] { benchmark::DoNotOptimize(mc::solve(graph, goal).status); }, &solve},
       policy_runner(name, graph, goal, 1, policy),
       {name + "/critical",
        [&] { benchmark::DoNotOptimize(mc::find_critical_graph(graph, goal).status); }, &critical}},
      0.02, 0.2);
  return {policy / solve, critical / solve};
}

/// Rings of ten with chords, each with an edge to the next. Where the means fall along the chain,
/// every ring keeps its own gain; where they rise, all take the last one's.
inline mc::digraph<std::int64_t> chain(mc::vertex_id components, std::int64_t slope,
                                       std::uint64_t seed) {
  mc::detail::random_source random(seed);
  families::generated made{components * 10};
  for (mc::vertex_id u = 0; u < made.vertex_count; ++u) {
    const mc::vertex_id first = u - u % 10;
    made.add(u, first + (u + 1) % 10, slope * first + random.between(0, 9));
    made.add(u, first + random.below(10), slope * first + random.between(0, 9));
    if (u == first && u + 10 < made.vertex_count) made.add(u, u + 10, 0);
  }
  return {made.vertex_count, made.edges};
}

inline void print_chains(std::uint64_t seed) {
  constexpr auto goal = mc::objective::max_mean;
  print_head({"Slope of the means", "100,000 components, ms", "Over 10,000 components",
              "Gain from a second thread"});
  for (const int slope : {-1, 0, 1}) {
    const auto graph = chain(100'000, slope, seed);
    const auto tenth = chain(10'000, slope, seed);
    double one = never;
    double two = never;
    double shorter = never;
    race({policy_runner("chain", graph, goal, 1, one),
          policy_runner("chain/2", graph, goal, 2, two),
          policy_runner("chain/tenth", tenth, goal, 1, shorter)});
    print_row({std::to_string(slope), figure(one * 1e3), figure(one / shorter), figure(one / two)});
  }
}

inline void print_discounts(std::uint64_t seed) {
  const auto made = families::two_out(100'000, seed);
  const mc::digraph graph(made.vertex_count, made.edges);
  print_head({"1 - discount", "100,000 vertices, ms", "Policies"});
  for (const int nines : {1, 3, 6, 12}) {
    const std::string name = "1e-" + std::to_string(nines);
    mc::discounted_policy plan;
    const double seconds = median_seconds(
        name, [&] { plan = mc::optimal_discounted_policy(graph, 1 - std::pow(10.0, -nines)); });
    print_row({name, figure(seconds * 1e3), std::to_string(plan.iterations + 1)});
  }
}

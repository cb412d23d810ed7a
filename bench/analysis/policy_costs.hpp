/// The policy, the critical graph and margins beside a solve, the policy on chains of components,
/// and discounting.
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
                     double& seconds) {
  const auto find = [&graph, goal] { return mc::optimal_policy(graph, goal); };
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
       policy_runner(name, graph, goal, policy),
       {name + "/critical",
        [&] { benchmark::DoNotOptimize(mc::find_critical_graph(graph, goal).status); }, &critical}},
      0.02, 0.2);
  return {policy / solve, critical / solve};
}

/// The first margin of a critical graph, which builds an index, and the mean of twenty more.
template <class W>
std::vector<double> margins_beside_solve(const std::string& name, const mc::digraph<W>& graph,
                                         mc::objective goal, std::uint64_t seed) {
  constexpr int count = 20;
  const double solve = median_seconds(
      name + "/solve", [&] { benchmark::DoNotOptimize(mc::solve(graph, goal).status); }, 0.05);
  const auto critical = mc::find_critical_graph(graph, goal);
  mc::detail::random_source random(seed);
  const auto any_margin = [&] {
    const auto e = static_cast<mc::edge_id>(random.below(graph.edge_count()));
    benchmark::DoNotOptimize(critical.margin(e).has_value());
  };
  const double first = seconds_of(any_margin);
  double later = 0;
  for (int i = 0; i < count; ++i) later += seconds_of(any_margin);
  return {first / solve, later / count / solve};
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
  print_head({"Slope of the means", "100,000 components, ms", "Over 10,000 components"});
  for (const int slope : {-1, 0, 1}) {
    const auto graph = chain(100'000, slope, seed);
    const auto tenth = chain(10'000, slope, seed);
    double one = never;
    double shorter = never;
    race({policy_runner("chain", graph, goal, one),
          policy_runner("chain/tenth", tenth, goal, shorter)});
    print_row({std::to_string(slope), figure(one * 1e3), figure(one / shorter)});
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

/// A path whose weights rise along it, with an edge from each vertex to a hub and one back.
inline mc::digraph<std::int64_t> path_with_hub(mc::vertex_id length) {
  families::generated made{length + 1};
  for (mc::vertex_id u = 0; u < length; ++u) {
    made.add(u, length, 0);
    made.add(length, u, 0);
    if (u + 1 < length) made.add(u, u + 1, u);
  }
  return {made.vertex_count, made.edges};
}

inline void print_hubs() {
  print_head({"Path with a hub, vertices", "Discount 0.999999, ms", "Policies"});
  for (const mc::vertex_id length : {10'000U, 100'000U, 1'000'000U}) {
    const auto graph = path_with_hub(length);
    mc::discounted_policy plan;
    const double seconds = median_seconds(
        "hub", [&] { plan = mc::optimal_discounted_policy(graph, 0.999999); }, 0.1);
    print_row({std::to_string(length), figure(seconds * 1e3), std::to_string(plan.iterations + 1)});
  }
}

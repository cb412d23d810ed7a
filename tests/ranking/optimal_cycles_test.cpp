#include "meancycle/analysis/optimal_cycles.hpp"

#include <set>

#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

using whole_graph = small_graph<std::int64_t>;
using edge_lists = std::multiset<std::vector<mc::edge_id>>;

mc::cycle_list listed(const whole_graph& graph, mc::objective goal, std::size_t limit) {
  const auto built = graph.build();
  return mc::optimal_cycles(built, mc::find_critical_graph(built, goal), limit);
}

edge_lists enumerated_optima(const whole_graph& graph, mc::objective goal) {
  const auto best = enumerate(graph, goal);
  edge_lists optima;
  if (best.status != mc::status::optimal) return optima;
  for_each_cycle(graph, [&](std::vector<mc::edge_id> cycle) {
    std::int64_t weight = 0;
    std::int64_t time = 0;
    for (const mc::edge_id e : cycle) {
      weight += graph.edges[e].weight;
      time += mc::detail::is_ratio(goal) ? graph.edges[e].time : 1;
    }
    std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end()), cycle.end());
    if (time != 0 && mc::fraction(weight, time) == best.mean) optima.insert(cycle);
  });
  return optima;
}

}  // namespace

TEST_CASE("the optimal cycles are those that enumeration finds") {
  random_source random(test_seed());
  for (std::size_t round = 0; round < 1200; ++round) {
    const auto graph = random_small_graph<std::int64_t>(
        random, 7, [&] { return random.below(8) / 7; }, [&] { return random.below(3); });
    const mc::objective goal = all_objectives[round % 4];
    INFO(graph.describe() << " under objective " << round % 4);
    const edge_lists expected = enumerated_optima(graph, goal);
    for (const std::size_t limit : {expected.size(), expected.size() / 2, SIZE_MAX}) {
      const mc::cycle_list found = listed(graph, goal, limit);
      edge_lists cycles;
      for (const mc::simple_cycle& cycle : found.cycles) {
        cycles.insert(cycle.edges);
        std::vector<mc::vertex_id> starts;
        for (const mc::edge_id e : cycle.edges) starts.push_back(graph.edges[e].from);
        REQUIRE(cycle.vertices == starts);
      }
      REQUIRE(found.complete == (limit >= expected.size()));
      REQUIRE(cycles.size() == std::min(limit, expected.size()));
      REQUIRE(std::includes(expected.begin(), expected.end(), cycles.begin(), cycles.end()));
    }
  }
}

TEST_CASE("listing cycles spends nothing on those that take no time") {
  // A clique of 30 has some 10^31 cycles. None takes time, and one vertex joins it to the optimum.
  whole_graph graph{31, {{0, 30, 2, 1}, {30, 0, 2, 1}}};
  for (mc::vertex_id u = 0; u < 30; ++u) {
    for (mc::vertex_id v = 0; v < 30; ++v) graph.edges.push_back({u, v, 0, 0});
  }
  const mc::cycle_list timed = listed(graph, mc::objective::max_ratio, 5);
  CHECK(timed.complete);
  CHECK(timed.cycles.size() == 1);

  const mc::cycle_list plain = listed(graph, mc::objective::min_mean, 100);
  CHECK_FALSE(plain.complete);
  CHECK(plain.cycles.size() == 100);
}

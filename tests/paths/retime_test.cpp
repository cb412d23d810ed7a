#include "meancycle/paths/retime.hpp"

#include <cstdint>
#include <vector>

#include "by_enumeration.hpp"

namespace {

/// Times from -1 to 3 in units of `tick`.
template <class W>
void check_random_retiming(random_source& random, W tick) {
  const auto graph = random_small_graph<W>(
      random, 5, [&] { return random.between(-3, 9); },
      [&] { return tick * static_cast<W>(random.between(-1, 3)); });
  INFO(graph.describe());
  path_checks::lengths time;
  for (const auto& e : graph.edges) time.push_back(mc::to_fraction(e.time));
  bool has_negative_cycle = false;
  for (const auto& cycle : path_checks::all_cycles(graph)) {
    has_negative_cycle = has_negative_cycle || path_checks::total(time, cycle) < 0;
  }
  try {
    const auto retimed = mc::retime(graph.n, graph.edges);
    REQUIRE(!has_negative_cycle);
    for (std::size_t e = 0; e < time.size() && !retimed.is_rounded(); ++e) {
      const auto [from, to, weight, shifted] = retimed.edge_at(e);
      CHECK((from == graph.edges[e].from && to == graph.edges[e].to &&
             weight == graph.edges[e].weight));
      const auto rise = mc::to_fraction(retimed.lag(to)) - mc::to_fraction(retimed.lag(from));
      CHECK(std::abs(static_cast<double>(mc::to_fraction(shifted) - time[e] - rise)) < 1e-15);
    }
    const auto best = mc::max_ratio_cycle(retimed);
    const auto expected = enumerate(graph, mc::objective::max_ratio);
    REQUIRE(best.status == expected.status);
    if (best) {
      const auto ratio = static_cast<double>(expected.mean);
      CHECK(std::abs(static_cast<double>(best.value) - ratio) <= 1e-12 * std::abs(ratio));
    }
    path_checks::check_schedule(graph, retimed, {}, path_checks::all_kinds[random.below(3)]);
  } catch (const mc::negative_time_cycle& fault) {
    CHECK(time.at(fault.position()) < 0);
    CHECK(path_checks::total(time, fault.edges()) < 0);
    mc::negative_cycle_result<W> named{.edges = fault.edges(), .vertices = fault.vertices()};
    path_checks::check_is_cycle(graph, named);
  }
}

}  // namespace

TEST_CASE("negative times agree with enumeration") {
  random_source random(test_seed());
  for (int trial = 0; trial < 200; ++trial) {
    check_random_retiming<std::int64_t>(random, trial % 2 == 0 ? 1 : 1LL << 40);
  }
}

TEST_CASE("negative times of doubles agree with enumeration") {
  random_source random(test_seed());
  for (int trial = 0; trial < 100; ++trial) check_random_retiming(random, trial % 2 == 0 ? 1 : 0.1);
}

TEST_CASE("retime says when it rounds, and refuses what it cannot shift") {
  using edges = std::vector<mc::timed_edge<double>>;
  CHECK(!mc::retime(2, edges{{0, 1, 1, 1}, {1, 0, 1, 3}}).is_shifted());
  CHECK(!mc::retime(2, edges{{0, 1, 1, -1}, {1, 0, 1, 3}}).is_rounded());
  CHECK(mc::retime(2, edges{{0, 1, 1, -1e-20}, {1, 0, 1, 3}}).is_rounded());
  CHECK_THROWS_WITH(mc::retime(2, edges{{0, 1, 1, 1}, {1, 0, 1, -2}}),
                    "edge 1: the time is negative, and so is the total time of a cycle of 2 edges "
                    "through it");
  CHECK_THROWS_AS(mc::retime(2, edges{{0, 1, 1, -1}, {1, 2, 1, 3}}), mc::invalid_edge);
  CHECK_THROWS_WITH(mc::retime(2, edges{{0, 1, 1, -HUGE_VAL}}),
                    "edge 0: the time is not a finite number");

  using whole_edges = std::vector<mc::timed_edge<std::int64_t>>;
  CHECK_THROWS_AS(mc::retime(2, whole_edges{{0, 1, 1, INT64_MIN}}), mc::limit_exceeded);
  CHECK_THROWS_AS(mc::retime(2, whole_edges{{0, 1, 1, -1}, {0, 1, 1, INT64_MAX}}),
                  mc::limit_exceeded);
}

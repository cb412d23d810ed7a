#include <cstdint>
#include <meancycle/meancycle.hpp>
#include <vector>

#include "support/catch.hpp"

TEST_CASE("every result has its number under the name value") {
  namespace mc = meancycle;
  const std::vector<mc::timed_edge<std::int64_t>> edges{{0, 1, 4, 3}, {1, 0, 5, 2}, {1, 1, 3, 1}};
  const mc::digraph graph(2, edges);
  const mc::fraction mean(9, 2);
  CHECK(mc::max_mean_cycle(graph)->value == mean);
  CHECK(mc::max_mean_cycle(graph, {.solver = mc::solver::karp})->value == mean);
  CHECK(mc::min_ratio_cycle(graph)->value == mc::fraction(9, 5));
  CHECK(mc::max_mean_cycle(mc::digraph<double>(1, {{0, 0, 0.25}}))->value == 0.25);
  CHECK(mc::find_critical_graph(graph).value == mean);

  mc::stepper steps(graph);
  for (int step = 0; step < 4; ++step) steps.step();
  CHECK(steps.cycles().front().value == mean);

  mc::incremental_solver edited(graph, mc::objective::max_mean);
  CHECK(edited.solve()->value == mean);
  edited.set_weight(0, 6);
  CHECK(edited.solve()->value == mc::fraction(11, 2));

  mc::reusable_solver<std::int64_t> reused;
  CHECK(reused.solve(graph, mc::objective::max_mean)->value == mean);
  CHECK(reused.solve(mc::digraph<std::int64_t>(2, {{0, 1, 1}}), mc::objective::max_mean).value ==
        0);
}

TEST_CASE("a result is dereferenced only if it is an optimum") {
  namespace mc = meancycle;
  const mc::digraph<std::int64_t> loop(1, {{0, 0, 7}});
  const auto best = mc::max_mean_cycle(loop);
  CHECK(&*best == &best);
  const auto& outlives_the_call = *mc::max_mean_cycle(loop);
  CHECK(outlives_the_call.edges == best->edges);

  const mc::digraph<std::int64_t> path(2, {{0, 1, 7}});
  const auto none = mc::max_mean_cycle(path);
  CHECK_THROWS_WITH(*none, "there is no optimal cycle: the status is acyclic");
  CHECK_THROWS_AS(none->value, mc::error);
  CHECK_THROWS_AS(*mc::max_mean_cycle(path), mc::error);
}

#if MEANCYCLE_HAS_FORMAT
TEST_CASE("std::format prints statuses and solvers by name") {
  CHECK(std::format("{:>8} {}", meancycle::status::acyclic, meancycle::solver::history_walk) ==
        " acyclic history-walk");
}
#endif

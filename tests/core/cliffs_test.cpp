// The default solver on seeded mixtures of graphs, beside the named solvers: by counts, not by
// time.
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"
#include "support/mixed_graphs.hpp"

TEST_CASE("no mixture of shape, numbers, times, potentials and numbering is a cliff") {
  random_source random(test_seed());
  for (int round = 0; round < 100; ++round) {
    const mixed::problem problem = mixed::mixer(1000, random.next()).made();
    CAPTURE(problem.recipe, problem.seed);
    problem.build([&](const auto& graph) {
      const auto best = mc::solve(graph, problem.goal);
      REQUIRE(mc::verify(graph, best).fault == no_fault);
      // One scan of theirs takes as long as several of the sweeps', and their copy is not counted.
      constexpr std::uint64_t worth = 12;
      const std::uint64_t allowance = 64 * (graph.edge_count() + graph.vertex_count());
      const std::uint64_t too_few = (std::max(best.edge_scans, allowance) - allowance) / worth;
      const auto is_early = [&](const mc::progress& now) { return now.edge_scans < too_few; };
      for (const auto method : {mc::solver::yto, mc::solver::howard, mc::solver::augmented}) {
        if (method == mc::solver::augmented && mc::detail::is_ratio(problem.goal)) continue;
        CAPTURE(method, best.edge_scans);
        CHECK(mc::solve(graph, problem.goal, {.solver = method, .on_progress = is_early})
                  .edge_scans >= too_few);
      }
    });
  }
}

TEST_CASE("graphs of firings take a few passes, whatever their size, numbers and numbering") {
  for (const applied::whole size : {2000, 20'000}) {
    for (const auto make : {applied::firings, applied::pipeline}) {
      const applied::graph made = make(size, test_seed());
      for (const applied::graph& graph : {made, applied::renumbered(made, test_seed())}) {
        const auto exact = mc::max_ratio_cycle(graph.build());
        const auto measured = mc::max_ratio_cycle(graph.build(0.001, 0.001));
        const auto by_yto = mc::max_ratio_cycle(graph.build(), {.solver = mc::solver::yto});
        CHECK(by_yto->mean == exact->mean);
        CHECK(std::abs(measured->mean / static_cast<double>(exact->mean) - 1) < 1e-11);
        CHECK(std::max(exact.edge_scans, measured.edge_scans) <= 20 * graph.edges.size());
        CHECK(by_yto.edge_scans <= 60 * graph.edges.size());
      }
    }
  }
}

TEST_CASE("ties that rounding has broken do not send a control problem to the copy") {
  random_source random(test_seed());
  const auto is_in_place = [](const mc::progress& now) {
    return !now.stage.starts_with("fallback");
  };
  for (int round = 0; round < 5; ++round) {
    const auto graph = applied::battery(20'000, random.next()).build(0.001, 1.0);
    CHECK(mc::max_mean_cycle(graph, {.on_progress = is_in_place}));
  }
}

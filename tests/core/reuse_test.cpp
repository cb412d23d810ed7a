// A reused solver gives fresh answers, and on small graphs allocates only once.
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/solve.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

TEST_CASE("a reused solver keeps nothing of the last answer") {
  random_source random(test_seed());
  mc::reusable_solver<std::int64_t> solver;
  for (int round = 0; round < 2000; ++round) {
    const auto graph = random_small_graph(random, 6, std::int64_t{1} << random.below(63));
    REQUIRE(disagreement(graph, solver.solve(graph.build(), all_objectives.at(random.below(4)))) ==
            no_fault);
  }
}

TEST_CASE("graphs of 50 vertices need no allocation after the first") {
  random_source random(test_seed());
  for (const unsigned degree : {2U, 4U, 8U, 49U}) {
    mc::reusable_solver<std::int64_t> solver;
    std::size_t after_the_first = 0;
    for (int round = 0; round < 200; ++round) {
      const auto made = mc::detail::families::random_out(50, degree, random.next());
      const mc::digraph graph(made.vertex_count, made.edges);
      const std::size_t before = allocations::count();
      const bool solved =
          static_cast<bool>(solver.solve(graph, all_objectives.at(random.below(4))));
      const std::size_t made_now = allocations::count() - before;
      REQUIRE(solved);
      if (round == 0) REQUIRE(made_now > 0);
      if (round > 0) after_the_first += made_now;
    }
    CHECK(after_the_first == 0);
  }
}

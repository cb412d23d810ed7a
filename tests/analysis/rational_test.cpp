#include <boost/multiprecision/cpp_int.hpp>

#include "meancycle/analysis/incremental.hpp"
#include "meancycle/analysis/max_plus.hpp"
#include "meancycle/analysis/verify_policy.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

TEST_CASE("the analyses are exact for a caller's rational type") {
  using rational = boost::multiprecision::cpp_rational;
  random_source random(test_seed());
  const auto weight = [&] { return rational(random.between(-4, 4), random.between(1, 3)); };
  const auto time = [&] { return rational(random.below(3), 2); };
  for (int round = 0; round < 150; ++round) {
    auto graph = random_small_graph<rational>(random, 6, weight, time);
    const mc::objective goal = all_objectives[random.below(4)];
    INFO(graph.describe() << " objective " << static_cast<int>(goal));
    REQUIRE(mc::verify(graph.build(), mc::optimal_policy(graph.build(), goal)).fault == no_fault);
    const auto critical = mc::find_critical_graph(graph.build(), goal);
    REQUIRE(critical.status == enumerate(graph, goal).status);
    if (critical.status != mc::status::optimal) continue;
    REQUIRE(critical.mean == enumerate(graph, goal).mean);

    mc::incremental_solver solver(graph.build(), goal);
    for (mc::edge_id e = 0; e < graph.edges.size(); ++e) {
      REQUIRE(disagreement(graph, solver.solve()) == no_fault);
      solver.set_weight(e, graph.edges[e].weight = weight());
    }
  }
  const mc::digraph<rational> matrix(2, {{0, 1, rational(1, 3)}, {1, 0, rational(1, 2)}});
  CHECK(mc::max_plus_spectrum(matrix).eigenvector(0)[1]->numerator() == rational(1, 12));
}

// Each way in which a result can be wrong is rejected.
#include <cstdint>
#include <vector>

#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

template <class W>
mc::digraph<W> figure_two() {
  return mc::digraph<W>(3, {{0, 2, 5}, {0, 1, 4}, {1, 2, 7}, {1, 0, 5}, {2, 1, 1}});
}

}  // namespace

TEMPLATE_TEST_CASE("verify rejects spoiled results", "", std::int64_t, double) {
  const auto graph = figure_two<TestType>();
  const auto right = mc::max_mean_cycle(graph);
  REQUIRE(mc::verify(graph, right));
  const auto rejects = [&](auto spoil) {
    auto claim = right;
    spoil(claim);
    return !mc::verify(graph, claim);
  };
  CHECK(rejects([](auto& claim) { claim.mean = claim.lower = claim.upper = 5; }));
  CHECK(rejects([](auto& claim) { claim.mean = 4; }));
  CHECK(rejects([](auto& claim) { claim.upper = 5; }));
  CHECK(rejects([](auto& claim) { claim.objective = mc::objective::min_mean; }));
  CHECK(rejects([](auto& claim) { claim.status = mc::status::unbounded; }));
  CHECK(rejects([](auto& claim) { claim.potentials = {}; }));
  CHECK(rejects([](auto& claim) { claim.edges.pop_back(), claim.vertices.pop_back(); }));
  CHECK(rejects([](auto& claim) { claim.edges[0] = 99; }));
  CHECK(rejects([](auto& claim) { claim.vertices[0] = 99; }));
  CHECK(rejects([](auto& claim) { claim.edges = {0, 3}, claim.vertices = {0, 1}; }));
  CHECK(rejects([](auto& claim) { claim.edges = {1, 3, 1, 3}, claim.vertices = {0, 1, 0, 1}; }));
  CHECK(rejects([](auto& claim) {  // A real cycle, but not the best.
    claim.edges = {2, 4};
    claim.vertices = {1, 2};
    claim.mean = claim.lower = claim.upper = 4;
  }));
  CHECK(rejects([](auto& claim) { claim = {.levels = {2, 1, 0}}; }));
}

TEMPLATE_TEST_CASE("verify names the edge under a spoiled potential", "", std::int64_t, double) {
  const auto graph = figure_two<TestType>();
  auto claim = mc::max_mean_cycle(graph);
  std::vector<mc::big_int> multiples;
  for (std::size_t v = 0; v < 3; ++v) multiples.push_back(claim.potentials.multiple(v));
  multiples[0] -= 16;
  claim.potentials = {multiples, claim.potentials.unit()};
  const auto verdict = mc::verify(graph, claim);
  REQUIRE_FALSE(verdict);
  CHECK(verdict.edge <= 1U);
}

TEST_CASE("verify accepts a result on a changed graph only if it is still right") {
  random_source random(test_seed());
  int rejected = 0;
  for (int round = 0; round < 3000; ++round) {
    auto graph = random_small_graph(random, 4, 3);
    if (graph.edges.empty()) continue;
    const auto goal = all_objectives.at(random.below(4));
    const auto claim = mc::solve(graph.build(), goal);
    auto& changed = graph.edges[random.below(graph.edges.size())];
    changed = {changed.from, static_cast<mc::vertex_id>(random.below(graph.n)),
               random.between(-3, 3), random.between(0, 1)};
    if (mc::verify(graph.build(), claim)) {
      REQUIRE(disagreement(graph, claim) == no_fault);
    } else {
      ++rejected;
    }
  }
  CHECK(rejected > 500);
}

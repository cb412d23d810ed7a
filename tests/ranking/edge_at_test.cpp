#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/core/digraph.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

template <class W>
void require_edges(const mc::digraph<W>& graph, const small_graph<W>& given) {
  for (std::size_t e = 0; e < given.edges.size(); ++e) REQUIRE(graph.edge_at(e) == given.edges[e]);
  REQUIRE_THROWS_AS(graph.edge_at(given.edges.size()), mc::invalid_edge);
}

}  // namespace

TEST_CASE("a digraph gives back each edge by its position, also after a copy or a move") {
  random_source random(test_seed());
  mc::digraph<std::int64_t> reused;
  for (int round = 0; round < 300; ++round) {
    auto given = random_small_graph(random, 6, round % 2 == 0 ? 9 : std::int64_t{1} << 40);
    if (round % 3 == 0) {
      std::sort(given.edges.begin(), given.edges.end(),
                [](const auto& a, const auto& b) { return a.from < b.from; });
    }
    INFO(given.describe());
    auto graph = given.build();
    require_edges(graph, given);
    reused = graph;
    require_edges(reused, given);
    const auto moved = std::move(graph);
    require_edges(moved, given);
  }
}

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <meancycle/adapters/lists.hpp>
#include <meancycle/adapters/vertex_weights.hpp>
#include <utility>
#include <vector>

#include "adapter_checks.hpp"

using namespace adapter_checks;

TEST_CASE("a vertex's weight is added to each edge that leaves it") {
  for_each_sample(true, [](sample graph) {
    // Out of order, so that positions differ from the order of the rows.
    std::reverse(graph.edges.begin(), graph.edges.end());
    std::vector<int> delays;
    for (std::size_t v = 0; v < graph.vertices; ++v) delays.push_back(static_cast<int>(v * v) - 7);
    const auto adapted =
        mc::with_vertex_weights(mc::digraph<std::int64_t>(graph.vertices, graph.edges), delays);
    for (plain_edge& e : graph.edges) e.weight += delays[e.from];
    const auto best = mc::max_ratio_cycle(adapted);
    const mc::digraph<std::int64_t> summed(graph.vertices, graph.edges);
    CHECK(mc::verify(summed, best));
    CHECK(adapted.edges_of(best) == best.edges);
  });
}

TEST_CASE("vertex weights keep an adapter's handles, and never overflow silently") {
  const auto loop = [](auto weight) {
    using entry = std::pair<int, decltype(weight)>;
    return mc::from_lists(std::vector<std::vector<entry>>{{{0, weight}}});
  };
  const auto sum = [&](auto of_edge, auto of_vertex) {
    return mc::with_vertex_weights(loop(of_edge), [=](mc::vertex_id) { return of_vertex; })
        .out_edge(0, 0)
        .weight;
  };
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  CHECK(sum(2'000'000'000, 2'000'000'000) == 4'000'000'000);
  CHECK(sum(-3, 1U) == -2);
  CHECK(sum(1, 0.5) == 1.5);
  CHECK(sum(mc::big_int(most), 1) == mc::big_int(most) + 1);
  CHECK_THROWS_AS(sum(most, 1), mc::limit_exceeded);
  CHECK_THROWS_AS(sum(-most, -2), mc::limit_exceeded);
  CHECK_THROWS_AS(sum(std::uint64_t{1} << 63U, 1U), mc::limit_exceeded);
  CHECK_THROWS_AS(sum(-1e308, -1e308), mc::limit_exceeded);
  CHECK(sum(-std::numeric_limits<double>::infinity(), 1.0) < -1e308);

  CHECK_THROWS_AS(mc::with_vertex_weights(loop(1), std::vector<int>{1, 2}), mc::error);
  CHECK(mc::with_vertex_weights(loop(1), std::vector<int>{1}).edge(0) ==
        std::pair<std::size_t, std::size_t>(0, 0));
}

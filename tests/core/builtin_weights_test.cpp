// The other built-in weight types, at their limits, through a deliberately naive graph type.
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

static_assert(!mc::edge_weight<bool> && !mc::edge_weight<std::string> &&
              !mc::edge_weight<long double> && !mc::edge_weight<int*>);

/// Has the concept's three functions and nothing else, and searches its list for every edge.
struct naive_graph {
  std::vector<mc::timed_edge<std::int8_t>> edges;
  int vertices;

  [[nodiscard]] int vertex_count() const { return vertices; }
  [[nodiscard]] std::size_t out_degree(mc::vertex_id u) const { return row(u).size(); }
  [[nodiscard]] auto out_edge(mc::vertex_id u, std::size_t k) const { return row(u).at(k); }

 private:
  [[nodiscard]] std::vector<mc::timed_edge<std::int8_t>> row(mc::vertex_id u) const {
    auto found = edges;
    std::erase_if(found, [&](const auto& e) { return e.from != u; });
    return found;
  }
};

template <class W>
small_graph<W> graph_near_limits(random_source& random) {
  const auto extreme = [&](bool low) {
    const auto step = static_cast<W>(random.below(4));
    if constexpr (std::is_floating_point_v<W>) return static_cast<W>(random.unit() - (low ? 1 : 0));
    return static_cast<W>(low ? std::numeric_limits<W>::lowest() + step
                              : std::numeric_limits<W>::max() - step);
  };
  return random_small_graph<W>(
      random, 5, [&] { return extreme(random.below(2) == 0); },
      [&] { return random.below(2) == 0 ? static_cast<W>(random.below(3)) : extreme(false); });
}

}  // namespace

TEMPLATE_TEST_CASE("built-in weights agree with enumeration", "", int, std::uint64_t, float) {
  random_source random(test_seed());
  for (int round = 0; round < 2000; ++round) {
    const auto graph = graph_near_limits<TestType>(random);
    REQUIRE(disagreement(graph, mc::solve(graph.build(), all_objectives.at(random.below(4)))) ==
            no_fault);
  }
}

TEST_CASE("a graph type of the caller's is solved in place") {
  random_source random(test_seed());
  for (int round = 0; round < 2000; ++round) {
    auto graph = graph_near_limits<std::int8_t>(random);
    std::stable_sort(graph.edges.begin(), graph.edges.end(),
                     [](const auto& a, const auto& b) { return a.from < b.from; });
    const naive_graph naive{graph.edges, static_cast<int>(graph.n)};
    const auto best = mc::solve(naive, all_objectives.at(random.below(4)));
    REQUIRE(mc::verify(naive, best));
    REQUIRE(disagreement(graph, best) == no_fault);
  }
  CHECK_THROWS_AS(mc::max_mean_cycle(naive_graph{{{0, 5, 1, 1}}, 1}), mc::invalid_edge);
}

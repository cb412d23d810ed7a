// The default solver and yto on 64-bit integers: against enumeration, and by their properties.
#include <algorithm>
#include <cstdint>
#include <limits>
#include <sstream>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

using graph64 = mc::digraph<std::int64_t>;
namespace families = mc::detail::families;

void check_all_objectives(const small_graph<std::int64_t>& graph) {
  const graph64 built = graph.build();
  for (const auto goal : all_objectives) {
    for (const auto method : {mc::solver::automatic, mc::solver::yto}) {
      REQUIRE(disagreement(graph, mc::solve(built, goal, {.solver = method})) == no_fault);
    }
  }
}

mc::fraction<> max_mean(const families::generated& graph) {
  return mc::max_mean_cycle(graph64(graph.vertex_count, graph.edges))->mean;
}

}  // namespace

TEST_CASE("the interface's example gives its cycle") {
  const std::vector<mc::edge<std::int64_t>> edges{{1, 1, 3}, {1, 0, 5}, {0, 1, 4}};
  const graph64 graph(2, edges);
  const auto best = mc::max_mean_cycle(graph, {.threads = 2});
  REQUIRE(best);
  std::ostringstream text;
  text << best->mean << ' ' << mc::min_mean_cycle(graph)->mean;
  CHECK(text.str() == "9/2 3");
  CHECK(static_cast<double>(best->mean) == 4.5);
  REQUIRE(best->edges.size() == 2);
  for (std::size_t i = 0; i < 2; ++i) CHECK(edges[best->edges[i]].from == best->vertices[i]);
}

TEST_CASE("a graph without a cycle says so") {
  for (const graph64& graph : {graph64(), graph64(3, {}), graph64(3, {{0, 1, 5}, {1, 2, 5}})}) {
    const auto best = mc::max_mean_cycle(graph);
    CHECK_FALSE(best);
    CHECK(best.status == mc::status::acyclic);
    CHECK(mc::verify(graph, best));
    CHECK_THROWS_AS(best->mean, mc::error);
  }
}

TEST_CASE("bad edges are named") {
  CHECK_THROWS_WITH(graph64(2, {{0, 1, 1}, {1, 2, 1}}),
                    "edge 1: vertex 2 is out of range: there are 2 vertices, numbered from 0");
  CHECK_THROWS_AS(graph64(2, {{7, 1, 1}}), mc::invalid_edge);
  const std::vector<mc::timed_edge<std::int64_t>> backwards{{0, 0, 1, 1}, {0, 0, 1, -1}};
  CHECK_THROWS_WITH(graph64(1, backwards), "edge 1: the time is negative");
  CHECK_THROWS_AS(graph64(std::size_t{1} << 31U, {}), mc::limit_exceeded);
  CHECK_THROWS_AS(mc::max_mean_cycle(graph64(2, {}), {.initial_values = {1}}), mc::error);
}

TEST_CASE("small graphs agree with enumeration") {
  random_source random(test_seed());
  for (int round = 0; round < 700; ++round) {
    for (const std::int64_t spread : {1, 20, 2'000'000'000}) {
      check_all_objectives(random_small_graph(random, 7, spread));
    }
  }
}

TEST_CASE("weights and times of every size give the exact fraction") {
  random_source random(test_seed());
  for (int round = 0; round < 1000; ++round) {
    const auto weight_top = std::numeric_limits<std::int64_t>::max() >> (round % 2 * (round % 40));
    const auto time_top = std::numeric_limits<std::int64_t>::max() >> random.below(62);
    const auto weight = [&] {
      const std::int64_t size = weight_top - random.between(0, 3);
      return random.below(2) == 0 ? size : -size - 1;
    };
    const auto time = [&] { return random.below(8) == 0 ? 0 : time_top - random.between(0, 3); };
    check_all_objectives(random_small_graph<std::int64_t>(random, 6, weight, time));
  }
}

TEST_CASE("every family verifies under every objective") {
  random_source random(test_seed());
  for (const auto& family : families::all) {
    for (const mc::vertex_id size : {40U, 700U, 12'000U}) {
      const auto made = family.make(std::min(size, family.usual_size / 4), random.next());
      std::vector<mc::timed_edge<std::int64_t>> edges;
      for (const auto& e : made.edges)
        edges.push_back({e.from, e.to, e.weight, random.between(1, 30)});
      const graph64 graph(made.vertex_count, edges);
      for (const auto goal : all_objectives) {
        CAPTURE(std::string(family.name), size, goal);
        const auto best = mc::solve(graph, goal);
        REQUIRE(best);
        REQUIRE(mc::verify(graph, best).fault == no_fault);
        if (size < 1000)
          REQUIRE(mc::solve(graph, goal, {.solver = mc::solver::yto})->mean == best->mean);
      }
    }
  }
}

TEST_CASE("shifting, scaling, reversing, renumbering and potentials act as they should") {
  random_source random(test_seed());
  for (const auto& family : families::all) {
    CAPTURE(std::string(family.name));
    const auto graph = family.make(200, random.next());
    const auto mean = max_mean(graph);
    const auto changed = [&](auto change) {
      auto copy = graph;
      std::for_each(copy.edges.begin(), copy.edges.end(), change);
      return copy;
    };
    CHECK(max_mean(changed([](auto& e) { e.weight -= 5'000'000'000; })) == mean - 5'000'000'000);
    CHECK(max_mean(changed([](auto& e) { e.weight *= 999'999'937; })) == mean * 999'999'937);
    CHECK(max_mean(changed([](auto& e) { std::swap(e.from, e.to); })) == mean);
    CHECK(max_mean(families::renumbered(graph, random.next())) == mean);
    CHECK(max_mean(families::disguised(graph, std::int64_t{1} << 61, random.next())) == mean);
    const auto negated = changed([](auto& e) { e.weight = -e.weight; });
    CHECK(mc::min_mean_cycle(graph64(graph.vertex_count, negated.edges))->mean == -mean);
  }
}

TEST_CASE("a long chain and a large star need no deep stack") {
  constexpr mc::vertex_id n = 400'000;
  families::generated chain{n};
  families::generated star{n};
  for (mc::vertex_id u = 1; u < n; ++u) {
    chain.add(u - 1, u, 1);
    star.add(0, u, u);
    star.add(u, 0, 0);
  }
  CHECK(mc::max_mean_cycle(graph64(n, chain.edges)).status == mc::status::acyclic);
  chain.add(n - 1, 0, 2);
  CHECK(max_mean(chain) == mc::fraction(n + 1, n));
  CHECK(max_mean(star) == mc::fraction(n - 1, 2));
}

TEST_CASE("a solve cancelled at any report holds the best cycle so far") {
  for (const auto make : {families::two_out, families::shuffled_ring, families::slow_lane}) {
    const auto made = make(5000, test_seed());
    const graph64 graph(made.vertex_count, made.edges);
    const auto optimum = mc::max_mean_cycle(graph)->mean;
    bool held_a_cycle = false;
    for (int allowed = 0;; ++allowed) {
      mc::progress last;
      int reports = 0;
      const auto stop = [&](const mc::progress& now) {
        last = now;
        return reports++ < allowed;
      };
      const auto found = mc::max_mean_cycle(graph, {.on_progress = stop});
      if (found) break;
      REQUIRE(found.status == mc::status::cancelled);
      REQUIRE(reports == allowed + 1);
      REQUIRE_FALSE(mc::verify(graph, found));
      if (!last.best_mean) continue;
      held_a_cycle = true;
      std::int64_t total = 0;
      for (const mc::edge_id e : found.edges) total += made.edges[e].weight;
      REQUIRE(found.mean == mc::fraction(total, found.edges.size()));
      REQUIRE(found.mean <= optimum);
      REQUIRE(static_cast<double>(found.mean) >= *last.best_mean * (1 - 1e-12));
    }
    CHECK(held_a_cycle);
  }
}

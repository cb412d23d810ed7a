#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "paper_solvers.hpp"
#include "support/catch.hpp"

namespace {

using graph_type = mc::digraph<std::int64_t>;

graph_type two_out(mc::vertex_id n, std::uint64_t seed) {
  return {n, mc::detail::families::two_out(n, seed).edges};
}

template <class W>
void check_every_solver(const small_graph<W>& graph, mc::objective goal,
                        const std::vector<std::int64_t>& initial = {}) {
  const auto built = graph.build();
  for (const mc::solver method : paper_solvers) {
    INFO(name_of(method));
    const auto found = mc::solve(built, goal, {.solver = method, .initial_values = initial});
    REQUIRE(disagreement(graph, found) == no_fault);
  }
}

}  // namespace

TEST_CASE("every solver agrees with enumeration, from zeros and from random values") {
  random_source random(test_seed());
  for (std::size_t i = 0; i < 900; ++i) {
    const std::int64_t spread = std::array{1, 3, 1000}[i % 3];
    const auto graph = random_small_graph(random, 8, spread);
    check_every_solver(graph, both_means[i % 2],
                       random_values(random, i % 4 < 2 ? 0 : graph.n, 20 * spread));
  }
}

TEST_CASE("no solver overflows at the edge of an accumulator") {
  random_source random(test_seed());
  for (std::size_t i = 0; i < 300; ++i) {
    const std::int64_t size = INT64_MAX >> random.below(13);
    const auto graph = random_small_graph<std::int64_t>(
        random, 7, [&] { return (size - random.between(0, 1)) * random.between(-1, 1); },
        [] { return 1; });
    check_every_solver(graph, both_means[i % 2],
                       random_values(random, i % 3 == 0 ? graph.n : 0, size));
  }
}

TEST_CASE("every solver takes floating weights of any size") {
  random_source random(test_seed());
  for (std::size_t i = 0; i < 60; ++i) {
    const auto weight = [&] {
      return random.below(8) == 0 ? -1e300 : std::ldexp(random.unit() - 0.5, i % 3 == 0 ? -300 : 0);
    };
    const auto graph = random_small_graph<double>(random, 6, weight, [] { return 1; });
    check_every_solver(graph, both_means[i % 2],
                       random_values(random, i % 5 == 0 ? graph.n : 0, 9));
  }
}

TEST_CASE("howard agrees with enumeration on ratios, with ties and zero times") {
  random_source random(test_seed());
  for (std::size_t i = 0; i < 4000; ++i) {
    const auto graph = random_small_graph(random, 8, i % 3 == 0 ? 50 : 1);
    const auto found =
        mc::solve(graph.build(), all_objectives[2 + i % 2], {.solver = mc::solver::howard});
    REQUIRE(disagreement(graph, found) == no_fault);
  }
}

TEST_CASE("every solver proves its answer on every family") {
  const std::uint64_t seed = test_seed();
  for (const auto& family : mc::detail::families::all) {
    const auto made = family.make(150, seed);
    const graph_type graph(made.vertex_count, made.edges);
    for (const mc::solver method : paper_solvers) {
      INFO(family.name << ' ' << name_of(method));
      const auto found = mc::max_mean_cycle(graph, {.solver = method});
      REQUIRE(found);
      REQUIRE(mc::verify(graph, found).fault == no_fault);
      REQUIRE(found.iterations > 0);
      REQUIRE(found.edge_scans >= found.iterations * graph.edge_count());
    }
  }
}

TEST_CASE("each solver takes the iterations of its own algorithm") {
  constexpr std::uint64_t n = 500;
  const graph_type graph = two_out(n, test_seed());
  const auto iterations = [&](mc::solver method) {
    return mc::max_mean_cycle(graph, {.solver = method}).iterations;
  };
  CHECK(iterations(mc::solver::karp) == n);
  CHECK(iterations(mc::solver::full_history) == n);
  CHECK(iterations(mc::solver::history_walk) > 2 * n);
  CHECK(iterations(mc::solver::history_walk) <= 3 * n);
  CHECK(iterations(mc::solver::find_in_policy) % 9 == 0);
  CHECK(iterations(mc::solver::find_in_history) % 9 == 0);
  CHECK(iterations(mc::solver::find_in_history) >= 18);
}

TEST_CASE("the solvers with a table refuse past the limit, and say what to do") {
  const graph_type graph = two_out(100, 1);
  const auto refusal = [](const graph_type& large, const mc::options& settings) -> std::string {
    try {
      (void)mc::max_mean_cycle(large, settings);
    } catch (const mc::limit_exceeded& fault) {
      return fault.what();
    }
    return "";
  };
  for (const auto& [method, bytes] :
       {std::pair{mc::solver::karp, std::size_t{101} * 100 * 8},
        std::pair{mc::solver::full_history, std::size_t{100} * 100 * 4}}) {
    CHECK(mc::max_mean_cycle(graph, {.solver = method, .table_limit = bytes}));
    const std::string message = refusal(graph, {.solver = method, .table_limit = bytes - 1});
    CHECK(message.find(std::to_string(bytes) + " bytes") != std::string::npos);
    CHECK(message.find("history-walk") != std::string::npos);
    CHECK_FALSE(refusal(two_out(20'000, 1), {.solver = method}).empty());
  }
}

TEST_CASE("a solver for means refuses a ratio") {
  for (const mc::solver method : paper_solvers) {
    if (method == mc::solver::howard) continue;
    CHECK_THROWS_AS(mc::max_ratio_cycle(two_out(5, 1), {.solver = method}),
                    mc::unsupported_problem);
  }
}

TEST_CASE("a cancelled solver holds a real cycle, whenever it is stopped") {
  const graph_type graph = two_out(600, test_seed());
  for (const mc::solver method : paper_solvers) {
    INFO(name_of(method));
    int allowed = 1;
    for (;; ++allowed) {
      int calls = 0;
      const auto found = mc::max_mean_cycle(
          graph, {.solver = method,
                  .on_progress = [&](const mc::progress&) { return ++calls <= allowed; }});
      if (found) break;
      REQUIRE(found.status == mc::status::cancelled);
      std::int64_t total = 0;
      for (std::size_t i = 0; i < found.edges.size(); ++i) {
        const auto out = graph.out_edge(found.vertices[i], found.edges[i] % 2);
        REQUIRE(out.position == found.edges[i]);
        REQUIRE(out.to == found.vertices[(i + 1) % found.edges.size()]);
        total += out.weight;
      }
      REQUIRE(found.mean == mc::fraction(total, found.edges.size()));
    }
    CHECK(allowed > 1);
  }
}

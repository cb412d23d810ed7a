#include "meancycle/solvers/stepper.hpp"

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "meancycle/generators/two_out.hpp"
#include "meancycle/generators/worst_case.hpp"
#include "meancycle/solvers/history_walk.hpp"
#include "paper_solvers.hpp"
#include "support/catch.hpp"

namespace {

using graph_type = mc::digraph<std::int64_t>;
using walk = mc::detail::super_edge<std::int64_t, mc::vertex_id>;
using ids = std::vector<std::uint32_t>;

enum : mc::vertex_id { u, v, z };
const mc::generated_graph figure_2{3, {{u, z, 5}, {u, v, 4}, {v, z, 7}, {v, u, 5}, {z, v, 1}}};

/// A graph that is not a digraph, with weights that are not 64 bits.
struct two_loops {
  struct out {
    std::size_t to;
    std::uint8_t weight;
  };
  [[nodiscard]] std::size_t vertex_count() const { return 1; }
  [[nodiscard]] std::size_t out_degree(mc::vertex_id) const { return 2; }
  [[nodiscard]] out out_edge(mc::vertex_id, std::size_t k) const {
    return {0, static_cast<std::uint8_t>(200 + k)};
  }
};

}  // namespace

TEST_CASE("Figure 2: values and policies") {
  mc::stepper steps(graph_type(3, figure_2.edges));
  CHECK(steps.value(u) == 0);
  CHECK_FALSE(steps.chosen_edge(u));
  CHECK(steps.cycles().empty());

  steps.step();
  CHECK(steps.value(u) == 5);
  CHECK(ids{*steps.successor(u), *steps.successor(v), *steps.successor(z)} == ids{z, z, v});
  REQUIRE(steps.cycles().size() == 1);
  CHECK(steps.cycles()[0].mean == 4);

  steps.step();
  CHECK(steps.value(u) == 11);
  CHECK(ids{*steps.successor(u), *steps.successor(v), *steps.successor(z)} == ids{v, u, v});
  REQUIRE(steps.cycles().size() == 1);
  CHECK(steps.cycles()[0].mean == mc::fraction(9, 2));
  CHECK(steps.cycles()[0].edges == ids{1, 3});
  CHECK(steps.cycles()[0].vertices == ids{u, v});

  steps.step();
  CHECK(steps.value(u) == 14);
  CHECK(steps.iterations() == 3);
}

TEST_CASE("Figure 2: super edges") {
  sweep_run run(figure_2);
  SECTION("tracked from iteration 1") {
    mc::detail::super_edge_tracker tracker(run.graph, run.sweeps);
    tracker.iterate();
    CHECK(tracker.super_edges()[u] == walk{z, 1, 5});
    tracker.iterate();
    CHECK(tracker.super_edges()[u] == walk{z, 2, 11});
  }
  SECTION("tracked from iteration 2") {
    run.sweeps.sweep();
    mc::detail::super_edge_tracker tracker(run.graph, run.sweeps);
    tracker.iterate();
    CHECK(tracker.super_edges()[u] == walk{v, 1, 4});
    CHECK(tracker.best().sender == mc::detail::none);
    tracker.iterate();
    CHECK(tracker.best().sender == u);
    CHECK(tracker.best().mean.reward == 9);
    CHECK(tracker.best().mean.time == 2);
    CHECK(tracker.super_edges()[u] == walk::undefined(u));
  }
}

TEST_CASE("Figure 4: the optimal cycle first forms after quadratically many iterations") {
  for (std::uint64_t k = 3; k <= 64; ++k) {
    INFO("k = " << k);
    const mc::generated_graph made = mc::worst_case_graph(k);
    REQUIRE(made.vertex_count == 3 * k - 2);
    sweep_run run(made);
    const auto top_row_is_closed = [&] {
      for (mc::vertex_id i = 0; i < k; ++i) {
        if (run.graph.target[run.sweeps.policy()[i]] != (i + 1) % k) return false;
      }
      return true;
    };
    do run.sweeps.sweep();
    while (!top_row_is_closed());
    REQUIRE(run.watch.state().iterations == (k - 1) * (k - 1) + 3);

    sweep_run other(made);
    REQUIRE(mc::detail::best_cyclic_super_edge(other.graph, other.sweeps).mean.reward == 0);
    REQUIRE(other.watch.state().iterations == 2 * made.vertex_count);
  }
}

TEST_CASE("Figure 4 through the stepper and the solver") {
  const mc::generated_graph made = mc::worst_case_graph(8);
  const graph_type graph(made.vertex_count, made.edges);
  mc::stepper steps(graph, {.initial_values = made.initial_values});
  while (steps.iterations() < 100) {
    steps.step();
    REQUIRE((steps.cycles().front().mean == 0) == (steps.iterations() >= 52));
  }
  const auto found = mc::max_mean_cycle(
      graph, {.solver = mc::solver::value_iteration, .initial_values = made.initial_values});
  CHECK(found->iterations == 52);
}

TEST_CASE("Gauss-Seidel can miss the optimum for ever") {
  const graph_type graph(2, {{0, 1, 2}, {1, 0, 2}, {1, 1, 3}});
  mc::stepper in_place(graph, {.order = mc::update_order::gauss_seidel});
  mc::stepper jacobi(graph);
  for (int t = 1; t <= 100; ++t) {
    in_place.step();
    jacobi.step();
    REQUIRE(in_place.value(1) == 4 * t);
    REQUIRE(in_place.cycles().at(0).mean == 2);
    REQUIRE(jacobi.cycles().at(0).mean == 3);
  }
}

TEST_CASE("the optimal policy can take as many iterations as a weight is large") {
  const int weight = GENERATE(10, 1000);
  mc::stepper steps(graph_type(3, {{0, 1, weight}, {0, 2, 0}, {1, 1, -1}, {2, 2, 0}}));
  steps.step();
  CHECK(steps.cycles().at(1).mean == 0);
  while (steps.successor(0) == 1U) steps.step();
  // The edges tie in iteration W + 1, and a tie changes nothing.
  CHECK(steps.iterations() == static_cast<std::uint64_t>(weight) + 2);
}

TEST_CASE("a vertex keeps its edge on a tie, even a later one") {
  mc::stepper steps(graph_type(3, {{0, 1, 0}, {0, 2, 1}, {1, 1, 1}, {2, 2, 0}}));
  for (const mc::edge_id expected : {1U, 1U, 0U}) {
    steps.step();
    CHECK(steps.chosen_edge(0) == expected);
  }
}

TEST_CASE("the stepper takes any graph and weight, and does not overflow") {
  mc::stepper small(two_loops{}, {.objective = mc::objective::min_mean, .initial_values = {255}});
  small.step();
  CHECK(small.value(0) == 455);
  CHECK(small.cycles().at(0).mean == 200);

  mc::stepper large(graph_type(1, {{0, 0, INT64_MIN}}), {.objective = mc::objective::min_mean});
  large.step();
  large.step();
  CHECK(large.value(0) == mc::big_int(INT64_MIN) * 2);

  constexpr double infinity = std::numeric_limits<double>::infinity();
  const mc::digraph<double> floating(2, {{1, 1, -infinity}, {0, 1, 5}, {0, 0, 1e308}});
  mc::stepper steps(floating);
  steps.step();
  CHECK_FALSE(steps.value(1));
  CHECK(steps.chosen_edge(0) == 2U);
  CHECK(steps.cycles().at(0).mean == 1e308);
  CHECK_THROWS_AS(steps.step(), mc::limit_exceeded);
  CHECK(steps.value(0) == 1e308);
  CHECK_THROWS_AS(mc::stepper(floating, {.objective = mc::objective::min_mean}), mc::invalid_edge);
  CHECK_THROWS_AS(mc::stepper(floating, {.initial_values = {0, infinity}}), mc::error);
}

TEST_CASE("the stepper and the generators refuse what they cannot do") {
  const graph_type graph(3, figure_2.edges);
  CHECK_THROWS_AS(mc::stepper(graph, {.objective = mc::objective::max_ratio}),
                  mc::unsupported_problem);
  CHECK_THROWS_AS(mc::stepper(graph, {.initial_values = {1, 2}}), mc::error);
  CHECK_THROWS_AS(mc::stepper(graph).value(3), std::out_of_range);
  CHECK_THROWS_AS(mc::worst_case_graph(2), mc::error);
  CHECK_THROWS_AS(mc::worst_case_graph(2'000'001), mc::error);
  CHECK_THROWS_AS(mc::two_out_graph(1, 0), mc::error);
  CHECK_THROWS_AS(mc::two_out_graph(mc::max_graph_size, 0), mc::limit_exceeded);
}

TEST_CASE("a two-out-edge graph has two edges to other vertices from each") {
  const mc::generated_graph made = mc::two_out_graph(50, test_seed());
  REQUIRE(made.edges.size() == 100);
  for (std::size_t i = 0; i < made.edges.size(); ++i) {
    const auto& next = made.edges[i];
    REQUIRE((next.from == i / 2 && next.to != next.from && next.to < 50));
    REQUIRE((next.weight >= 0 && next.weight < 1'000'000));
  }
}

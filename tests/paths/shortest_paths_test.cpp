#include "meancycle/paths/shortest_paths.hpp"

#include <cstdint>
#include <limits>
#include <vector>

#include "by_enumeration.hpp"
#include "meancycle/paths/reusable.hpp"
#include "support/applied_families.hpp"

using path_checks::check_shortest_paths;
using whole_graph = mc::digraph<std::int64_t>;

TEST_CASE("negative cycles and shortest paths agree with enumeration") {
  random_source random(test_seed());
  for (int trial = 0; trial < 400; ++trial) {
    // The largest weights need sums of more than 64 bits.
    const std::int64_t unit = trial % 4 == 0 ? INT64_MAX / 8 : trial % 4 == 1 ? 1LL << 40 : 1;
    const auto graph = random_small_graph<std::int64_t>(
        random, 7, [&] { return unit * random.between(-2, 6); }, [&] { return random.below(3); });
    check_shortest_paths(graph, static_cast<mc::vertex_id>(random.below(graph.n)));
  }
}

TEST_CASE("negative cycles and shortest paths of doubles agree with enumeration") {
  random_source random(test_seed());
  for (int trial = 0; trial < 200; ++trial) {
    const auto graph = random_small_graph<double>(
        random, 6, [&] { return path_checks::awkward_double(random, -3, 6); }, [] { return 1; });
    check_shortest_paths(graph, static_cast<mc::vertex_id>(random.below(graph.n)));
  }
}

TEST_CASE("values that go round a long negative cycle do not overflow") {
  // Each weight is as large as 64 bits allow for a simple path, and the numbering is shuffled.
  random_source random(test_seed());
  constexpr mc::vertex_id n = 63;
  constexpr std::int64_t weight = (std::int64_t{1} << 54) - 1;
  for (int trial = 0; trial < 50; ++trial) {
    const auto name = random.permutation(n);
    std::vector<mc::edge<std::int64_t>> edges;
    for (mc::vertex_id v = 0; v < n; ++v) edges.push_back({name[v], name[(v + 1) % n], -weight});
    for (int k = 0; k < trial * 16; ++k) edges.push_back({name[0], name[0], -weight});
    const whole_graph ring(n, edges);
    CHECK(mc::verify(ring, mc::find_negative_cycle(ring)).fault == no_fault);
    CHECK(mc::verify(ring, mc::shortest_paths(ring, 0)).fault == no_fault);
  }
}

TEST_CASE("a slightly negative cycle is found beside large weights") {
  const mc::digraph<double> graph(3, {{0, 1, 1e9}, {1, 2, -1e9}, {2, 0, -1e-4}, {0, 0, 0}});
  CHECK(mc::find_negative_cycle(graph)->value == -1e-4);

  // As doubles, 0.1 + 0.2 is above 0.3.
  const auto triangle = [](double sign) {
    return mc::digraph<double>(3, {{0, 1, sign * 0.1}, {1, 2, sign * 0.2}, {2, 0, sign * -0.3}});
  };
  CHECK(!mc::find_negative_cycle(triangle(1)));
  CHECK(mc::find_negative_cycle(triangle(-1))->value == -0x1p-55);

  const double least = std::numeric_limits<double>::denorm_min();
  check_shortest_paths<double>({3, {{0, 1, 1e300, 1}, {1, 2, -1e300, 1}, {2, 0, -least, 1}}}, 0);
  check_shortest_paths<double>({3, {{0, 1, least, 1}, {1, 2, -1e300, 1}, {2, 0, 1e300, 1}}}, 0);
}

TEST_CASE("shortest paths ignore an infinite weight, and refuse bad input") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const mc::digraph<double> graph(3, {{0, 1, -2}, {1, 2, infinity}, {2, 2, -1}});
  const auto paths = mc::shortest_paths(graph, 0);
  CHECK(mc::verify(graph, paths).fault == no_fault);
  CHECK(paths->distance[1] == -2);
  CHECK_THROWS_WITH(paths.distance[2], "vertex 2 has no value");
  CHECK_THROWS_WITH(paths.path(2), "the source does not reach vertex 2");
  CHECK_THROWS_WITH(mc::shortest_paths(graph, 2).path(2),
                    "there is no shortest path: the status is infeasible");
  CHECK_THROWS_WITH(mc::find_negative_cycle(graph, 0)->value,
                    "there is no negative cycle: the status is feasible");
  CHECK_THROWS_WITH(mc::shortest_paths(graph, 3),
                    "the source 3 is out of range: there are 3 vertices, numbered from 0");
  CHECK_THROWS_AS(mc::find_negative_cycle(graph, 3), mc::error);
  CHECK_THROWS_AS(mc::find_negative_cycle(mc::digraph<double>(2, {{0, 1, -infinity}})),
                  mc::invalid_edge);
  CHECK_THROWS_AS(mc::shortest_paths(mc::digraph<double>(3, {{0, 1, 1e308}, {1, 2, 1e308}}), 0),
                  mc::limit_exceeded);
  CHECK(mc::find_negative_cycle(whole_graph()).status == mc::feasibility::feasible);
}

TEST_CASE("verify refuses a wrong negative cycle or wrong shortest paths") {
  const whole_graph graph(5, {{0, 1, 4}, {0, 2, 1}, {2, 1, 1}, {1, 0, -2}, {3, 4, 1}, {4, 3, -2}});
  const auto fault_after = [&](auto claim, auto change) {
    REQUIRE(mc::verify(graph, claim).fault == no_fault);
    change(claim);
    return mc::verify(graph, claim).fault;
  };
  const auto cycle = mc::find_negative_cycle(graph);
  CHECK(fault_after(cycle, [](auto& c) { c.value = -2; }) == "the value is not the cycle's weight");
  CHECK(fault_after(cycle, [](auto& c) { c.source = 0; }) == "the source does not reach the cycle");
  CHECK(fault_after(cycle, [](auto& c) { c.source = 5; }) == "the source is not in the graph");
  CHECK(fault_after(cycle, [](auto& c) { c.edges[0] = 9; }) ==
        "edge 9 does not join the cycle's vertices");
  CHECK(fault_after(cycle, [](auto& c) {
          c.edges = {1, 2, 3}, c.vertices = {0, 2, 1};
        }) == "the cycle's weight is not below zero");

  const auto from_0 = mc::find_negative_cycle(graph, 0);
  CHECK(fault_after(from_0, [](auto& c) { c.source.reset(); }) ==
        "edge 5 gives a better path than the tree's");

  const auto paths = mc::shortest_paths(graph, 0);
  CHECK(fault_after(paths, [](auto& c) { c.tree[1] = 0; }) ==
        "edge 2 gives a better path than the tree's");
  CHECK(fault_after(paths, [](auto& c) { c.tree[0] = 3; }) == "the tree's edges form a cycle");
  CHECK(fault_after(paths, [](auto& c) { c.tree[1] = 3; }) ==
        "vertex 1 is not at the right end of its edge in the tree");
  CHECK(fault_after(paths, [](auto& c) { c.tree[1] = mc::no_parent; }) ==
        "edge 0 leads to a vertex that has no path");
  CHECK(fault_after(paths, [](auto& c) { c.tree[4] = 4; }) ==
        "vertex 4 has a path that does not begin at the source");
  CHECK(fault_after(paths, [](auto& c) { c.parent[1] = 0; }) ==
        "the parents are not those of the tree's edges");
  using distances = mc::vertex_values<mc::big_int>;
  CHECK(fault_after(paths, [](auto& c) {
          c.distance = distances({0, 3, 1, {}, {}});
        }) == "vertex 1 has the wrong distance");
  CHECK(fault_after(paths, [](auto& c) {
          c.distance = distances({0, 2, 1, 0, {}});
        }) == "vertex 3 has the wrong distance");
}

TEST_CASE("the questions on paths can be cancelled at any report") {
  const whole_graph graph = applied::timetable(600, 1).build();
  const auto cancel_at_each_report = [&](auto ask) {
    for (int allowed = 0;; ++allowed) {
      int reports = 0;
      const auto answer = ask({.on_progress = [&](auto&) { return reports++ < allowed; }});
      CHECK(static_cast<bool>(mc::verify(graph, answer)) == (reports <= allowed));
      CHECK(reports > 0);
      if (reports <= allowed) return;
      CHECK(answer.status == mc::feasibility::cancelled);
    }
  };
  mc::reusable_path_solver<std::int64_t> solver;
  cancel_at_each_report(
      [&](const mc::options& o) { return solver.find_negative_cycle(graph, {}, o); });
  cancel_at_each_report([&](const mc::options& o) { return solver.shortest_paths(graph, 0, o); });
  cancel_at_each_report([&](const mc::options& o) {
    return solver.schedule(graph, {}, mc::schedule_kind::balanced, o);
  });
}

TEST_CASE("a reusable path solver keeps nothing of its last answer") {
  random_source random(test_seed());
  mc::reusable_path_solver<std::int64_t> solver;
  for (int trial = 0; trial < 300; ++trial) {
    const auto graph = random_small_graph<std::int64_t>(
        random, 8, [&] { return random.between(-3, 9) * (trial % 3 == 0 ? 1LL << 59 : 1); },
        [&] { return random.below(4); });
    INFO(graph.describe());
    const whole_graph built = graph.build();
    CHECK(mc::verify(built, solver.find_negative_cycle(built)).fault == no_fault);
    CHECK(mc::verify(built, solver.shortest_paths(built, 0)).fault == no_fault);
    const auto kind = path_checks::all_kinds[random.below(3)];
    CHECK(mc::verify(built, solver.schedule(built, random.below(9), kind)).fault == no_fault);
  }
}

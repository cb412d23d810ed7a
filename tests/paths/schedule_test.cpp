#include "meancycle/paths/schedule.hpp"

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "by_enumeration.hpp"
#include "support/applied_families.hpp"

using path_checks::all_kinds;
using path_checks::check_schedule;
using whole_graph = mc::digraph<std::int64_t>;
using starts = mc::vertex_values<mc::fraction<>>;

TEST_CASE("schedules agree with enumeration") {
  random_source random(test_seed());
  for (int trial = 0; trial < 300; ++trial) {
    const std::int64_t unit = trial % 5 == 0 ? INT64_MAX / 8 : 1;
    const auto graph = random_small_graph<std::int64_t>(
        random, 6, [&] { return unit * random.between(-3, 6); }, [&] { return random.below(4); });
    std::optional<mc::fraction<>> period;
    if (trial % 2 == 0) period = mc::fraction(random.below(20), 1 + random.below(3)) * unit;
    check_schedule(graph, graph.build(), period, all_kinds[random.below(3)]);
  }
}

TEST_CASE("schedules of doubles agree with enumeration") {
  random_source random(test_seed());
  for (int trial = 0; trial < 100; ++trial) {
    const auto graph = random_small_graph<double>(
        random, 5, [&] { return path_checks::awkward_double(random, -2, 6); },
        [&] { return trial % 3 == 0 ? 1 : path_checks::awkward_double(random, 0, 4); });
    std::optional<double> period;
    if (trial % 2 == 0) period = path_checks::awkward_double(random, 0, 30);
    check_schedule(graph, graph.build(), period, all_kinds[random.below(3)]);
  }
}

TEST_CASE("the least period of doubles is a double that works") {
  // The double nearest to 1/3 lies below it.
  const mc::digraph<double> ring(3, {{0, 1, 1}, {1, 2, 0}, {2, 0, 0}});
  CHECK(!mc::schedule(ring, 1.0 / 3));
  CHECK(mc::schedule(ring)->period == std::nextafter(1.0 / 3, 1));

  // The two loops differ by less than a solve of doubles tells apart.
  const double more = std::nextafter(0.3, 1);
  check_schedule<double>({2, {{0, 0, 0.3, 1}, {1, 1, more, 1}}},
                         mc::digraph<double>(2, {{0, 0, 0.3}, {1, 1, more}}), {}, all_kinds[0]);
}

TEST_CASE("clock skews meet the paths to a register that lies on no critical loop") {
  using paths = std::vector<mc::timed_edge<std::int64_t>>;
  const paths core{{0, 1, 620, 1}, {1, 2, 480, 1}, {2, 3, 910, 1}, {3, 4, 540, 1},
                   {4, 1, 330, 1}, {2, 0, 700, 1}, {3, 2, 260, 1}, {0, 0, 410, 1}};
  for (const paths& more : {paths{{4, 5, 200, 1}}, paths{{4, 5, 900, 1}, {5, 5, 100, 1}}}) {
    small_graph<std::int64_t> circuit{6, core};
    circuit.edges.insert(circuit.edges.end(), more.begin(), more.end());
    for (const auto kind : all_kinds) check_schedule(circuit, circuit.build(), {}, kind);
    const auto plan = mc::schedule(circuit.build());
    CHECK((plan->period == 600 && plan->start[5] == (more.size() == 1 ? 0 : 550)));
  }
}

TEST_CASE("an acyclic or empty graph has a schedule of period 0") {
  const whole_graph chain(4, {{0, 1, 5}, {1, 2, 7}, {0, 3, 2}});
  const auto latest = mc::schedule(chain, {}, mc::schedule_kind::latest);
  CHECK(latest->period == 0);
  CHECK((latest.start[0] == 0 && latest.start[1] == 5 && latest.start[3] == 12));
  for (const auto kind : all_kinds) {
    CHECK(mc::verify(whole_graph(), mc::schedule(whole_graph(), {}, kind)));
  }
}

TEST_CASE("a schedule ignores a weight of -infinity, and refuses bad input") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const mc::digraph<double> graph(2, {{0, 1, 3}, {1, 0, -infinity}});
  for (const auto kind : all_kinds) {
    const auto plan = mc::schedule(graph, 1, kind);
    CHECK(plan->start[1] == 2);
    CHECK(mc::verify(graph, plan).fault == no_fault);
  }
  CHECK_THROWS_WITH(mc::schedule(graph, -1.5),
                    "the period must be a finite number, 0 or more, not -1.5");
  CHECK_THROWS_AS(mc::schedule(graph, infinity), mc::error);
  CHECK_THROWS_AS(mc::schedule(graph, std::numeric_limits<double>::quiet_NaN()), mc::error);
  CHECK_THROWS_WITH(mc::schedule(whole_graph(), mc::fraction(-1, 2)),
                    "the period must be a finite number, 0 or more, not -1/2");
  CHECK_THROWS_AS(mc::schedule(mc::digraph<double>(1, {{0, 0, infinity}}), 1), mc::invalid_edge);
  CHECK_THROWS_WITH(mc::schedule(whole_graph(1, {{0, 0, 2}}), 1)->start,
                    "there is no schedule: the status is infeasible");
}

TEST_CASE("schedules of users' graphs verify") {
  const std::uint64_t seed = test_seed();
  for (const auto& family : applied::all) {
    INFO(family.name);
    const auto size = family.name == "prices" || family.name == "control" ? 20 : 240;
    const whole_graph graph = applied::renumbered(family.make(size, seed), seed).build();
    for (const auto kind : all_kinds) {
      CHECK(mc::verify(graph, mc::schedule(graph, {}, kind)).fault == no_fault);
    }
  }
}

TEST_CASE("large graphs are searched by policy iteration, on both sides of the least period") {
  const std::uint64_t seed = test_seed();
  int by_policy = 0;
  const mc::options watched{.on_progress = [&](const mc::progress& now) {
    by_policy += now.stage == "policy iteration" ? 1 : 0;
    return true;
  }};
  for (const applied::graph& made :
       {applied::firings(4500, seed), applied::renumbered(applied::job_shop(4500, seed), seed)}) {
    const whole_graph graph = made.build();
    const mc::fraction<> least = mc::max_ratio_cycle(graph)->value;
    for (const mc::fraction<>& period : {least, least - mc::fraction(1, 7)}) {
      const auto plan = mc::schedule(graph, period, mc::schedule_kind::latest, watched);
      CHECK(static_cast<bool>(plan) == (period == least));
      CHECK(mc::verify(graph, plan).fault == no_fault);

      applied::graph costs = made;
      for (auto& e : costs.edges) {
        e.weight = static_cast<std::int64_t>(period.numerator() * e.time -
                                             period.denominator() * e.weight);
      }
      const auto cycle = mc::find_negative_cycle(costs.build(), {}, watched);
      CHECK(cycle.status == plan.status);
      CHECK(mc::verify(costs.build(), cycle).fault == no_fault);
    }
  }
  CHECK(by_policy >= 4);
}

TEST_CASE("verify refuses a wrong schedule") {
  const whole_graph graph(4, {{0, 1, 6}, {1, 0, 2}, {1, 2, 1}, {2, 1, 3}, {2, 3, 5}});
  const auto fault_after = [&](auto claim, auto change) {
    REQUIRE(mc::verify(graph, claim).fault == no_fault);
    change(claim);
    return mc::verify(graph, claim).fault;
  };
  const auto earliest = mc::schedule(graph);
  CHECK(fault_after(earliest, [](auto& c) {
          c.start = starts({1, 3, 1, 2});
        }) == "vertex 0 has the wrong start");
  CHECK(fault_after(earliest, [](auto& c) { c.period = 5; }) ==
        "the cycle allows a smaller period");
  CHECK(fault_after(earliest, [](auto& c) { c.period = 3, c.is_least = false; }) ==
        "edge 1 gives a better path than the tree's");
  CHECK(fault_after(earliest, [](auto& c) { c.tree[2] = 2; }) == "a start is below 0");
  CHECK(fault_after(earliest, [](auto& c) { c.status = mc::feasibility::infeasible; }) ==
        "the cycle does not forbid the period");
  CHECK(fault_after(mc::schedule(graph, 3), [](auto& c) { c.is_least = true; }) ==
        "the cycle does not forbid every period");

  const auto latest = mc::schedule(graph, 4, mc::schedule_kind::latest);
  CHECK(fault_after(latest, [&](auto& c) { c.start = earliest.start; }) ==
        "vertex 2 has the wrong start");

  const auto balanced = mc::schedule(graph, 4, mc::schedule_kind::balanced);
  CHECK(fault_after(balanced, [&](auto& c) { c.start = earliest.start; }) ==
        "edge 2 has less slack than it could have");
  CHECK(fault_after(balanced, [&](auto& c) {
          c.start = starts({0, 1, 1, 2});
        }) == "edge 0 is broken by the starts");
}

/// Other types of weight and of graph than the other files use.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <cstdint>
#include <vector>

#include "by_enumeration.hpp"
#include "meancycle/adapters/boost.hpp"

namespace {

using timed_link =
    boost::property<boost::edge_weight_t, double, boost::property<boost::edge_weight2_t, double>>;
using boost_graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS,
                                          boost::no_property, timed_link>;

}  // namespace

TEST_CASE("paths and schedules of rational weights are those of whole ones, scaled") {
  using rational = boost::multiprecision::cpp_rational;
  const auto in_sevenths = [](const mc::fraction<>& value) {
    return rational(static_cast<std::int64_t>(value.numerator()),
                    7 * static_cast<std::int64_t>(value.denominator()));
  };
  random_source random(test_seed());
  for (int trial = 0; trial < 60; ++trial) {
    const auto graph = random_small_graph<std::int64_t>(
        random, 6, [&] { return random.between(-2, 8); }, [&] { return 1 + random.below(3); });
    INFO(graph.describe());
    std::vector<mc::timed_edge<rational>> edges;
    for (const auto& e : graph.edges)
      edges.push_back({e.from, e.to, in_sevenths(e.weight), e.time});
    const mc::digraph<rational> scaled(graph.n, edges);

    const auto paths = mc::shortest_paths(scaled, 0);
    const auto whole_paths = mc::shortest_paths(graph.build(), 0);
    CHECK(mc::verify(scaled, paths).fault == no_fault);
    REQUIRE(paths.status == whole_paths.status);
    const auto kind = path_checks::all_kinds[random.below(3)];
    const auto plan = mc::schedule(scaled, {}, kind);
    const auto whole_plan = mc::schedule(graph.build(), {}, kind);
    CHECK(mc::verify(scaled, plan).fault == no_fault);
    for (mc::vertex_id v = 0; v < graph.n; ++v) {
      CHECK(plan->start[v].numerator() == in_sevenths(whole_plan->start[v]));
      if (!whole_paths.distance.contains(v)) continue;
      CHECK(paths.distance[v] == in_sevenths(whole_paths.distance[v]));
    }
  }
}

TEST_CASE("the stand-ins for Boost's ratios accept negative times") {
  boost_graph g(3);
  const auto join = [&](std::size_t from, std::size_t to, double weight, double time) {
    add_edge(from, to, timed_link(weight, time), g);
  };
  join(0, 1, 5, -1);
  join(1, 0, 4, 3);
  join(1, 2, 1, 2.5);
  join(2, 0, 2, -0.5);
  const auto index = get(boost::vertex_index, g);
  const auto weight = get(boost::edge_weight, g);
  const auto time = get(boost::edge_weight2, g);
  std::vector<boost_graph::edge_descriptor> cycle;
  CHECK(mc::maximum_cycle_ratio(g, index, weight, time, &cycle) == 8);
  CHECK(cycle.size() == 3);
  CHECK(std::abs(boost::maximum_cycle_ratio(g, index, weight, time) - 8) < 1e-9);
  CHECK(mc::minimum_cycle_ratio(g, index, weight, time) == 4.5);

  const auto plan = mc::schedule(mc::retime(mc::from_boost(g, weight, time)));
  CHECK((plan->period == 8 && plan->start[0] == 6 && plan->start[1] == 19 && plan->start[2] == 0));

  join(2, 1, 0, -3);
  CHECK_THROWS_AS(mc::maximum_cycle_ratio(g, index, weight, time), mc::negative_time_cycle);
}

TEST_CASE("the stand-ins for Boost's ratios agree with enumeration, on whole doubles or not") {
  random_source random(test_seed());
  for (int trial = 0; trial < 200; ++trial) {
    const auto number = [&](std::int64_t least) {
      const auto kind = random.below(40);
      return static_cast<double>(random.between(least, 3)) * (kind == 0   ? 0.5
                                                              : kind == 1 ? 0x1p30
                                                                          : 1);
    };
    const auto graph = random_small_graph<double>(
        random, 5, [&] { return number(-3); },
        [&] { return random.below(4) == 0 ? number(1) : 1; });
    INFO(graph.describe());
    boost_graph g(graph.n);
    for (const auto& e : graph.edges) add_edge(e.from, e.to, timed_link(e.weight, e.time), g);
    std::vector<boost_graph::edge_descriptor> cycle;
    const double found =
        mc::maximum_cycle_ratio(g, get(boost::vertex_index, g), get(boost::edge_weight, g),
                                get(boost::edge_weight2, g), &cycle);
    const auto expected = enumerate(graph, mc::objective::max_ratio);
    double weight = 0;
    double time = 0;
    for (const auto& e : cycle) {
      weight += get(boost::edge_weight, g, e);
      time += get(boost::edge_weight2, g, e);
    }
    if (expected.status == mc::status::acyclic) {
      CHECK((found == -HUGE_VAL && cycle.empty()));
    } else {
      CHECK((found == static_cast<double>(expected.mean) && found == weight / time));
    }
  }
}

TEST_CASE("long numbers keep their common divisors") {
  using boost::multiprecision::cpp_int;
  random_source random(test_seed());
  const auto long_number = [&] {
    cpp_int made = 1;
    for (auto words = random.below(7); words > 0; --words) {
      made = (made << 32) +
             (random.below(4) == 0 ? random.below(2) * UINT32_MAX : random.next() >> 32U);
    }
    return made;
  };
  for (int trial = 0; trial < 500; ++trial) {
    const cpp_int shared = long_number();
    const cpp_int a = long_number() * shared;
    const cpp_int b = trial % 8 == 0 ? cpp_int(a + shared) : cpp_int(long_number() * shared);
    const mc::fraction<> reduced(-mc::big_int(a.str()), mc::big_int(b.str()));
    REQUIRE(reduced.denominator().to_string() == cpp_int(b / gcd(a, b)).str());
    CHECK((mc::big_int(a.str()) - -mc::big_int(b.str())).to_string() == cpp_int(a + b).str());
    CHECK((mc::big_int(a.str()) - mc::big_int(b.str())).to_string() == cpp_int(a - b).str());
  }
}

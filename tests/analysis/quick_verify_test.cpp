// verify's machine arithmetic against its arithmetic of any size, on claims right and wrong.
#include "analysis/checks.hpp"
#include "support/catch.hpp"

namespace {

/// Hides that it is a `digraph`, and the positions of its edges, which must be sorted.
template <class W>
struct foreign_graph {
  struct out {
    std::size_t to;
    W weight;
    W time;
  };
  mc::digraph<W> inner;

  [[nodiscard]] std::size_t vertex_count() const { return inner.vertex_count(); }
  [[nodiscard]] std::size_t out_degree(mc::vertex_id u) const { return inner.out_degree(u); }
  [[nodiscard]] out out_edge(mc::vertex_id u, std::size_t k) const {
    const auto found = inner.out_edge(u, k);
    return {found.to, found.weight, found.time};
  }
};

template <class W>
W nudged(W weight, bool up) {
  if constexpr (std::is_integral_v<W>) {
    const W limit = up ? std::numeric_limits<W>::max() : std::numeric_limits<W>::min();
    return weight == limit ? weight : weight + (up ? 1 : -1);
  } else {
    return std::nextafter(weight, (up ? 1 : -1) * std::numeric_limits<W>::max());
  }
}

}  // namespace

TEMPLATE_TEST_CASE("verify names the same edge whatever its arithmetic", "", std::int64_t, double) {
  random_source random(test_seed());
  int violations = 0;
  for (int round = 0; round < 600; ++round) {
    auto graph = mixed_graph<TestType>(random, 6, round);
    std::sort(graph.edges.begin(), graph.edges.end(),
              [](const auto& a, const auto& b) { return a.from < b.from; });
    auto claim = mc::solve(graph.build(), all_objectives[random.below(4)]);
    if (!claim) continue;
    auto& changed = graph.edges[random.below(graph.edges.size())];
    changed.weight = nudged(changed.weight, random.below(2) == 0);
    std::vector<mc::big_int> multiples;
    for (mc::vertex_id v = 0; v < graph.n; ++v) multiples.push_back(claim.potentials.multiple(v));
    if (round % 4 == 0) {
      // Far apart, they overflow a careless sum.
      const mc::vertex_id v = changed.to;
      multiples[v] = static_cast<std::int64_t>(random.next()) >> random.below(8);
      mc::detail::set_multiple(claim.potentials, v, multiples[v]);
    }
    INFO(graph.describe() << " round " << round);
    const mc::verdict quick = mc::verify(graph.build(), claim);
    REQUIRE(mc::verify(foreign_graph<TestType>{graph.build()}, claim).fault == quick.fault);
    claim.potentials = {multiples, claim.potentials.unit()};
    REQUIRE(mc::verify(graph.build(), claim).fault == quick.fault);
    violations += quick.edge ? 1 : 0;
  }
  CHECK(violations > 15);
}

TEST_CASE("verify's floating arithmetic passes no edge that fails, however narrowly") {
  random_source random(test_seed());
  const auto any_double = [&](int exponent) {
    return std::ldexp(random.unit() - 0.5, exponent + static_cast<int>(random.between(-20, 20)));
  };
  int passed = 0;
  int failing = 0;
  for (int round = 0; round < 160; ++round) {
    // The sizes at which products underflow, overflow, and are ordinary.
    const int size = round < 8 ? -1040 : round < 16 ? 1000 : 0;
    const bool minimise = random.below(2) == 0;
    const bool timed = random.below(2) == 0;
    const double bound = any_double(size);
    const number unit = mc::detail::times_power_of_two(
        number(random.below(2) == 0 ? 1 : -1, random.below(2) == 0 ? 1 : random.between(3, 999)),
        std::clamp(size - 40, -1010, 790));
    const auto near_unit = static_cast<double>(unit);
    const mc::detail::edge_inequality<double> rule(exact_value(bound), unit, minimise);
    mc::detail::buffer<std::int64_t> multiples{0, INT64_MAX / 8};
    const auto try_edges = [&](const auto& test) {
      for (int edge = 0; edge < 100; ++edge) {
        const double time = !timed ? 1 : random.below(4) == 0 ? 0 : std::abs(any_double(10));
        multiples[1] = static_cast<std::int64_t>(random.next()) >> random.between(3, 63);
        double weight = bound * time - near_unit * static_cast<double>(multiples[1]);
        for (auto k = random.below(3); k > 0; --k) weight = nudged(weight, edge % 2 == 0);
        if (!std::isfinite(weight)) continue;
        const bool holds = rule.left_side(weight, time, multiples[1]) <= 0;
        const bool passes = test(0)(1, weight, time);
        INFO("round " << round << ", edge " << edge);
        REQUIRE((holds || !passes));
        passed += passes ? 1 : 0;
        failing += holds ? 0 : 1;
      }
    };
    REQUIRE(mc::detail::with_floating_test(multiples, unit, bound, minimise, timed, try_edges));
  }
  CHECK(passed > 1000);
  CHECK(failing > 1000);
}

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
  for (int round = 0; round < 1500; ++round) {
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
  CHECK(violations > 50);
}

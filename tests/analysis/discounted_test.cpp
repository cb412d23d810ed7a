#include "meancycle/analysis/discounted.hpp"

#include "analysis/checks.hpp"
#include "meancycle/generators/families.hpp"
#include "support/catch.hpp"

namespace {

/// The exact value of a path that ends by going round its last edges, from `loop` on, for ever.
template <class W>
number lasso_value(const small_graph<W>& graph, const std::vector<mc::edge_id>& path,
                   std::size_t loop, const number& discount) {
  number value;
  number power = 1;
  for (std::size_t i = path.size(); i-- > 0;) {
    value = exact_value(graph.edges[path[i]].weight) + discount * value;
    power = power * discount;
    if (i == loop) value = value / (1 - power);
  }
  return value;
}

/// From one vertex every policy is such a path, so this tries them all, or only `only`.
template <class W>
std::optional<number> best_value(const small_graph<W>& graph, mc::vertex_id u,
                                 const number& discount, int sign,
                                 const mc::discounted_policy* only,
                                 std::vector<mc::edge_id> path = {}) {
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (graph.edges[path[i]].from == u) return lasso_value(graph, path, i, discount);
  }
  std::optional<number> best;
  path.emplace_back();
  for (mc::edge_id e = 0; e < graph.edges.size(); ++e) {
    if (graph.edges[e].from != u || (only != nullptr && only->vertices[u].value().edge != e))
      continue;
    path.back() = e;
    const auto value = best_value(graph, graph.edges[e].to, discount, sign, only, path);
    if (value && (!best || (*value - *best) * sign > 0)) best = value;
  }
  return best;
}

template <class W>
void compare_with_all_policies(int rounds) {
  constexpr std::array discounts{0.0, 0.5, 0.9, 0.999999, 0.999999};
  random_source random(test_seed());
  for (int round = 0; round < rounds; ++round) {
    const auto graph = mixed_graph<W>(random, 5, round);
    const double discount = discounts[random.below(discounts.size())];
    const mc::objective goal = all_objectives[random.below(2)];
    INFO(graph.describe() << " discount " << discount << " sign " << sign_of(goal));
    const auto plan = mc::optimal_discounted_policy(graph.build(), discount, goal);
    double largest = 0;
    for (const auto& edge : graph.edges) {
      largest = std::max(largest, std::abs(static_cast<double>(edge.weight)));
    }
    for (mc::vertex_id v = 0; v < graph.n; ++v) {
      const auto best = best_value(graph, v, exact_value(discount), sign_of(goal), nullptr);
      REQUIRE(best.has_value() == plan.vertices[v].has_value());
      if (!best) continue;
      const auto own = best_value(graph, v, exact_value(discount), sign_of(goal), &plan);
      const auto expected = static_cast<double>(*best);
      const double allowed = 1e-14 * std::abs(expected) + 1e-17 * largest;
      REQUIRE(std::abs(plan.vertices[v]->value - expected) <= allowed);
      REQUIRE(std::abs(static_cast<double>(own.value()) - expected) <= allowed);
      REQUIRE(graph.edges[plan.vertices[v]->edge].to == plan.vertices[v]->next);
    }
  }
}

using graph64 = mc::digraph<std::int64_t>;

}  // namespace

TEST_CASE("the rounding error of a product is found exactly") {
  random_source random(test_seed());
  const auto any_double = [&] {
    const auto digits = static_cast<double>(random.below(std::uint64_t{1} << 53U));
    const int exponent = static_cast<int>(random.below(200)) - 100;
    return std::ldexp(random.below(2) == 0 ? digits : -digits, exponent);
  };
  for (int round = 0; round < 500; ++round) {
    const double a = any_double();
    const double b = any_double();
    const number exact = exact_value(a) * exact_value(b);
    const auto product = static_cast<double>(exact);
    const number error = exact - exact_value(product);
    REQUIRE(exact_value(mc::detail::product_error(a, b, product)) == error);
    REQUIRE(exact_value(mc::detail::product_error_by_halves(a, b, product)) == error);
  }
}

TEST_CASE("discounted integers agree with enumeration of policies") {
  compare_with_all_policies<std::int64_t>(160);
}

TEST_CASE("discounted doubles agree with enumeration of policies") {
  compare_with_all_policies<double>(60);
}

TEST_CASE("as the discount nears 1 each vertex ends in its best-mean cycle") {
  random_source random(test_seed());
  for (int round = 0; round < 300; ++round) {
    const auto graph = random_small_graph(random, 9, 20);
    INFO(graph.describe());
    const auto average = mc::optimal_policy(graph.build());
    const auto choices = mc::optimal_discounted_policy(graph.build(), 0.999999).vertices;
    for (mc::vertex_id start = 0; start < graph.n; ++start) {
      if (!average.gain(start)) continue;
      mc::vertex_id v = start;
      for (mc::vertex_id step = 0; step < graph.n; ++step) v = choices[v].value().next;
      std::int64_t weight = graph.edges[choices[v]->edge].weight;
      int length = 1;
      for (mc::vertex_id u = choices[v]->next; u != v; u = choices[u]->next, ++length) {
        weight += graph.edges[choices[u]->edge].weight;
      }
      REQUIRE(average.gain(start) == number(weight, length));
    }
  }
  const graph64 tempting(3, {{0, 1, 100}, {1, 1, -1}, {0, 2, 0}, {2, 2, 0}});
  CHECK(mc::optimal_discounted_policy(tempting, 0.99).vertices[0]->next == 1);
  CHECK(mc::optimal_discounted_policy(tempting, 0.991).vertices[0]->next == 2);
}

TEST_CASE("iterations do not grow like 1 over 1 - discount") {
  const std::uint64_t seed = test_seed();
  for (const auto make : {mc::detail::families::two_out, mc::detail::families::slow_lane,
                          mc::detail::families::ties}) {
    const auto made = make(1000, seed);
    for (const double discount : {0.9, 0.999999, 1 - 0x1p-53}) {
      CHECK(mc::optimal_discounted_policy(graph64(1000, made.edges), discount).iterations < 100);
    }
  }
}

TEST_CASE("a long path whose vertices all join one hub takes few iterations") {
  constexpr mc::vertex_id hub = 1500;
  const std::uint64_t seed = test_seed();
  for (const bool rising : {false, true}) {
    mc::detail::families::generated made{hub + 1};
    for (mc::vertex_id u = 0; u < hub; ++u) {
      made.add(u, hub, 0);
      made.add(hub, u, 0);
      if (u + 1 < hub) made.add(u, u + 1, rising ? u : hub - u);
    }
    for (const auto& edges : {made.edges, mc::detail::families::renumbered(made, seed).edges}) {
      CHECK(mc::optimal_discounted_policy(graph64(hub + 1, edges), 0.999999).iterations < 40);
    }
  }
}

TEST_CASE("discounting refuses what it cannot answer") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const mc::digraph<double> graph(2, {{0, 0, -1e308}, {0, 0, 1e-3}, {1, 1, -infinity}});
  const auto run = [&](double discount, mc::objective goal = mc::objective::max_mean) {
    return mc::optimal_discounted_policy(graph, discount, goal);
  };
  CHECK(run(0.5).vertices[0]->value == 2e-3);
  CHECK_FALSE(run(0.5).vertices[1]);
  for (const double discount : {1.0, -0.1, 1.5, std::nan("")})
    CHECK_THROWS_AS(run(discount), mc::error);
  CHECK_THROWS_AS(run(0.5, mc::objective::max_ratio), mc::unsupported_problem);
  CHECK_THROWS_AS(run(0.5, mc::objective::min_mean), mc::invalid_edge);
  CHECK_THROWS_AS(mc::optimal_discounted_policy(mc::digraph<double>(1, {{0, 0, 1e308}}), 0.9),
                  mc::limit_exceeded);
  const mc::options stop{.on_progress = [](const mc::progress&) { return false; }};
  CHECK(mc::optimal_discounted_policy(graph, 0.5, mc::objective::max_mean, stop).status ==
        mc::status::cancelled);
}

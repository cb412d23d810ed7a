#include <functional>

#include "analysis/checks.hpp"
#include "meancycle/analysis/verify_policy.hpp"
#include "meancycle/generators/families.hpp"
#include "support/applied_families.hpp"
#include "support/catch.hpp"

namespace {

/// Compares gains with enumeration, and checks the equations on the numbers that callers get.
template <class W>
std::string policy_fault(const small_graph<W>& graph, const mc::policy<W>& plan) {
  const mc::objective goal = plan.objective;
  for (mc::vertex_id v = 0; v < graph.n; ++v) {
    const auto expected = enumerate(reached_from(graph, v), goal);
    if (plan.is_unbounded(v) != (expected.status == mc::status::unbounded)) return "unbounded";
    if (plan.edge(v).has_value() == (expected.status == mc::status::acyclic)) return "an edge";
    if (plan.gain(v).has_value() != (expected.status == mc::status::optimal)) return "no gain";
    if (plan.gain(v) && plan.gain(v) != expected.mean) return "a gain";
  }
  for (mc::edge_id e = 0; e < graph.edges.size(); ++e) {
    const auto& edge = graph.edges[e];
    const auto gain = plan.gain(edge.from);
    const bool chosen = plan.edge(edge.from) == e;
    if (chosen && (plan.next(edge.from) != edge.to || gain != plan.gain(edge.to))) return "next";
    if (!gain || gain != plan.gain(edge.to)) continue;
    const number ahead = excess(edge, *gain, goal) + *plan.bias(edge.to) - *plan.bias(edge.from);
    if (ahead * sign_of(goal) > 0 || (chosen && ahead != 0)) return "a bias";
  }
  return mc::verify(graph.build(), plan).fault;
}

template <class W>
std::vector<std::optional<mc::policy_choice<W>>> choices_of(const mc::policy<W>& plan) {
  std::vector<std::optional<mc::policy_choice<W>>> choices(plan.size());
  for (std::size_t v = 0; v < plan.size(); ++v) {
    if (!plan.edge(v)) continue;
    choices[v] = {*plan.edge(v), *plan.next(v), plan.gain(v), plan.bias(v).value_or(0)};
  }
  return choices;
}

/// The policy's own numbers verify, and they do not without one vertex's or with its gain changed.
template <class W>
void check_rebuilt(const mc::digraph<W>& graph, const mc::policy<W>& plan, std::size_t v) {
  auto choices = choices_of(plan);
  const auto rebuilt = mc::make_policy(graph, plan.objective, choices);
  REQUIRE(mc::verify(graph, rebuilt).fault == no_fault);
  REQUIRE(rebuilt.bias(v) == plan.bias(v));
  if (!choices[v]) return;
  choices[v]->gain = choices[v]->gain.value_or(0) + number(1, 7);
  REQUIRE_FALSE(mc::verify(graph, mc::make_policy(graph, plan.objective, choices)));
  choices[v].reset();
  REQUIRE_FALSE(mc::verify(graph, mc::make_policy(graph, plan.objective, choices)));
}

template <class W>
void compare_with_enumeration(int rounds) {
  random_source random(test_seed());
  for (int round = 0; round < rounds; ++round) {
    const auto graph = mixed_graph<W>(random, 8, round);
    INFO(graph.describe());
    for (const mc::objective goal : all_objectives) {
      INFO("objective " << static_cast<int>(goal));
      const auto plan = mc::optimal_policy(graph.build(), goal);
      REQUIRE(policy_fault(graph, plan) == no_fault);
      if (round % 7 == 0) check_rebuilt(graph.build(), plan, random.below(graph.n));
    }
  }
}

using graph64 = mc::digraph<std::int64_t>;

/// Edge positions follow the rows, and the weights are of a narrow type.
struct adjacency_lists {
  struct out {
    unsigned to;
    short weight;
  };
  std::vector<std::vector<out>> rows;

  [[nodiscard]] std::size_t vertex_count() const { return rows.size(); }
  [[nodiscard]] std::size_t out_degree(mc::vertex_id u) const { return rows[u].size(); }
  [[nodiscard]] out out_edge(mc::vertex_id u, std::size_t k) const { return rows[u][k]; }
};

}  // namespace

TEST_CASE("policies of integers agree with enumeration") {
  compare_with_enumeration<std::int64_t>(400);
}

TEST_CASE("policies of doubles agree exactly with enumeration") {
  compare_with_enumeration<double>(104);
}

TEST_CASE("the highest bias on the only optimal cycle is zero") {
  const auto plan = mc::optimal_policy(graph64(2, {{0, 1, 4}, {1, 0, 5}, {1, 1, 3}}));
  CHECK(plan.status == mc::status::optimal);
  CHECK(plan.gain(0) == number(9, 2));
  CHECK(plan.bias(0) == number(-1, 2));
  CHECK(plan.bias(1) == number(0));
  CHECK_THROWS_AS(plan.gain(2), std::out_of_range);
  CHECK(mc::optimal_policy(graph64()).status == mc::status::acyclic);
}

TEST_CASE("a huge reward on the way to a poor cycle is passed over in a few steps") {
  std::size_t reports = 0;
  const graph64 graph(3, {{0, 1, 1'000'000'000'000'000}, {1, 1, -1}, {0, 2, 0}, {2, 2, 0}});
  const auto plan =
      mc::optimal_policy(graph, mc::objective::max_mean,
                         {.on_progress = [&](const auto&) { return ++reports < 100; }});
  CHECK(plan.next(0) == 2U);
  CHECK(plan.gain(0) == number(0));
  CHECK(plan.gain(1) == number(-1));
}

TEST_CASE("a policy skips infinite weights and keeps tiny ones beside huge ones") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const mc::digraph<double> graph(
      3, {{2, 0, -infinity}, {0, 0, -1e300}, {0, 1, 0.001}, {1, 0, 0.002}, {1, 1, -infinity}});
  const auto plan = mc::optimal_policy(graph);
  CHECK(plan.gain(0) == (exact_value(0.001) + exact_value(0.002)) / 2);
  CHECK(plan.edge(1) == 3U);
  CHECK_FALSE(plan.gain(2));
  CHECK(mc::verify(graph, plan).fault == no_fault);
  CHECK_THROWS_AS(mc::optimal_policy(graph, mc::objective::min_mean), mc::invalid_edge);
}

TEST_CASE("a policy reads a caller's own graph type") {
  const adjacency_lists graph{{{{0, 1}, {1, 4}}, {{0, 5}}, {}}};
  const auto plan = mc::optimal_policy(graph);
  CHECK(plan.gain(1) == number(9, 2));
  CHECK(plan.edge(0) == 1U);
  CHECK(mc::verify(graph, plan).fault == no_fault);
}

TEST_CASE("policies of every family verify") {
  const std::uint64_t seed = test_seed();
  for (const auto& family : mc::detail::families::all) {
    auto made = family.make(std::min(family.usual_size / 20, 2600U), seed);
    // A better cycle apart from the rest sends the family through the search by components.
    for (const bool with_better_part : {false, true}) {
      INFO(family.name << " " << with_better_part);
      if (with_better_part) made.add(made.vertex_count, made.vertex_count, 1'000'000'000'000);
      const graph64 graph(made.vertex_count + 1, made.edges);
      CHECK(mc::verify(graph, mc::optimal_policy(graph)).fault == no_fault);
    }
  }
}

TEST_CASE("policies of users' graphs verify, also where rounding alone breaks the ties") {
  const std::uint64_t seed = test_seed();
  for (const auto& family : applied::all) {
    INFO(family.name);
    const auto made = applied::renumbered(family.make(family.usual_size / 300 + 20, seed), seed);
    const auto whole = made.build();
    CHECK(mc::verify(whole, mc::optimal_policy(whole, family.goal)).fault == no_fault);
    const auto measured = made.build(0.001, 0.001);
    CHECK(mc::verify(measured, mc::optimal_policy(measured, family.goal)).fault == no_fault);
  }
  random_source random(seed);
  for (int round = 0; round < 60; ++round) {
    const auto tenths = [&] { return 0.1 * static_cast<double>(random.below(4)); };
    const auto graph = random_small_graph<double>(random, 60, tenths, tenths).build();
    const auto plan = mc::optimal_policy(graph, all_objectives[random.below(4)]);
    REQUIRE(mc::verify(graph, plan).fault == no_fault);
  }
}

TEST_CASE("one sweep gives the biases only if no edge against the order beats them") {
  // Vertex 0 is the best cycle, and the edge from 2 to 1 is against the order.
  for (const std::int64_t weight : {0, 1}) {
    const graph64 graph(3, {{0, 0, 0}, {1, 0, -1}, {1, 2, -4}, {2, 0, -1}, {2, 1, weight}});
    const mc::options settings;
    mc::detail::monitor watch(settings);
    const mc::detail::exact_problem problem(graph, mc::objective::max_mean);
    auto table = empty_table(problem);
    CHECK(choose_by_sweep(problem, {{0}, {0}}, number(0), watch, table) == (weight == 0));
    CHECK(mc::optimal_policy(graph).bias(2) == number(weight - 1));
  }
}

TEST_CASE("a cancelled policy is empty and does not verify") {
  const graph64 graph(3, {{0, 0, 2}, {1, 2, 1}, {2, 1, 1}});
  int reports = 0;
  const auto run = [&](int allowed) {
    reports = 0;
    return mc::optimal_policy(graph, mc::objective::max_mean,
                              {.solver = mc::solver::yto,
                               .on_progress = [&](const auto&) { return ++reports <= allowed; }});
  };
  REQUIRE(run(1000).status == mc::status::optimal);
  for (int allowed = reports - 1; allowed >= 0; --allowed) {
    const auto plan = run(allowed);
    CHECK(plan.status == mc::status::cancelled);
    CHECK(plan.size() == 0);
    CHECK_FALSE(mc::verify(graph, plan));
  }
}

TEST_CASE("verify rejects each kind of spoiled policy") {
  using table = mc::detail::policy_table<mc::big_int>;
  // 0 and 1 form the best cycle, 2 has a poorer one, 3 is a dead end, and 4 is unbounded.
  const small_graph<std::int64_t> graph{5,
                                        {{0, 1, 4, 1},
                                         {1, 0, 5, 1},
                                         {1, 1, 3, 1},
                                         {1, 2, 9, 1},
                                         {2, 2, 1, 1},
                                         {2, 3, 7, 1},
                                         {0, 0, 0, 0},
                                         {4, 4, 1, 0},
                                         {4, 4, 1, 1}}};
  const auto right = mc::optimal_policy(graph.build(), mc::objective::max_ratio);
  REQUIRE(mc::verify(graph.build(), right).fault == no_fault);
  const auto choose = [](table& t, mc::vertex_id v, mc::edge_id e, mc::vertex_id next) {
    t.edge[v] = e;
    t.next[v] = next;
  };
  const std::vector<std::function<void(table&)>> spoilers{
      [](table& t) { t.gains.back() = 5; },
      [](table& t) { t.gains.back() = 4; },
      [](table& t) { t.rank[1] = t.rank[2]; },
      [](table& t) { t.rank[2] = mc::detail::no_gain; },
      [](table& t) { t.rank[3] = t.rank[2]; },
      [](table& t) { mc::detail::set_multiple(t.bias, 0, t.bias.multiple(0) + 1); },
      [](table& t) { t.next[0] = 0; },
      [&](table& t) { choose(t, 1, 2, 1); },
      [&](table& t) { choose(t, 1, 3, 2); },
      [&](table& t) { choose(t, 0, 6, 0); },
      [&](table& t) { choose(t, 4, 8, 4); }};
  for (std::size_t k = 0; k < spoilers.size(); ++k) {
    INFO("spoiler " << k);
    auto wrong = right;
    spoilers[k](mc::detail::policy_access::table(wrong));
    CHECK_FALSE(mc::verify(graph.build(), wrong));
  }
  auto changed = graph;
  changed.edges[2].weight = 5;
  CHECK(mc::verify(changed.build(), right).edge == 2U);
}

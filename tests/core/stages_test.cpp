// Each stage of the default solver, forced, and each of its vector paths.
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

namespace families = mc::detail::families;
using mc::detail::stage_plan;

/// Solves under `plan`, and counts the stage that finished.
template <class W>
mc::result<W> solve_with(const mc::digraph<W>& graph, mc::objective goal, const stage_plan& plan,
                         std::multiset<std::string>& finishers) {
  std::string stage;
  const auto note = [&](const mc::progress& now) {
    stage = now.stage;
    return true;
  };
  mc::detail::workspace space{plan};
  mc::result<W> answer;
  mc::detail::solve_into(graph, goal, {.on_progress = note}, space, answer);
  finishers.insert(stage);
  return answer;
}

void check_plan(const stage_plan& plan, const std::string& expected_finisher) {
  random_source random(test_seed());
  std::multiset<std::string> finishers;
  for (int round = 0; round < 3000; ++round) {
    // The spreads reach each kind of label and each accumulator.
    const auto graph =
        random_small_graph(random, 7, std::int64_t{1} << (round % 2 * random.below(63)));
    REQUIRE(disagreement(graph, solve_with(graph.build(), all_objectives.at(random.below(4)), plan,
                                           finishers)) == no_fault);
  }
  for (const auto& family : families::all) {
    const auto made = family.make(150, random.next());
    const mc::digraph graph(made.vertex_count, made.edges);
    REQUIRE(mc::verify(graph, solve_with(graph, mc::objective::max_mean, plan, finishers)).fault ==
            no_fault);
  }
  CHECK(finishers.count(expected_finisher) > 300);
}

}  // namespace

TEST_CASE("the active set finishes when it is given the time") {
  check_plan({.least_vertices = 1, .active_passes = 1000}, "active set");
}

TEST_CASE("the active set hands over to policy iteration") {
  check_plan({.least_vertices = 1, .active_passes = 0}, "policy iteration");
}

TEST_CASE("policy iteration and yto take turns") {
  check_plan({.least_vertices = 1, .active_passes = 0, .first_turn_passes = 0}, "yto");
}

TEST_CASE("history-walk is the last resort") {
  check_plan({.first_turn_passes = 0, .last_turn_passes_a_vertex = 0}, "history-walk");
}

TEST_CASE("the active set takes doubles") {
  random_source random(test_seed());
  std::multiset<std::string> finishers;
  for (int round = 0; round < 1500; ++round) {
    const auto graph = random_small_graph<double>(
        random, 6, [&] { return random.unit() - 0.3; }, [&] { return random.below(3); });
    REQUIRE(disagreement(graph, solve_with(graph.build(), all_objectives.at(random.below(4)),
                                           {.least_vertices = 1, .active_passes = 1000},
                                           finishers)) == no_fault);
  }
  CHECK(finishers.count("active set") > 300);
}

TEST_CASE("values that outgrow their labels move to wider ones") {
  // A climb of the largest 32-bit weights, under a mean with a large denominator.
  constexpr mc::vertex_id n = 20'000;
  families::generated made{n};
  for (mc::vertex_id u = 0; u < n; ++u)
    made.add(u, (u + 1) % n, u < n / 2 ? INT32_MAX : INT32_MIN + 7);
  ++made.edges.back().weight;
  for (mc::vertex_id u = 0; u < n; u += 2) made.add(u, u, -5);
  const mc::digraph graph(n, made.edges);
  const auto best = mc::max_mean_cycle(graph);
  CHECK(best->mean == mc::fraction(3 * n + 1, n));
  CHECK(mc::verify(graph, best));
}

TEST_CASE("every vector path gives the same result by the same work") {
  using mc::detail::instruction_set;
  random_source random(test_seed());
  for (const auto& family : families::all) {
    const auto made = family.make(std::min(family.usual_size / 3, 70'000U), random.next());
    const mc::digraph graph(made.vertex_count, made.edges);
    const auto goal = all_objectives.at(random.below(2));
    mc::detail::instruction_set_limit = instruction_set::portable;
    const auto plain = mc::solve(graph, goal);
    for (const auto path : {instruction_set::avx2, instruction_set::avx512}) {
      CAPTURE(std::string(family.name), path);
      mc::detail::instruction_set_limit = path;
      const auto fast = mc::solve(graph, goal);
      CHECK(fast.edges == plain.edges);
      CHECK(fast.edge_scans == plain.edge_scans);
    }
    CHECK(mc::verify(graph, plain));
  }
}

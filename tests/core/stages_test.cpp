// Each stage of the default solver, forced, and each of its vector paths.
#include <cmath>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/solve.hpp"
#include "support/applied_families.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

namespace families = mc::detail::families;
using mc::detail::engine::stage_limits;

/// Solves under `limits`, and counts the stage that finished.
template <class W>
mc::result<W> solve_with(const mc::digraph<W>& graph, mc::objective goal,
                         const stage_limits& limits, std::multiset<std::string>& finishers) {
  std::string stage;
  const auto note = [&](const mc::progress& now) {
    stage = now.stage;
    return true;
  };
  mc::detail::engine::workspace space{limits};
  mc::result<W> answer;
  mc::detail::solve_into(graph, goal, mc::solver::automatic, {.on_progress = note}, space, answer);
  finishers.insert(stage);
  return answer;
}

void check_limits(const stage_limits& limits, const std::string& expected_finisher) {
  random_source random(test_seed());
  std::multiset<std::string> finishers;
  for (int round = 0; round < 1200; ++round) {
    // The spreads reach each width of label and each accumulator.
    const auto graph =
        random_small_graph(random, 7, std::int64_t{1} << (round % 2 == 0 ? 0 : random.below(63)));
    REQUIRE(disagreement(graph, solve_with(graph.build(), all_objectives.at(random.below(4)),
                                           limits, finishers)) == no_fault);
  }
  for (int round = 0; round < 400; ++round) {
    const auto graph = random_small_graph<double>(
        random, 6, [&] { return random.unit() - 0.3; },
        [&] { return static_cast<double>(random.below(4)) * 0.3; });
    REQUIRE(disagreement(graph, solve_with(graph.build(), all_objectives.at(random.below(4)),
                                           limits, finishers)) == no_fault);
  }
  for (const auto& family : families::all) {
    const auto made = family.make(150, random.next());
    const mc::digraph graph(made.vertex_count, made.edges);
    REQUIRE(
        mc::verify(graph, solve_with(graph, mc::objective::max_mean, limits, finishers)).fault ==
        no_fault);
  }
  CHECK(finishers.count(expected_finisher) > 120);
}

template <class W>
mc::mean_t<W> check_vector_paths(const mc::digraph<W>& graph, mc::objective goal) {
  using mc::detail::instruction_set;
  mc::detail::instruction_set_limit = instruction_set::portable;
  const auto plain = mc::solve(graph, goal);
  CAPTURE(graph.vertex_count());
  mc::detail::instruction_set_limit = instruction_set::avx2;
  const auto fast = mc::solve(graph, goal);
  CHECK(fast.edges == plain.edges);
  CHECK(fast.edge_scans == plain.edge_scans);
  CHECK(mc::verify(graph, plain).fault == no_fault);
  return plain.mean;
}

mc::digraph<double> in_thousandths(const families::generated& made) {
  std::vector<mc::edge<double>> edges;
  for (const auto& e : made.edges)
    edges.push_back({e.from, e.to, static_cast<double>(e.weight) / 1000});
  return {made.vertex_count, edges};
}

}  // namespace

TEST_CASE("the active set finishes when it is given the time") {
  check_limits({.least_active_vertices = 1, .active_passes = 1000}, "active set");
}

TEST_CASE("the active set hands over to policy iteration") {
  check_limits({.least_active_vertices = 1, .active_passes = 0}, "policy iteration");
}

TEST_CASE("policy iteration hands its values over to Bellman-Ford") {
  check_limits({.most_sweeps = 0, .bellman_ford_passes = 1000}, "bellman-ford");
}

TEST_CASE("the fallback can finish by Bellman-Ford") {
  check_limits({.most_sweeps = 0, .bellman_ford_passes = 0, .yto_share = 0},
               "fallback: bellman-ford");
}

TEST_CASE("the fallback can finish by yto") {
  check_limits({.most_sweeps = 0, .bellman_ford_passes = 0, .bellman_ford_share = 0},
               "fallback: yto");
}

TEST_CASE("history-walk is the last resort") {
  check_limits({.most_sweeps = 0, .bellman_ford_passes = 0, .passes_a_vertex = 0},
               "fallback: history-walk");
}

TEST_CASE("long rows are swept by a shortlist, to the optimum that yto finds") {
  random_source random(test_seed());
  for (int round = 0; round < 60; ++round) {
    // Some rows are short or empty, and some edges take no time, are tied or are forbidden.
    const auto n = static_cast<mc::vertex_id>(130 + random.below(40));
    const auto goal = all_objectives.at(random.below(4));
    const std::int64_t spread = round % 3 == 0 ? 2 : 1000;
    const std::int64_t forbidden = mc::detail::minimises(goal) ? INT64_MAX : INT64_MIN;
    applied::graph made{n};
    for (mc::vertex_id u = 0; u < n; ++u) {
      for (auto left = random.below(4) == 0 ? random.below(6) : 60 + random.below(2); left > 0;
           --left) {
        const auto v = static_cast<mc::vertex_id>(random.below(n));
        const bool is_forbidden = round % 4 == 0 && random.below(2) == 0;
        made.edges.push_back({u, v,
                              is_forbidden
                                  ? forbidden
                                  : random.between(-spread, spread) + u * u - v * std::int64_t{v},
                              random.between(u < v ? 0 : 1, 3)});
      }
    }
    const auto check = [&](const auto& graph) {
      std::multiset<std::string> finishers;
      const auto best = solve_with(graph, goal, {.active_passes = 0}, finishers);
      REQUIRE(mc::verify(graph, best).fault == no_fault);
      return best.mean;
    };
    const auto exact = mc::solve(made.build(), goal, {.solver = mc::solver::yto})->mean;
    CHECK(check(made.build()) == exact);
    CHECK(std::abs(check(made.build(0.001, 1.0)) * 1000 - static_cast<double>(exact)) < 1e-6);
  }
}

TEST_CASE("a large shuffled graph is swept as a renumbered copy, and answered in its own numbers") {
  const applied::graph made = applied::pipeline(140'000, test_seed());
  const auto graph = applied::renumbered(made, test_seed()).build();
  const auto best = mc::max_ratio_cycle(graph);
  CHECK(best->mean == mc::max_ratio_cycle(made.build())->mean);
  CHECK(mc::verify(graph, best).fault == no_fault);
}

TEST_CASE("huge integers on a random graph need no search in their own width") {
  const auto made = families::two_out(20'000, test_seed());
  const auto small = mc::max_mean_cycle(mc::digraph(made.vertex_count, made.edges));
  const auto check = [&]<class W>(const W& factor, const W& base) {
    std::vector<mc::edge<W>> edges;
    for (const auto& e : made.edges) edges.push_back({e.from, e.to, e.weight * factor + base});
    const mc::digraph graph(made.vertex_count, edges);
    const auto best = mc::max_mean_cycle(graph);
    CHECK(best->mean == small->mean * factor + base);
    CHECK(mc::verify(graph, best));
    CHECK(best.edge_scans <= 3 * small.edge_scans + 4 * edges.size());
  };
  check(std::int64_t{8'000'000'000'003}, std::int64_t{0});
  check(std::int64_t{1}, std::int64_t{100'000'000'000'000});
  check((mc::big_int(1) << 200) + 1, mc::big_int(0));
}

TEST_CASE("values that outgrow their labels move to wider ones") {
  namespace engine = mc::detail::engine;
  // A climb of large weights, among vertices that have none, under a mean of zero.
  constexpr mc::vertex_id n = 20'000;
  constexpr mc::vertex_id climb = 200;
  constexpr std::int64_t step = std::int64_t{1} << 43U;
  families::generated made{n};
  for (mc::vertex_id u = 0; u < n; ++u) made.add(u, u < climb ? u + 1 : u, u < climb ? step : 0);
  const mc::digraph graph(n, made.edges);
  const auto& stored = mc::detail::digraph_access::storage(graph);
  const mc::detail::csr_view<std::int64_t> view(stored.rows, stored.full, stored.range, false);
  const mc::options settings;
  mc::detail::monitor watch(settings);
  std::vector<mc::edge_id> cycle;
  engine::exact_incumbent best(view, false, cycle, watch);
  best.fix_mean({0, 1});
  REQUIRE(best.adopt_mean());
  engine::typed_label_field field(view, best);
  REQUIRE(field.widen(best.gain_bits() + 3));
  REQUIRE(field.format.limit() < climb * step);

  REQUIRE(engine::active_set(field, 1, watch).run(1000) == engine::search_end::solved);
  CHECK(field.format.limit() > climb * step);
  for (mc::vertex_id u = 0; u <= climb; ++u) CHECK(field.held[u] == u * step);
}

TEST_CASE("policy iteration leaves 64 bits when its values do, and not before") {
  // One cycle, up a hill that is higher than 2^63, or far lower.
  constexpr mc::vertex_id n = 2000;
  for (const unsigned bits : {54U, 34U}) {
    const std::int64_t step = std::int64_t{1} << bits;
    families::generated made{n};
    for (mc::vertex_id u = 0; u < n; ++u) made.add(u, (u + 1) % n, u < n / 2 ? step : 6 - step);
    const mc::digraph graph(n, made.edges);
    for (const auto goal : all_objectives) {
      std::multiset<std::string> finishers;
      const auto best = solve_with(graph, goal, {}, finishers);
      CHECK(best->mean == 3);
      CHECK(mc::verify(graph, best));
      const bool is_wide = bits == 54 && mc::detail::has_int128;
      CHECK(finishers.contains("policy iteration in 128 bits") == is_wide);
    }
  }
}

TEST_CASE("every vector path gives the same result by the same work") {
  random_source random(test_seed());
  for (const auto& family : families::all) {
    CAPTURE(std::string(family.name));
    const auto goal = all_objectives.at(random.below(2));
    for (const mc::vertex_id n : {17U, 50U, 64U, 400U}) {
      const auto made = family.make(n, random.next());
      const auto exact = check_vector_paths(mc::digraph(made.vertex_count, made.edges), goal);
      const double rough = check_vector_paths(in_thousandths(made), goal);
      CHECK(std::abs(rough * 1000 - static_cast<double>(exact)) < 1e-3);
    }
  }
}

#include "meancycle/ranking/best_cycles.hpp"

#include <cmath>
#include <limits>

#include "analysis/checks.hpp"
#include "ranking/every_cycle.hpp"
#include "support/applied_families.hpp"

namespace {

using whole_graph = small_graph<std::int64_t>;
using whole_request = mc::ranking_options<std::int64_t>;

template <class Weight>
whole_graph complete_graph(mc::vertex_id n, Weight weight, std::int64_t time = 1) {
  whole_graph graph{n};
  for (mc::vertex_id u = 0; u < n; ++u) {
    for (mc::vertex_id v = 0; v < n; ++v) {
      if (u != v) graph.edges.push_back({u, v, weight(), time});
    }
  }
  return graph;
}

/// A ring of stages, each with two ways through. Taking way k of stage s earns `weight(s, k)`.
template <class Weight>
whole_graph ring_of_choices(mc::vertex_id stages, Weight weight) {
  whole_graph graph{3 * stages};
  for (mc::vertex_id s = 0; s < stages; ++s) {
    for (const mc::vertex_id k : {0U, 1U}) {
      graph.edges.push_back({3 * s, 3 * s + 1 + k, weight(s, k), 1});
      graph.edges.push_back({3 * s + 1 + k, 3 * (s + 1) % graph.n, 0, 1});
    }
  }
  return graph;
}

/// So that a search that has become exponential fails, and does not hang.
whole_request within_scans(std::uint64_t scans, whole_request asked = {}) {
  asked.on_progress = [scans](const mc::progress& state) { return state.edge_scans < scans; };
  return asked;
}

}  // namespace

TEST_CASE("the best cycles of small graphs are those that enumeration ranks first") {
  random_source random(test_seed());
  for (int round = 0; round < 320; ++round) {
    check_rankings(mixed_graph<std::int64_t>(random, 8, round), random, 4);
  }
  for (int round = 0; round < 96; ++round) {
    check_rankings(mixed_graph<double>(random, 7, round), random, 4);
  }
}

TEST_CASE("the best cycles are right where hundreds of them cross") {
  random_source random(test_seed());
  for (int round = 0; round < 18; ++round) {
    whole_graph graph{static_cast<mc::vertex_id>(6 + round % 3 * 5)};
    const auto vertex = [&] { return static_cast<mc::vertex_id>(random.below(graph.n)); };
    const std::int64_t spread = round % 2 == 0 ? 2 : 1000;
    while (graph.edges.size() < graph.n + 24) {
      graph.edges.push_back({vertex(), vertex(), random.between(-spread, spread),
                             random.between(round % 5 == 0 ? 0 : 1, 9)});
    }
    check_rankings(graph, random, 10);
  }
}

TEST_CASE("the best cycles are exact when times differ by many orders of magnitude") {
  random_source random(test_seed());
  const auto size = [&](unsigned bits) { return random.between(1, 3) << (random.below(2) * bits); };
  for (int round = 0; round < 100; ++round) {
    const auto graph = random_small_graph<std::int64_t>(
        random, 5, [&] { return size(44); }, [&] { return size(58); });
    check_rankings(graph, random, 4);
  }
  // The fast cycle's potentials, at the slow ones' ratios, outgrow 128 bits.
  const std::int64_t much = std::int64_t{1} << 44;
  const std::int64_t slow = std::int64_t{1} << 58;
  const whole_graph graph{3,
                          {{0, 1, much, 1},
                           {1, 0, much, 1},
                           {0, 2, 1, slow},
                           {2, 0, 1, slow},
                           {1, 2, 2, slow},
                           {2, 1, 1, slow}}};
  every_cycle<std::int64_t>(graph, mc::objective::max_ratio)
      .check({.count = 1, .through = 2, .max_length = 2});
}

TEST_CASE("cycles through one vertex are ranked although many better ones miss it") {
  // More disjoint cycles beat those through vertex 0 than the search will solve away.
  random_source random(test_seed());
  whole_graph graph{81};
  for (mc::vertex_id u = 1; u < graph.n; u += 2) {
    graph.edges.push_back({u, u + 1, random.between(50, 99), 1});
    graph.edges.push_back({u + 1, u, random.between(50, 99), 1});
    graph.edges.push_back({u + 1, (u + 2) % graph.n, random.between(-99, 0), 1});
    if (u % 8 == 1) graph.edges.push_back({0, u, random.between(-99, 0), 1});
    if (u % 8 == 7) graph.edges.push_back({u, 0, random.between(-99, 0), 1});
  }
  every_cycle<std::int64_t>(graph, mc::objective::max_mean).check({.count = 5, .through = 0});
}

TEST_CASE("ties among very many cycles do not slow the ranking") {
  // 2^200 cycles, of which a quarter tie for first place.
  const auto ring = ring_of_choices(200, [](auto s, auto k) { return s % 100 == 0 ? k : 0; });
  const auto tied = mc::best_cycles(ring.build(), mc::objective::max_mean, within_scans(1 << 20));
  REQUIRE(tied.proved);
  REQUIRE(tied.cycles.size() == 10);
  CHECK(tied.cycles.back().value == number(2, 400));

  // Three cycles that share no vertex beat 2^200 others.
  whole_graph graph = ring_of_choices(200, [](auto, auto) { return 0; });
  for (const mc::vertex_id u : {30U, 90U, 300U}) graph.edges.push_back({u + 1, u, u, 1});
  const auto led = mc::best_cycles(graph.build(), mc::objective::max_mean, within_scans(1 << 20));
  REQUIRE(led.proved);
  CHECK(led.cycles[2].value == 15);
  CHECK(led.cycles[3].value == 0);
}

TEST_CASE("the ten best of 2^60 cycles give up the cheapest choices") {
  const auto ring = ring_of_choices(60, [](auto s, auto k) { return k * (s < 4 ? 1 << s : 99); });
  const auto found = mc::best_cycles(ring.build(), mc::objective::max_mean, within_scans(1 << 20));
  REQUIRE(found.proved);
  for (std::size_t k = 0; k < 10; ++k) {
    CHECK(found.cycles.at(k).value == number(56 * 99 + 15 - k, 120));
  }
}

TEST_CASE("ranking spends nothing on cycles whose ratio is 0/0") {
  whole_graph graph = complete_graph(
      30, [] { return 0; }, 0);
  graph.edges.push_back({0, graph.n, 2, 1});
  graph.edges.push_back({graph.n++, 0, 2, 1});
  for (const auto& asked : {whole_request{}, whole_request{.count = std::nullopt, .bound = 2}}) {
    const auto found =
        mc::best_cycles(graph.build(), mc::objective::max_ratio, within_scans(1 << 20, asked));
    CHECK(found.proved);
    CHECK(found.cycles.size() == 1);
  }
}

TEST_CASE("the ten best cycles of users' families start with the optimum") {
  const std::uint64_t seed = test_seed();
  for (const auto make : {applied::firings, applied::pipeline, applied::timetable}) {
    const auto graph = make(1200, seed).build();
    const auto found = mc::best_cycles(graph, mc::objective::max_ratio, within_scans(1 << 22));
    REQUIRE(found.proved);
    CHECK(mc::verify(graph, found).fault == no_fault);
    CHECK(found.cycles.at(0).value == mc::max_ratio_cycle(graph)->value);
  }
}

TEST_CASE("a ranking that is cut short keeps what it has, and says why") {
  random_source random(test_seed());
  const auto graph = complete_graph(40, [&] { return random.between(0, 999); }).build();
  const auto stopped = [&](whole_request asked, mc::ranking_stop reason) {
    asked.count.reset();
    const auto found = mc::best_cycles(graph, mc::objective::max_mean, asked);
    CHECK_FALSE(found.proved);
    CHECK(found.stopped_by == reason);
    CHECK(mc::verify(graph, found, asked).fault == no_fault);
    return found.cycles;
  };
  const auto held = stopped({.memory_limit = 100'000}, mc::ranking_stop::memory_limit);
  CHECK(held.size() > 100'000 / (256 + 12 * 40) - 1);
  CHECK(held.size() < 100'000 / 256);
  CHECK(held.at(0).value == mc::max_mean_cycle(graph)->value);
  CHECK(stopped({.memory_limit = 0}, mc::ranking_stop::memory_limit).size() == 1);
  CHECK_FALSE(stopped(within_scans(1 << 16), mc::ranking_stop::cancelled).empty());
  stopped({.time_limit = 0}, mc::ranking_stop::time_limit);
}

TEST_CASE("a bad request for a ranking is refused by name") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const mc::digraph<double> graph(2, {{0, 1, 1}, {1, 0, 2}, {1, 1, -infinity}});
  const auto rank = [&](const mc::ranking_options<double>& asked) {
    return mc::best_cycles(graph, mc::objective::max_mean, asked).cycles.size();
  };
  const auto refusal = [&](const mc::ranking_options<double>& asked) -> std::string {
    try {
      return std::to_string(rank(asked));
    } catch (const mc::error& fault) {
      return fault.what();
    }
  };
  CHECK(refusal({.through = 2}).starts_with("through: vertex 2"));
  CHECK(refusal({.bound = std::nan("")}).starts_with("the bound"));
  CHECK(refusal({.time_limit = -1}).starts_with("the time limit"));
  CHECK_THROWS_AS(mc::best_cycles(graph, mc::objective::min_mean), mc::invalid_edge);
  CHECK(rank({.bound = -infinity}) == 1);
  CHECK(rank({.bound = infinity}) == 0);
  CHECK(rank({.bound = 1.5}) == 1);
  CHECK(rank({.bound = std::nextafter(1.5, 2)}) == 0);
  CHECK(rank({.bound = 1e-300}) == 1);
}

TEST_CASE("verify finds each fault in a ranking") {
  const mc::digraph<std::int64_t> graph(3, {{0, 1, 4}, {1, 0, 6}, {1, 2, 1}, {2, 1, 1}, {2, 0, 4}});
  const auto found = mc::best_cycles(graph);
  REQUIRE(found.cycles.size() == 3);
  REQUIRE(mc::verify(graph, found).fault == no_fault);
  const auto passes_with = [&](const std::function<void(mc::cycle_ranking<std::int64_t>&)>& spoil) {
    auto claim = found;
    spoil(claim);
    return static_cast<bool>(mc::verify(graph, claim));
  };
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[0].value = 6; }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[0].unbounded = true; }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[0].edges[1] = 4; }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[0].edges[1] = 5; }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[0].vertices.clear(); }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[1] = claim.cycles[0]; }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[1] = {5, {1, 0}, {1, 0}}; }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.cycles[1] = {3, {0, 2, 3, 1}, {0, 1, 2, 1}}; }));
  CHECK_FALSE(passes_with([](auto& claim) { std::swap(claim.cycles[0], claim.cycles[1]); }));
  CHECK_FALSE(passes_with([](auto& claim) { claim.stopped_by = mc::ranking_stop::cancelled; }));
  for (const whole_request& asked : {whole_request{.count = 2}, whole_request{.through = 0},
                                     whole_request{.max_length = 2}, whole_request{.bound = 2}}) {
    CHECK_FALSE(mc::verify(graph, found, asked));
  }
}

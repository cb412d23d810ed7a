// Floating weights: the bounds enclose the exact optimum, whatever the scale.
#include <cmath>
#include <limits>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

template <class Weight, class Time>
void check_random_graphs(random_source& random, int rounds, Weight weight, Time time) {
  for (int round = 0; round < rounds; ++round) {
    const auto graph = random_small_graph<double>(random, 6, weight, time);
    for (const auto goal : all_objectives) {
      REQUIRE(disagreement(graph, mc::solve(graph.build(), goal)) == no_fault);
    }
  }
}

}  // namespace

TEST_CASE("doubles agree with exact enumeration") {
  random_source random(test_seed());
  const auto whole_time = [&] { return random.below(4); };
  const auto tenths = [&] { return static_cast<double>(random.between(-3, 3)) / 10; };
  check_random_graphs(
      random, 600, [&] { return random.unit() - 0.5; }, whole_time);
  check_random_graphs(random, 600, tenths, [&] { return std::abs(tenths()); });
  check_random_graphs(
      random, 600, [&] { return random.between(-1, 1); }, whole_time);
}

TEST_CASE("doubles of wildly different sizes agree with exact enumeration") {
  random_source random(test_seed());
  const auto any_size = [&](std::int64_t low, std::int64_t high) {
    return std::ldexp(random.unit(), static_cast<int>(random.between(low, high)));
  };
  const auto sign = [&] { return random.below(2) == 0 ? 1.0 : -1.0; };
  check_random_graphs(
      random, 100, [&] { return sign() * any_size(-1074, 900); },
      [&] { return any_size(-40, 40); });
  check_random_graphs(
      random, 100, [&] { return sign() * any_size(-1074, -1040); },
      [&] { return random.below(3); });
  // Huge weights that cancel leave the small ones to decide.
  check_random_graphs(
      random, 100, [&] { return sign() * (random.below(3) == 0 ? 1.7e308 : random.unit()); },
      [] { return 1; });
}

TEST_CASE("scaling and forbidden edges do not change the cycle") {
  const auto made = mc::detail::families::two_out(3000, test_seed());
  for (const double sign : {1.0, -1.0}) {
    const auto goal = sign > 0 ? mc::objective::max_mean : mc::objective::min_mean;
    const auto cycle_of = [&](double scale, double forbidden) {
      std::vector<mc::edge<double>> edges;
      for (const auto& e : made.edges) {
        edges.push_back({e.from, e.to, static_cast<double>(e.weight) * 1e-9 * scale});
      }
      for (mc::vertex_id u = 0; forbidden != 0 && u < 3000; ++u) {
        edges.push_back({u, u / 2, -sign * forbidden});
      }
      const mc::digraph<double> graph(made.vertex_count, edges);
      auto best = mc::solve(graph, goal);
      REQUIRE(mc::verify(graph, best).fault == no_fault);
      CHECK(best->upper - best->lower <= 1e-15 * scale);
      std::sort(best.edges.begin(), best.edges.end());
      return best.edges;
    };
    const auto plain = cycle_of(1, 0);
    CHECK(cycle_of(1e100, 0) == plain);
    CHECK(cycle_of(1e-100, 0) == plain);
    CHECK(cycle_of(1, 1e300) == plain);
    CHECK(cycle_of(1, infinity) == plain);
  }
}

TEST_CASE("long cycles of doubles verify") {
  for (const auto& family : mc::detail::families::all) {
    CAPTURE(std::string(family.name));
    const auto made = family.make(std::min(6000U, family.usual_size / 8), test_seed());
    std::vector<mc::edge<double>> edges;
    for (const auto& e : made.edges)
      edges.push_back({e.from, e.to, static_cast<double>(e.weight) / 7});
    const mc::digraph<double> graph(made.vertex_count, edges);
    CHECK(mc::verify(graph, mc::max_mean_cycle(graph)).fault == no_fault);
    CHECK(mc::verify(graph, mc::min_mean_cycle(graph)).fault == no_fault);
  }
}

TEST_CASE(
    "an infinite weight is ignored where it could not be best, and is an error where it would be") {
  const mc::digraph<double> graph(2, {{1, 0, 1}, {0, 1, -infinity}});
  const auto best = mc::max_mean_cycle(graph);
  CHECK(best.status == mc::status::acyclic);
  CHECK(mc::verify(graph, best));
  CHECK_THROWS_WITH(mc::min_mean_cycle(graph),
                    "edge 1: a weight of -infinity leaves no minimum (+infinity means no edge)");
  CHECK_THROWS_WITH(mc::digraph<double>(1, {{0, 0, 1}, {0, 0, std::nan("")}}),
                    "edge 1: the weight is not a number (NaN)");
}

TEST_CASE("edges of a losing infinity change no answer") {
  random_source random(test_seed());
  for (int round = 0; round < 1000; ++round) {
    const auto goal = all_objectives.at(random.below(4));
    const auto finite = random_small_graph<double>(
        random, 6, [&] { return random.unit() - 0.5; }, [&] { return random.below(3); });
    auto padded = finite;
    const auto vertex = [&] { return static_cast<mc::vertex_id>(random.below(finite.n)); };
    for (auto count = 1 + random.below(8); count > 0; --count) {
      padded.edges.push_back({vertex(), vertex(),
                              mc::detail::minimises(goal) ? infinity : -infinity,
                              static_cast<double>(random.below(2))});
    }
    REQUIRE(disagreement(finite, mc::solve(padded.build(), goal)) == no_fault);
  }
}

TEST_CASE("a cancelled solve holds no edge of a losing infinity") {
  const auto made = mc::detail::families::two_out(2000, test_seed());
  std::vector<mc::edge<double>> edges;
  for (const auto& e : made.edges) edges.push_back({e.from, e.to, e.from < e.to ? 1.5 : -infinity});
  const mc::digraph<double> graph(made.vertex_count, edges);
  mc::result<double> found;
  int allowed = 0;
  do {
    const auto stop = [left = allowed++](const mc::progress&) mutable { return left-- > 0; };
    found = mc::max_mean_cycle(graph, {.on_progress = stop});
    REQUIRE(found.edges.empty());
  } while (found.status == mc::status::cancelled);
  CHECK(found.status == mc::status::acyclic);
  CHECK(allowed > 1);
}

TEST_CASE("ratios of doubles enclose those of the same integers") {
  random_source random(test_seed());
  for (const auto& family : mc::detail::families::all) {
    for (const std::int64_t longest :
         {std::int64_t{2}, std::int64_t{30}, std::int64_t{INT32_MAX}}) {
      CAPTURE(std::string(family.name), longest);
      const auto made = family.make(std::min(2000U, family.usual_size / 16), random.next());
      std::vector<mc::timed_edge<std::int64_t>> whole;
      std::vector<mc::timed_edge<double>> floating;
      for (const auto& e : made.edges) {
        const std::int64_t time = random.between(1, longest);
        whole.push_back({e.from, e.to, e.weight, time});
        floating.push_back(
            {e.from, e.to, static_cast<double>(e.weight), static_cast<double>(time)});
      }
      const auto goal = all_objectives.at(2 + random.below(2));
      const auto exact = mc::solve(mc::digraph(made.vertex_count, whole), goal)->mean;
      const mc::digraph graph(made.vertex_count, floating);
      const auto found = mc::solve(graph, goal);
      CHECK(mc::verify(graph, found).fault == no_fault);
      CHECK(mc::detail::exact_value(found->lower) <= exact);
      CHECK(exact <= mc::detail::exact_value(found->upper));
    }
  }
}

TEST_CASE("the largest double can be a mean") {
  constexpr double largest = std::numeric_limits<double>::max();
  const mc::digraph<double> graph(2, {{0, 0, largest}, {0, 1, 0.1}, {1, 1, -largest}});
  CHECK(mc::max_mean_cycle(graph)->upper == largest);
  CHECK(mc::min_mean_cycle(graph)->lower == -largest);
}

TEST_CASE("a ratio past the range of a double is refused") {
  const std::vector<mc::timed_edge<double>> edges{{0, 0, 1e300, 1e-300}};
  CHECK_THROWS_AS(mc::max_ratio_cycle(mc::digraph<double>(1, edges)), mc::limit_exceeded);
}

TEST_CASE("initial values far above the weights change no answer") {
  random_source random(test_seed());
  for (int round = 0; round < 200; ++round) {
    const int exponent = static_cast<int>(random.between(-300, 0));
    const auto graph = random_small_graph<double>(
        random, 4, [&] { return std::ldexp(static_cast<double>(random.between(-2, 2)), exponent); },
        [&] { return static_cast<double>(random.below(3)) / 2; });
    const auto goal = all_objectives.at(random.below(4));
    mc::options settings{.solver = mc::detail::is_ratio(goal) ? mc::solver::howard
                                                              : mc::solver::history_walk};
    for (std::size_t v = 0; v < graph.n; ++v)
      settings.initial_values.push_back(random.between(-9, 9));
    REQUIRE(disagreement(graph, mc::solve(graph.build(), goal, settings)) == no_fault);
  }
}

#include <numeric>
#include <set>

#include "analysis/checks.hpp"
#include "meancycle/analysis/max_plus.hpp"
#include "support/applied_families.hpp"
#include "support/catch.hpp"

namespace {

template <class W>
number total_excess(const small_graph<W>& graph, const std::vector<mc::edge_id>& cycle,
                    const number& mean, mc::objective goal) {
  number total;
  for (const mc::edge_id e : cycle) total = total + excess(graph.edges[e], mean, goal);
  return total;
}

/// The edges of the optimal cycles, and of the even cycles that take no time and hang on to them.
template <class W>
std::set<mc::edge_id> critical_edges(const small_graph<W>& graph, const number& mean,
                                     mc::objective goal) {
  std::set<mc::edge_id> edges;
  std::set<mc::vertex_id> vertices;
  for (std::size_t before = SIZE_MAX; std::exchange(before, edges.size()) != edges.size();) {
    for_each_cycle(graph, [&](const std::vector<mc::edge_id>& cycle) {
      const bool counts = std::any_of(cycle.begin(), cycle.end(), [&](mc::edge_id e) {
        return !mc::detail::is_ratio(goal) || graph.edges[e].time != 0 ||
               vertices.contains(graph.edges[e].from);
      });
      if (!counts || total_excess(graph, cycle, mean, goal) != 0) return;
      edges.insert(cycle.begin(), cycle.end());
      for (const mc::edge_id e : cycle) vertices.insert(graph.edges[e].from);
    });
  }
  return edges;
}

template <class W>
void check_component(const small_graph<W>& graph, const mc::critical_component& part) {
  small_graph<W> inside{graph.n};
  std::set<mc::vertex_id> starts;
  for (const mc::edge_id e : part.edges) {
    inside.edges.push_back(graph.edges[e]);
    starts.insert(graph.edges[e].from);
  }
  REQUIRE(part.vertices == std::vector(starts.begin(), starts.end()));
  REQUIRE(reached_from(inside, part.vertices[0]).edges.size() == part.edges.size());
  std::size_t period = 0;
  bool is_listed = false;
  for_each_cycle(inside, [&](std::vector<mc::edge_id> cycle) {
    period = std::gcd(period, cycle.size());
    for (mc::edge_id& e : cycle) e = part.edges[e];
    std::rotate(cycle.begin(), std::find(cycle.begin(), cycle.end(), part.cycle_edges[0]),
                cycle.end());
    is_listed = is_listed || cycle == part.cycle_edges;
  });
  REQUIRE(is_listed);
  REQUIRE(part.cyclicity == period);
  for (std::size_t i = 0; i < part.cycle_edges.size(); ++i) {
    REQUIRE(graph.edges[part.cycle_edges[i]].from == part.cycle_vertices.at(i));
  }
}

template <class W>
void check_critical(const small_graph<W>& graph, mc::objective goal) {
  const auto found = mc::find_critical_graph(graph.build(), goal);
  const auto expected = enumerate(graph, goal);
  REQUIRE(found.status == expected.status);
  REQUIRE(found.components.empty() == (found.status == mc::status::acyclic));
  std::multiset<mc::edge_id> edges;
  std::set<mc::vertex_id> vertices;
  for (const auto& part : found.components) {
    check_component(graph, part);
    edges.insert(part.edges.begin(), part.edges.end());
    for (const mc::vertex_id v : part.vertices) REQUIRE(vertices.insert(v).second);
    small_graph<W> cycle{graph.n};
    for (const mc::edge_id e : part.cycle_edges) cycle.edges.push_back(graph.edges[e]);
    REQUIRE(enumerate(cycle, goal).status == expected.status);
  }
  if (found.status != mc::status::optimal) return;
  REQUIRE(found.mean == expected.mean);
  const auto wanted = critical_edges(graph, found.mean, goal);
  REQUIRE(edges == std::multiset(wanted.begin(), wanted.end()));
  for (mc::edge_id e = 0; e < graph.edges.size(); ++e) {
    const auto& edge = graph.edges[e];
    const number drop = found.potentials[edge.from] - found.potentials[edge.to];
    REQUIRE(found.slack(e) == (drop - excess(edge, found.mean, goal)) * sign_of(goal));
  }
  std::vector<std::optional<number>> margins(graph.edges.size());
  for_each_cycle(graph, [&](const std::vector<mc::edge_id>& cycle) {
    const number room = -total_excess(graph, cycle, expected.mean, goal) * sign_of(goal);
    for (const mc::edge_id e : cycle) margins[e] = std::min(margins[e].value_or(room), room);
  });
  for (mc::edge_id e = 0; e < graph.edges.size(); ++e) REQUIRE(found.margin(e) == margins[e]);
}

using column = std::vector<std::optional<number>>;

/// A times x, in max-plus or min-plus algebra.
template <class W>
column times(const small_graph<W>& matrix, const column& x, int sign) {
  column product(matrix.n);
  for (const auto& entry : matrix.edges) {
    if (!x[entry.to]) continue;
    const number sum = exact_value(entry.weight) + *x[entry.to];
    if (!product[entry.from] || (sum - *product[entry.from]) * sign > 0) product[entry.from] = sum;
  }
  return product;
}

column plus(column x, const number& shift) {
  for (auto& value : x) {
    if (value) value = *value + shift;
  }
  return x;
}

/// Whether x is a max-plus or min-plus combination of `others`, each shifted as far as it fits.
bool is_spanned(const column& x, const std::vector<column>& others, int sign) {
  std::vector<bool> met(x.size());
  for (const column& other : others) {
    std::optional<number> shift;
    bool fits = true;
    for (std::size_t i = 0; i < x.size(); ++i) {
      fits = fits && (x[i] || !other[i]);
      if (!fits || !other[i]) continue;
      if (!shift || (*x[i] - *other[i] - *shift) * sign < 0) shift = *x[i] - *other[i];
    }
    for (std::size_t i = 0; fits && i < x.size(); ++i) {
      met[i] = met[i] || (other[i] && *other[i] + *shift == *x[i]);
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] && !met[i]) return false;
  }
  return true;
}

template <class W>
void check_spectrum(const small_graph<W>& matrix, mc::objective goal) {
  const mc::max_plus_spectrum found(matrix.build(), goal);
  const auto expected = enumerate(matrix, goal);
  REQUIRE(found.eigenvalue().has_value() == (expected.status == mc::status::optimal));
  REQUIRE(found.eigenvalue().has_value() == (found.eigenvector_count() > 0));
  std::vector<column> basis;
  for (std::size_t k = 0; k < found.eigenvector_count(); ++k) {
    basis.push_back(found.eigenvector(k));
    REQUIRE(basis[k] != column(matrix.n));
    REQUIRE(times(matrix, basis[k], sign_of(goal)) == plus(basis[k], expected.mean));
  }
  for (std::size_t k = 0; k < basis.size(); ++k) {
    std::rotate(basis.begin(), basis.begin() + 1, basis.end());
    REQUIRE_FALSE(is_spanned(basis[0], {basis.begin() + 1, basis.end()}, sign_of(goal)));
  }
}

template <class W>
void check_many(int rounds) {
  random_source random(test_seed());
  for (int round = 0; round < rounds; ++round) {
    const auto graph = mixed_graph<W>(random, 7, round);
    INFO(graph.describe());
    for (const mc::objective goal : all_objectives) {
      INFO("objective " << static_cast<int>(goal));
      check_critical(graph, goal);
      if (!mc::detail::is_ratio(goal)) check_spectrum(graph, goal);
    }
  }
}

}  // namespace

TEST_CASE("critical graphs, margins and eigenvectors of integers agree with enumeration") {
  check_many<std::int64_t>(400);
}

TEST_CASE("critical graphs, margins and eigenvectors of doubles agree with enumeration") {
  check_many<double>(120);
}

TEST_CASE("on larger graphs a weight can improve by its margin, and by no more") {
  random_source random(test_seed());
  for (const auto& family : applied::all) {
    INFO(family.name);
    const auto made = family.make(family.usual_size / 400 + 12, random.next());
    const auto graph = made.build();
    const auto critical = mc::find_critical_graph(graph, family.goal);
    REQUIRE(critical.status == mc::status::optimal);
    // Scaled so that every margin is whole, and a cycle that is one unit better beats the optimum.
    const auto scale = static_cast<std::int64_t>(critical.value.denominator());
    small_graph<std::int64_t> scaled{static_cast<mc::vertex_id>(graph.vertex_count())};
    for (std::size_t e = 0; e < graph.edge_count(); ++e) {
      scaled.edges.push_back(graph.edge_at(e));
      scaled.edges[e].weight *= scale;
    }
    for (int round = 0; round < 3; ++round) {
      const auto e = static_cast<mc::edge_id>(random.below(graph.edge_count()));
      const auto changes_optimum = [&](const number& gain) {
        auto changed = scaled;
        changed.edges[e].weight +=
            sign_of(family.goal) * static_cast<std::int64_t>(gain.numerator());
        const auto best = mc::solve(changed.build(), family.goal);
        return !best || best->value != critical.value * scale;
      };
      const std::optional<number> margin = critical.margin(e);
      CHECK_FALSE(changes_optimum(margin.value_or(1'000'000) * scale));
      if (margin) CHECK(changes_optimum(*margin * scale + 1));
    }
  }
}

TEST_CASE("cyclicity is the period of an irreducible matrix's powers") {
  random_source random(test_seed());
  std::set<int> periods;
  for (int round = 0; round < 60; ++round) {
    auto matrix = random_small_graph(random, 4, 1);
    for (mc::vertex_id i = 0; i < matrix.n; ++i)
      matrix.edges.push_back({i, (i + 1) % matrix.n, 0, 1});
    INFO(matrix.describe());
    const mc::max_plus_spectrum found(matrix.build());
    int period = 1;
    for (mc::vertex_id j = 0; j < matrix.n; ++j) {
      const auto step = [&](const column& x) {
        return plus(times(matrix, x, 1), -*found.eigenvalue());
      };
      column settled(matrix.n);
      settled[j] = 0;
      for (int k = 0; k < 80; ++k) settled = step(settled);
      int length = 1;
      for (column x = step(settled); x != settled && length < 99; x = step(x)) ++length;
      period = std::lcm(period, length);
    }
    REQUIRE(found.cyclicity() == period);
    periods.insert(period);
  }
  CHECK(periods.size() > 2);
}

TEST_CASE("a dense matrix's rows are where edges start") {
  constexpr double no = -std::numeric_limits<double>::infinity();
  const std::vector<std::vector<double>> rows{{1, no, no}, {5, 3, no}, {no, no, no}};
  const mc::max_plus_spectrum found(mc::matrix_graph(rows));
  CHECK(found.eigenvalue() == number(3));
  CHECK(found.cycle_times() == column{number(1), number(3), std::nullopt});
  CHECK(found.eigenvector(0) == column{std::nullopt, number(0), std::nullopt});
  CHECK_THROWS_AS(found.eigenvector(1), std::out_of_range);
  CHECK_FALSE(mc::find_critical_graph(mc::matrix_graph(rows)).slack(1));

  std::vector<std::vector<std::optional<std::int64_t>>> whole{{std::nullopt, 4}, {5, 3}};
  CHECK(mc::max_plus_spectrum(mc::matrix_graph(whole)).eigenvector(0) ==
        column{number(0), number(1, 2)});
  CHECK_THROWS_AS(mc::max_plus_spectrum(mc::matrix_graph(whole), mc::objective::max_ratio),
                  mc::unsupported_problem);
  whole[1].pop_back();
  CHECK_THROWS_AS(mc::matrix_graph(whole), mc::error);
}

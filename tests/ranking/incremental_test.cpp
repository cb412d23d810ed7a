#include "meancycle/analysis/incremental.hpp"

#include <set>
#include <tuple>

#include "analysis/checks.hpp"
#include "meancycle/generators/families.hpp"
#include "support/catch.hpp"

namespace {

/// Edits a solver and a plain list alike, and compares with a cold solve of the list.
template <class W>
class edit_session {
 public:
  edit_session(small_graph<W> graph, mc::objective goal)
      : graph_(std::move(graph)), on_(graph_.edges.size(), true), solver_(graph_.build(), goal) {}

  void edit(random_source& random, const W& weight) {
    const bool on_cycle = !cycle_.empty() && random.below(4) == 0;
    const auto e = static_cast<mc::edge_id>(on_cycle ? cycle_[random.below(cycle_.size())]
                                                     : random.below(on_.size()));
    const std::uint64_t kind = random.below(9);
    if (kind == 8) return add_edge(random, weight);
    if (kind == 0 || !on_[e]) solver_.set_enabled(e, on_[e] = random.below(3) != 0);
    if (kind == 1) solver_.set_time(e, graph_.edges[e].time = static_cast<W>(random.below(4)));
    if (kind > 1) solver_.set_weight(e, graph_.edges[e].weight = weight);
  }

  /// Now and then to or from a new vertex, or past one.
  void add_edge(random_source& random, const W& weight) {
    const auto end = [&] { return static_cast<mc::vertex_id>(random.below(graph_.n + 2)); };
    const mc::timed_edge<W> added{end(), end(), weight, static_cast<W>(random.below(4))};
    REQUIRE(solver_.add_edge(added.from, added.to, added.weight, added.time) == on_.size());
    graph_.n = std::max({graph_.n, added.from + 1, added.to + 1});
    graph_.edges.push_back(added);
    on_.push_back(true);
  }

  void compare() {
    mc::result<W> warm = solver_.solve();
    cycle_ = warm.edges;
    small_graph<W> left{graph_.n};
    std::vector<mc::edge_id> place(on_.size(), UINT32_MAX);
    for (mc::edge_id e = 0; e < on_.size(); ++e) {
      if (!on_[e]) continue;
      place[e] = static_cast<mc::edge_id>(left.edges.size());
      left.edges.push_back(graph_.edges[e]);
    }
    for (mc::edge_id& e : warm.edges) e = place[e];
    const mc::digraph<W> now = left.build();
    const mc::result<W> cold = mc::solve(now, warm.objective);
    REQUIRE(mc::verify(now, warm).fault == no_fault);
    REQUIRE(warm.status == cold.status);
    REQUIRE(warm.value == warm.mean);
    if (warm) REQUIRE((warm.lower <= cold.upper && cold.lower <= warm.upper));
  }

  void compare_graphs() {
    REQUIRE(solver_.solve().status != mc::status::cancelled);
    REQUIRE(solver_.verify().fault == no_fault);
    const mc::digraph<W> shown = solver_.graph();
    const std::vector<mc::edge_id> names = solver_.enabled_edges();
    REQUIRE(shown.vertex_count() == graph_.n);
    REQUIRE(solver_.edge_count() == on_.size());
    std::size_t k = 0;
    for (mc::edge_id e = 0; e < on_.size(); ++e) {
      REQUIRE((solver_.edge_at(e) == graph_.edges[e]));
      if (on_[e]) REQUIRE((names.at(k) == e && shown.edge_at(k++) == graph_.edges[e]));
    }
    REQUIRE(shown.edge_count() == k);
  }

 private:
  small_graph<W> graph_;
  std::vector<bool> on_;
  std::vector<mc::edge_id> cycle_;
  mc::incremental_solver<W> solver_;
};

template <class W>
void edit_at_random(int rounds, unsigned most_vertices, int solves) {
  random_source random(test_seed());
  for (int round = 0; round < rounds; ++round) {
    const auto graph = mixed_graph<W>(random, most_vertices, round);
    if (graph.edges.empty()) continue;
    edit_session<W> session(graph, all_objectives[random.below(4)]);
    for (int step = 0; step < solves; ++step) {
      INFO("round " << round << ", step " << step);
      session.compare();
      for (auto edits = random.below(2) * random.below(5) + 1; edits > 0; --edits) {
        session.edit(random, mixed_weight<W>(random, round));
      }
    }
    session.compare_graphs();
  }
}

}  // namespace

TEST_CASE("edits of small graphs give a cold solve's optimum") {
  edit_at_random<std::int64_t>(96, 8, 50);
}

TEST_CASE("edits of larger graphs give a cold solve's optimum") {
  edit_at_random<std::int64_t>(16, 90, 80);
}

TEST_CASE("edits of doubles give a cold solve's optimum") { edit_at_random<double>(40, 10, 30); }

TEST_CASE("most edits, and a better weight on the cycle, need no fresh solve") {
  random_source random(test_seed());
  const auto made = mc::detail::families::two_out(5000, random.next());
  int reports = 0;
  mc::incremental_solver solver(
      mc::digraph<std::int64_t>(made.vertex_count, made.edges), mc::objective::max_mean,
      {.solver = mc::solver::yto,
       .on_progress = [&](const mc::progress&) { return ++reports > 0; }});
  const auto solves_afresh = [&] {
    reports = 0;
    solver.solve();
    return reports > 0;
  };
  REQUIRE(solves_afresh());
  int fresh = 0;
  for (int step = 0; step < 200; ++step) {
    solver.set_weight(static_cast<mc::edge_id>(random.below(made.edges.size())),
                      mc::detail::families::any_weight(random));
    fresh += solves_afresh() ? 1 : 0;
  }
  CHECK(fresh < 50);
  CHECK(solver.verify().fault == no_fault);

  mc::incremental_solver small(mc::digraph<std::int64_t>(2, {{0, 1, 4}, {1, 0, 6}, {1, 1, 3}}));
  REQUIRE(small.solve().mean == 5);
  small.set_weight(0, 5);
  const auto& raised = small.solve();
  CHECK(raised.mean == number(11, 2));
  CHECK(raised.iterations == 0);
  CHECK(small.verify().fault == no_fault);
  small.set_weight(2, 9);
  CHECK(small.verify().edge == 2U);
}

TEST_CASE("an edge that closes a better cycle needs no fresh solve") {
  const auto grows = [](auto unit, mc::objective goal) {
    using W = decltype(unit);
    const W step = mc::minimises(goal) ? -unit : unit;
    mc::incremental_solver solver(mc::digraph<W>(2, {{0, 1, 4 * step}, {1, 0, 6 * step}}), goal);
    REQUIRE(solver.solve());
    CHECK(solver.add_edge(1, 2, 9 * step) == 2);
    CHECK(solver.add_edge(2, 0, 9 * step) == 3);
    const auto& grown = solver.solve();
    CHECK(grown.iterations == 0);
    CHECK(std::set(grown.edges.begin(), grown.edges.end()) == std::set<mc::edge_id>{0, 2, 3});
    CHECK(solver.verify().fault == no_fault);
    solver.add_edge(2, 2, step, 0);
    CHECK(solver.solve().status == (is_ratio(goal) ? mc::status::unbounded : mc::status::optimal));
    CHECK(solver.verify().fault == no_fault);
  };
  for (const mc::objective goal : all_objectives) {
    grows(std::int64_t{1}, goal);
    grows(0.1, goal);
  }
}

TEST_CASE("undoing an edit, and a cycle that gets worse again, need no fresh solve") {
  int solves = 0;
  const mc::digraph<std::int64_t> graph(2, {{0, 1, 40}, {1, 0, 60}, {1, 1, 30}});
  mc::incremental_solver solver(graph, mc::objective::max_mean,
                                {.solver = mc::solver::yto,
                                 .on_progress = [&](const mc::progress&) { return ++solves > 0; }});
  const auto repairs_to = [&](std::int64_t value) {
    solves = 0;
    CHECK(solver.solve()->value == value);
    CHECK(solver.verify().fault == no_fault);
    return solves == 0;
  };
  CHECK_FALSE(repairs_to(50));
  const mc::edge_id tried = solver.add_edge(0, 0, 70);
  CHECK(repairs_to(70));
  solver.set_enabled(tried, false);
  CHECK(repairs_to(50));
  solver.set_weight(0, 30);
  CHECK_FALSE(repairs_to(45));
  solver.set_weight(1, 50);
  CHECK(repairs_to(40));
  solver.set_weight(1, 0);
  CHECK(repairs_to(30));
}

TEST_CASE("a graph can be grown from nothing") {
  mc::incremental_solver solver{mc::digraph<std::int64_t>()};
  CHECK(solver.solve().status == mc::status::acyclic);
  solver.add_edge(1, 0, 3);
  CHECK(solver.solve().status == mc::status::acyclic);
  solver.add_edge(0, 1, 4);
  CHECK(solver.solve()->value == number(7, 2));

  mc::incremental_solver started(mc::digraph<std::int64_t>(1, {{0, 0, 1}}), mc::objective::max_mean,
                                 {.solver = mc::solver::history_walk, .initial_values = {5}});
  started.add_edge(2, 2, 3);
  CHECK(started.solve()->value == 3);
}

TEST_CASE("potentials are repaired whichever sign their unit has") {
  random_source random(test_seed());
  const auto made = mc::detail::families::two_out(400, random.next());
  const mc::digraph<std::int64_t> graph(made.vertex_count, made.edges);
  const auto none_waiting = [](mc::edge_id) { return false; };
  mc::detail::dijkstra<mc::big_int> search;
  for (int round = 0; round < 4; ++round) {
    const mc::objective goal = all_objectives[random.below(4)];
    mc::detail::editable_graph<std::int64_t> edited(graph);
    auto answer = mc::solve(graph, goal);
    const number unit(round % 2 == 0 ? 1 : -1, answer.mean.denominator());
    mc::detail::change_unit(answer.potentials, unit);
    for (int step = 0; step < 30; ++step) {
      auto out = edited[static_cast<mc::edge_id>(random.below(made.edges.size()))];
      out.weight += sign_of(goal) * 400'000;
      edited.replace(out);
      mc::detail::proof_repair<std::int64_t> repair(edited, answer, search, UINT64_MAX);
      REQUIRE(repair.admit(out.position, none_waiting));
      REQUIRE(mc::verify(edited.rows(), answer).fault == no_fault);
    }
  }
}

TEST_CASE("a weight may outgrow the 32 bits that all others fit") {
  mc::incremental_solver solver(mc::digraph<std::int64_t>(1, {{0, 0, 1}, {0, 0, 2}}));
  for (const std::int64_t weight : {std::int64_t{5}, INT64_MAX, std::int64_t{3}, INT64_MIN}) {
    solver.solve();
    solver.set_weight(0, weight);
    CHECK(solver.solve().mean == std::max<std::int64_t>(weight, 2));
  }
}

TEST_CASE("the graph that is solved afresh has the form of a new one") {
  using edge = mc::timed_edge<std::int64_t>;
  random_source random(test_seed());
  for (int round = 0; round < 40; ++round) {
    std::vector<edge> edges;
    for (mc::vertex_id u = 0; u < 24; ++u)
      edges.push_back({u / 2, u % 12, random.between(0, 9), 1});
    mc::detail::editable_graph<std::int64_t> source(mc::digraph<std::int64_t>(12, edges));
    for (int step = 0; step < 60; ++step) {
      auto out = source[static_cast<mc::edge_id>(random.below(4) * 7 + random.below(2))];
      const std::int64_t value = random.below(6) == 0 ? INT64_MAX : random.between(0, 9);
      const std::uint64_t kind = random.below(3);
      if (kind == 0) out.on = !out.on;
      if (kind != 0) (kind == 1 ? out.weight : out.time) = value;
      source.replace(out);
      if (step > 40) source.add(static_cast<mc::vertex_id>(random.below(15)), out.to, value, 1);
      if (random.below(3) != 0) continue;
      const auto& kept = source.rows();
      edges.clear();
      mc::detail::for_each_edge(kept, [&](const auto& next) {
        const auto given = source[source.name_at(next.position)];
        edges.push_back({source.tail(given.position), given.to, given.weight, given.time});
        REQUIRE(given.on);
        REQUIRE(edges.back() == edge{next.from, mc::vertex_id(next.to), next.weight, next.time});
      });
      std::size_t on = 0;
      for (mc::edge_id e = 0; e < source.edge_count(); ++e) on += source[e].on ? 1U : 0U;
      REQUIRE(edges.size() == on);
      const mc::digraph<std::int64_t> fresh(source.vertex_count(), edges);
      const auto form = [](const auto& graph) {
        const auto& data = mc::detail::digraph_access::storage(graph);
        return std::tuple(data.is_narrow, data.rows.offsets.size(), data.rows.edge_count,
                          data.range.lowest, data.range.highest, data.range.longest);
      };
      REQUIRE(form(kept) == form(fresh));
    }
  }
}

TEST_CASE("a bad edit throws and changes nothing") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  mc::incremental_solver solver(mc::digraph<double>(1, {{0, 0, 1}, {0, 0, 2}}));
  CHECK_THROWS_AS(solver.set_weight(2, 1), mc::invalid_edge);
  CHECK_THROWS_AS(solver.set_enabled(2, false), mc::invalid_edge);
  CHECK_THROWS_AS(solver.set_weight(0, std::nan("")), mc::invalid_edge);
  CHECK_THROWS_AS(solver.set_weight(0, infinity), mc::invalid_edge);
  CHECK_THROWS_AS(solver.set_time(0, -1), mc::invalid_edge);
  CHECK_THROWS_AS(solver.add_edge(0, 7, std::nan("")), mc::invalid_edge);
  CHECK_THROWS_AS(solver.add_edge(7, 0, infinity), mc::invalid_edge);
  CHECK_THROWS_AS(solver.add_edge(7, 7, 1, -1), mc::invalid_edge);
  CHECK_THROWS_AS(solver.add_edge(7, UINT32_MAX, 1), mc::invalid_edge);
  CHECK(solver.vertex_count() == 1);
  CHECK(solver.edge_count() == 2);
  CHECK(solver.solve().mean == 2);
  solver.set_weight(1, -infinity);
  CHECK(solver.solve().mean == 1);
}

TEST_CASE("a solve after a cancelled one starts afresh") {
  bool go_on = false;
  mc::incremental_solver solver(
      mc::digraph<std::int64_t>(1, {{0, 0, 1}, {0, 0, 2}}), mc::objective::max_mean,
      {.solver = mc::solver::yto, .on_progress = [&](const mc::progress&) { return go_on; }});
  CHECK(solver.solve().status == mc::status::cancelled);
  go_on = true;
  CHECK(solver.solve()->mean == 2);
}

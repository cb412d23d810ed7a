#include "meancycle/analysis/incremental.hpp"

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
    const std::uint64_t kind = random.below(8);
    if (kind == 0 || !on_[e]) solver_.set_enabled(e, on_[e] = random.below(3) != 0);
    if (kind == 1) solver_.set_time(e, graph_.edges[e].time = static_cast<W>(random.below(4)));
    if (kind > 1) solver_.set_weight(e, graph_.edges[e].weight = weight);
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
    if (warm) REQUIRE((warm.lower <= cold.upper && cold.lower <= warm.upper));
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
  }
}

}  // namespace

TEST_CASE("edits of small graphs give a cold solve's optimum") {
  edit_at_random<std::int64_t>(80, 8, 150);
}

TEST_CASE("edits of larger graphs give a cold solve's optimum") {
  edit_at_random<std::int64_t>(16, 90, 200);
}

TEST_CASE("edits of doubles give a cold solve's optimum") { edit_at_random<double>(24, 10, 80); }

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

TEST_CASE("potentials are mended whichever sign their unit has") {
  random_source random(test_seed());
  const auto made = mc::detail::families::two_out(400, random.next());
  for (const int sign : {-1, 1}) {
    const mc::objective goal = all_objectives[random.below(4)];
    const mc::digraph<std::int64_t> graph(made.vertex_count, made.edges);
    mc::detail::editable_graph<std::int64_t> edited(graph);
    auto answer = mc::solve(graph, goal);
    const number unit = mc::detail::absolute(answer.potentials.unit()) * sign;
    mc::detail::change_unit(answer.potentials, unit);
    mc::detail::proof_repair<std::int64_t> repair;
    repair.aim_at(answer);
    const std::vector<bool> none_waiting(made.edges.size());
    int mended = 0;
    for (int step = 0; step < 60; ++step) {
      const auto e = static_cast<mc::edge_id>(random.below(made.edges.size()));
      if (std::count(answer.edges.begin(), answer.edges.end(), e) > 0) continue;
      auto tried = answer;
      edited[e].weight += sign_of(goal) * 200'000;
      const bool broken = !mc::verify(edited, tried);
      if (repair.admit(edited, e, none_waiting, UINT64_MAX, tried)) {
        REQUIRE(mc::verify(edited, tried).fault == no_fault);
        mended += broken ? 1 : 0;
      } else {
        REQUIRE(mc::solve(edited, goal)->mean != answer.mean);
      }
      edited[e].weight = made.edges[e].weight;
    }
    CHECK(mended > 0);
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
    mc::detail::graph_snapshot<std::int64_t> snapshot(source, true);
    for (int step = 0; step < 60; ++step) {
      const auto e = static_cast<mc::edge_id>(random.below(4) * 7 + random.below(2));
      const std::int64_t value = random.below(6) == 0 ? INT64_MAX : random.between(0, 9);
      snapshot.edit(source, e, [&, kind = random.below(3)] {
        if (kind == 0) return source.toggle(e);
        (kind == 1 ? source[e].weight : source[e].time) = value;
      });
      if (random.below(3) != 0) continue;
      const auto& kept = snapshot.of(source);
      edges.clear();
      mc::detail::for_each_edge(kept, [&](const auto& next) {
        const mc::edge_id position = snapshot.position(next.position);
        const auto& given = source[position];
        edges.push_back({given.from, given.to, given.weight, given.time});
        REQUIRE(source.is_on(position));
        REQUIRE(kept.out_degree(given.from) == source.out_degree(given.from));
        REQUIRE(edges.back() == edge{next.from, mc::vertex_id(next.to), next.weight, next.time});
      });
      const mc::digraph<std::int64_t> fresh(12, edges);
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

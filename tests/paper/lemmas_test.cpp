// The paper's lemmas, as properties of the stepper and of the solvers' own sweep.
#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "meancycle/solvers/detail/super_edge_tracker.hpp"
#include "meancycle/solvers/stepper.hpp"
#include "paper_solvers.hpp"
#include "support/catch.hpp"

namespace {

using walk = mc::detail::super_edge<std::int64_t, mc::vertex_id>;

/// As the paper assumes, every vertex has an edge. Half of these graphs are full of ties.
struct paper_graph {
  explicit paper_graph(random_source& random) {
    const std::int64_t spread = random.below(2) == 0 ? 1 : 30;
    auto small = random_small_graph(random, 7, spread);
    for (mc::vertex_id u = 0; u < small.n; ++u) {
      small.edges.push_back({u, static_cast<mc::vertex_id>(random.below(small.n)),
                             random.between(-spread, spread), 1});
    }
    n = small.n;
    made = {n, {}, random_values(random, n, 10 * spread)};
    for (const auto& next : small.edges) made.edges.push_back({next.from, next.to, next.weight});
    optimum = enumerate(small, mc::objective::max_mean).mean;
  }

  mc::vertex_id n;
  mc::generated_graph made;
  mc::fraction<> optimum;
};

mc::stepper<std::int64_t> stepper_on(const mc::generated_graph& made) {
  return mc::stepper(mc::digraph(made.vertex_count, made.edges),
                     {.initial_values = made.initial_values});
}

/// The best value of any walk of this length, by trying them all.
std::optional<mc::big_int> best_walk(const mc::generated_graph& graph, mc::vertex_id start,
                                     int length) {
  if (length == 0) return graph.initial_values[start];
  std::optional<mc::big_int> best;
  for (const auto& next : graph.edges) {
    if (next.from != start) continue;
    const auto rest = best_walk(graph, next.to, length - 1);
    if (rest && (!best || *rest + next.weight > *best)) best = *rest + next.weight;
  }
  return best;
}

}  // namespace

TEST_CASE("Lemma 3.1: a value is that of the best walk, also among dead ends") {
  random_source random(test_seed());
  for (int round = 0; round < 150; ++round) {
    mc::generated_graph made = paper_graph(random).made;
    made.edges.resize(made.edges.size() - random.below(made.vertex_count));
    auto steps = stepper_on(made);
    for (int t = 0; t <= 4; ++t, steps.step()) {
      for (mc::vertex_id v = 0; v < made.vertex_count; ++v)
        REQUIRE(steps.value(v) == best_walk(made, v, t));
    }
  }
}

TEST_CASE("Lemma 3.2: on a parallel graph values shift and choices stay") {
  random_source random(test_seed());
  for (int round = 0; round < 150; ++round) {
    mc::generated_graph made = paper_graph(random).made;
    auto steps = stepper_on(made);
    const std::int64_t offset = random.between(-50, 50);
    for (auto& next : made.edges) next.weight -= offset;
    auto parallel = stepper_on(made);
    for (int t = 0; t < 15; ++t, steps.step(), parallel.step()) {
      for (mc::vertex_id v = 0; v < made.vertex_count; ++v) {
        REQUIRE(parallel.value(v) == *steps.value(v) - offset * t);
        REQUIRE(parallel.chosen_edge(v) == steps.chosen_edge(v));
      }
    }
  }
}

TEST_CASE("Lemma 3.4: at mean zero, no value of period p is a record after pn iterations") {
  random_source random(test_seed());
  for (int round = 0; round < 300; ++round) {
    const paper_graph graph(random);
    sweep_run run(graph.made);
    const auto p = static_cast<std::int64_t>(graph.optimum.numerator());
    const auto q = static_cast<std::int64_t>(graph.optimum.denominator());
    const std::int64_t period = random.between(1, graph.n);
    std::map<std::pair<mc::vertex_id, std::int64_t>, std::int64_t> highest;
    std::int64_t last_record = 0;
    for (std::int64_t t = 0; t <= 3 * period * graph.n; ++t, run.sweeps.sweep()) {
      const auto values = run.sweeps.values();
      for (mc::vertex_id v = 0; v < graph.n; ++v) {
        const std::int64_t at_mean_zero = q * values[v] - p * t;
        auto& record = highest.try_emplace({v, t % period}, INT64_MIN).first->second;
        if (at_mean_zero > record) last_record = t;
        record = std::max(record, at_mean_zero);
      }
    }
    REQUIRE(last_record <= period * graph.n);
  }
}

TEST_CASE("Lemma 3.7: after n^2 + n iterations one optimal cycle is in every policy") {
  random_source random(test_seed());
  for (int round = 0; round < 150; ++round) {
    const paper_graph graph(random);
    auto steps = stepper_on(graph.made);
    while (steps.iterations() < graph.n * graph.n + graph.n) steps.step();
    auto lasting = steps.cycles();
    for (int t = 0; t < 30; ++t, steps.step()) {
      std::erase_if(lasting, [&](const auto& cycle) {
        const auto is_chosen = [&](mc::edge_id e) {
          return steps.chosen_edge(graph.made.edges[e].from) == e;
        };
        return cycle.mean != graph.optimum ||
               !std::all_of(cycle.edges.begin(), cycle.edges.end(), is_chosen);
      });
    }
    REQUIRE_FALSE(lasting.empty());
  }
}

TEST_CASE("Lemmas 4.1 to 4.3: super edges are history walks, and the best cyclic one is optimal") {
  random_source random(test_seed());
  for (int round = 0; round < 500; ++round) {
    const paper_graph graph(random);
    sweep_run run(graph.made);
    const std::uint64_t start = random.below(2 * graph.n);
    for (std::uint64_t t = 0; t < start; ++t) run.sweeps.sweep();
    mc::detail::super_edge_tracker tracker(run.graph, run.sweeps);
    const auto best_mean = [&] {
      return mc::fraction(tracker.best().mean.reward, tracker.best().mean.time);
    };
    std::vector<mc::detail::buffer<mc::edge_id>> policies;
    for (mc::vertex_id t = 0; t < graph.n; ++t) {
      tracker.iterate();
      policies.push_back(run.sweeps.policy());
      for (mc::vertex_id v = 0; v < graph.n; ++v) {
        walk history = walk::undefined(v);
        while (history.length < tracker.super_edges()[v].length) {
          const mc::edge_id e = policies.at(t - history.length)[history.end];
          history = {run.graph.target[e], history.length + 1, history.reward + run.graph.reward[e]};
        }
        REQUIRE(tracker.super_edges()[v] == history);
      }
      if (tracker.best().sender != mc::detail::none) REQUIRE(best_mean() <= graph.optimum);
    }
    if (start >= graph.n) REQUIRE(best_mean() == graph.optimum);
  }
}

TEST_CASE("the lowest-index rule goes by a super edge's end, not by the target or the edge") {
  // Vertex 0 ties among 5, 3 and 4, whose edges lead on to 1, 6 and 2.
  sweep_run run({7,
                 {{0, 4, 0},
                  {0, 5, 0},
                  {0, 3, 0},
                  {5, 1, 0},
                  {3, 6, 0},
                  {4, 2, 0},
                  {1, 1, 0},
                  {2, 2, 0},
                  {6, 6, 0}}});
  mc::detail::super_edge_tracker tracker(run.graph, run.sweeps);
  tracker.iterate();
  CHECK(run.graph.target[run.sweeps.policy()[0]] == 3);  // No super edges yet: the lowest target.
  tracker.iterate();
  CHECK(run.graph.target[run.sweeps.policy()[0]] == 5);
  CHECK(tracker.super_edges()[0] == walk{1, 2, 0});
}

/// What every adapter must do, checked against a plain list of the same edges.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <meancycle/meancycle.hpp>
#include <random>
#include <tuple>
#include <vector>

#include "support/catch.hpp"

namespace adapter_checks {

namespace mc = meancycle;

using plain_edge = mc::timed_edge<std::int64_t>;

struct sample {
  std::size_t vertices;
  std::vector<plain_edge> edges;  // Sorted by their ends.
};

/// Calls `check` on small seeded graphs with dead ends, self-loops and, if allowed, parallel edges.
template <class Check>
void for_each_sample(bool allow_parallel, Check check) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const auto draw = [&](unsigned count) { return static_cast<std::int64_t>(random() % count); };
    sample made{seed % 8, {}};
    for (mc::vertex_id from = 0; from < made.vertices; ++from) {
      for (mc::vertex_id to = 0; to < made.vertices; ++to) {
        for (bool may_add = true; may_add && draw(3) == 0; may_add = allow_parallel) {
          made.edges.push_back({from, to, draw(19) - 9, draw(4) + 1});
        }
      }
    }
    check(made);
  }
}

inline sample without_times(sample graph) {
  for (auto& e : graph.edges) e.time = 1;
  return graph;
}

inline plain_edge plain(auto from, auto to, auto weight, auto time) {
  return {static_cast<mc::vertex_id>(from), static_cast<mc::vertex_id>(to),
          static_cast<std::int64_t>(weight), static_cast<std::int64_t>(time)};
}

inline std::vector<plain_edge> sorted(std::vector<plain_edge> edges) {
  std::sort(edges.begin(), edges.end(), [](const plain_edge& a, const plain_edge& b) {
    return std::tie(a.from, a.to, a.weight, a.time) < std::tie(b.from, b.to, b.weight, b.time);
  });
  return edges;
}

template <class Graph>
inline constexpr bool is_copy = std::derived_from<Graph, mc::digraph<mc::weight_t<Graph>>>;

/// The solver sees the sample's edges, and each one's handle leads to that edge in the caller's
/// graph, where `look_up` reads it.
template <class Graph, class LookUp>
void check_edges(const Graph& graph, const sample& expected, LookUp look_up) {
  REQUIRE(graph.vertex_count() == expected.vertices);
  std::vector<plain_edge> seen;
  mc::detail::for_each_edge(graph, [&](const auto& e) {
    seen.push_back(plain(e.from, e.to, e.weight, e.time));
    CHECK(look_up(graph.edge(e.position)) == seen.back());
  });
  CHECK(sorted(seen) == sorted(expected.edges));
  CHECK_THROWS_AS(graph.edge(static_cast<mc::edge_id>(seen.size())), mc::error);
  CHECK_THROWS_AS(graph.vertex(static_cast<mc::vertex_id>(expected.vertices)), mc::error);
}

/// The handles of the best cycle form a cycle with the best ratio in the caller's graph.
/// Solving through a new graph type is slow to compile, so only one of each kind gets this.
template <class Graph, class LookUp, class NumberOf>
void check_solving(const Graph& graph, const sample& expected, LookUp look_up, NumberOf number_of) {
  check_edges(graph, expected, look_up);
  const mc::digraph<std::int64_t> reference(expected.vertices, expected.edges);
  for (const auto goal : {mc::objective::max_ratio, mc::objective::min_ratio}) {
    const auto wanted = mc::solve(reference, goal);
    const auto best = mc::solve(graph, goal);
    REQUIRE(best.status == wanted.status);
    const auto edges = graph.edges_of(best);
    const auto vertices = graph.vertices_of(best);
    REQUIRE(edges.size() == vertices.size());
    REQUIRE(edges.empty() == !wanted);
    std::int64_t weight = 0;
    std::int64_t time = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const plain_edge e = look_up(edges[i]);
      CHECK(e.from == static_cast<mc::vertex_id>(number_of(vertices[i])));
      CHECK(e.to == static_cast<mc::vertex_id>(number_of(vertices[(i + 1) % edges.size()])));
      weight += e.weight;
      time += e.time;
    }
    if (wanted) CHECK(mc::fraction<>(weight, time) == wanted.mean);
  }
}

}  // namespace adapter_checks

// The C++ side of speed.py: the benchmark's graphs, and the time that a C++ program takes on them.

#include <cstddef>
#include <cstdint>
#include <ctime>
#include <string_view>
#include <vector>

#include "meancycle/generators/two_out.hpp"
#include "meancycle/solve.hpp"
#include "support/applied_families.hpp"

namespace mc = meancycle;

namespace {

using row = std::int64_t[4];  // From, to, weight and time.

applied::graph generated;

template <class Edge>
double seconds_for(std::size_t vertex_count, const std::vector<Edge>& edges, mc::objective goal,
                   double* solve_seconds, double* value) {
  const auto since = [](std::clock_t then) {
    return static_cast<double>(std::clock() - then) / CLOCKS_PER_SEC;
  };
  const std::clock_t start = std::clock();
  {
    const mc::digraph graph(vertex_count, edges);
    const std::clock_t built = std::clock();
    *value = static_cast<double>(mc::solve(graph, goal)->value);
    *solve_seconds = since(built);
  }
  return since(start);
}

template <class W>
double seconds_as(W unit, const row* rows, std::size_t edge_count, std::size_t vertex_count,
                  mc::objective goal, double* solve_seconds, double* value) {
  const bool timed = goal == mc::objective::max_ratio || goal == mc::objective::min_ratio;
  std::vector<mc::edge<W>> edges;
  std::vector<mc::timed_edge<W>> timed_edges;
  for (std::size_t i = 0; i < edge_count; ++i) {
    const auto from = static_cast<mc::vertex_id>(rows[i][0]);
    const auto to = static_cast<mc::vertex_id>(rows[i][1]);
    const W weight = static_cast<W>(rows[i][2]) * unit;
    timed ? timed_edges.push_back({from, to, weight, static_cast<W>(rows[i][3])})
          : edges.push_back({from, to, weight});
  }
  return timed ? seconds_for(vertex_count, timed_edges, goal, solve_seconds, value)
               : seconds_for(vertex_count, edges, goal, solve_seconds, value);
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

/// Makes a graph of that family, or else a random one of `size` vertices, and gives its objective.
/// A family's size is in percent of the usual.
int generate(const char* name, std::int64_t size, std::uint64_t seed, std::size_t* edge_count) {
  auto goal = mc::objective::max_mean;
  generated = {};
  for (const applied::family& family : applied::all) {
    if (family.name != name) continue;
    generated = family.make(family.usual_size * size / 100, seed);
    goal = family.goal;
  }
  if (generated.edges.empty()) {
    for (const auto& next : mc::two_out_graph(static_cast<std::size_t>(size), seed).edges) {
      generated.edges.push_back({next.from, next.to, next.weight, 1});
    }
  }
  *edge_count = generated.edges.size();
  return static_cast<int>(goal);
}

void copy_generated(row* rows) {
  for (const auto& [from, to, weight, time] : generated.edges) {
    std::int64_t* const next = *rows++;
    next[0] = from;
    next[1] = to;
    next[2] = weight;
    next[3] = time;
  }
}

/// The seconds to build a `digraph` from a vector of edges and to solve it. The weights are int64,
/// or doubles if there is a unit to multiply them by.
double build_and_solve(const row* rows, std::size_t edge_count, std::size_t vertex_count, int goal,
                       double unit, double* solve_seconds, double* value) {
  const auto run = [&](auto factor) {
    return seconds_as(factor, rows, edge_count, vertex_count, static_cast<mc::objective>(goal),
                      solve_seconds, value);
  };
  return unit == 0 ? run(std::int64_t{1}) : run(unit);
}
}
#pragma GCC visibility pop

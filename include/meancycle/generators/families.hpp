/// The graph families of the benchmarks and of `meancycle generate`.
///
/// Each takes a number of vertices, which it may round down to fit its shape, and a seed.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/generators/generated_graph.hpp"
#include "meancycle/generators/random.hpp"

namespace meancycle::detail::families {

/// Weights are uniform below this unless a family says otherwise.
inline constexpr std::int64_t weight_limit = 1'000'000;

/// The fewest vertices that every family takes.
inline constexpr vertex_id least_size = 10;

struct generated {
  vertex_id vertex_count = 0;
  std::vector<edge<std::int64_t>> edges{};

  void add(std::uint64_t from, std::uint64_t to, std::int64_t weight) {
    edges.push_back({static_cast<vertex_id>(from), static_cast<vertex_id>(to), weight});
  }
};

inline std::int64_t any_weight(random_source& random) {
  return random.between(0, weight_limit - 1);
}

/// Calls `emit(to, weight)` for each of u's edges to other vertices, whoever makes the other rows.
template <class Emit>
void random_row(std::uint64_t n, std::uint64_t u, unsigned degree, std::uint64_t seed, Emit emit) {
  random_source random(seed, u);
  for (unsigned k = 0; k < degree; ++k) {
    const std::uint64_t other = random.below(n - 1);
    emit(other + (other >= u ? 1 : 0), any_weight(random));
  }
}

inline generated random_out(vertex_id n, unsigned degree, std::uint64_t seed) {
  generated graph{n};
  graph.edges.reserve(std::size_t{n} * degree);
  for (vertex_id u = 0; u < n; ++u) {
    random_row(n, u, degree, seed, [&](auto to, auto weight) { graph.add(u, to, weight); });
  }
  return graph;
}

inline generated renumbered(generated graph, std::uint64_t seed) {
  const auto name = random_source(~seed).permutation(graph.vertex_count);
  for (auto& next : graph.edges) next = {name[next.from], name[next.to], next.weight};
  return graph;
}

/// Adds p(from) - p(to) to each weight, which changes no cycle's total.
inline generated disguised(generated graph, std::int64_t spread, std::uint64_t seed) {
  const auto height = [&](vertex_id v) { return random_source(~seed, v).between(0, spread - 1); };
  for (auto& next : graph.edges) next.weight += height(next.from) - height(next.to);
  return graph;
}

/// The paper's graphs. Needs only n >= 2.
inline generated two_out(vertex_id n, std::uint64_t seed) { return random_out(n, 2, seed); }

inline generated eight_out(vertex_id n, std::uint64_t seed) { return random_out(n, 8, seed); }

inline generated ties(vertex_id n, std::uint64_t seed) {
  generated graph = two_out(n, seed);
  for (auto& next : graph.edges) next.weight %= 3;
  return graph;
}

inline generated torus(vertex_id n, std::uint64_t seed) {
  const auto side = static_cast<vertex_id>(std::sqrt(n));
  random_source random(seed);
  generated graph{side * side};
  for (vertex_id u = 0; u < graph.vertex_count; ++u) {
    graph.add(u, u - u % side + (u + 1) % side, any_weight(random));
    graph.add(u, (u + side) % graph.vertex_count, any_weight(random));
  }
  return graph;
}

/// A step and a jump of 2 to 9 from each vertex, so that every cycle goes all the way round.
inline generated ring(vertex_id n, std::uint64_t seed) {
  random_source random(seed);
  generated graph{n};
  for (vertex_id u = 0; u < n; ++u) {
    graph.add(u, (u + 1) % n, any_weight(random));
    const std::uint64_t jump = 2 + random.below(8);
    graph.add(u, (u + jump) % n, any_weight(random));
  }
  return graph;
}

inline generated shuffled_ring(vertex_id n, std::uint64_t seed) {
  return renumbered(ring(n, seed), seed);
}

inline generated complete(vertex_id n, std::uint64_t seed) {
  random_source random(seed);
  generated graph{n};
  for (vertex_id u = 0; u < n; ++u) {
    for (vertex_id v = 0; v < n; ++v) {
      if (u != v) graph.add(u, v, any_weight(random));
    }
  }
  return graph;
}

inline generated de_bruijn(vertex_id n, std::uint64_t seed) {
  random_source random(seed);
  generated graph{std::bit_floor(n)};
  for (std::uint64_t word = 0; word < std::uint64_t{2} * graph.vertex_count; ++word) {
    graph.add(word / 2, word % graph.vertex_count, any_weight(random));
  }
  return graph;
}

/// The best cycle visits every vertex, among four random edges a vertex, under a disguise.
inline generated hidden_tour(vertex_id n, std::uint64_t seed) {
  generated graph = random_out(n, 4, seed);
  for (vertex_id u = 0; u < n; ++u) graph.add(u, (u + 1) % n, weight_limit);
  return renumbered(disguised(std::move(graph), 10 * weight_limit, seed), seed);
}

/// Rings of ten vertices with a random chord from each, and one edge on to the next ring.
inline generated components(vertex_id n, std::uint64_t seed) {
  constexpr vertex_id size = 10;
  random_source random(seed);
  generated graph{n - n % size};
  for (vertex_id u = 0; u < graph.vertex_count; ++u) {
    const vertex_id base = u - u % size;
    graph.add(u, base + (u + 1) % size, any_weight(random));
    const std::uint64_t chord = base + (u + 1 + random.below(size - 1)) % size;
    graph.add(u, chord, any_weight(random));
    if (u == base && u + size < graph.vertex_count) graph.add(u, u + size, any_weight(random));
  }
  return graph;
}

/// A lane that pays only at its end, with a way back that pays a little from every vertex. Policy
/// iteration learns of the end one vertex at a time.
inline generated slow_lane(vertex_id n, std::uint64_t seed) {
  generated graph{n};
  for (vertex_id u = 0; u + 1 < n; ++u) graph.add(u, 0, 1);
  for (vertex_id u = 0; u + 1 < n; ++u) graph.add(u, u + 1, 0);
  graph.add(n - 1, 0, std::int64_t{10} * n - 3);
  return renumbered(std::move(graph), seed);
}

/// Long cycles under potentials.
inline generated disguised_ring(vertex_id n, std::uint64_t seed) {
  return disguised(shuffled_ring(n, seed), 100 * weight_limit, seed);
}

/// A lane with a way back from every vertex, on which each longer cycle is a little better.
inline generated nested_cycles(vertex_id n, std::uint64_t seed) {
  generated graph{n};
  for (vertex_id u = 0; u < n; ++u) {
    graph.add(u, 0, weight_limit - static_cast<std::int64_t>(std::sqrt(u + 1.0) * 100));
    if (u + 1 < n) graph.add(u, u + 1, weight_limit);
  }
  return renumbered(std::move(graph), seed);
}

/// Both ends of an edge favour low numbers, so that a few vertices have most of the edges.
inline generated power_law(vertex_id n, std::uint64_t seed) {
  random_source random(seed);
  const auto pick = [&] { return random.below(random.below(random.below(n) + 1) + 1); };
  generated graph = random_out(n, 1, seed);
  for (std::uint64_t i = 0; i < std::uint64_t{3} * n; ++i) {
    const std::uint64_t from = pick();
    const std::uint64_t to = pick();
    if (from != to) graph.add(from, to, any_weight(random));
  }
  return renumbered(std::move(graph), seed);
}

/// The paper's graphs with Pareto weights, of which a few dwarf the rest.
inline generated heavy_tail(vertex_id n, std::uint64_t seed) {
  generated graph = two_out(n, seed);
  for (auto& next : graph.edges) next.weight = 1000 * weight_limit / (next.weight + 1);
  return graph;
}

struct family {
  std::string_view name;
  vertex_id usual_size;
  generated (*make)(vertex_id n, std::uint64_t seed);
};

inline constexpr std::array<family, 15> all{{
    {"two_out", 1'000'000, two_out},
    {"eight_out", 250'000, eight_out},
    {"ties", 250'000, ties},
    {"torus", 250'000, torus},
    {"ring", 100'000, ring},
    {"shuffled_ring", 100'000, shuffled_ring},
    {"complete", 1'500, complete},
    {"de_bruijn", 1U << 18U, de_bruijn},
    {"hidden_tour", 50'000, hidden_tour},
    {"components", 200'000, components},
    {"slow_lane", 10'000, slow_lane},
    {"disguised_ring", 100'000, disguised_ring},
    {"nested_cycles", 10'000, nested_cycles},
    {"power_law", 250'000, power_law},
    {"heavy_tail", 250'000, heavy_tail},
}};

}  // namespace meancycle::detail::families

namespace meancycle {

/// The names that `generate_graph` takes.
inline std::vector<std::string> family_names() {
  std::vector<std::string> names;
  for (const auto& family : detail::families::all) names.emplace_back(family.name);
  return names;
}

/// A graph of this family with at most so many vertices, or for 0 of the benchmarks' size. The same
/// seed gives the same graph. Throws `error` for an unknown family, or a size that it cannot take.
inline generated_graph generate_graph(std::string_view family, vertex_id vertices = 0,
                                      std::uint64_t seed = 1) {
  namespace families = detail::families;
  const std::string name(family);
  const auto found = std::find_if(families::all.begin(), families::all.end(),
                                  [&](const families::family& f) { return f.name == family; });
  if (found == families::all.end()) throw error("there is no family of graphs called " + name);
  const vertex_id n = vertices == 0 ? found->usual_size : vertices;
  const vertex_id least = family == "two_out" ? 2 : families::least_size;
  if (n < least) throw error(name + " needs at least " + std::to_string(least) + " vertices");
  // No other family has more than eight edges a vertex.
  const std::size_t most = family == "complete" ? 46'341 : max_graph_size / 8;
  if (n > most) {
    throw limit_exceeded("a " + name + " graph has too many edges past " + std::to_string(most) +
                         " vertices");
  }
  families::generated graph = found->make(n, seed);
  return {graph.vertex_count, std::move(graph.edges)};
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

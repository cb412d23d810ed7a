/// Seeded mixtures of shapes, weights, times, potentials, numberings and number types, in which to
/// look for graphs that trouble the default solver.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/generators/worst_case.hpp"
#include "support/applied_families.hpp"

namespace mixed {

using applied::whole;
using meancycle::vertex_id;
using meancycle::detail::random_source;

struct problem {
  std::string recipe;
  applied::graph graph;
  meancycle::objective goal = meancycle::objective::max_mean;
  enum { integers, doubles, spread_doubles } numbers = integers;
  std::uint64_t seed = 0;

  /// Calls `use` with the digraph.
  template <class Use>
  void build(Use use) const {
    if (numbers == integers) return use(graph.build());
    if (numbers == doubles) return use(graph.build(0.001, 0.001));
    random_source random(seed);
    std::vector<meancycle::timed_edge<double>> edges;
    for (const auto& [from, to, weight, time] : graph.edges) {
      const auto exponent = static_cast<int>(random.between(-1000, 940));
      edges.push_back(
          {from, to, std::ldexp(static_cast<double>(weight), exponent), static_cast<double>(time)});
    }
    use(meancycle::digraph(graph.vertex_count, edges));
  }
};

class mixer {
 public:
  mixer(vertex_id size, std::uint64_t seed) : random_(seed) {
    made_.seed = seed;
    choose_shape(size);
    change_weights();
    change_times();
    add_potentials();
    renumber();
    const std::size_t numbers = pick({"integers", "integers", "doubles", "doubles", "spread"});
    made_.numbers = numbers < 2   ? problem::integers
                    : numbers < 4 ? problem::doubles
                                  : problem::spread_doubles;
  }

  [[nodiscard]] const problem& made() const { return made_; }

 private:
  using edge = meancycle::timed_edge<whole>;

  std::size_t pick(const std::vector<std::string>& names) {
    const auto i = static_cast<std::size_t>(random_.below(names.size()));
    if (!names[i].empty()) made_.recipe += names[i] + ' ';
    return i;
  }

  template <class Generated>
  void take(const Generated& generated) {
    made_.graph.vertex_count = generated.vertex_count;
    for (const auto& e : generated.edges) made_.graph.edges.push_back({e.from, e.to, e.weight, 1});
  }

  void choose_shape(vertex_id size) {
    namespace families = meancycle::detail::families;
    const std::uint64_t source = random_.below(3);
    if (source == 0) {
      const auto& family = families::all.at(random_.below(families::all.size()));
      made_.recipe = std::string(family.name) + ' ';
      take(family.make(family.usual_size < 2000 ? dense_size(size) : size, random_.next()));
    } else if (source == 1) {
      const auto& family = applied::all.at(random_.below(applied::all.size()));
      made_.recipe = std::string(family.name) + ' ';
      made_.graph = family.make(family.usual_size < 2000 ? dense_size(size) : size, random_.next());
      made_.goal = family.goal;
    } else {
      make_plain_shape(size);
    }
  }

  static vertex_id dense_size(vertex_id size) {
    return static_cast<vertex_id>(2 * std::sqrt(size));
  }

  void make_plain_shape(vertex_id n) {
    enum { path, tree, grid, band, dag, worst };
    const std::size_t shape =
        pick({"two-way path", "two-way tree", "two-way grid", "band", "dag", "worst case"});
    if (shape == worst) return take(meancycle::worst_case_graph(dense_size(n)));
    made_.graph.vertex_count = n;
    const auto add = [&](vertex_id u, vertex_id v) {
      made_.graph.edges.push_back({u, v, random_.between(0, 999'999), 1});
    };
    const auto before = [&](vertex_id u, vertex_id reach) {
      return u - 1 - static_cast<vertex_id>(random_.below(std::min(u, reach)));
    };
    const vertex_id width = dense_size(n) / 2;
    for (vertex_id u = 1; u < n; ++u) {
      const vertex_id v =
          shape == path || shape == grid ? u - 1 : before(u, shape == tree ? n : 20);
      add(v, u);
      shape == dag ? add(before(u, n), u) : add(u, shape == band ? before(u, 20) : v);
      if (shape == grid && u >= width) add(u, u - width), add(u - width, u);
    }
    if (shape == dag && random_.below(2) == 0) add(n - 1, 0);
  }

  void change_weights() {
    const std::size_t change = pick({"", "", "", "negated", "ties", "ramp", "huge"});
    for (edge& e : made_.graph.edges) {
      if (change == 3) e.weight = -e.weight;
      if (change == 4) e.weight = random_.between(0, 2);
      if (change == 5) e.weight = e.from + random_.between(0, 2);
      if (change == 6)
        e.weight = e.weight % (whole{1} << 30U) * (whole{1} << 30U) + random_.between(0, 9);
    }
  }

  /// Edges that take no time lead to higher numbers, or lose, so that the ratio is bounded.
  void change_times() {
    if (meancycle::detail::is_ratio(made_.goal)) return;
    const std::size_t change =
        pick({"", "", "", "times", "30% timeless", "90% timeless", "losing timeless"});
    if (change < 3) return;
    const bool minimise = meancycle::detail::minimises(made_.goal);
    made_.goal = minimise ? meancycle::objective::min_ratio : meancycle::objective::max_ratio;
    for (edge& e : made_.graph.edges) {
      const std::uint64_t tenths = change == 3 ? 0 : change == 5 ? 9 : 3;
      const bool timeless = random_.below(10) < tenths && (change == 6 || e.from < e.to);
      e.time = timeless ? 0 : random_.between(1, 30);
      if (timeless && change == 6) e.weight = (std::abs(e.weight) + 1) * (minimise ? 1 : -1);
    }
  }

  void add_potentials() {
    const std::size_t change = pick({"", "", "potentials", "slope"});
    if (change < 2) return;
    std::vector<whole> height;
    for (whole u = 0; u < made_.graph.vertex_count; ++u) {
      height.push_back(change == 2 ? random_.between(0, 500'000'000) : 10'000 * u);
    }
    for (edge& e : made_.graph.edges) e.weight += height[e.from] - height[e.to];
  }

  void renumber() {
    const std::size_t change = pick({"", "reversed", "shuffled"});
    if (change == 2) made_.graph = applied::renumbered(made_.graph, random_.next());
    if (change != 1) return;
    const vertex_id last = made_.graph.vertex_count - 1;
    for (edge& e : made_.graph.edges) e = {last - e.from, last - e.to, e.weight, e.time};
  }

  random_source random_;
  problem made_;
};

}  // namespace mixed

#include "paths/peers.hpp"

#ifdef MEANCYCLE_HAVE_LEMON
#include <lemon/bellman_ford.h>
#include <lemon/static_graph.h>

#include <ctime>
#include <memory>
#include <utility>

path_peers::search path_peers::by_lemon(const problem& given, double seconds) {
  using digraph = lemon::StaticDigraph;
  using cost_map = digraph::ArcMap<long long>;
  struct instance {
    digraph graph;
    cost_map costs{graph};
  };
  std::vector<std::pair<int, int>> arcs;
  for (const costed_edge& e : given.edges) arcs.emplace_back(e.from, e.to);
  const auto built = std::make_shared<instance>();
  const auto n = static_cast<int>(given.vertex_count);
  built->graph.build(n, arcs.begin(), arcs.end());
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    built->costs[digraph::arc(static_cast<int>(i))] = given.edges[i].cost;
  }
  return [built, n, seconds](std::uint32_t source) {
    const auto deadline = std::clock() + static_cast<std::clock_t>(seconds * CLOCKS_PER_SEC);
    lemon::BellmanFord<digraph, cost_map> rounds(built->graph, built->costs);
    if (source == every_vertex) {
      rounds.init(0);
    } else {
      rounds.init();
      rounds.addSource(digraph::node(static_cast<int>(source)));
    }
    // This is checkedStart(), with a clock.
    for (int round = 1; round <= n; ++round) {
      if (rounds.processNextWeakRound()) return finding::distances;
      if (round % 64 == 0 && std::clock() > deadline) return finding::out_of_time;
    }
    return finding::negative_cycle;
  };
}
#else
path_peers::search path_peers::by_lemon(const problem& /*given*/, double /*seconds*/) { return {}; }
#endif

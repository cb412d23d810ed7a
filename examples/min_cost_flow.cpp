// Minimum-cost flow by cancelling cycles of least mean (Goldberg and Tarjan, 1989).
//
// Road k is edge 2k while it has room, and edge 2k + 1, backwards, while it carries something.
// Each round switches a few of those edges and asks the same solver again.
#include <algorithm>
#include <cstdint>
#include <iostream>
#include <limits>
#include <meancycle/analysis/incremental.hpp>
#include <vector>

#ifdef MEANCYCLE_HAVE_LEMON
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>
#endif

namespace mc = meancycle;

namespace {

struct road {
  mc::vertex_id from;
  mc::vertex_id to;
  std::int64_t capacity;
  std::int64_t cost;
};

constexpr mc::vertex_id towns = 7;

std::vector<std::int64_t> cheapest_circulation(const std::vector<road>& roads) {
  std::vector<mc::edge<std::int64_t>> edges;
  std::vector<std::int64_t> room;
  for (const auto& [from, to, capacity, cost] : roads) {
    edges.insert(edges.end(), {{from, to, cost}, {to, from, -cost}});
    room.insert(room.end(), {capacity, 0});
  }
  mc::incremental_solver residual(mc::digraph(towns, edges), mc::objective::min_mean);
  for (mc::edge_id e = 0; e < room.size(); ++e) residual.set_enabled(e, room[e] > 0);

  for (;;) {
    const auto& best = residual.solve();
    if (!best || best.mean >= 0) break;
    std::int64_t amount = std::numeric_limits<std::int64_t>::max();
    for (const mc::edge_id e : best.edges) amount = std::min(amount, room[e]);
    for (const mc::edge_id e : best.edges) {
      residual.set_enabled(e, (room[e] -= amount) > 0);
      residual.set_enabled(e ^ 1U, (room[e ^ 1U] += amount) > 0);
    }
  }
  std::vector<std::int64_t> flow;
  for (std::size_t k = 0; k < roads.size(); ++k) flow.push_back(room[2 * k + 1]);
  return flow;
}

#ifdef MEANCYCLE_HAVE_LEMON
std::int64_t lemon_cost(const std::vector<road>& roads) {
  lemon::SmartDigraph graph;
  lemon::SmartDigraph::ArcMap<std::int64_t> capacity(graph);
  lemon::SmartDigraph::ArcMap<std::int64_t> cost(graph);
  std::vector<lemon::SmartDigraph::Node> nodes(towns);
  for (auto& node : nodes) node = graph.addNode();
  for (const road& next : roads) {
    const auto arc = graph.addArc(nodes[next.from], nodes[next.to]);
    capacity[arc] = next.capacity;
    cost[arc] = next.cost;
  }
  lemon::NetworkSimplex<lemon::SmartDigraph, std::int64_t> simplex(graph);
  simplex.upperMap(capacity).costMap(cost).run();
  return simplex.totalCost();
}
#endif

}  // namespace

int main() {
  // The last road pays for each load that has got from town 0 to town 6, up to 14 of them.
  constexpr std::int64_t price = 1000;
  const std::vector<road> roads{{0, 1, 9, 4},  {0, 2, 8, 6}, {1, 2, 4, 1}, {1, 3, 5, 7},
                                {2, 4, 10, 3}, {3, 5, 6, 2}, {4, 3, 3, 1}, {4, 5, 4, 5},
                                {4, 6, 5, 9},  {3, 6, 3, 8}, {5, 6, 8, 3}, {6, 0, 14, -price}};
  const std::vector<std::int64_t> flow = cheapest_circulation(roads);
  std::int64_t total = 0;
  for (std::size_t k = 0; k < roads.size(); ++k) total += flow[k] * roads[k].cost;
  std::cout << flow.back() << " loads at a cost of " << total + flow.back() * price << '\n';

#ifdef MEANCYCLE_HAVE_LEMON
  if (lemon_cost(roads) != total) {
    std::cerr << "LEMON finds a total of " << lemon_cost(roads) << ", not " << total << '\n';
    return 1;
  }
#endif
}

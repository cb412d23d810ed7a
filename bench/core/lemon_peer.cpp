#include "core/peers.hpp"

#ifdef MEANCYCLE_HAVE_LEMON
#include <lemon/howard_mmc.h>
#include <lemon/static_graph.h>

#include <memory>
#include <numeric>
#include <utility>

peers::solver peers::by_lemon(const problem& given) {
  if (given.ratio) return {};
  const auto& edges = given.edges;
  const int sign = given.minimise ? 1 : -1;
  using cost_map = lemon::StaticDigraph::ArcMap<long long>;
  struct instance {
    lemon::StaticDigraph graph;
    cost_map costs{graph};
  };
  // StaticDigraph wants its arcs sorted by source: a counting sort is the fastest way there.
  std::vector<std::uint32_t> next(given.vertex_count + 1);
  for (const edge& e : edges) ++next[e.from + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::pair<int, int>> arcs(edges.size());
  std::vector<long long> costs(edges.size());
  for (const edge& e : edges) {
    costs[next[e.from]] = sign * e.weight;
    arcs[next[e.from]++] = {static_cast<int>(e.from), static_cast<int>(e.to)};
  }
  const auto built = std::make_shared<instance>();
  built->graph.build(static_cast<int>(given.vertex_count), arcs.begin(), arcs.end());
  for (std::size_t i = 0; i < costs.size(); ++i) {
    built->costs[lemon::StaticDigraph::arc(static_cast<int>(i))] = costs[i];
  }
  return [built, sign] {
    lemon::HowardMmc<lemon::StaticDigraph, cost_map> howard(built->graph, built->costs);
    return howard.run() ? totals{sign * howard.cycleCost(), howard.cycleSize()} : totals{};
  };
}
#else
peers::solver peers::by_lemon(const problem& /*given*/) { return {}; }
#endif

#include "paper/lemon_karp.hpp"

#ifdef MEANCYCLE_HAVE_LEMON
#include <lemon/karp_mmc.h>
#include <lemon/static_graph.h>

#include <memory>
#include <utility>

peers::solver peers::lemon_karp(std::uint32_t vertex_count, const std::vector<edge>& edges) {
  using digraph = lemon::StaticDigraph;
  std::vector<std::pair<int, int>> arcs;
  for (const edge& e : edges) arcs.emplace_back(e.from, e.to);
  const auto graph = std::make_shared<digraph>();
  graph->build(static_cast<int>(vertex_count), arcs.begin(), arcs.end());
  const auto costs = std::make_shared<digraph::ArcMap<long long>>(*graph);
  int next = 0;
  for (const edge& e : edges) (*costs)[digraph::arc(next++)] = -e.weight;
  return [graph, costs] {
    lemon::KarpMmc<digraph, digraph::ArcMap<long long>> karp(*graph, *costs);
    return karp.run() ? totals{-karp.cycleCost(), karp.cycleSize()} : totals{};
  };
}
#else
peers::solver peers::lemon_karp(std::uint32_t, const std::vector<edge>&) { return {}; }
#endif

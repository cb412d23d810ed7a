#include <lemon/adaptors.h>
#include <lemon/list_graph.h>
#include <lemon/maps.h>
#include <lemon/smart_graph.h>

#include <cstdint>
#include <limits>
#include <meancycle/adapters/lemon.hpp>
#include <type_traits>
#include <utility>
#include <vector>

#include "adapter_checks.hpp"

using namespace adapter_checks;

namespace {

template <class Graph, class Cost = std::int64_t>
struct network {
  Graph g;
  typename Graph::template ArcMap<Cost> cost{g};
  typename Graph::template ArcMap<int> time{g};

  explicit network(const sample& graph) {
    if constexpr (std::is_same_v<Graph, lemon::StaticDigraph>) {
      std::vector<std::pair<int, int>> ends;
      for (const auto& e : graph.edges) ends.emplace_back(e.from, e.to);
      g.build(static_cast<int>(graph.vertices), ends.begin(), ends.end());
    } else if constexpr (std::is_same_v<Graph, lemon::FullDigraph>) {
      g.resize(static_cast<int>(graph.vertices));
    } else {
      for (std::size_t i = 0; i < graph.vertices; ++i) g.addNode();
      for (const auto& e : graph.edges) g.addArc(node(e.from), node(e.to));
    }
    int id = 0;
    for (const auto& e : graph.edges) {
      cost[g.arcFromId(id)] = static_cast<Cost>(e.weight);
      time[g.arcFromId(id++)] = static_cast<int>(e.time);
    }
  }

  [[nodiscard]] auto node(mc::vertex_id id) const { return g.nodeFromId(static_cast<int>(id)); }
  [[nodiscard]] auto adapted() const { return mc::from_lemon(g, cost, time); }
  [[nodiscard]] auto look_up() const {
    return [this](const typename Graph::Arc& a) {
      return plain(g.id(g.source(a)), g.id(g.target(a)), cost[a], time[a]);
    };
  }
};

void isolate(sample& graph, mc::vertex_id v) {
  std::erase_if(graph.edges, [&](const plain_edge& e) { return e.from == v || e.to == v; });
}

}  // namespace

TEST_CASE("a LEMON StaticDigraph is solved in place") {
  for_each_sample(true, [](const sample& graph) {
    const network<lemon::StaticDigraph> net(graph);
    static_assert(!is_copy<decltype(net.adapted())>);
    check_solving(net.adapted(), graph, net.look_up(), [&](auto v) { return net.g.id(v); });
  });
}

TEST_CASE("a LEMON FullDigraph is read in place") {
  const sample graph{2, {{0, 0, 5, 1}, {0, 1, 6, 2}, {1, 0, 7, 3}, {1, 1, 8, 4}}};
  const network<lemon::FullDigraph, double> net(graph);
  static_assert(!is_copy<decltype(net.adapted())>);
  check_edges(net.adapted(), graph, net.look_up());
}

TEST_CASE("a LEMON ListDigraph is copied and may have erased nodes") {
  for_each_sample(true, [](sample graph) {
    network<lemon::ListDigraph> net(graph);
    if (graph.vertices > 2) {
      net.g.erase(net.node(1));
      isolate(graph, 1);
      CHECK((net.adapted().vertex(1) == lemon::INVALID));
    }
    check_solving(net.adapted(), graph, net.look_up(), [&](auto v) { return net.g.id(v); });
  });
}

TEST_CASE("LEMON's digraph and map adaptors are read") {
  for_each_sample(true, [](const sample& timed) {
    sample graph = without_times(timed);
    const network<lemon::SmartDigraph> net(graph);
    lemon::SmartDigraph::NodeMap<bool> is_shown(net.g, true);
    if (graph.vertices > 0) is_shown[net.node(0)] = false;
    isolate(graph, 0);
    for (auto& e : graph.edges) e.weight = -e.weight;
    const auto adapted = mc::from_lemon(lemon::filterNodes(net.g, is_shown), negMap(net.cost));
    check_edges(adapted, graph, [&](lemon::SmartDigraph::Arc a) {
      plain_edge e = net.look_up()(a);
      e.weight = -e.weight;
      return e;
    });
  });
}

TEST_CASE("a temporary map is read before what it refers to is gone") {
  for_each_sample(true, [](const sample& graph) {
    network<lemon::StaticDigraph> net(graph);
    const auto adapted = mc::from_lemon(net.g, negMap(negMap(net.cost)), absMap(net.time));
    static_assert(is_copy<decltype(adapted)>);
    check_edges(adapted, graph, net.look_up());
  });

  using digraph = lemon::ListDigraph;
  using costs = lemon::NegMap<digraph::ArcMap<int>>;
  using solver = mc::lemon_mmc<digraph, costs>;
  static_assert(std::is_constructible_v<solver, digraph&, costs&>);
  static_assert(!std::is_constructible_v<solver, digraph&, costs>);
  static_assert(!std::is_constructible_v<solver, digraph, costs&>);
}

TEST_CASE("lemon_mmc finds the minimum mean and its path") {
  using digraph = lemon::ListDigraph;
  for_each_sample(true, [](const sample& graph) {
    const network<digraph> net(graph);
    const auto wanted = mc::min_mean_cycle(mc::digraph<std::int64_t>(graph.vertices, graph.edges));
    lemon::Path<digraph> path;
    mc::lemon_mmc mmc(net.g, net.cost);
    REQUIRE(mmc.cycle(path).run() == static_cast<bool>(wanted));
    CHECK(&mmc.cycle() == &path);
    CHECK(path.empty() == !wanted);
    if (!wanted) return;
    CHECK(mc::fraction<>(mmc.cycleCost(), mmc.cycleSize()) == wanted.mean);
    CHECK(mmc.cycleMean() == static_cast<double>(wanted.mean));
    REQUIRE(path.length() == mmc.cycleSize());
    std::int64_t total = 0;
    for (int i = 0; i < path.length(); ++i) {
      CHECK((net.g.target(path.nth(i)) == net.g.source(path.nth((i + 1) % path.length()))));
      total += net.cost[path.nth(i)];
    }
    CHECK(total == mmc.cycleCost());
  });
}

TEST_CASE("lemon_mmc sees changed costs and never wraps a total") {
  constexpr auto highest = std::numeric_limits<std::int64_t>::max();
  network<lemon::ListDigraph> net({2, {{0, 1, highest, 1}, {1, 0, highest, 1}}});
  mc::lemon_mmc mmc(net.g, net.cost);
  REQUIRE(mmc.findCycleMean() == decltype(mmc)::OPTIMAL);
  CHECK(mmc.cycleMean() == 0x1p63);
  CHECK_THROWS_AS(mmc.cycleCost(), mc::limit_exceeded);

  net.cost[net.g.arcFromId(0)] = 3 - highest;
  REQUIRE(mmc.run());
  CHECK(mmc.cycleCost() == 3);
  CHECK(mmc.cycle().length() == 2);

  net.g.erase(net.g.arcFromId(0));
  CHECK(mmc.findCycleMean() == decltype(mmc)::NO_CYCLE);
  CHECK(mmc.cycle().empty());
}

TEST_CASE("lemon_mmc takes floating costs") {
  const network<lemon::SmartDigraph, double> net({2, {{0, 1, 4, 1}, {1, 0, 1, 1}, {1, 1, 3, 1}}});
  mc::lemon_mmc mmc(net.g, net.cost);
  REQUIRE(mmc.run());
  CHECK(mmc.cycleCost() == 5.0);
  CHECK(mmc.cycleMean() == 2.5);
}

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <meancycle/adapters/boost.hpp>
#include <utility>
#include <vector>

#include "adapter_checks.hpp"

using namespace adapter_checks;

namespace {

struct link_data {
  std::int64_t weight;
  std::int64_t time;
};

struct stop {
  int number = 0;
};

template <class EdgeList, class VertexList = boost::vecS>
using network = boost::adjacency_list<EdgeList, VertexList, boost::directedS, stop, link_data>;

template <class Graph>
void fill(Graph& g, const sample& graph) {
  for (std::size_t i = 0; i < graph.vertices; ++i) add_vertex(stop{static_cast<int>(i)}, g);
  for (const auto& e : graph.edges) {
    add_edge(vertex(e.from, g), vertex(e.to, g), link_data{e.weight, e.time}, g);
  }
}

template <class Graph>
auto look_up_in(const Graph& g) {
  return [&g](const auto& e) {
    return plain(g[source(e, g)].number, g[target(e, g)].number, g[e].weight, g[e].time);
  };
}

template <class Graph>
auto adapt(const Graph& g) {
  return mc::from_boost(g, get(&link_data::weight, g), get(&link_data::time, g));
}

template <class Graph>
concept can_adapt = requires(Graph&& g) {
  mc::from_boost(std::forward<Graph>(g), boost::static_property_map<int>(1));
};

static_assert(can_adapt<network<boost::vecS>&>);
static_assert(!can_adapt<network<boost::vecS>>);
static_assert(!can_adapt<boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>&>);

constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace

TEST_CASE("a Boost adjacency list of vectors is solved in place") {
  for_each_sample(true, [](const sample& graph) {
    network<boost::vecS> g;
    fill(g, graph);
    static_assert(!is_copy<decltype(adapt(g))>);
    check_solving(adapt(g), graph, look_up_in(g), std::identity());
  });
}

TEST_CASE("a Boost adjacency list of lists is copied and takes an index map") {
  for_each_sample(true, [](const sample& graph) {
    network<boost::listS, boost::listS> g;
    fill(g, graph);
    const auto adapt_numbered = [&] {
      return mc::from_boost(g, get(&stop::number, g), get(&link_data::weight, g),
                            get(&link_data::time, g));
    };
    static_assert(is_copy<decltype(adapt_numbered())>);
    check_solving(adapt_numbered(), graph, look_up_in(g), [&](auto v) { return g[v].number; });
    if (graph.vertices < 2) return;
    for (const int bad : {1, -1, static_cast<int>(graph.vertices)}) {
      g[vertex(0, g)].number = bad;
      CHECK_THROWS_AS(adapt_numbered(), mc::error);
    }
  });
}

TEST_CASE("an index map and weights need no times") {
  for_each_sample(true, [](const sample& timed) {
    sample graph = without_times(timed);
    network<boost::listS, boost::listS> lists;
    fill(lists, graph);
    check_edges(mc::from_boost(lists, get(&stop::number, lists), get(&link_data::weight, lists)),
                graph, look_up_in(lists));

    network<boost::vecS> g;
    fill(g, graph);
    const auto weight = get(&link_data::weight, g);
    check_edges(mc::from_boost(g, get(boost::vertex_index, g), weight), graph, look_up_in(g));
    const auto last = static_cast<mc::vertex_id>(graph.vertices - 1);
    for (auto& e : graph.edges) e = {last - e.from, last - e.to, e.weight, 1};
    for (mc::vertex_id v = 0; v < graph.vertices; ++v) g[v].number = static_cast<int>(last - v);
    check_edges(mc::from_boost(g, get(&stop::number, g), weight), graph, look_up_in(g));
  });
}

TEST_CASE("a Boost CSR graph is read in place with an outside property map") {
  for_each_sample(true, [](const sample& graph) {
    std::vector<std::pair<std::size_t, std::size_t>> ends;
    std::vector<double> weights;
    for (const auto& e : graph.edges) {
      ends.emplace_back(e.from, e.to);
      weights.push_back(static_cast<double>(e.weight));
    }
    const boost::compressed_sparse_row_graph<> g(boost::edges_are_sorted, ends.begin(), ends.end(),
                                                 graph.vertices);
    const auto map = boost::make_iterator_property_map(weights.begin(), get(boost::edge_index, g));
    const auto adapted = mc::from_boost(g, map);
    static_assert(!is_copy<decltype(adapted)>);
    check_edges(adapted, without_times(graph),
                [&](const auto& e) { return plain(source(e, g), target(e, g), map[e], 1); });
  });
}

TEST_CASE("a filtered Boost graph keeps its vertex numbers") {
  for_each_sample(true, [](sample graph) {
    network<boost::vecS> g;
    fill(g, graph);
    const std::function<bool(std::size_t)> is_shown = [](std::size_t v) { return v != 1; };
    const auto shown = boost::make_filtered_graph(g, boost::keep_all(), is_shown);
    std::erase_if(graph.edges, [](const plain_edge& e) { return e.from == 1 || e.to == 1; });
    check_edges(mc::from_boost(shown, get(&link_data::weight, g), get(&link_data::time, g)), graph,
                look_up_in(g));
    std::vector<network<boost::vecS>::edge_descriptor> cycle;
    const double ratio =
        mc::maximum_cycle_ratio(shown, get(boost::vertex_index, g), get(&link_data::weight, g),
                                get(&link_data::time, g), &cycle);
    const auto wanted = mc::max_ratio_cycle(mc::digraph(graph.vertices, graph.edges));
    CHECK(ratio == (wanted ? static_cast<double>(wanted.mean) : -infinity));
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      CHECK(target(cycle[i], g) == source(cycle[(i + 1) % cycle.size()], g));
    }
  });
}

TEST_CASE("the replacements agree with Boost's own functions") {
#ifdef _LIBCPP_VERSION
  skip_test("Boost 1.74's own functions do not compile with libc++");
#else
  for_each_sample(true, [](sample graph) {
    // Boost overlooks a self-loop that lies on no longer cycle.
    std::erase_if(graph.edges, [](const plain_edge& e) { return e.from == e.to; });
    network<boost::listS> g;
    fill(g, graph);
    const auto index = get(boost::vertex_index, g);
    const auto weight = get(&link_data::weight, g);
    const auto time = get(&link_data::time, g);
    // Boost uses the edge index only to look up a time of 1.
    const boost::static_property_map<std::size_t, network<boost::listS>::edge_descriptor> any(0);
    const auto check_close = [](double ours, double theirs) {
      CAPTURE(ours, theirs);
      CHECK((ours == theirs || std::abs(ours - theirs) < 1e-9));
    };
    std::vector<network<boost::listS>::edge_descriptor> cycle;
    check_close(mc::maximum_cycle_ratio(g, index, weight, time),
                boost::maximum_cycle_ratio(g, index, weight, time));
    check_close(mc::minimum_cycle_ratio(g, index, weight, time),
                boost::minimum_cycle_ratio(g, index, weight, time));
    check_close(mc::maximum_cycle_mean(g, index, weight, any),
                boost::maximum_cycle_mean(g, index, weight, any));
    const double lowest = mc::minimum_cycle_mean(g, index, weight, any, &cycle);
    check_close(lowest, boost::minimum_cycle_mean(g, index, weight, any));
    std::int64_t total = 0;
    for (const auto& e : cycle) total += g[e].weight;
    check_close(lowest, cycle.empty() ? infinity : double(total) / double(cycle.size()));
  });
#endif
}

TEST_CASE("the replacements report a cycle of no time as the winning infinity") {
  network<boost::listS> g;
  fill(g, {2, {{0, 0, 3, 0}, {1, 1, -3, 0}}});
  const auto index = get(boost::vertex_index, g);
  const auto weight = get(&link_data::weight, g);
  const auto time = get(&link_data::time, g);
  std::vector<network<boost::listS>::edge_descriptor> cycle;
  CHECK(mc::maximum_cycle_ratio(g, index, weight, time) == infinity);
  CHECK(mc::minimum_cycle_ratio(g, index, weight, time, &cycle) == -infinity);
  REQUIRE(cycle.size() == 1);
  CHECK(g[cycle[0]].weight == -3);
}

#include "core/peers.hpp"

#ifdef MEANCYCLE_HAVE_BOOST
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <boost/iterator/transform_iterator.hpp>
#include <memory>
#include <utility>

namespace {

struct costs {
  double weight;
  double time;
};

using graph_type =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, costs,
                                       boost::no_property, std::uint32_t, std::uint32_t>;

peers::solver make(std::uint32_t vertex_count, const std::vector<peers::edge>& edges, bool ratio) {
  const auto ends = [](const peers::edge& e) { return std::pair(e.from, e.to); };
  const auto costs_of = [](const peers::edge& e) {
    return costs{static_cast<double>(e.weight), static_cast<double>(e.time)};
  };
  const auto graph = std::make_shared<graph_type>(
      boost::edges_are_unsorted_multi_pass, boost::make_transform_iterator(edges.begin(), ends),
      boost::make_transform_iterator(edges.end(), ends),
      boost::make_transform_iterator(edges.begin(), costs_of), vertex_count);
  return [graph, ratio] {
    const graph_type& g = *graph;
    std::vector<graph_type::edge_descriptor> cycle;
    const auto index = get(boost::vertex_index, g);
    if (ratio) {
      boost::maximum_cycle_ratio(g, index, get(&costs::weight, g), get(&costs::time, g), &cycle);
    } else {
      boost::maximum_cycle_mean(g, index, get(&costs::weight, g), get(boost::edge_index, g),
                                &cycle);
    }
    peers::totals sum;
    for (const auto& e : cycle) {
      sum.weight += static_cast<std::int64_t>(g[e].weight);
      sum.time += ratio ? static_cast<std::int64_t>(g[e].time) : 1;
    }
    return sum;
  };
}

}  // namespace
#else
namespace {
peers::solver make(std::uint32_t, const std::vector<peers::edge>&, bool) { return {}; }
}  // namespace
#endif

peers::solver peers::boost_mean(std::uint32_t vertex_count, const std::vector<edge>& edges) {
  return make(vertex_count, edges, false);
}

peers::solver peers::boost_ratio(std::uint32_t vertex_count, const std::vector<edge>& edges) {
  return make(vertex_count, edges, true);
}

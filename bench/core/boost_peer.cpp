// Boost.Graph's functions, and our replacements for them, on one graph.
#include "core/peers.hpp"

#ifdef MEANCYCLE_HAVE_BOOST
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <boost/iterator/transform_iterator.hpp>
#include <memory>
#include <utility>

#include "meancycle/adapters/boost.hpp"

namespace peers {
namespace {

struct costs {
  double weight;
  double time;
};

using boost_graph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, costs,
                                       boost::no_property, std::uint32_t, std::uint32_t>;

/// `find_mean` and `find_ratio` take whether to minimise, and then the arguments of Boost's calls.
template <class FindMean, class FindRatio>
solver on_boost_graph(const problem& given, FindMean find_mean, FindRatio find_ratio) {
  const auto ends = [](const edge& e) { return std::pair(e.from, e.to); };
  const auto costs_of = [](const edge& e) {
    return costs{static_cast<double>(e.weight), static_cast<double>(e.time)};
  };
  const auto& edges = given.edges;
  const auto graph = std::make_shared<boost_graph>(
      boost::edges_are_unsorted_multi_pass, boost::make_transform_iterator(edges.begin(), ends),
      boost::make_transform_iterator(edges.end(), ends),
      boost::make_transform_iterator(edges.begin(), costs_of), given.vertex_count);
  return [graph, find_mean, find_ratio, minimise = given.minimise, ratio = given.ratio] {
    const boost_graph& g = *graph;
    std::vector<boost_graph::edge_descriptor> cycle;
    const auto index = get(boost::vertex_index, g);
    const auto weights = get(&costs::weight, g);
    ratio ? find_ratio(minimise, g, index, weights, get(&costs::time, g), &cycle)
          : find_mean(minimise, g, index, weights, get(boost::edge_index, g), &cycle);
    totals sum;
    for (const auto& e : cycle) {
      sum.weight += static_cast<std::int64_t>(g[e].weight);
      sum.time += static_cast<std::int64_t>(g[e].time);
    }
    return sum;
  };
}

}  // namespace
}  // namespace peers

peers::solver peers::by_boost(const problem& given) {
  return on_boost_graph(
      given,
      [](bool minimise, const auto&... call) {
        minimise ? boost::minimum_cycle_mean(call...) : boost::maximum_cycle_mean(call...);
      },
      [](bool minimise, const auto&... call) {
        minimise ? boost::minimum_cycle_ratio(call...) : boost::maximum_cycle_ratio(call...);
      });
}

peers::solver peers::by_drop_in(const problem& given) {
  return on_boost_graph(
      given,
      [](bool minimise, const auto&... call) {
        minimise ? meancycle::minimum_cycle_mean(call...) : meancycle::maximum_cycle_mean(call...);
      },
      [](bool minimise, const auto&... call) {
        minimise ? meancycle::minimum_cycle_ratio(call...)
                 : meancycle::maximum_cycle_ratio(call...);
      });
}
#else
peers::solver peers::by_boost(const problem& /*given*/) { return {}; }
peers::solver peers::by_drop_in(const problem& /*given*/) { return {}; }
#endif

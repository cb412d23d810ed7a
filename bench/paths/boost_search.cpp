#include "paths/peers.hpp"

#ifdef MEANCYCLE_HAVE_BOOST
#include <boost/graph/bellman_ford_shortest_paths.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <ctime>
#include <limits>
#include <memory>
#include <utility>

path_peers::search path_peers::by_boost(const problem& given, double seconds) {
  struct link {
    std::int64_t cost;
  };
  using graph =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, link,
                                         boost::no_property, std::uint32_t, std::uint32_t>;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ends;
  std::vector<link> links;
  for (const costed_edge& e : given.edges) {
    ends.emplace_back(e.from, e.to);
    links.push_back({e.cost});
  }
  const std::uint32_t n = given.vertex_count;
  const auto built =
      std::make_shared<graph>(boost::edges_are_sorted, ends.begin(), ends.end(), links.begin(), n);
  return [built, n, seconds](std::uint32_t source) {
    constexpr std::uint32_t passes_a_call = 64;
    const auto deadline = std::clock() + static_cast<std::clock_t>(seconds * CLOCKS_PER_SEC);
    constexpr auto infinity = std::numeric_limits<std::int64_t>::max();
    std::vector<std::int64_t> distance(n, source == every_vertex ? 0 : infinity);
    std::vector<std::uint32_t> parent(n);
    if (source != every_vertex) distance[source] = 0;
    for (std::uint32_t passes = 0; passes < n; passes += passes_a_call) {
      if (std::clock() > deadline) return finding::out_of_time;
      if (boost::bellman_ford_shortest_paths(*built, passes_a_call, get(&link::cost, *built),
                                             parent.data(), distance.data(),
                                             boost::closed_plus<std::int64_t>(), std::less<>(),
                                             boost::default_bellman_visitor())) {
        return finding::distances;
      }
    }
    return finding::negative_cycle;
  };
}
#else
path_peers::search path_peers::by_boost(const problem& /*given*/, double /*seconds*/) { return {}; }
#endif

// The same first program with Boost.Graph: the unit of scripts/compile-time.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <iostream>

int main() {
  using weight = boost::property<boost::edge_weight_t, double>;
  using weight_and_index = boost::property<boost::edge_index_t, int, weight>;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property,
                        weight_and_index>
      graph(2);
  add_edge(0, 1, {0, 4}, graph);
  add_edge(1, 0, {1, 5}, graph);
  add_edge(1, 1, {2, 3}, graph);
  std::cout << boost::maximum_cycle_mean(graph, get(boost::vertex_index, graph),
                                         get(boost::edge_weight, graph),
                                         get(boost::edge_index, graph))
            << '\n';
}

// Writes the edges on standard input with LEMON and Boost.Graph. LEMON needs C++17.
#include <lemon/lgf_writer.h>
#include <lemon/list_graph.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graphml.hpp>
#include <boost/graph/graphviz.hpp>
#include <fstream>
#include <iostream>
#include <vector>

struct arc {
  int weight = 0;
  int time = 0;
};

int main() {
  std::size_t count = 0;
  std::cin >> count;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, arc> graph(
      count);
  lemon::ListDigraph digraph;
  lemon::ListDigraph::ArcMap<int> cost(digraph), time(digraph);
  std::vector<lemon::ListDigraph::Node> nodes;
  while (nodes.size() < count) nodes.push_back(digraph.addNode());
  arc next;
  for (std::size_t from = 0, to = 0; std::cin >> from >> to >> next.weight >> next.time;) {
    add_edge(from, to, next, graph);
    const auto added = digraph.addArc(nodes[from], nodes[to]);
    cost[added] = next.weight;
    time[added] = next.time;
  }
  lemon::digraphWriter(digraph, "lemon.lgf")
      .arcMap("cost", cost)
      .arcMap("time", time)
      .attribute("caption", "a test")
      .run();

  boost::dynamic_properties properties;
  properties.property("weight", get(&arc::weight, graph)).property("time", get(&arc::time, graph));
  std::ofstream graphml("boost.graphml"), labels("boost-labels.dot"), dot("boost.dot");
  write_graphml(graphml, graph, properties, true);
  write_graphviz(labels, graph, boost::default_writer(),
                 make_label_writer(get(&arc::weight, graph)));
  write_graphviz_dp(dot, graph, properties.property("node_id", get(boost::vertex_index, graph)));
}

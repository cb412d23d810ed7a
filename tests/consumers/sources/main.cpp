#include <iostream>
#include <meancycle/solvers/karp.hpp>

#include "network.hpp"

int main() {
  const meancycle::digraph<std::int64_t> graph(2, network_edges());
  const auto best = meancycle::karp(graph, meancycle::objective::max_mean, {.threads = 2});
  if (!best) return 1;
  std::cout << best->mean << '\n';
}

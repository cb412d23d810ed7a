#include <iostream>
#include <meancycle/solvers/karp.hpp>

#include "network.hpp"

int main() {
  const auto best = meancycle::karp(make_network(), meancycle::objective::max_mean, {.threads = 2});
  if (!best) return 1;
  std::cout << best->mean << '\n';
}

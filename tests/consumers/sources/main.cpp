#include <iostream>

#include "network.hpp"

int main() {
  const auto best = meancycle::max_mean_cycle(make_network(), {.threads = 2});
  if (!best) return 1;
  std::cout << best->mean << '\n';
}

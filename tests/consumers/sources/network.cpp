#include "network.hpp"

#include <vector>

meancycle::digraph<std::int64_t> make_network() {
  const std::vector<meancycle::edge<std::int64_t>> edges{{0, 1, 4}, {1, 0, 5}, {1, 1, 3}};
  return {2, edges};
}

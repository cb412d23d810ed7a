#include "network.hpp"

std::vector<meancycle::edge<std::int64_t>> network_edges() {
  return {{0, 1, 4}, {1, 0, 5}, {1, 1, 3}};
}

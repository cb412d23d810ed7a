// The default solver as a peer. It is built once for each set of compiler flags, with the namespace
// `meancycle` renamed so that the copies stay apart.
#include <memory>

#include "core/peers.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {

peers::solver as_peer(const peers::problem& given) {
  std::vector<edge<std::int64_t>> own;
  for (const peers::edge& e : given.edges) own.push_back({e.from, e.to, e.weight});
  return [graph = std::make_shared<digraph<std::int64_t>>(given.vertex_count, own)] {
    const auto mean = max_mean_cycle(*graph)->mean;
    return peers::totals{static_cast<std::int64_t>(mean.numerator()),
                         static_cast<std::int64_t>(mean.denominator())};
  };
}

}  // namespace meancycle

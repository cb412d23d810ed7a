// A circuit's least clock period, and the clock skews that reach it.
//
// A signal that leaves register u at skew(u) must reach v before the next tick there:
// skew(u) + delay <= skew(v) + period. So the period is the highest mean delay of a loop, and the
// negated biases are skews. Hold times are left out.
#include <algorithm>
#include <array>
#include <cstdint>
#include <iostream>
#include <meancycle/analysis/policy.hpp>
#include <vector>

namespace mc = meancycle;

int main() {
  enum : mc::vertex_id { fetch, decode, execute, memory, retire };
  const std::array names{"fetch", "decode", "execute", "memory", "retire"};
  const std::vector<mc::edge<std::int64_t>> paths{
      // The longest delays, in picoseconds.
      {fetch, decode, 620},  {decode, execute, 480}, {execute, memory, 910}, {memory, retire, 540},
      {retire, decode, 330}, {execute, fetch, 700},  {memory, execute, 260}, {fetch, fetch, 410}};

  const auto plan = mc::optimal_policy(mc::digraph(names.size(), paths));
  const mc::fraction<> period = plan.gain(fetch).value();
  const auto skew = [&](mc::vertex_id v) { return -plan.bias(v).value(); };

  std::int64_t unskewed = 0;
  for (const auto& [from, to, delay] : paths) {
    if (skew(from) + delay > skew(to) + period) return 1;
    unskewed = std::max(unskewed, delay);
  }
  std::cout << "period without skew: " << unskewed << " ps\n";
  std::cout << "period with skew: " << period << " ps\n";
  for (mc::vertex_id v = 0; v < names.size(); ++v) {
    std::cout << "  clock " << names[v] << " at " << skew(v) << " ps\n";
  }
}

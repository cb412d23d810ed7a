// A circuit's least clock period, and the clock skews that reach it.
//
// A signal that leaves register u at skew(u) must reach v before the next tick there:
// skew(v) >= skew(u) + delay - period. Those are the constraints of a schedule, and the earliest
// one delays each clock as little as it can. Hold times are left out.
#include <algorithm>
#include <array>
#include <cstdint>
#include <iostream>
#include <meancycle/paths/schedule.hpp>
#include <vector>

namespace mc = meancycle;

enum : mc::vertex_id { fetch, decode, execute, memory, retire, out };
const std::array names{"fetch", "decode", "execute", "memory", "retire", "out"};

using timing_paths = std::vector<mc::edge<std::int64_t>>;

void report(const char* title, timing_paths paths, const timing_paths& more) {
  paths.insert(paths.end(), more.begin(), more.end());
  const auto plan = mc::schedule(mc::digraph(names.size(), paths));

  std::int64_t unskewed = 0;
  for (const auto& path : paths) unskewed = std::max(unskewed, path.weight);
  std::cout << title << ": " << unskewed << " ps without skew, " << plan->period << " ps with it\n";
  std::cout << "  limited by the loop";
  for (const mc::vertex_id v : plan->vertices) std::cout << ' ' << names[v];
  std::cout << '\n';
  for (mc::vertex_id v = 0; v < names.size(); ++v) {
    if (plan->start[v] == 0) continue;
    std::cout << "  delay the clock of " << names[v] << " by " << plan->start[v] << " ps\n";
  }
}

int main() {
  // The longest delay from one register to another, in picoseconds.
  const timing_paths core{{fetch, decode, 620},   {decode, execute, 480}, {execute, memory, 910},
                          {memory, retire, 540},  {retire, decode, 330},  {execute, fetch, 700},
                          {memory, execute, 260}, {fetch, fetch, 410}};
  report("with an output register", core, {{retire, out, 200}});
  report("with a slow accumulator", core, {{retire, out, 900}, {out, out, 100}});
}

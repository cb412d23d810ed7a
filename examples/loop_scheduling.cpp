// Software pipelining: the least initiation interval of a loop, and when each operation starts.
//
//   for (i = 2; i < n; ++i) y[i] = a * y[i - 2] + x[i];
//
// A dependence has a latency in cycles, and a distance in iterations. Functional units are taken
// to be plentiful, so the recurrences alone limit the interval.
#include <array>
#include <cstdint>
#include <iostream>
#include <meancycle/paths/schedule.hpp>
#include <vector>

namespace mc = meancycle;

int main() {
  enum : mc::vertex_id { next_index, load, multiply, add, store };
  const std::array names{"next index", "load x", "multiply", "add", "store y"};
  const std::vector<mc::timed_edge<std::int64_t>> dependences{
      {next_index, next_index, 1, 1}, {next_index, load, 1, 0}, {load, add, 5, 0},
      {multiply, add, 4, 0},          {add, multiply, 3, 2},    {add, store, 3, 0}};
  const mc::digraph loop(names.size(), dependences);

  const mc::fraction<> bound = mc::schedule(loop)->period;
  const mc::big_int interval = ceil(bound);
  std::cout << "an iteration can start every " << interval << " cycles (the bound is " << bound
            << ")\n";

  // At a whole period, the earliest and the latest starts are whole too.
  const auto earliest = mc::schedule(loop, interval);
  const auto latest = mc::schedule(loop, interval, mc::schedule_kind::latest);
  for (mc::vertex_id v = 0; v < names.size(); ++v) {
    const mc::big_int cycle = floor(earliest->start[v]);
    std::cout << "  " << names[v] << ": cycle " << cycle << " (stage " << cycle / interval
              << ", slot " << cycle % interval << "), at the latest " << latest->start[v] << '\n';
  }
}

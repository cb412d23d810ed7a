// A periodic timetable: how often it can run, and where to put the spare minutes.
//
// Each rule says how many minutes one departure must follow another, so that the train or its
// passengers can arrive, and how many rounds later that departure is.
#include <array>
#include <cstdint>
#include <iostream>
#include <meancycle/paths/schedule.hpp>
#include <vector>

namespace mc = meancycle;

int main() {
  enum : mc::vertex_id { coast, hill, town, airport };
  const std::array names{"coast line", "hill line", "town loop", "airport shuttle"};
  const std::vector<mc::timed_edge<std::int64_t>> rules{
      {hill, coast, 38, 1},   {town, coast, 21, 1},     {coast, hill, 22, 1},
      {airport, hill, 17, 1}, {coast, town, 26, 1},     {town, town, 24, 1},
      {hill, airport, 33, 1}, {airport, airport, 20, 1}};
  const mc::digraph network(names.size(), rules);

  std::cout << "the shortest period is " << mc::schedule(network)->period << " minutes\n";
  if (const auto tight = mc::schedule(network, 28); !tight) {
    std::cout << "28 minutes is too short for:\n";
    for (const mc::edge_id e : tight.edges) {
      std::cout << "  " << names[rules[e].from] << " to " << names[rules[e].to] << ", "
                << rules[e].weight << " minutes\n";
    }
  }

  // A balanced schedule makes the least slack as large as it can be, then the next, and so on.
  const mc::fraction<> period = 36;
  const auto plan = mc::schedule(network, period, mc::schedule_kind::balanced);
  std::cout << "every " << period << " minutes:\n";
  for (mc::vertex_id v = 0; v < names.size(); ++v) {
    std::cout << "  " << names[v] << " leaves at minute " << plan->start[v] << '\n';
  }
  for (const auto& [from, to, minutes, rounds] : rules) {
    const auto slack = plan->start[to] + period * rounds - plan->start[from] - minutes;
    std::cout << "  " << names[from] << " to " << names[to] << " has " << slack << " to spare\n";
  }
}

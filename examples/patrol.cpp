// A guard's route as a decision process.
//
// A state is where the guard is and where they were before. Entering a room earns its worth, but
// nothing if the guard has only just left it. The policy says where to go from every state.
#include <array>
#include <cstdint>
#include <iostream>
#include <meancycle/analysis/discounted.hpp>
#include <meancycle/analysis/policy.hpp>
#include <vector>

namespace mc = meancycle;

namespace {

enum : mc::vertex_id { gate, yard, shed, hall, office, vault, rooms };
constexpr std::array names{"gate", "yard", "shed", "hall", "office", "vault"};
constexpr std::array<std::int64_t, rooms> worth{3, 2, 6, 1, 4, 9};

struct door {
  mc::vertex_id from;
  mc::vertex_id to;
  bool one_way = false;
};
constexpr std::array doors{door{gate, yard},       door{yard, shed},   door{shed, gate, true},
                           door{yard, hall},       door{hall, office}, door{office, vault},
                           door{vault, hall, true}};

mc::vertex_id state(mc::vertex_id before, mc::vertex_id now) { return before * rooms + now; }

template <class Next>
void print_route(mc::vertex_id start, Next next) {
  for (int step = 0; step < 9; ++step, start = next(start))
    std::cout << ' ' << names[start % rooms];
  std::cout << '\n';
}

}  // namespace

int main() {
  std::vector<mc::edge<std::int64_t>> moves;
  for (mc::vertex_id before = 0; before < rooms; ++before) {
    for (const auto& [a, b, one_way] : doors) {
      moves.push_back({state(before, a), state(a, b), b == before ? 0 : worth[b]});
      if (!one_way) moves.push_back({state(before, b), state(b, a), a == before ? 0 : worth[a]});
    }
  }
  const mc::digraph site(std::size_t{rooms} * rooms, moves);
  const mc::vertex_id start = state(gate, gate);

  const auto patient = mc::optimal_policy(site);
  std::cout << "in the long run, " << patient.gain(start).value() << " a step:";
  print_route(start, [&](mc::vertex_id v) { return patient.next(v).value(); });

  const auto hasty = mc::optimal_discounted_policy(site, 0.5);
  std::cout << "if each step counts half of the last:";
  print_route(start, [&](mc::vertex_id v) { return hasty.vertices[v].value().next; });
}

// A dataflow graph's throughput and bottleneck.
//
// An edge's weight is how long its producer runs, and its time is the tokens on it at the start. A
// buffer of limited size is an edge back, with a token for each free place. The period is the
// highest ratio of a loop, and a loop with no token is a deadlock.
#include <array>
#include <cstdint>
#include <iostream>
#include <meancycle/analysis/critical.hpp>
#include <vector>

namespace mc = meancycle;

namespace {

enum : mc::vertex_id { camera, filter, encoder, sender };
constexpr std::array names{"camera", "filter", "encoder", "sender"};
constexpr std::array<std::int64_t, 4> milliseconds{4, 7, 9, 3};

void report(std::int64_t places) {
  std::vector<mc::timed_edge<std::int64_t>> channels;
  const auto connect = [&](mc::vertex_id from, mc::vertex_id to, std::int64_t tokens) {
    channels.push_back({from, to, milliseconds[from], tokens});
  };
  for (const mc::vertex_id actor : {camera, filter, encoder, sender}) connect(actor, actor, 1);
  for (const mc::vertex_id actor : {camera, filter, encoder}) {
    connect(actor, actor + 1, 0);
    connect(actor + 1, actor, actor == filter ? places : 2);
  }

  const auto found =
      mc::find_critical_graph(mc::digraph(names.size(), channels), mc::objective::max_ratio);
  std::cout << "a buffer of " << places << " before the encoder: ";
  if (found.status == mc::status::unbounded) {
    std::cout << "deadlock among";
  } else {
    std::cout << 1000 / found.mean << " frames a second, held back by";
  }
  for (const auto& part : found.components) {
    for (const mc::vertex_id actor : part.vertices) std::cout << ' ' << names[actor];
  }
  std::cout << '\n';
}

}  // namespace

int main() {
  for (const std::int64_t places : {0, 1, 2}) report(places);
}

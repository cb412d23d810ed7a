// A dataflow model's throughput and bottleneck, for several sizes of one buffer.
//
// The filter takes a frame as three slices, and the encoder takes two slices at a time. A buffer of
// limited size is a second channel back, with a token for each free place.
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <meancycle/dataflow/throughput.hpp>

namespace df = meancycle::dataflow;

namespace {

df::model video(std::int64_t places) {
  enum : std::size_t { camera, filter, encoder };
  return {.actors = {{"camera", {10}}, {"filter", {4, 3, 3}}, {"encoder", {9}}},
          .channels = {{"frames", camera, filter, {1}, {1, 0, 0}, 0},
                       {"slices", filter, encoder, {1, 1, 1}, {2}, 0},
                       {"places", encoder, filter, {2}, {1, 1, 1}, places}},
          .serial = true};
}

}  // namespace

int main() {
  for (const std::int64_t places : {1, 2, 3, 4}) {
    const df::model system = video(places);
    const df::result found = df::throughput(system);
    std::cout << "a buffer of " << places << ": ";
    if (found) {
      std::cout << found.repetitions[0] << " frames in " << found.period << " ms, held back by";
    } else {
      std::cout << name_of(found.status) << " among";
    }
    for (const std::size_t a : found.critical_actors) std::cout << ' ' << system.actors[a].name;
    std::cout << '\n';
  }
}

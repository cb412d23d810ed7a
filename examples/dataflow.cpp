// How large the buffers of a video pipeline must be, for each rate of frames that it can reach.
//
// The filter takes a frame as three slices, and the encoder takes two slices at a time. A frame
// takes as much memory as three slices, so each buffer has a weight.
#include <cstddef>
#include <iostream>
#include <meancycle/dataflow/buffers.hpp>

int main() {
  namespace df = meancycle::dataflow;
  enum : std::size_t { camera, filter, encoder };
  const df::model video{.actors = {{"camera", {10}}, {"filter", {4, 3, 3}}, {"encoder", {9}}},
                        .channels = {{"frames", camera, filter, {1}, {1, 0, 0}, 0},
                                     {"slices", filter, encoder, {1, 1, 1}, {2}, 0}},
                        .serial = true};

  const df::sizing_result found =
      df::size_buffers(video, {.front = true, .rules = {{.weight = 3}, {.weight = 1}}});
  for (const df::sizing& point : found->front) {
    std::cout << "memory for " << point.total << " slices: 2 frames in " << point.period
              << " ms, with";
    for (std::size_t c = 0; c < video.channels.size(); ++c) {
      std::cout << ' ' << video.channels[c].name << '=' << *point.capacity[c];
    }
    std::cout << '\n';
  }
  std::cout << "more memory does not help, because of the";
  for (const std::size_t a : found.critical_actors) std::cout << ' ' << video.actors[a].name;
  std::cout << '\n';
}

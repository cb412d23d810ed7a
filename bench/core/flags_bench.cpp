// The default solver at plain -O2 over the same at -O3 -march=native, on each family.
#include <cmath>
#include <cstdio>
#include <string>

#include "core/contenders.hpp"

namespace plain_build {
peers::solver as_peer(std::uint32_t vertex_count, const std::vector<peers::edge>& edges);
}
namespace native_build {
peers::solver as_peer(std::uint32_t vertex_count, const std::vector<peers::edge>& edges);
}

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  double log_sum = 0;
  for (const families::family& family : families::all) {
    const workload work = workload::of(std::string(family.name), family.make(family.usual_size, 1));
    const auto mean = verified_mean(work.graph(), mc::objective::max_mean);
    peer_time plain;
    peer_time native;
    race({peer_runner(work.name + "/plain", plain_build::as_peer(work.vertex_count, work.edges),
                      mean, plain),
          peer_runner(work.name + "/native", native_build::as_peer(work.vertex_count, work.edges),
                      mean, native)});
    if (!plain.right || !native.right) return 1;
    std::printf("%s %.2f\n", work.name.c_str(), plain.seconds / native.seconds);
    log_sum += std::log(plain.seconds / native.seconds);
  }
  std::printf("geometric mean %.2f\n", std::exp(log_sum / families::all.size()));
}

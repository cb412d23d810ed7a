// The default solver at plain -O2 over the same at -O3 -march=native, on each family.
#include <cmath>
#include <cstdio>
#include <string>

#include "core/contenders.hpp"

namespace plain_build {
peers::solver as_peer(const peers::problem& given);
}
namespace native_build {
peers::solver as_peer(const peers::problem& given);
}

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  double log_sum = 0;
  for (const families::family& family : families::all) {
    const workload work = workload::of(std::string(family.name), family.make(family.usual_size, 1));
    const auto mean = verified_mean(work.graph(), work.goal());
    peer_time plain;
    peer_time native;
    race({peer_runner(work.name + "/plain", plain_build::as_peer(work), mean, plain),
          peer_runner(work.name + "/native", native_build::as_peer(work), mean, native)});
    if (!plain.right || !native.right) return 1;
    std::printf("%s %.2f\n", work.name.c_str(), plain.seconds / native.seconds);
    log_sum += std::log(plain.seconds / native.seconds);
  }
  std::printf("geometric mean %.2f\n", std::exp(log_sum / families::all.size()));
}

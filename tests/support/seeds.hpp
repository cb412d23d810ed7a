/// Seeds for property tests. Set MEANCYCLE_SEED to replay a failure or to try other graphs.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>

#include "meancycle/generators/random.hpp"

using meancycle::detail::random_source;

/// Prints the seed, so call it once in a test.
inline std::uint64_t test_seed() {
  const char* chosen = std::getenv("MEANCYCLE_SEED");
  const std::uint64_t seed = chosen == nullptr ? 2002 : std::stoull(chosen);
  std::cout << "MEANCYCLE_SEED=" << seed << '\n';
  return seed;
}

#include <boost/multiprecision/cpp_int.hpp>

#include "ranking/every_cycle.hpp"

TEST_CASE("the best cycles are exact for a caller's rational type") {
  using rational = boost::multiprecision::cpp_rational;
  random_source random(test_seed());
  const auto weight = [&] { return rational(random.between(-4, 4), random.between(1, 3)); };
  const auto time = [&] { return rational(random.below(3), 2); };
  for (int round = 0; round < 60; ++round) {
    check_rankings(random_small_graph<rational>(random, 6, weight, time), random, 3);
  }
}

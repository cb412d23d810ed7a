/// How the benchmarks of paths time a call, and check its answer.
#pragma once

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <limits>
#include <string>

/// The least processor time of up to `most` calls, of which none begins after `budget` seconds.
template <class Call>
double least_seconds(const Call& call, int most = 5, double budget = 0.05) {
  double least = std::numeric_limits<double>::infinity();
  for (double spent = 0; most-- > 0 && spent < budget;) {
    const std::clock_t start = std::clock();
    call();
    const double taken = static_cast<double>(std::clock() - start + 1) / CLOCKS_PER_SEC;
    least = std::min(least, taken);
    spent += taken;
  }
  return least;
}

inline void insist(bool holds, const std::string& what) {
  if (holds) return;
  std::fprintf(stderr, "wrong answer: %s\n", what.c_str());
  std::exit(EXIT_FAILURE);
}

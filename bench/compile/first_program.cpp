// A first program, whose compiling scripts/compile-time measures. WEIGHT is the weight type, and
// SOLVER, if it is defined, the one solver whose header is included.
#include <iostream>

#if !defined(WEIGHT)
#define WEIGHT int
#endif

#if defined(SOLVER)
#include SOLVER_HEADER
#else
#include <meancycle/meancycle.hpp>
#endif

int main() {
  const meancycle::digraph<WEIGHT> graph(2, {{0, 1, 4}, {1, 0, 5}, {1, 1, 3}});
#if defined(SOLVER)
  std::cout << meancycle::SOLVER(graph)->mean << '\n';
#else
  std::cout << meancycle::max_mean_cycle(graph, {.threads = 2})->mean << '\n';
#endif
}

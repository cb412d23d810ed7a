// Includes every public header after the macros of Qt and windows.h, as those define them. It is
// built with -ffast-math, which must not touch exact weights.
//
// The arguments are the versions that CMake and vcpkg state.
// clang-format off
#define slots
#define signals public
#define emit
#define foreach(variable, container) for (variable : container)
#define forever for (;;)

#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define small char
#define hyper long long
#define near
#define far
#define pascal
#define interface struct
#define IN
#define OUT
#define OPTIONAL
#define CONST const
#define ERROR 0
#define INFINITE 0xFFFFFFFF
#define DELETE (0x00010000L)
// clang-format on

#include "public_headers.hpp"

#if !defined(slots) || !defined(signals) || !defined(emit) || !defined(foreach) || \
    !defined(forever) || !defined(min) || !defined(max) || !defined(small)
#error "A header has taken one of the caller's macros"
#endif
static_assert(min(1, 2) == 1 && max(1, 2) == 2 && sizeof(small) == 1);

static bool solves_exactly() {
  // Doubles could not tell these two cycles apart.
  const std::int64_t high = std::int64_t{1} << 60U;
  const meancycle::digraph<std::int64_t> graph(2, {{0, 1, high}, {1, 0, high + 1}, {1, 1, high}});
  const auto best = meancycle::max_mean_cycle(graph);
  const auto worst = meancycle::min_mean_cycle(graph);
  return best->edges.size() == 2 && worst->edges.size() == 1 && meancycle::verify(graph, best) &&
         meancycle::verify(graph, worst);
}

static bool solves_with_zero_times() {
  const std::vector<meancycle::timed_edge<int>> edges{
      {0, 1, 4, 0}, {1, 2, 2, 0}, {2, 0, 1, 2}, {1, 0, 2, 3}};
  const meancycle::digraph graph(3, edges);
  const auto best = meancycle::max_ratio_cycle(graph);
  return best->edges.size() == 3 && meancycle::verify(graph, best);
}

int main(int argc, char** argv) {
  const std::string version = std::to_string(MEANCYCLE_VERSION_MAJOR) + '.' +
                              std::to_string(MEANCYCLE_VERSION_MINOR) + '.' +
                              std::to_string(MEANCYCLE_VERSION_PATCH);
  const bool versions_agree = argc == 3 && version == argv[1] && version == argv[2];
  return versions_agree && solves_exactly() && solves_with_zero_times() ? 0 : 1;
}

// Word size, wide division, floating point, threads and vector code. It uses no test framework,
// which would take longer to build for another system than the test itself.
#if defined(_WIN32)
#include <windows.h>
#if !defined(max)  // Microsoft's windows.h has them, and MinGW's leaves them out of C++.
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif
#elif defined(__linux__)
#include <sched.h>
#endif

#include <meancycle/adapters/lists.hpp>
#include <meancycle/meancycle.hpp>

#if defined(_WIN32)
static_assert(max(1, 2) == 2 && min(1, 2) == 1);
#undef min
#undef max
#endif

#include <cstdint>
#include <iostream>
#include <utility>
#include <vector>

namespace mc = meancycle;

namespace {

int failures = 0;

void check(bool holds, const char* claim) {
  if (holds) return;
  std::cout << "FAILED: " << claim << '\n';
  ++failures;
}

void check_wide_sums() {
  const mc::digraph<std::int64_t> graph(
      3, {{0, 1, INT64_MAX}, {1, 2, INT64_MAX}, {2, 0, INT64_MAX - 1}, {1, 1, INT64_MIN}});
  const auto best = mc::max_mean_cycle(graph);
  check(best.mean.to_string() == "27670116110564327420/3", "sums pass 64 bits");
  check(bool(mc::verify(graph, best)), "a wide proof holds");
}

struct wide_target {
  [[nodiscard]] static std::size_t vertex_count() { return 1; }
  [[nodiscard]] static std::size_t out_degree(mc::vertex_id /*u*/) { return 1; }
  [[nodiscard]] static auto out_edge(mc::vertex_id /*u*/, std::size_t /*k*/) {
    struct {
      std::int64_t to = std::int64_t{1} << 32U;
      std::int64_t weight = 5;
    } out;
    return out;
  }
};

template <class Graph>
bool is_refused(const Graph& graph) try {
  (void)mc::max_mean_cycle(graph);
  return false;
} catch (const mc::invalid_edge&) {
  return true;
}

void check_wide_targets() {
  const std::vector<std::vector<std::pair<std::int64_t, std::int64_t>>> lists{
      {{std::int64_t{1} << 32U, 5}}};
  check(is_refused(mc::from_lists(lists)), "an adapter does not cut a target to 32 bits");
  check(is_refused(wide_target()), "the solver does not cut a target to 32 bits");
}

/// The default solver on threads, the sweep and doubles must all agree.
void check_random_graph(std::size_t vertices, std::uint64_t seed, mc::solver solver) {
  const mc::generated_graph made = mc::two_out_graph(vertices, seed);
  const mc::digraph graph(made.vertex_count, made.edges);
  const auto best = mc::max_mean_cycle(graph, {.solver = solver, .threads = 2});
  check(best && mc::verify(graph, best), "the proof holds for integers");

  std::vector<mc::edge<double>> edges;
  for (const auto& e : made.edges)
    edges.push_back({e.from, e.to, static_cast<double>(e.weight) * 0.001});
  const mc::digraph scaled(made.vertex_count, edges);
  const auto rough = mc::max_mean_cycle(scaled, {.threads = 2});
  check(rough && mc::verify(scaled, rough), "the proof holds for doubles");
  const double gap = rough.mean - static_cast<double>(best.mean) * 0.001;
  check(-1e-8 < gap && gap < 1e-8, "doubles agree with integers");
}

void check_affinity() {
#if defined(__linux__)
  cpu_set_t before;
  if (sched_getaffinity(0, sizeof before, &before) != 0) return;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
  check(sched_setaffinity(0, sizeof one, &one) == 0, "the test can pin itself");
  check(mc::detail::team_size(0, 1000, 1) == 1, "threads = 0 keeps to the cores that it may use");
  check(mc::detail::team_size(2, 1000, 1) == 2, "a number of threads is taken as given");
  sched_setaffinity(0, sizeof before, &before);
  check(static_cast<int>(mc::detail::usable_cores()) == CPU_COUNT(&before), "all cores count");
#endif
}

}  // namespace

int main() {
  check_wide_sums();
  check_wide_targets();
  for (unsigned seed = 1; seed <= 20; ++seed)
    check_random_graph(20 * seed, seed, mc::solver::history_walk);
  check_random_graph(150'000, 1, mc::solver::automatic);
  check_affinity();
  return failures == 0 ? 0 : 1;
}

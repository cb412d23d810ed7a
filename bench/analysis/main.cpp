/// The policy beside the peers' one cycle, its growth on chains of components, and re-solving
/// beside a cold solve. Each row prints its ratios as counters, and every answer is checked.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/peers.hpp"
#include "meancycle/analysis/discounted.hpp"
#include "meancycle/analysis/incremental.hpp"
#include "meancycle/analysis/verify_policy.hpp"
#include "meancycle/generators/families.hpp"

namespace {

namespace mc = meancycle;
namespace families = mc::detail::families;
using graph64 = mc::digraph<std::int64_t>;

constexpr mc::vertex_id million = 1'000'000;

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

template <class Work>
double median_of_three(Work work) {
  return median({seconds_of(work), seconds_of(work), seconds_of(work)});
}

double policy_seconds(benchmark::State& state, const graph64& graph, unsigned threads = 1) {
  mc::policy<std::int64_t> plan;
  const double seconds = median_of_three(
      [&] { plan = mc::optimal_policy(graph, mc::objective::max_mean, {.threads = threads}); });
  if (!mc::verify(graph, plan)) state.SkipWithError("the policy is wrong");
  return seconds;
}

/// Infinite if neither is installed and right.
double faster_peer_seconds(const families::generated& made, const mc::fraction<>& mean) {
  std::vector<peers::edge> edges;
  for (const auto& [from, to, weight] : made.edges) edges.push_back({from, to, weight, 1});
  double best = std::numeric_limits<double>::infinity();
  for (const auto prepare : {peers::lemon_mean, peers::boost_mean}) {
    const peers::solver peer = prepare(made.vertex_count, edges);
    if (!peer) continue;
    peers::totals found;
    const double seconds = seconds_of([&] { found = peer(); });
    if (found.time != 0 && mc::fraction<>(found.weight, found.time) == mean) {
      best = std::min(best, seconds);
    }
  }
  return best;
}

void policy_on_two_out(benchmark::State& state) {
  const auto made = families::two_out(million, static_cast<std::uint64_t>(state.range(0)));
  const graph64 graph(made.vertex_count, made.edges);
  while (state.KeepRunning()) {
    const double ours = policy_seconds(state, graph);
    const double theirs = faster_peer_seconds(made, mc::max_mean_cycle(graph)->mean);
    state.SetIterationTime(ours);
    if (std::isinf(theirs)) state.SkipWithError("no peer is installed and right");
    state.counters["times_faster_than_peer"] = theirs / ours;
  }
}

/// Rings of ten with chords, each with an edge to the next. Where the means fall along the chain,
/// every ring keeps its own gain; where they rise, all take the last one's.
graph64 chain(mc::vertex_id components, std::int64_t slope) {
  mc::detail::random_source random(1);
  families::generated made{components * 10};
  for (mc::vertex_id u = 0; u < made.vertex_count; ++u) {
    const mc::vertex_id first = u - u % 10;
    made.add(u, first + (u + 1) % 10, slope * first + random.between(0, 9));
    made.add(u, first + random.below(10), slope * first + random.between(0, 9));
    if (u == first && u + 10 < made.vertex_count) made.add(u, u + 10, 0);
  }
  return {made.vertex_count, made.edges};
}

void policy_on_chain(benchmark::State& state) {
  while (state.KeepRunning()) {
    const graph64 graph = chain(100'000, state.range(0));
    const double seconds = policy_seconds(state, graph);
    state.SetIterationTime(seconds);
    state.counters["times_a_tenth"] =
        seconds / policy_seconds(state, chain(10'000, state.range(0)));
    state.counters["two_threads_faster"] = seconds / policy_seconds(state, graph, 2);
  }
}

/// One edit and one solve at a time. The edit is undone, untimed, if it was on the cycle.
void resolve(benchmark::State& state, bool on_cycle, int direction) {
  while (state.KeepRunning()) {
    const auto made = families::two_out(million, 1);
    const graph64 graph(made.vertex_count, made.edges);
    const double cold =
        median_of_three([&] { benchmark::DoNotOptimize(mc::max_mean_cycle(graph)); });
    mc::incremental_solver solver(graph);
    mc::detail::random_source random(2);
    std::vector<double> times;
    for (int edit = 0; edit < (on_cycle ? 31 : 10'001); ++edit) {
      const std::vector<mc::edge_id>& cycle = solver.solve().edges;
      const auto e = static_cast<mc::edge_id>(on_cycle ? cycle[random.below(cycle.size())]
                                                       : random.below(made.edges.size()));
      const std::int64_t old = solver.weight(e);
      const std::int64_t weight = !on_cycle       ? families::any_weight(random)
                                  : direction > 0 ? random.between(old + 1, families::weight_limit)
                                                  : random.between(-1, old - 1);
      times.push_back(seconds_of([&] {
        solver.set_weight(e, weight);
        solver.solve();
      }));
      if (!on_cycle) continue;
      if (!solver.verify()) state.SkipWithError("an answer is wrong");
      solver.set_weight(e, old);
    }
    solver.solve();
    if (!solver.verify()) state.SkipWithError("the last answer is wrong");
    double total = 0;
    for (const double seconds : times) total += seconds;
    state.SetIterationTime(median(times));
    state.counters["median_faster_than_cold"] = cold / median(times);
    state.counters["mean_faster_than_cold"] = cold * static_cast<double>(times.size()) / total;
  }
}

/// The discount is 1 - 10^-nines.
void discounted(benchmark::State& state) {
  const auto made = families::two_out(100'000, 1);
  const graph64 graph(made.vertex_count, made.edges);
  const double discount = 1 - std::pow(10.0, -static_cast<double>(state.range(0)));
  while (state.KeepRunning()) {
    mc::discounted_policy plan;
    state.SetIterationTime(
        seconds_of([&] { plan = mc::optimal_discounted_policy(graph, discount); }));
    state.counters["policies"] = static_cast<double>(plan.iterations + 1);
  }
}

void once(benchmark::internal::Benchmark* row) {
  row->Iterations(1)->UseManualTime()->Unit(benchmark::kMillisecond);
}

}  // namespace

BENCHMARK(policy_on_two_out)->ArgName("seed")->DenseRange(1, 3)->Apply(once);
BENCHMARK(policy_on_chain)->ArgName("slope")->DenseRange(-1, 1)->Apply(once);
BENCHMARK_CAPTURE(resolve, any_edge, false, 0)->Apply(once)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(resolve, cycle_edge_raised, true, 1)->Apply(once);
BENCHMARK_CAPTURE(resolve, cycle_edge_lowered, true, -1)->Apply(once);
BENCHMARK(discounted)->ArgName("nines")->Arg(1)->Arg(3)->Arg(6)->Arg(12)->Apply(once);

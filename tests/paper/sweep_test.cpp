// Every instruction set, lane width and thread count gives what the definition of a sweep gives.
#include <algorithm>
#include <cstdint>
#include <set>
#include <tuple>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "paper_solvers.hpp"
#include "support/catch.hpp"

namespace {

using mc::detail::buffer;
using mc::detail::instruction_set;
using mc::detail::none;
using lanes = mc::detail::vector_state::lanes;
using walk = mc::detail::super_edge<std::int64_t, mc::vertex_id>;

enum class mode { values, lazy, lowest_index, self_arcs };

/// The sweep as the paper words it, sharing no code with the library's.
struct plain_sweep {
  const mc::detail::process<std::int64_t>& graph;
  buffer<std::int64_t> values = graph.initial;
  buffer<mc::edge_id> policy = buffer<mc::edge_id>(graph.vertex_count(), none);

  void run(mode kind, const buffer<walk>& supers, const mc::detail::quotient<std::int64_t>& mean) {
    const auto before = values;
    for (mc::vertex_id u = 0; u < graph.vertex_count(); ++u) {
      std::tuple<std::int64_t, mc::vertex_id, mc::edge_id> least{INT64_MAX, 0, 0};
      for (mc::edge_id e = graph.first[u]; e < graph.first[u + 1]; ++e) {
        const mc::vertex_id v = graph.target[e];
        const mc::vertex_id rank = kind == mode::lowest_index ? supers[v].end : e != policy[u];
        least = std::min(least, {mean.reward - mean.time * graph.reward[e] - before[v], rank, e});
      }
      if (kind == mode::self_arcs && -std::get<0>(least) <= before[u]) continue;
      values[u] = -std::get<0>(least);
      if (kind != mode::values) policy[u] = std::get<2>(least);
    }
  }
};

/// Returns the lane widths that the sweeps went through.
std::set<lanes> compare_sweeps(const mc::generated_graph& made, mode kind, int sweeps,
                               unsigned threads, random_source& random) {
  sweep_run run(made, threads);
  REQUIRE(run.sweeps.threads() == threads);
  plain_sweep plain{run.graph};
  mc::detail::quotient<std::int64_t> mean;
  if (kind == mode::self_arcs) {
    mean = {2 * *std::max_element(run.graph.reward.begin(), run.graph.reward.end()), 3};
    run.sweeps.restart_with_self_arcs(mean, run.graph.initial);
  }
  buffer<walk> supers(made.vertex_count);
  for (walk& next : supers) next = walk::undefined(static_cast<mc::vertex_id>(random.below(5)));
  std::set<lanes> widths;
  for (int t = 0; t < sweeps; ++t) {
    const auto before = plain.values;
    plain.run(kind, supers, mean);
    if (kind == mode::values) run.sweeps.sweep_values();
    if (kind == mode::lazy) run.sweeps.sweep();
    if (kind == mode::lowest_index) run.sweeps.sweep(supers);
    if (kind == mode::self_arcs) REQUIRE(run.sweeps.sweep() == (plain.values != before));
    REQUIRE((run.sweeps.values() == plain.values && run.sweeps.policy() == plain.policy));
    widths.insert(run.sweeps.lanes());
  }
  return widths;
}

/// Sparse, uneven or dense rows, unsorted, and in some graphs with parallel edges.
mc::generated_graph random_rows(random_source& random, std::int64_t spread, std::int64_t step) {
  mc::generated_graph made{static_cast<mc::vertex_id>(random.between(16, 70))};
  const std::uint64_t shape = random.below(4);
  for (mc::vertex_id u = 0; u < made.vertex_count; ++u) {
    const bool is_long = shape >= 2 || (shape == 1 && random.below(8) == 0);
    auto targets = random.permutation(made.vertex_count);
    targets.resize(1 + random.below(is_long ? made.vertex_count : 3));
    if (shape != 2 && random.below(20) == 0) targets.push_back(targets[0]);
    for (const mc::vertex_id v : targets)
      made.edges.push_back({u, v, step * random.between(-spread, spread)});
    made.initial_values.push_back(step * random.between(-spread, spread));
  }
  return made;
}

template <class Use>
void for_each_instruction_set(Use use) {
  for (const auto level : {instruction_set::portable, instruction_set::avx2}) {
    if (level > mc::detail::best_instruction_set()) continue;
    INFO("instruction set " << static_cast<int>(level));
    mc::detail::instruction_set_limit = level;
    use(level);
  }
}

struct threads_on_small_graphs {
  std::size_t usual = mc::detail::edges_per_sweep_thread.exchange(1);
  ~threads_on_small_graphs() { mc::detail::edges_per_sweep_thread = usual; }
};

constexpr std::array all_modes{mode::values, mode::lazy, mode::lowest_index, mode::self_arcs};

}  // namespace

TEST_CASE("every kernel sweeps as the definition does") {
  random_source random(test_seed());
  for_each_instruction_set([&](instruction_set level) {
    for (std::size_t round = 0; round < 160; ++round) {
      const bool is_large = round / 4 % 2 == 1;
      const auto made =
          random_rows(random, round / 8 % 2 == 0 ? 1 : 1000, is_large ? 1LL << 40 : 1);
      const lanes expected = level == instruction_set::portable ? lanes::scalar
                             : is_large                         ? lanes::wide
                                                                : lanes::narrow;
      REQUIRE(compare_sweeps(made, all_modes[round % 4], 12, 1, random) == std::set{expected});
    }
  });
}

TEST_CASE("lanes widen before values outgrow them") {
  random_source random(test_seed());
  for_each_instruction_set([&](instruction_set level) {
    if (level == instruction_set::portable) return;
    // Values that rise together pass 32 bits and still fit narrow lanes.
    mc::generated_graph made{32, mc::detail::families::complete(32, 1).edges,
                             random_values(random, 32, 9)};
    for (auto& next : made.edges) next.weight += 20'000'000;
    CHECK(compare_sweeps(made, mode::lazy, 300, 1, random) == std::set{lanes::narrow});

    // One vertex that falls away from the rest does not.
    for (auto& next : made.edges) {
      if (next.from == 5) next = {5, 5, -20'000'000};
    }
    CHECK(compare_sweeps(made, mode::lazy, 300, 1, random) == std::set{lanes::narrow, lanes::wide});

    for (auto& next : made.edges) next.weight *= 1LL << 31;
    CHECK(compare_sweeps(made, mode::lazy, 150, 1, random) == std::set{lanes::wide, lanes::scalar});
  });
}

TEST_CASE("a sweep takes threads only where they pay") {
  CHECK(mc::detail::sweep_threads(8, 10'000, 20'000) == 1);
  CHECK(mc::detail::sweep_threads(8, 400, 160'000) == 1);
  CHECK(mc::detail::sweep_threads(8, 1'000'000, 2'000'000) == 8);
}

TEST_CASE("threads change no value and no choice") {
  const threads_on_small_graphs forced;
  random_source random(test_seed());
  for_each_instruction_set([&](instruction_set /*level*/) {
    for (unsigned round = 0; round < 24; ++round) {
      compare_sweeps(random_rows(random, 3, 1), all_modes[round % 4], 5, 2 + round % 3, random);
    }
  });
}

TEST_CASE("threads and kernels change no solver's answer") {
  const threads_on_small_graphs forced;
  random_source random(test_seed());
  for (int round = 0; round < 12; ++round) {
    const auto made =
        random_rows(random, round % 2 == 0 ? 2 : 1000, round % 3 == 0 ? 1LL << 30 : 1);
    const mc::digraph graph(made.vertex_count, made.edges);
    for (const mc::solver method : paper_solvers) {
      INFO(name_of(method));
      mc::detail::instruction_set_limit = instruction_set::portable;
      const auto alone = mc::max_mean_cycle(graph, {.solver = method});
      REQUIRE(mc::verify(graph, alone).fault == no_fault);
      for_each_instruction_set([&](instruction_set /*level*/) {
        const auto together = mc::max_mean_cycle(graph, {.solver = method, .threads = 3});
        REQUIRE(together.edges == alone.edges);
        REQUIRE(together.edge_scans == alone.edge_scans);
      });
    }
  }
}

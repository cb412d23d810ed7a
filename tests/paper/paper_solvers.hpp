/// What the tests of the paper's solvers share.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "meancycle/generators/generated_graph.hpp"
#include "meancycle/solve.hpp"
#include "meancycle/solvers/detail/sweeper.hpp"
#include "support/enumeration.hpp"

inline constexpr std::array paper_solvers{
    mc::solver::value_iteration, mc::solver::full_history, mc::solver::history_walk,
    mc::solver::augmented,       mc::solver::phased,       mc::solver::find_in_policy,
    mc::solver::find_in_history, mc::solver::howard,       mc::solver::karp};

inline constexpr std::array both_means{mc::objective::max_mean, mc::objective::min_mean};

inline std::vector<std::int64_t> random_values(random_source& random, std::size_t count,
                                               std::int64_t spread) {
  std::vector<std::int64_t> values(count);
  for (auto& value : values) value = random.between(-spread, spread);
  return values;
}

/// The solvers' own sweep, on a graph with an edge out of every vertex.
struct sweep_run {
  explicit sweep_run(const mc::generated_graph& made, unsigned threads = 1)
      : graph(mc::detail::process_of(made)), settings{.threads = threads} {}

  mc::detail::process<std::int64_t> graph;
  mc::options settings;
  mc::detail::monitor watch{settings};
  mc::detail::sweeper<std::int64_t> sweeps{graph, watch, graph.initial};
};

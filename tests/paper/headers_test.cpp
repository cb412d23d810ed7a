// Each solver's own function, against the same solver chosen by name.
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/adapters/lists.hpp"
#include "meancycle/meancycle.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

namespace mc = meancycle;

namespace {

template <class Graph>
auto solver_functions() {
  using function =
      mc::result<mc::weight_t<Graph>> (*)(const Graph&, mc::objective, const mc::options&);
  return std::array<std::pair<mc::solver, function>, 10>{
      {{mc::solver::value_iteration, mc::value_iteration<Graph>},
       {mc::solver::full_history, mc::full_history<Graph>},
       {mc::solver::history_walk, mc::history_walk<Graph>},
       {mc::solver::augmented, mc::augmented<Graph>},
       {mc::solver::phased, mc::phased<Graph>},
       {mc::solver::find_in_policy, mc::find_in_policy<Graph>},
       {mc::solver::find_in_history, mc::find_in_history<Graph>},
       {mc::solver::howard, mc::howard<Graph>},
       {mc::solver::karp, mc::karp<Graph>},
       {mc::solver::yto, mc::yto<Graph>}}};
}

template <class Graph>
void check_solver_functions(const Graph& graph) {
  for (const auto& [method, function] : solver_functions<Graph>()) {
    INFO(name_of(method));
    for (const auto goal : {mc::objective::max_mean, mc::objective::min_mean}) {
      // The function's own algorithm runs, whichever the options name.
      const auto found = function(graph, goal, {.solver = mc::solver::karp});
      const auto named = mc::solve(graph, goal, {.solver = method});
      CHECK(mc::verify(graph, found));
      CHECK(found->edges == named->edges);
      CHECK(found.iterations == named.iterations);
      CHECK(found.edge_scans == named.edge_scans);
    }
    if (method == mc::solver::howard || method == mc::solver::yto) {
      CHECK(function(graph, mc::objective::max_ratio, {})->mean ==
            mc::max_ratio_cycle(graph)->mean);
    } else {
      CHECK_THROWS_AS(function(graph, mc::objective::max_ratio, {}), mc::unsupported_problem);
    }
  }
}

}  // namespace

TEST_CASE("a solver's own function runs that solver, on any graph") {
  const mc::generated_graph made = mc::two_out_graph(40, test_seed());
  check_solver_functions(mc::digraph(made.vertex_count, made.edges));

  std::vector<std::vector<std::pair<mc::vertex_id, std::int64_t>>> lists(made.vertex_count);
  for (const auto& edge : made.edges) lists[edge.from].emplace_back(edge.to, edge.weight);
  check_solver_functions(mc::from_lists(lists));
}

// What ranking cycles and re-solving cost, in solves of the same graph, as Markdown tables.
//
//   ranking_bench best | resolve [total] [--seed=N] [users | random | ROW]...
#include <iostream>
#include <string>
#include <vector>

#include "meancycle/ranking/best_cycles.hpp"
#include "meancycle/ranking/verify.hpp"
#include "ranking/edit_costs.hpp"

namespace {

const auto ranking_costs = [](const std::string& name, const auto& graph, mc::objective goal) {
  const auto found = mc::best_cycles(graph, goal, {.time_limit = 10});
  require(mc::verify(graph, found));
  double ranking = never;
  double solving = never;
  if (!found.proved) return std::vector{ranking};
  race({{name + "/best_cycles", [&] { (void)mc::best_cycles(graph, goal); }, &ranking},
        {name + "/solve", [&] { (void)mc::solve(graph, goal); }, &solving}},
       0.02);
  return std::vector{ranking / solving};
};

}  // namespace

int main(int argc, char** argv) {
  request asked(argc, argv);
  if (asked.names.erase("best") > 0) {
    print_costs(asked, {"10 best / solve"}, ranking_costs);
  } else if (asked.names.erase("resolve") > 0) {
    const bool in_total = asked.names.erase("total") > 0;
    print_costs(asked, {"Add", "Better", "Worse", "Off"},
                [&](const std::string& /*name*/, const auto& graph, mc::objective goal) {
                  return editor(graph, goal, asked.seed).costs(in_total);
                });
  } else {
    std::cerr << "Name a table: best or resolve.\n";
    return 2;
  }
}

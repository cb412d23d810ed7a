// What the analyses cost, as Markdown tables.
//
//   analysis_bench verify | policy | margins [--seed=N] [users | random | ROW]...
//   analysis_bench chains | discounts | hubs [--seed=N]
#include <iostream>
#include <string>
#include <vector>

#include "analysis/policy_costs.hpp"
#include "core/plain_sweep.hpp"

namespace {

const auto verify_costs = [](const std::string& name, const auto& graph, mc::objective goal) {
  const auto best = mc::solve(graph, goal);
  double check = never;
  double sweep = never;
  race({{name + "/verify", [&] { require(mc::verify(graph, best)); }, &check},
        {name + "/sweep", plain_sweep(graph, mc::is_ratio(goal)), &sweep}},
       0.02);
  return std::vector{check / sweep};
};

}  // namespace

int main(int argc, char** argv) {
  request asked(argc, argv);
  const auto is_asked = [&](const std::string& table) { return asked.names.erase(table) > 0; };
  if (is_asked("verify")) {
    print_costs(asked, {"verify / sweep"}, verify_costs);
  } else if (is_asked("policy")) {
    print_costs(asked, {"Policy / solve", "Critical / solve"},
                [](const auto&... given) { return beside_solve(given...); });
  } else if (is_asked("margins")) {
    print_costs(asked, {"First margin / solve", "Later margin / solve"},
                [&](const auto&... given) { return margins_beside_solve(given..., asked.seed); });
  } else if (is_asked("hubs")) {
    print_hubs();
  } else if (is_asked("chains")) {
    print_chains(asked.seed);
  } else if (is_asked("discounts")) {
    print_discounts(asked.seed);
  } else {
    std::cerr << "Name a table: verify, policy, margins, chains, discounts or hubs.\n";
    return 2;
  }
}

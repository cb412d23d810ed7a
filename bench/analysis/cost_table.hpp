/// A table of what an analysis costs on each workload, with integers and with doubles.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/table.hpp"
#include "core/workloads.hpp"
#include "meancycle/analysis/verify.hpp"

inline void require(const mc::verdict& checked) {
  if (!checked) throw std::logic_error(checked.fault);
}

/// `measure(name, graph, goal)` gives one cost for each title. The arguments `users` and `random`
/// choose a group of rows.
template <class Measure>
void print_costs(const request& asked, const std::vector<std::string>& titles, Measure measure) {
  std::vector<std::string> head{"Graph"};
  for (const char* type : {", int", ", double"}) {
    for (const std::string& title : titles) head.push_back(title + type);
  }
  ratio_columns costs;
  const auto add_rows = [&](const std::string& group, const std::vector<recipe>& recipes) {
    for (const auto& [name, make] : recipes) {
      if (!asked.wants(group) && !asked.wants(name)) continue;
      if (costs.row_count() == 0) print_head(head);
      const workload work = make();
      std::vector<double> row = measure(name + "/int", work.graph<std::int64_t>(), work.goal());
      for (const double cost : measure(name + "/double", work.graph<double>(), work.goal())) {
        row.push_back(cost);
      }
      print_row(joined({name}, costs.add(row)));
    }
  };
  add_rows("users", users_work(asked.seed));
  add_rows("random", random_families(asked.seed));
  if (costs.row_count() < 2) return;
  print_row(
      joined({"geometric mean of " + std::to_string(costs.row_count())}, costs.geometric_means()));
  print_row(joined({"worst"}, costs.greatest()));
}

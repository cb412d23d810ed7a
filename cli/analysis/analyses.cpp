#include "analysis/analyses.hpp"

#include <iostream>

#include "meancycle/io/dot.hpp"
#include "units.hpp"

MEANCYCLE_ANALYSIS_INSTANCES(, std::int64_t);
MEANCYCLE_ANALYSIS_INSTANCES(, double);

namespace meancycle::cli {

void add_analysis_options(command& subcommand, analysis_arguments& arguments) {
  add_threads_option(subcommand, arguments.threads);
  subcommand.flag("--json", "Print JSON", arguments.json);
  add_input_options(subcommand, arguments.input);
}

argument add_dot_flag(command& subcommand, bool& dot) {
  return subcommand.flag("--dot", "Print a Graphviz drawing of the optimal cycles and policy", dot)
      .excludes("--json");
}

options watched(progress_line& activity, const io::graph_file& file, objective goal,
                unsigned threads) {
  activity.show("solving");
  return {.threads = threads, .on_progress = activity.watcher(scale_of(file, goal))};
}

void print_dot(const io::graph_file& file, objective goal, unsigned threads) {
  with_analysed_graph(file, goal, [&](const auto& graph, const time_shift& /*shift*/) {
    progress_line activity;
    const options settings = watched(activity, file, goal, threads);
    const auto critical = find_critical_graph(graph, goal, settings);
    const auto plan = optimal_policy(graph, goal, settings);
    activity.clear();
    io::write_dot(std::cout, file, critical, plan);
  });
}

}  // namespace meancycle::cli

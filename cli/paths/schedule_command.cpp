/// `meancycle schedule`.
#include <cstddef>
#include <functional>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/output.hpp"
#include "meancycle/paths/verify.hpp"
#include "paths/commands.hpp"
#include "paths/path_output.hpp"
#include "problem.hpp"
#include "progress.hpp"

namespace meancycle::cli {
namespace {

struct schedule_arguments : path_arguments {
  std::optional<fraction<>> period;
  schedule_kind kind = schedule_kind::earliest;
  unsigned threads = 0;
};

/// A `schedule_result` of either type of weight, in the units of the file's stored edges.
struct schedule_report {
  feasibility status;
  schedule_kind kind;
  bool is_least;
  fraction<> period;
  std::function<fraction<>(vertex_id)> start;
  const std::vector<edge_id>& tree;
  const std::vector<edge_id>& edges;
  const std::vector<vertex_id>& vertices;

  [[nodiscard]] bool works() const { return status == feasibility::feasible; }
};

std::string headline(const io::file_units& units, const schedule_report& plan) {
  const std::string period = "period " + number_text(units, plan.period, units.mean);
  if (!plan.works()) return plan.is_least ? "no period works" : period + " does not work";
  return std::string(name_of(plan.kind)) + " schedule at " + period +
         (plan.is_least ? ", the least that works" : "");
}

void print_schedule_json(const io::graph_file& file, const io::file_units& units,
                         const schedule_report& plan) {
  begin_path_json(file, plan.status);
  json_key("kind");
  std::cout << '"' << name_of(plan.kind) << '"';
  json_key("period");
  std::cout << (plan.works() || !plan.is_least ? number_json(units, plan.period, units.mean)
                                               : "null");
  print_json_route(file, "cycle", plan.vertices, "edges", plan.edges);
  print_json_by_vertex(file, "start", [&](vertex_id v) {
    return plan.works() ? number_json(units, plan.start(v), units.weight) : "";
  });
  std::cout << "}\n";
}

void print_schedule(const schedule_arguments& arguments, const io::graph_file& file,
                    const schedule_report& plan) {
  const io::file_units units(file, objective::max_ratio);
  const auto start_text = [&](vertex_id v) {
    return plan.works() ? number_text(units, plan.start(v), units.weight) : "";
  };
  if (arguments.json) return print_schedule_json(file, units, plan);
  if (arguments.dot) {
    return print_picture(file, {headline(units, plan), file.has_times(), plan.vertices, plan.edges,
                                plan.tree, start_text});
  }
  std::cout << headline(units, plan) << " (verified)\n";
  if (!plan.edges.empty()) {
    std::cout << (plan.works() ? "critical cycle: " : "forbidden by the cycle ")
              << route_text(file, plan.vertices, true) << '\n';
  }
  if (!plan.works()) return print_cycle_table(file, plan.edges, true);
  std::cout << '\n';
  print_table({"vertex", "start"}, file.vertex_count, [&](std::size_t i) {
    const auto v = static_cast<vertex_id>(i);
    return table_row{shown_name(file, v), start_text(v)};
  });
}

int run_schedule(const schedule_arguments& arguments) {
  const io::graph_file file = read_input(arguments.input, true);
  const fraction<> unit = io::file_units(file, objective::max_ratio).mean;
  return with_graph(file, [&]<class G>(const G& graph) {
    std::optional<mean_t<weight_t<G>>> period;
    if (arguments.period) period = static_cast<mean_t<weight_t<G>>>(*arguments.period / unit);
    progress_line activity;
    const auto plan =
        schedule(graph, period, arguments.kind,
                 {.threads = arguments.threads, .on_progress = activity.watcher(unit)});
    const verdict checked = verify(graph, plan);
    activity.clear();
    if (!is_verified(checked)) return exit_unproved;
    print_schedule(arguments, file,
                   {plan.status, plan.kind, plan.is_least, as_fraction(plan.period),
                    [&](vertex_id v) { return as_fraction(plan.start[v]); }, plan.tree, plan.edges,
                    plan.vertices});
    return exit_answer;
  });
}

}  // namespace

void add_schedule_command(command& program) {
  const auto arguments = std::make_shared<schedule_arguments>();
  command subcommand = program.subcommand(
      "schedule", "Find start times that repeat with a period, or a cycle that forbids it");
  subcommand.option("--period", "P", "Such as 600, 2.5 or 13/2; by default the least that works",
                    [arguments](const std::string& text) {
                      arguments->period = io::parse_fraction(text, "period");
                      if (*arguments->period < 0)
                        throw error("the period must be 0 or more, not " + text);
                    });
  subcommand.option("--kind", "KIND", "earliest (the default), latest or balanced",
                    [arguments](const std::string& text) {
                      arguments->kind = static_cast<schedule_kind>(
                          parse_choice(text, {"earliest", "latest", "balanced"}));
                    });
  add_threads_option(subcommand, arguments->threads);
  add_path_options(subcommand, *arguments, false);
  subcommand.footer(
      "On every edge, start[to] >= start[from] + weight - period * time.\n"
      "  earliest  The least starts that are all 0 or more\n"
      "  latest    The greatest starts that are all at most the largest earliest start\n"
      "  balanced  The least slack is as large as it can be, then the next least, and so on\n"
      "The exit status is 0 whether or not the period works.");
  subcommand.action([arguments] { return run_schedule(*arguments); });
}

}  // namespace meancycle::cli

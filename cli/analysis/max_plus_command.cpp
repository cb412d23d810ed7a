/// `meancycle max-plus`.
#include <algorithm>
#include <iostream>
#include <memory>

#include "analysis/analyses.hpp"
#include "analysis/commands.hpp"
#include "analysis/output.hpp"
#include "meancycle/analysis/max_plus.hpp"
#include "meancycle/io/numbers.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

using numbers = std::vector<std::optional<fraction<>>>;

template <class W>
void print_as_json(const io::graph_file& file, const max_plus_spectrum<W>& found, objective goal) {
  const io::file_units units(file, goal);
  const auto print_vector = [&](const numbers& list) {
    print_json_array(list.size(),
                     [&](std::size_t i) { std::cout << json_fraction(list[i], units.weight); });
  };
  begin_json(file, found.eigenvalue() ? status::optimal : status::acyclic, goal);
  json_key("eigenvalue");
  std::cout << json_fraction(found.eigenvalue(), units.weight);
  json_key("cyclicity");
  std::cout << found.cyclicity();
  json_key("names");
  print_json_array(file.vertex_count,
                   [&](std::size_t v) { std::cout << json_name(file, static_cast<vertex_id>(v)); });
  json_key("cycle_times");
  print_vector(found.cycle_times());
  json_key("eigenvectors");
  print_json_array(found.eigenvector_count(),
                   [&](std::size_t k) { print_vector(found.eigenvector(k)); });
  std::cout << "}\n";
}

template <class W>
void print_as_text(const io::graph_file& file, const max_plus_spectrum<W>& found, objective goal) {
  constexpr std::size_t most_vectors = 8;
  const io::file_units units(file, goal);
  const auto show = [&](const std::optional<fraction<>>& value) -> std::string {
    if (value) return units.show(*value * units.weight);
    return minimises(goal) ? "inf" : "-inf";
  };
  const std::size_t count = found.eigenvector_count();
  std::cout << "eigenvalue    " << show(found.eigenvalue()) << "\ncyclicity     "
            << found.cyclicity() << "\neigenvectors  " << grouped(count)
            << (count > most_vectors ? " (--json lists all)" : "") << "\n\n";
  table_row headings{"row", "cycle time"};
  std::vector<numbers> columns{found.cycle_times()};
  for (std::size_t k = 0; k < std::min(count, most_vectors); ++k) {
    headings.push_back("vector " + std::to_string(k));
    columns.push_back(found.eigenvector(k));
  }
  print_table(headings, file.vertex_count, [&](std::size_t v) {
    table_row row{shown_name(file, static_cast<vertex_id>(v))};
    for (const numbers& column : columns) row.push_back(show(column[v]));
    return row;
  });
}

int run_max_plus(const analysis_arguments& arguments) {
  const io::graph_file file = read_input(arguments.input);
  const objective goal = arguments.flags.goal();
  with_analysed_graph(file, goal, [&](const auto& graph, const time_shift& /*shift*/) {
    progress_line activity;
    const max_plus_spectrum found(graph, goal, watched(activity, file, goal, arguments.threads));
    activity.clear();
    if (arguments.json) return print_as_json(file, found, goal);
    print_as_text(file, found, goal);
  });
  return exit_answer;
}

}  // namespace

void add_max_plus_command(command& program) {
  const auto arguments = std::make_shared<analysis_arguments>();
  command subcommand = program.subcommand(
      "max-plus", "Find a matrix's eigenvalue, eigenvectors, cycle times and cyclicity");
  subcommand.footer("The entry in row i and column j is the edge from i to j.");
  subcommand.flag("--min", "Min-plus algebra, not max-plus", arguments->flags.minimum);
  add_analysis_options(subcommand, *arguments);
  subcommand.action([arguments] { return run_max_plus(*arguments); });
}

}  // namespace meancycle::cli

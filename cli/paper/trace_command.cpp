/// `meancycle trace`: value iteration, step by step.
#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "input.hpp"
#include "meancycle/solvers/stepper.hpp"
#include "paper/commands.hpp"
#include "paper/trace_views.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

/// A trace is held whole, to line up its columns.
constexpr std::uint64_t most_values = 10'000'000;

struct trace_arguments {
  input_options input;
  bool minimum = false;
  bool gauss_seidel = false;
  bool dot = false;
  bool json = false;
  std::uint32_t steps = 5;
  std::string values;
};

std::string traced_text(double value, const io::file_units& /*units*/) {
  return shortest_text(value);
}

std::string traced_text(const big_int& value, const io::file_units& units) {
  return units.as_written(value * units.weight);
}

std::string traced_text(const fraction<>& mean, const io::file_units& units) {
  return units.show(mean * units.weight);
}

/// A whole number in the units of the file's stored weights.
template <class W>
W initial_value(const std::string& text, const io::file_units& units) {
  std::int64_t whole = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), whole);
  if (fault != std::errc() || end != text.data() + text.size()) {
    throw error("--values: " + io::excerpt(text) + " is not a whole number of 64 bits");
  }
  const fraction<> stored = whole / units.weight;
  if (stored.denominator() != 1 || stored.numerator().bit_width() > 63) {
    throw error("--values: " + text + " does not fit the scale of this file's weights");
  }
  return static_cast<W>(stored.numerator());
}

template <class W>
std::vector<W> initial_values(const std::string& list, const std::vector<std::string>& names,
                              const io::file_units& units) {
  W others = 0;
  std::vector<std::optional<W>> named(names.size());
  std::istringstream items(list);
  for (std::string item; std::getline(items, item, ',');) {
    const std::size_t equals = item.rfind('=');
    if (equals == std::string::npos) {
      others = initial_value<W>(item, units);
      continue;
    }
    const std::string name = item.substr(0, equals);
    const auto v =
        static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    if (v == names.size()) throw error("--values: no vertex is named " + io::excerpt(name));
    named[v] = initial_value<W>(item.substr(equals + 1), units);
  }
  std::vector<W> values;
  for (const auto& value : named) values.push_back(value.value_or(others));
  return values;
}

template <class W>
trace::iteration snapshot(const stepper<W>& steps, const io::file_units& units) {
  trace::iteration step;
  for (vertex_id v = 0; v < steps.vertex_count(); ++v) {
    const auto value = steps.value(v);
    step.values.push_back(value ? traced_text(*value, units) : "");
    step.policy.push_back(steps.chosen_edge(v).value_or(trace::no_edge));
  }
  for (const auto& cycle : steps.cycles()) {
    step.cycles.push_back({cycle.edges, traced_text(cycle.mean, units)});
  }
  return step;
}

template <class W>
trace record(const trace_arguments& arguments, const io::graph_file& file,
             const digraph<W>& graph) {
  const io::file_units units(file, objective::max_mean);
  trace recorded;
  for (vertex_id v = 0; v < graph.vertex_count(); ++v) recorded.names.emplace_back(file.names[v]);
  for (edge_id e = 0; e < graph.edge_count(); ++e) {
    const auto next = graph.edge_at(e);
    recorded.edges.push_back(
        {next.from, next.to, traced_text(typename stepper<W>::value_type(next.weight), units)});
  }
  stepper steps(graph, {arguments.minimum ? objective::min_mean : objective::max_mean,
                        arguments.gauss_seidel ? update_order::gauss_seidel : update_order::jacobi,
                        initial_values<W>(arguments.values, recorded.names, units)});
  recorded.iterations.push_back(snapshot(steps, units));
  while (steps.iterations() < arguments.steps) {
    steps.step();
    recorded.iterations.push_back(snapshot(steps, units));
  }
  return recorded;
}

int run_trace(const trace_arguments& arguments) {
  const io::graph_file file = read_input(arguments.input);
  const std::uint64_t values = (arguments.steps + std::uint64_t{1}) * (file.vertex_count + 1);
  if (values > most_values) {
    throw limit_exceeded("a trace shows at most " + grouped(most_values) +
                         " values: take fewer --steps, or a smaller graph");
  }
  const trace recorded =
      with_graph(file, [&](const auto& graph) { return record(arguments, file, graph); });
  const auto print = arguments.json  ? print_trace_json
                     : arguments.dot ? print_trace_dot
                                     : print_trace_table;
  print(std::cout, recorded);
  return exit_answer;
}

}  // namespace

void add_trace_command(command& program) {
  const auto arguments = std::make_shared<trace_arguments>();
  command tracing = program.subcommand("trace", "Show value iteration step by step");
  tracing.whole("--steps", "N", "How many iterations; 5 by default", arguments->steps);
  tracing.flag("--min", "Choose the lowest value, not the highest", arguments->minimum);
  tracing.flag("--gauss-seidel", "Use each new value at once, which can miss the optimum",
               arguments->gauss_seidel);
  tracing.text("--values", "LIST",
               "Whole initial values, 0 by default: 9,u=0 starts u at 0 and the rest at 9",
               arguments->values);
  tracing.flag("--dot", "Print Graphviz pictures, not a table", arguments->dot);
  tracing.flag("--json", "Print JSON", arguments->json).excludes("--dot");
  add_input_options(tracing, arguments->input);
  tracing.action([arguments] { return run_trace(*arguments); });
}

}  // namespace meancycle::cli

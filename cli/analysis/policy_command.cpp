/// `meancycle policy`, with and without --discount.
#include <cmath>
#include <iostream>
#include <memory>
#include <optional>

#include "analysis/analyses.hpp"
#include "analysis/commands.hpp"
#include "analysis/output.hpp"
#include "meancycle/analysis/discounted.hpp"
#include "meancycle/analysis/verify_policy.hpp"
#include "meancycle/io/numbers.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

struct policy_arguments : analysis_arguments {
  std::optional<double> discount;
};

/// The end of a vertex's JSON object.
void print_json_choice(const io::graph_file& file, std::optional<vertex_id> next, edge_id edge) {
  std::cout << R"(, "next": )" << (next ? json_name(file, *next) : "null") << R"(, "edge": )"
            << (next ? std::to_string(edge) : "null") << '}';
}

template <class W>
void print_policy(const io::graph_file& file, const time_shift& shift, const policy<W>& plan,
                  bool json) {
  const io::file_units units(file, plan.objective);
  const auto bias_of = [&](std::size_t v) {
    auto bias = plan.bias(v);
    if (bias && shift.lag) bias = shift.undone(*bias, *plan.gain(v), static_cast<vertex_id>(v));
    return bias;
  };
  if (!json) {
    return print_table({"vertex", "gain", "bias", "next", "edge"}, plan.size(), [&](std::size_t v) {
      table_row row{shown_name(file, static_cast<vertex_id>(v)), "none", "-", "-", "-"};
      if (plan.is_unbounded(v)) row[1] = "unbounded";
      if (const auto gain = plan.gain(v)) row[1] = units.show(*gain * units.mean);
      if (const auto bias = bias_of(v)) row[2] = units.show(*bias * units.weight);
      if (const auto next = plan.next(v)) row[3] = shown_name(file, *next);
      if (const auto edge = plan.edge(v)) row[4] = std::to_string(*edge);
      return row;
    });
  }
  begin_json(file, plan.status, plan.objective);
  json_key("vertices");
  print_json_array(plan.size(), [&](std::size_t v) {
    std::cout << R"({"name": )" << json_name(file, static_cast<vertex_id>(v)) << R"(, "gain": )"
              << (plan.is_unbounded(v) ? R"("unbounded")" : json_fraction(plan.gain(v), units.mean))
              << R"(, "bias": )" << json_fraction(bias_of(v), units.weight);
    print_json_choice(file, plan.next(v), plan.edge(v).value_or(0));
  });
  std::cout << "}\n";
}

int run_average(const io::graph_file& file, const policy_arguments& arguments) {
  const objective goal = arguments.flags.goal();
  return with_analysed_graph(file, goal, [&](const auto& graph, const time_shift& shift) {
    progress_line activity;
    const auto plan = optimal_policy(graph, goal, watched(activity, file, goal, arguments.threads));
    activity.show("verifying");
    const verdict outcome = verify(graph, plan);
    activity.clear();
    if (!outcome) {
      std::cerr << "meancycle: verification failed: " << outcome.fault << '\n';
      return exit_unproved;
    }
    print_policy(file, shift, plan, arguments.json);
    return exit_answer;
  });
}

/// Values are found for the stored weights, which are the file's made whole.
void restore_units(const io::graph_file& file, discounted_policy& plan) {
  const fraction<> unit = io::file_units(file, objective::max_mean).weight;
  if (unit == 1) return;
  // Exact arithmetic is slow, and needed only for a unit that a double cannot hold.
  const auto above = static_cast<double>(unit.numerator());
  const auto below = static_cast<double>(unit.denominator());
  const bool fits = std::isfinite(above) && std::isfinite(below);
  for (auto& choice : plan.vertices) {
    if (!choice) continue;
    choice->value = fits ? choice->value / below * above
                         : static_cast<double>(to_fraction(choice->value) * unit);
    if (!std::isfinite(choice->value)) {
      throw limit_exceeded("a discounted value is too large for a double: rescale the weights");
    }
  }
}

void print_discounted(const io::graph_file& file, const discounted_policy& plan,
                      const policy_arguments& arguments) {
  const auto& choices = plan.vertices;
  if (!arguments.json) {
    return print_table({"vertex", "value", "next", "edge"}, choices.size(), [&](std::size_t v) {
      const std::string name = shown_name(file, static_cast<vertex_id>(v));
      if (!choices[v]) return table_row{name, "none", "-", "-"};
      return table_row{name, shortest_text(choices[v]->value), shown_name(file, choices[v]->next),
                       std::to_string(choices[v]->edge)};
    });
  }
  begin_json(file, plan.status, arguments.flags.goal());
  json_key("vertices");
  print_json_array(choices.size(), [&](std::size_t v) {
    std::cout << R"({"name": )" << json_name(file, static_cast<vertex_id>(v)) << R"(, "value": )"
              << (choices[v] ? shortest_text(choices[v]->value) : "null");
    if (!choices[v]) return print_json_choice(file, std::nullopt, 0);
    print_json_choice(file, choices[v]->next, choices[v]->edge);
  });
  std::cout << "}\n";
}

int run_discounted(const io::graph_file& file, const policy_arguments& arguments) {
  const objective goal = arguments.flags.goal();
  discounted_policy plan = with_graph(file, [&](const auto& graph) {
    progress_line activity;
    return optimal_discounted_policy(graph, *arguments.discount, goal,
                                     watched(activity, file, goal, 1));
  });
  restore_units(file, plan);
  print_discounted(file, plan, arguments);
  return exit_answer;
}

double parse_discount(const std::string& text) {
  const double discount = parse_real(text);
  if (discount == 1) {
    throw error(
        "a discount of 1 has no finite values: leave out --discount for the average-reward policy");
  }
  if (!(discount >= 0 && discount < 1)) throw error("a discount must be at least 0 and below 1");
  return discount;
}

int run_policy(const policy_arguments& arguments) {
  const io::graph_file file = read_input(arguments.input, arguments.flags.ratio);
  if (arguments.discount) return run_discounted(file, arguments);
  if (!arguments.dot) return run_average(file, arguments);
  print_dot(file, arguments.flags.goal(), arguments.threads);
  return exit_answer;
}

}  // namespace

void add_policy_command(command& program) {
  const auto arguments = std::make_shared<policy_arguments>();
  command subcommand = program.subcommand("policy", "Find every vertex's gain, bias and best edge");
  add_goal_flags(subcommand, arguments->flags);
  subcommand
      .option("--discount", "B", "Each step counts B times the one before, for 0 <= B < 1",
              [arguments](const std::string& text) { arguments->discount = parse_discount(text); })
      .excludes("--ratio");
  add_analysis_options(subcommand, *arguments);
  add_dot_flag(subcommand, arguments->dot).excludes("--discount");
  subcommand.action([arguments] { return run_policy(*arguments); });
}

}  // namespace meancycle::cli

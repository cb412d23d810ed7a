/// `meancycle experiment`: the data of the paper's Figures 4 and 6a.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/generators/experiments.hpp"
#include "paper/commands.hpp"
#include "problem.hpp"
#include "progress.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

/// These keep every sum within 64 bits.
constexpr std::size_t largest_k = 10'000;
constexpr std::size_t most_vertices = 1'000'000;

constexpr std::size_t most_samples = 10'000'000;

struct field {
  std::string name;
  std::string value;
  bool is_text = false;
};

std::string json_object(const std::vector<field>& row) {
  std::string text;
  for (const auto& [name, value, is_text] : row) {
    text += (text.empty() ? "{\"" : ", \"") + name + "\": " + (is_text ? '"' + value + '"' : value);
  }
  return text + '}';
}

/// Prints rows as they come: with tabs under a header, or as {"rows": [...]}.
class row_printer {
 public:
  explicit row_printer(bool json) : json_(json) {}

  void print(const std::vector<field>& row) {
    const bool is_first = std::exchange(is_empty_, false);
    if (json_) {
      std::cout << (is_first ? "{\"rows\": [\n  " : ",\n  ") << json_object(row);
      return;
    }
    if (is_first) print_line(row, &field::name);
    print_line(row, &field::value);
  }

  void finish() const {
    if (json_) std::cout << "\n]}\n";
  }

 private:
  static void print_line(const std::vector<field>& row, std::string field::*part) {
    for (const field& next : row) std::cout << next.*part << (&next == &row.back() ? '\n' : '\t');
    std::cout.flush();
  }

  bool json_;
  bool is_empty_ = true;
};

/// first, 2 * first, 4 * first and so on while below `last`, and then `last`.
std::vector<std::size_t> doubling(std::size_t first, std::size_t last) {
  std::vector<std::size_t> sizes;
  for (std::size_t size = first; size < last; size *= 2) sizes.push_back(size);
  sizes.push_back(last);
  return sizes;
}

std::vector<field> worst_case_row(std::size_t k) {
  progress_line activity;
  options settings;
  settings.on_progress = [&](const progress& now) {
    activity.show("k = " + grouped(k) + ": iteration " + grouped(now.iterations));
    return true;
  };
  const worst_case_measurement found = measure_worst_case(k, settings);
  return {{"k", std::to_string(k)},
          {"vertices", std::to_string(found.vertices)},
          {"first_formed", std::to_string(found.first_formed)},
          {"history_walk_iterations", std::to_string(found.history_walk_iterations)},
          {"history_walk_mean", found.history_walk_mean.to_string(), true}};
}

struct worst_case_arguments {
  std::size_t k = 0;
  std::size_t up_to = 128;
  bool json = false;
};

int run_worst_case(const worst_case_arguments& arguments) {
  if (arguments.k != 0 && arguments.json) {
    std::cout << json_object(worst_case_row(arguments.k)) << '\n';
    return exit_answer;
  }
  row_printer rows(arguments.json);
  for (const std::size_t k :
       arguments.k != 0 ? std::vector{arguments.k} : doubling(4, arguments.up_to)) {
    rows.print(worst_case_row(k));
  }
  rows.finish();
  return exit_answer;
}

struct random_arguments {
  std::size_t up_to = 100'000;
  std::size_t samples = 0;  // Zero for the usual number.
  std::uint64_t seed = 1;
  unsigned threads = 0;
  bool json = false;
};

/// The paper's max(500, n), as far as that is affordable.
std::size_t usual_samples(std::size_t n) { return n <= 6400 ? std::max<std::size_t>(500, n) : 500; }

void append(std::vector<field>& row, const std::string& name, const sample_summary& found) {
  const auto rounded = [](double value) { return shortest_text(std::round(value * 1000) / 1000); };
  row.push_back({name, rounded(found.mean)});
  row.push_back({name + "_error", rounded(found.standard_error)});
  row.push_back({name + "_median", rounded(found.median)});
}

std::vector<field> random_row(std::size_t n, const random_arguments& arguments) {
  const std::size_t samples = arguments.samples != 0 ? arguments.samples : usual_samples(n);
  progress_line activity;
  const random_measurement found =
      measure_random(n, samples, arguments.seed, arguments.threads, [&](std::size_t done) {
        activity.show(grouped(n) + " vertices: graph " + grouped(done + 1) + " of " +
                      grouped(samples));
      });
  std::vector<field> row{{"vertices", std::to_string(n)}, {"samples", std::to_string(samples)}};
  append(row, "cycle_length", found.cycle_length);
  append(row, "first_formed", found.first_formed);
  return row;
}

void add_worst_case(command& experiment) {
  const auto arguments = std::make_shared<worst_case_arguments>();
  command worst = experiment.subcommand(
      "worst-case", "Figure 4: when the optimal cycle first forms, on the graph that is slowest");
  worst.whole("--k", "K", "One graph, whose optimal cycle has K edges", arguments->k, 3, largest_k);
  worst
      .whole("--up-to", "K", "Or k = 4, 8, 16 and so on up to K; 128 by default", arguments->up_to,
             3, largest_k)
      .excludes("--k");
  worst.flag("--json", "Print JSON, not a table with tabs", arguments->json);
  worst.action([arguments] { return run_worst_case(*arguments); });
}

void add_random(command& experiment) {
  const auto arguments = std::make_shared<random_arguments>();
  command random = experiment.subcommand(
      "random", "Figure 6a: the optimal cycle's length and first forming, on two-out-edge graphs");
  random.whole("--up-to", "N", "25, 50, 100 vertices and so on up to N; 100000 by default",
               arguments->up_to, 2, most_vertices);
  random.whole("--samples", "S",
               "Graphs of each size; by default max(500, n) up to n = 6400, then 500",
               arguments->samples, 2, most_samples);
  random.whole("--seed", "S", "The same seed gives the same graphs; 1 by default", arguments->seed);
  add_threads_option(random, arguments->threads);
  random.flag("--json", "Print JSON, not a table with tabs", arguments->json);
  random.action([arguments] {
    row_printer rows(arguments->json);
    for (const std::size_t n : doubling(25, arguments->up_to))
      rows.print(random_row(n, *arguments));
    rows.finish();
    return exit_answer;
  });
}

}  // namespace

void add_experiment_command(command& program) {
  command experiment = program.subcommand("experiment", "Repeat an experiment of the paper");
  add_worst_case(experiment);
  add_random(experiment);
}

}  // namespace meancycle::cli

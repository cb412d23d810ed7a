#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include "input.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/text.hpp"
#include "meancycle/ranking/best_cycles.hpp"
#include "meancycle/ranking/verify.hpp"
#include "problem.hpp"
#include "progress.hpp"
#include "ranking/commands.hpp"
#include "ranking/ranking_report.hpp"

namespace meancycle::cli {
namespace {

struct ranking_arguments {
  input_options input;
  goal_flags flags;
  unsigned threads = 0;
  bool json = false;
  bool dot = false;
  std::optional<std::size_t> count = ranking_options<double>().count;
  std::optional<std::string> through;
  std::optional<std::size_t> max_length;
  std::optional<fraction<>> bound;
  std::optional<double> time_limit;
  std::size_t memory_limit = ranking_options<double>().memory_limit;
};

class ranking_run {
 public:
  explicit ranking_run(const ranking_arguments& arguments)
      : arguments_(arguments),
        goal_(arguments.flags.goal()),
        file_(read_input(arguments.input, arguments.flags.ratio)),
        units_(file_, goal_),
        report_{.objective = goal_, .multiplies = arguments.input.reading.product} {}

  int run() {
    const verdict checked = with_graph(file_, [this](const auto& graph) { return rank(graph); });
    activity_.clear();
    if (!checked) {
      std::cerr << "meancycle: verification failed: " << checked.fault << '\n';
      return exit_unproved;
    }
    (arguments_.json  ? print_ranking_json
     : arguments_.dot ? print_ranking_dot
                      : print_ranking_table)(file_, report_);
    if (report_.stopped_by == ranking_stop::none) return exit_answer;
    std::cerr << "meancycle: the search was stopped"
              << (report_.stopped_by == ranking_stop::time_limit     ? " by --time-limit"
                  : report_.stopped_by == ranking_stop::memory_limit ? " by --memory-limit"
                                                                     : "")
              << ", so cycles that belong on the list may be missing\n";
    return exit_unproved;
  }

 private:
  template <class W>
  verdict rank(const digraph<W>& graph) {
    ranking_options<W> asked{.count = arguments_.count,
                             .through = find_through(),
                             .max_length = arguments_.max_length,
                             .bound = stored_bound(graph),
                             .memory_limit = arguments_.memory_limit,
                             .threads = arguments_.threads,
                             .on_progress = activity_.watcher(units_.mean)};
    const interruptible keeps_what_it_has;
    for (const auto start = std::chrono::steady_clock::now();; *asked.count *= 2) {
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      if (arguments_.time_limit) {
        asked.time_limit = std::max(*arguments_.time_limit - taken.count(), 0.0);
      }
      cycle_ranking<W> found = best_cycles(graph, goal_, asked);
      if (const verdict checked = verify(graph, found, asked); !checked) return checked;
      const bool may_be_more = found.proved && found.cycles.size() == asked.count;
      report_.stopped_by = found.stopped_by;
      report_.cycles.clear();
      for (ranked_cycle<W>& cycle : found.cycles) {
        if (report_.cycles.size() == arguments_.count) break;
        if (meets_bound_exactly(cycle.edges)) report_.cycles.push_back(row_of(std::move(cycle)));
      }
      if (!may_be_more || report_.cycles.size() == arguments_.count) return {};
    }
  }

  [[nodiscard]] std::optional<vertex_id> find_through() const {
    if (!arguments_.through) return std::nullopt;
    for (vertex_id v = 0; v < file_.vertex_count; ++v) {
      if (file_.names[v] == *arguments_.through) return v;
    }
    throw error("--through: there is no vertex " + io::excerpt(*arguments_.through));
  }

  [[nodiscard]] std::optional<fraction<>> stored_bound(const digraph<std::int64_t>&) const {
    if (!arguments_.bound) return std::nullopt;
    return *arguments_.bound / units_.mean;
  }

  [[nodiscard]] std::optional<double> stored_bound(const digraph<double>& graph) const {
    if (!arguments_.bound) return std::nullopt;
    const auto bound = static_cast<double>(*arguments_.bound);
    if (!report_.multiplies) return bound;
    if (!(bound > 0)) throw error("--bound: with --product it is a rate, which must be above 0");
    if (is_ratio(goal_)) return std::log(bound);
    // Rounded logarithms must not hide a cycle. `meets_bound_exactly` drops those that this lets
    // in.
    double largest = std::max(1.0, std::abs(std::log(bound)));
    for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
      for (std::size_t k = 0; k < graph.out_degree(u); ++k) {
        const double size = std::abs(graph.out_edge(u, k).weight);
        if (std::isfinite(size)) largest = std::max(largest, size);
      }
    }
    return std::log(bound) + (minimises(goal_) ? 1 : -1) * std::ldexp(largest, -48);
  }

  [[nodiscard]] bool meets_bound_exactly(const std::vector<edge_id>& edges) const {
    if (!report_.multiplies || !arguments_.bound || is_ratio(goal_)) return true;
    std::vector<fraction<>> factors;
    for (const edge_id e : edges) factors.push_back(io::factor_of(file_, e) / *arguments_.bound);
    const std::strong_ordering order = io::product_of(factors).against_one;
    return minimises(goal_) ? std::is_lteq(order) : std::is_gteq(order);
  }

  template <class W>
  [[nodiscard]] cycle_row row_of(ranked_cycle<W> cycle) const {
    cycle_row row{std::move(cycle.edges), std::move(cycle.vertices)};
    if (report_.multiplies) row.product = io::product_of(file_, row.edges);
    if (cycle.unbounded) return row;
    if constexpr (std::is_floating_point_v<W>) {
      row.value = row.product ? io::geometric_mean(cycle.value, *row.product) : cycle.value;
    } else {
      const fraction<> value = cycle.value * units_.mean;
      row.value = static_cast<double>(value);
      row.exact = value.to_string();
    }
    return row;
  }

  const ranking_arguments& arguments_;
  objective goal_;
  io::graph_file file_;
  io::file_units units_;
  progress_line activity_;
  ranking_report report_;
};

}  // namespace

void add_ranking_commands(command& program) {
  const auto arguments = std::make_shared<ranking_arguments>();
  ranking_arguments& asked = *arguments;
  command subcommand = program.subcommand("best-cycles", "List the best simple cycles, in order");
  add_goal_flags(subcommand, asked.flags);
  subcommand.option("--count", "N", "How many cycles to list, or all; the default is 10",
                    [&asked](const std::string& text) {
                      asked.count.reset();
                      if (text != "all") asked.count = parse_whole(text, 0, SIZE_MAX);
                    });
  subcommand.option("--through", "VERTEX", "Only cycles that pass this vertex; each starts there",
                    [&asked](const std::string& text) { asked.through = text; });
  subcommand.option(
      "--max-length", "N", "Only cycles of at most N edges",
      [&asked](const std::string& text) { asked.max_length = parse_whole(text, 0, SIZE_MAX); });
  subcommand.option(
      "--bound", "X",
      "Only cycles whose mean or ratio is at least as good as X. With --product, X is a "
      "geometric mean, so 1 asks for the cycles that do not lose",
      [&asked](const std::string& text) { asked.bound = io::parse_fraction(text, "bound"); });
  subcommand.option("--time-limit", "SECONDS", "Stop then, and list the best so far",
                    [&asked](const std::string& text) {
                      asked.time_limit = parse_real(text);
                      if (!(*asked.time_limit >= 0)) throw error("it must be 0 or more");
                    });
  subcommand.whole("--memory-limit", "BYTES",
                   "Stop before the list outgrows this; the default is 128 MiB",
                   asked.memory_limit);
  add_threads_option(subcommand, asked.threads);
  subcommand.flag("--json", "Print JSON", asked.json);
  subcommand.flag("--dot", "Print a Graphviz drawing of the cycles", asked.dot).excludes("--json");
  add_input_options(subcommand, asked.input);
  asked.input.undoes_logarithms = true;
  subcommand.footer(
      "The problem is NP-hard, and --through or --max-length can make the search long.\n"
      "If a limit or Ctrl-C stops it, the list is not proved and the exit status is 1.");
  subcommand.action([arguments] { return ranking_run(*arguments).run(); });
}

}  // namespace meancycle::cli

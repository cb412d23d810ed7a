#include "solve_command.hpp"

#include <chrono>
#include <iostream>
#include <memory>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "input.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/solve.hpp"
#include "problem.hpp"
#include "progress.hpp"
#include "report.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

struct solve_arguments {
  input_options input;
  goal_flags flags;
  options settings;
  bool json = false;
  solve_hook hook;
};

class solve_run {
 public:
  explicit solve_run(const solve_arguments& arguments)
      : arguments_(&arguments), file_(read_input(arguments.input, arguments.flags.ratio)) {
    end_stage("read");
  }

  int run() {
    activity_.show("building the graph");
    const bool printed = with_graph(file_, [this](const auto& graph) { return solve_on(graph); });
    if (!report_.fault.empty())
      std::cerr << "meancycle: verification failed: " << report_.fault << '\n';
    if (!printed) (arguments_->json ? print_json : print_text)(std::cout, report_);
    return exit_code(report_);
  }

 private:
  using clock = std::chrono::steady_clock;

  void end_stage(const char* name) {
    const clock::time_point now = clock::now();
    const std::chrono::duration<double> taken = now - std::exchange(stage_start_, now);
    report_.seconds.emplace_back(name, taken.count());
  }

  /// True if the hook has printed in the report's place.
  template <class W>
  bool solve_on(const digraph<W>& graph) {
    const solve_hook& hook = arguments_->hook;
    if (!hook.wanted()) std::visit([](auto& edges) { std::exchange(edges, {}); }, file_.edges);
    end_stage("build");
    const result<W> answer = solve_and_verify(graph);
    activity_.clear();
    describe_answer(graph, answer);
    if (!report_.verified || !hook.wanted()) return false;
    if constexpr (std::is_same_v<W, double>) {
      return hook.floating(file_, graph, answer);
    } else {
      return hook.exact(file_, graph, answer);
    }
  }

  template <class W>
  result<W> solve_and_verify(const digraph<W>& graph) {
    const objective goal = arguments_->flags.goal();
    options settings = arguments_->settings;
    settings.on_progress = activity_.watcher(scale_of(file_, goal));
    const interruptible keeps_best_cycle;
    activity_.show("solving");
    result<W> answer = solve(graph, goal, settings);
    end_stage("solve");
    if (answer.status != status::cancelled) {
      activity_.show("verifying");
      report_.fault = verify(graph, answer).fault;
      report_.verified = report_.fault.empty();
      end_stage("verify");
    }
    return answer;
  }

  template <class W>
  void describe_answer(const digraph<W>& graph, const result<W>& answer) {
    report_.status = answer.status;
    report_.objective = answer.objective;
    report_.solver = name_of(arguments_->settings.solver);
    if (!answer.edges.empty() && answer.status != status::unbounded) {
      report_.set_value(unscaled(answer.mean, scale_of(file_, answer.objective)));
    }
    if constexpr (std::is_same_v<W, double>) {
      if (answer) report_.bounds = {answer.lower, answer.upper};
    }
    for (const vertex_id vertex : answer.vertices) report_.cycle.push_back(file_.names[vertex]);
    report_.edges.assign(answer.edges.begin(), answer.edges.end());
    report_.vertex_count = graph.vertex_count();
    report_.edge_count = graph.edge_count();
    report_.iterations = answer.iterations;
    report_.edge_scans = answer.edge_scans;
    report_.input = file_.description;
    if (arguments_->input.reading.product) undo_logarithms(answer.edges);
  }

  void undo_logarithms(const std::vector<edge_id>& cycle) {
    report_.multiplies = true;
    report_.exact.reset();
    report_.bounds.reset();  // They leave out the rounding of the logarithms.
    if (cycle.empty()) return;
    report_.product = io::product_of(file_, cycle);
    if (report_.value) report_.value = io::geometric_mean(*report_.value, *report_.product);
  }

  const solve_arguments* arguments_;
  clock::time_point stage_start_ = clock::now();
  io::graph_file file_;
  progress_line activity_;
  solve_report report_;
};

}  // namespace

void add_solve_command(command& program, const std::function<solve_hook(command&)>& add_outputs) {
  const auto arguments = std::make_shared<solve_arguments>();
  command subcommand =
      program.subcommand("solve", "Find the cycle of highest or lowest mean weight, and prove it");
  add_goal_flags(subcommand, arguments->flags);
  add_solver_option(subcommand, arguments->settings.solver);
  add_threads_option(subcommand, arguments->settings.threads);
  subcommand.whole("--table-limit", "BYTES", "The most memory for karp's or full-history's table",
                   arguments->settings.table_limit);
  subcommand.flag("--json", "Print JSON", arguments->json);
  add_input_options(subcommand, arguments->input);
  arguments->input.undoes_logarithms = true;
  arguments->hook = add_outputs(subcommand);
  subcommand.action([arguments] { return solve_run(*arguments).run(); });
}

}  // namespace meancycle::cli

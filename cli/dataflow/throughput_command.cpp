/// `meancycle throughput`.
#include <memory>

#include "dataflow/commands.hpp"
#include "dataflow/model_input.hpp"
#include "dataflow/throughput_report.hpp"
#include "meancycle/dataflow/throughput.hpp"
#include "meancycle/dataflow/verify.hpp"

namespace meancycle::cli {
namespace {

struct throughput_arguments {
  model_input input;
  bool json = false;
  bool dot = false;
};

throughput_report analyse_model(const model_input& input) {
  progress_line activity;
  throughput_report report{input.read(activity).model};
  dataflow::options settings{.memory_limit = input.memory_limit()};
  {
    const interruptible scope;
    settings.on_progress = activity.watcher();
    report.found = dataflow::throughput(report.model, settings);
  }
  if (report.was_stopped()) return report;
  activity.show("verifying");
  settings.on_progress = nullptr;
  report.fault = dataflow::verify(report.model, report.found, settings).fault;
  report.verified = report.fault.empty();
  return report;
}

int run_throughput(const throughput_arguments& arguments) {
  const throughput_report report = analyse_model(arguments.input);
  if (report.found.status == dataflow::status::too_large) {
    arguments.input.report_memory(report.found.out_of_memory);
  }
  if (arguments.json) {
    print_throughput_json(report);
  } else if (arguments.dot) {
    draw_model(report);
  } else {
    print_throughput_text(report);
  }
  return report.verified ? exit_answer : exit_unproved;
}

}  // namespace

void add_throughput_command(command& program) {
  const auto arguments = std::make_shared<throughput_arguments>();
  command subcommand =
      program.subcommand("throughput", "Find a dataflow model's period and its bottleneck");
  arguments->input.declare(subcommand);
  subcommand.flag("--json", "Print JSON", arguments->json);
  subcommand.flag("--dot", "Print a Graphviz drawing, with the bottleneck in red", arguments->dot)
      .excludes("--json");
  subcommand.action([arguments] { return run_throughput(*arguments); });
}

}  // namespace meancycle::cli

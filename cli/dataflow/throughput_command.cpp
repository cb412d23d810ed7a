#include "dataflow/throughput_command.hpp"

#include <algorithm>
#include <iostream>
#include <memory>
#include <utility>

#include "dataflow/sdf3.hpp"
#include "dataflow/throughput_report.hpp"
#include "meancycle/dataflow/throughput.hpp"
#include "meancycle/dataflow/verify.hpp"
#include "progress.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace meancycle::cli {
namespace {

constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20U;

/// A system that promises more than it has would kill the process, and the bounds with it.
std::uint64_t usual_mebibytes() {
  const std::uint64_t usual = dataflow::options{}.memory_limit / mebibyte;
#ifdef _SC_PHYS_PAGES
  if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0) {
    const auto bytes = std::uint64_t(pages) * std::uint64_t(sysconf(_SC_PAGESIZE));
    return std::min(usual, bytes / mebibyte * 3 / 4);
  }
#endif
  return usual;
}

struct throughput_arguments {
  std::string path;
  std::uint64_t mebibytes = usual_mebibytes();
  bool serial = false;
  bool json = false;
  bool dot = false;
};

throughput_report analyse_model(const throughput_arguments& arguments) {
  progress_line activity;
  activity.show("reading");
  sdf3_file file = read_sdf3(arguments.path);
  activity.clear();
  for (const std::string& note : file.notes) std::cerr << note << '\n';

  throughput_report report{std::move(file.model)};
  report.model.serial = arguments.serial;
  dataflow::options settings{.memory_limit = arguments.mebibytes * mebibyte};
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
  const throughput_report report = analyse_model(arguments);
  if (report.found.status == dataflow::status::too_large) {
    std::cerr << "meancycle: the model needs more memory than the limit of " << arguments.mebibytes
              << " MiB, which --memory sets\n";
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
  subcommand
      .text("FILE", "", "An SDF or CSDF model in SDF3's XML, or - for standard input",
            arguments->path)
      .required();
  subcommand.flag("--serial", "Let no actor's firings overlap", arguments->serial);
  subcommand.whole("--memory", "MIB",
                   "Stop with bounds past this much memory (default " +
                       std::to_string(arguments->mebibytes) + ")",
                   arguments->mebibytes, 1, UINT64_MAX / mebibyte);
  subcommand.flag("--json", "Print JSON", arguments->json);
  subcommand.flag("--dot", "Print a Graphviz drawing, with the bottleneck in red", arguments->dot)
      .excludes("--json");
  subcommand.action([arguments] { return run_throughput(*arguments); });
}

}  // namespace meancycle::cli

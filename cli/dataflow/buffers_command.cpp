/// `meancycle buffers`.
#include <algorithm>
#include <chrono>
#include <exception>
#include <iostream>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include "analysis/replace_file.hpp"
#include "dataflow/buffers_report.hpp"
#include "dataflow/commands.hpp"
#include "dataflow/model_input.hpp"
#include "meancycle/dataflow/buffers.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/text.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

/// The values of a flag of the form CHANNEL=N, by channel.
using channel_values = std::map<std::string, std::int64_t>;

struct buffers_arguments {
  model_input input;
  dataflow::sizing_options settings;
  channel_values weights;
  channel_values fixed;
  channel_values caps;
  bool token_sizes = false;
  bool json = false;
  std::optional<std::string> output;
  std::optional<std::string> plot;
};

/// Capacities are given and printed by name, but a file may use one name for several channels.
void rename_namesakes(std::vector<dataflow::channel>& channels) {
  std::set<std::string> taken;
  for (const dataflow::channel& link : channels) taken.insert(link.name);
  std::map<std::string, int> uses;
  bool has_warned = false;
  for (dataflow::channel& link : channels) {
    int& count = uses[link.name];
    if (++count == 1) continue;
    while (!taken.insert(link.name + '_' + std::to_string(count)).second) ++count;
    if (!std::exchange(has_warned, true)) {
      std::cerr << "meancycle: some channels share a name, such as " << io::excerpt(link.name)
                << ", so the later ones get a suffix such as _" << count << '\n';
    }
    link.name += '_' + std::to_string(count);
  }
}

std::vector<dataflow::buffer_rule> rules_of(const buffers_arguments& arguments,
                                            const dataflow::sdf3_file& file) {
  const std::vector<dataflow::channel>& channels = file.model.channels;
  std::vector<dataflow::buffer_rule> rules(channels.size());
  const auto rule_of = [&](const std::string& flag, const std::string& name) -> auto& {
    const auto found =
        std::find_if(channels.begin(), channels.end(),
                     [&](const dataflow::channel& link) { return link.name == name; });
    if (found == channels.end()) throw error(flag + ": there is no channel " + io::excerpt(name));
    if (found->from == found->to) {
      throw error(flag + ": " + io::excerpt(name) + " is a self-loop, which has no capacity");
    }
    return rules[static_cast<std::size_t>(found - channels.begin())];
  };
  for (std::size_t c = 0; c < channels.size() && arguments.token_sizes; ++c) {
    if (channels[c].from == channels[c].to || arguments.weights.contains(channels[c].name))
      continue;
    if (file.token_sizes[c].value_or(0) == 0) {
      throw error("--token-sizes: the file gives the channel " + io::excerpt(channels[c].name) +
                  " no token size above 0, so it needs a --weight");
    }
    rules[c].weight = *file.token_sizes[c];
  }
  for (const auto& [name, value] : arguments.weights) rule_of("--weight", name).weight = value;
  for (const auto& [name, value] : arguments.fixed) rule_of("--fix", name).capacity = value;
  for (const auto& [name, value] : arguments.caps) rule_of("--max", name).max_capacity = value;
  return rules;
}

std::string progress_text(const dataflow::sizing_progress& state, bool is_front) {
  if (!state.total) return "looking for a first sizing";
  const std::string bounds = "best total " + grouped(static_cast<std::uint64_t>(*state.total)) +
                             ", lower bound " +
                             grouped(static_cast<std::uint64_t>(state.lower_bound));
  return is_front ? counted(state.points, "point", "points") + "; the next: " + bounds : bounds;
}

void write_files(const buffers_arguments& arguments, const dataflow::sdf3_file& file,
                 const buffers_report& report) {
  for (const auto& path : {arguments.output, arguments.plot}) {
    if (!path || report.found) continue;
    std::cerr << "meancycle: there is no sizing, so " << io::terminal_text(*path)
              << " is not written\n";
  }
  if (!report.found) return;
  if (arguments.plot) {
    replace_file(*arguments.plot, [&](std::ostream& out) { plot_front(out, report); });
  }
  if (arguments.output) {
    const dataflow::sdf3_file sized{with_capacities(file.model, report.found.capacity), file.name,
                                    file.token_sizes};
    replace_file(*arguments.output, [&](std::ostream& out) { dataflow::write_sdf3(out, sized); });
  }
}

int run_buffers(const buffers_arguments& arguments) {
  progress_line activity;
  dataflow::sdf3_file file = arguments.input.read(activity);
  rename_namesakes(file.model.channels);
  dataflow::sizing_options settings = arguments.settings;
  settings.rules = rules_of(arguments, file);
  settings.memory_limit = arguments.input.memory_limit();
  settings.on_progress = [&](const dataflow::sizing_progress& state) {
    activity.show(progress_text(state, settings.front));
    return !interrupted();
  };
  dataflow::sizing_result found;
  {
    const interruptible scope;
    found = dataflow::size_buffers(file.model, settings);
  }
  activity.clear();
  // Nothing but memory stops a search that has no other limit.
  const bool is_stopped = found.status == dataflow::sizing_status::feasible;
  if (found.out_of_memory || found.status == dataflow::sizing_status::too_large ||
      (is_stopped && !settings.time_limit && !interrupted())) {
    arguments.input.report_memory(found.out_of_memory);
  }

  const buffers_report report{file.model, settings, found};
  // The files come first, in case standard output closes early. A failed write is reported last, so
  // that it does not lose the answer of a long search.
  std::exception_ptr failed_write;
  try {
    write_files(arguments, file, report);
  } catch (const error&) {
    failed_write = std::current_exception();
  }
  if (arguments.json) {
    print_buffers_json(report);
  } else {
    print_buffers_text(report);
  }
  if (failed_write) std::rethrow_exception(failed_write);
  const bool has_no_answer = found.status == dataflow::sizing_status::cancelled ||
                             found.status == dataflow::sizing_status::too_large;
  return has_no_answer ? exit_unproved : exit_answer;
}

void add_channel_flag(command& subcommand, const std::string& flag, const std::string& help,
                      channel_values& values, std::uint64_t least) {
  const auto read = [&values, least](const std::string& text) {
    const std::size_t sign = text.rfind('=');
    if (sign == std::string::npos) throw error("expected CHANNEL=N, not " + io::excerpt(text));
    const auto value =
        static_cast<std::int64_t>(parse_whole(text.substr(sign + 1), least, INT64_MAX));
    if (!values.emplace(text.substr(0, sign), value).second) {
      throw error("the channel " + io::excerpt(text.substr(0, sign)) + " is given twice");
    }
  };
  subcommand.option(flag, "CHANNEL=N", help + " (may be repeated)", read).repeatable();
}

fraction<> parse_not_negative(const std::string& text, const char* what) {
  fraction<> value = io::parse_fraction(text, what);
  if (value < 0) throw error("the " + std::string(what) + ' ' + io::excerpt(text) + " is negative");
  return value;
}

}  // namespace

void add_buffers_command(command& program) {
  const auto arguments = std::make_shared<buffers_arguments>();
  dataflow::sizing_options& settings = arguments->settings;
  command subcommand = program.subcommand(
      "buffers", "Find the smallest buffers that reach a dataflow model's period");
  arguments->input.declare(subcommand);
  subcommand.option("--period", "P",
                    "The longest period to accept, such as 40, 6.5 or 13/2 (default: the least)",
                    [&settings](const std::string& text) {
                      settings.period = parse_not_negative(text, "period");
                    });
  subcommand.flag("--front", "List each total capacity at which the period falls", settings.front)
      .excludes("--period");
  subcommand.option(
      "--time-limit", "SECONDS",
      "Stop with the best sizing so far and a lower bound, as Ctrl-C does",
      [&settings](const std::string& text) {
        settings.time_limit.emplace(static_cast<double>(parse_not_negative(text, "time")));
      });
  subcommand.flag("--token-sizes", "Weigh each capacity by the channel's token size in the file",
                  arguments->token_sizes);
  add_channel_flag(subcommand, "--weight", "Count this channel's capacity N times in the total",
                   arguments->weights, 1);
  add_channel_flag(subcommand, "--fix", "Give this channel a capacity of N", arguments->fixed, 0);
  add_channel_flag(subcommand, "--max", "Give this channel a capacity of at most N",
                   arguments->caps, 0);
  subcommand.flag("--json", "Print JSON", arguments->json);
  subcommand.option("--output", "FILE",
                    "Write the sized model as SDF3's XML; with --front, that of the last point",
                    [&output = arguments->output](const std::string& path) { output = path; });
  subcommand
      .option("--svg", "FILE", "Write a plot of the front",
              [&plot = arguments->plot](const std::string& path) { plot = path; })
      .needs("--front");
  subcommand.action([arguments] { return run_buffers(*arguments); });
}

}  // namespace meancycle::cli

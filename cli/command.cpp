#include "command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <exception>
#include <iostream>
#include <new>
#include <utility>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>

#include <cstdio>
#endif

#include "meancycle/io/graph_file.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::cli {

using io::excerpt;
using io::terminal_text;

std::uint64_t parse_whole(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, fault] = std::from_chars(text.data(), end, value);
  if (fault != std::errc{} || stop != end || value < least || value > most) {
    throw error("expected a whole number from " + std::to_string(least) + " to " +
                std::to_string(most) + ", not " + excerpt(text));
  }
  return value;
}

double parse_real(const std::string& text) { return static_cast<double>(io::parse_fraction(text)); }

std::string list_choices(const std::vector<std::string>& choices) {
  std::string list;
  for (std::size_t k = 0; k < choices.size(); ++k) {
    if (k != 0) list += k + 1 == choices.size() ? " or " : ", ";
    list += choices[k];
  }
  return list;
}

std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices) {
  const auto found = std::find(choices.begin(), choices.end(), text);
  if (found == choices.end()) {
    throw error("expected " + list_choices(choices) + ", not " + excerpt(text));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

argument& argument::required() {
  option_->required();
  return *this;
}

argument& argument::repeatable() {
  option_->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  return *this;
}

argument& argument::excludes(const std::string& other_name) {
  option_->excludes(other_name);
  return *this;
}

argument& argument::needs(const std::string& other_name) {
  option_->needs(other_name);
  return *this;
}

argument& argument::group(const std::string& heading) {
  option_->group(heading);
  return *this;
}

command command::subcommand(const std::string& name, const std::string& description) {
  app_->require_subcommand(1);
  CLI::App* const added = app_->add_subcommand(name, description);
  added->require_subcommand(0, 1)->footer("");
  return {*added, *chosen_};
}

void command::action(std::function<int()> run) {
  app_->callback([chosen = chosen_, run = std::move(run)] { *chosen = run; });
}

std::optional<bool> command::was_given(const std::string& name) const {
  const CLI::Option* const option = app_->get_option_no_throw(name);
  return option == nullptr ? std::nullopt : std::optional(option->count() != 0);
}

void command::footer(const std::string& text) { app_->footer(text); }

argument command::flag(const std::string& name, const std::string& help,
                       std::function<void()> set) {
  return argument(app_->add_flag_callback(name, std::move(set), help));
}

argument command::flag(const std::string& name, const std::string& help, bool& value) {
  return flag(name, help, [&value] { value = true; });
}

argument command::option(const std::string& name, const std::string& kind, const std::string& help,
                         std::function<void(const std::string&)> read) {
  const CLI::callback_t callback = [name, read = std::move(read)](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) read(value);
    } catch (const error& fault) {
      throw CLI::ValidationError(name, fault.what());
    }
    return true;
  };
  return argument(app_->add_option(name, callback, help)->type_name(kind));
}

argument command::text(const std::string& name, const std::string& kind, const std::string& help,
                       std::string& value) {
  return option(name, kind, help, [&value](const std::string& given) { value = given; });
}

namespace {

/// CLI11 would blame a missing subcommand or FILE for what is really a misspelt word.
std::string usage_message(const CLI::App& app, const CLI::ParseError& fault) {
  const CLI::App* deepest = &app;
  std::string words = app.get_name();
  while (!deepest->get_subcommands().empty()) {
    deepest = deepest->get_subcommands().front();
    words += ' ' + deepest->get_name();
  }
  std::vector<std::string> commands;
  for (const CLI::App* below : deepest->get_subcommands([](const CLI::App*) { return true; })) {
    commands.push_back(below->get_name());
  }
  const std::vector<std::string> unknown = app.remaining(true);
  std::string cause = terminal_text(fault.what());
  if (!commands.empty()) {
    cause = "expected " + list_choices(commands);
    if (!unknown.empty()) cause += ", not " + excerpt(unknown.front());
  } else if (!unknown.empty()) {
    cause = "unexpected argument " + excerpt(unknown.front());
  }
  return words + ": " + cause + "\nSee '" + words + " --help'.\n";
}

int parse_and_run(CLI::App& app, int argc, const char* const* argv,
                  const std::function<void(command&)>& declare) {
  std::function<int()> chosen;
  command program(app, chosen);
  app.set_version_flag("--version", app.get_name() + " " MEANCYCLE_VERSION);
  app.get_formatter()->column_width(28);
  declare(program);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    return app.exit(help_or_version);
  } catch (const CLI::ParseError& fault) {
    std::cerr << usage_message(app, fault);
    return exit_bad_input;
  }
  return chosen();
}

}  // namespace

int run_program(int argc, const char* const* argv, const std::string& name,
                const std::string& description, const std::function<void(command&)>& declare) {
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);  // Text mode drops CRs and stops at Ctrl-Z.
#endif
  try {
    CLI::App app(description, name);
    const int code = parse_and_run(app, argc, argv, declare);
    if (!std::cout.flush()) throw error("cannot write to standard output");
    return code;
  } catch (const io::read_error& fault) {
    std::cerr << fault.what() << '\n';
  } catch (const std::bad_alloc&) {
    std::cerr << name << ": out of memory\n";
  } catch (const std::exception& fault) {
    std::cerr << name << ": " << terminal_text(fault.what()) << '\n';
  }
  return exit_bad_input;
}

}  // namespace meancycle::cli

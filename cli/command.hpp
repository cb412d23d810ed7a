/// Declares subcommands and their options, and runs them.
///
/// This is a thin front for CLI11, which is slow to compile and so stays in command.cpp.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "meancycle/core/errors.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace meancycle::cli {

inline constexpr int exit_answer = 0;
inline constexpr int exit_unproved = 1;  ///< A failed verification, or a stop before the optimum.
inline constexpr int exit_bad_input = 2;

/// These throw `error` unless all of the text is such a number.
std::uint64_t parse_whole(const std::string& text, std::uint64_t least, std::uint64_t most);
double parse_real(const std::string& text);

/// The place of `text` among `choices`. Throws `error`, with the choices, if it has none.
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices);

/// "a, b or c".
std::string list_choices(const std::vector<std::string>& choices);

class argument {
 public:
  explicit argument(CLI::Option* option) : option_(option) {}

  argument& required();
  argument& repeatable();
  argument& excludes(const std::string& other_name);
  argument& needs(const std::string& other_name);
  /// Puts the option under a heading of its own in the help.
  argument& group(const std::string& heading);

 private:
  CLI::Option* option_;
};

/// A handle to the program or to one of its subcommands. What an option writes to must outlive the
/// program's run: keep it behind a `shared_ptr` that the action holds.
///
/// A name is "--seed", or "FILE" for a positional argument. `kind` is the value's word in the help.
class command {
 public:
  command(CLI::App& app, std::function<int()>& chosen) : app_(&app), chosen_(&chosen) {}

  /// A command that has subcommands requires one of them.
  command subcommand(const std::string& name, const std::string& description);

  /// What to do if this command is chosen. It returns the exit code, or throws.
  void action(std::function<int()> run);

  /// Once the arguments are parsed. Nothing if this command has no such option.
  [[nodiscard]] std::optional<bool> was_given(const std::string& name) const;

  /// Text for the end of the help.
  void footer(const std::string& text);

  argument flag(const std::string& name, const std::string& help, std::function<void()> set);
  argument flag(const std::string& name, const std::string& help, bool& value);

  /// `read` may throw `error`, which is reported with the option's name.
  argument option(const std::string& name, const std::string& kind, const std::string& help,
                  std::function<void(const std::string&)> read);

  argument text(const std::string& name, const std::string& kind, const std::string& help,
                std::string& value);

  template <std::integral Whole>
  argument whole(const std::string& name, const std::string& kind, const std::string& help,
                 Whole& value, std::uint64_t least = 0,
                 std::uint64_t most = std::numeric_limits<Whole>::max()) {
    return option(name, kind, help, [&value, least, most](const std::string& text) {
      value = static_cast<Whole>(parse_whole(text, least, most));
    });
  }

 private:
  CLI::App* app_;
  std::function<int()>* chosen_;
};

/// A whole `main`: calls `declare`, parses the arguments and runs the chosen action. It reports any
/// exception, or a failed write to `std::cout`, on `std::cerr` and returns `exit_bad_input`.
int run_program(int argc, const char* const* argv, const std::string& name,
                const std::string& description, const std::function<void(command&)>& declare);

}  // namespace meancycle::cli

/// The flags that say what to solve, and with what.
#pragma once

#include <string>
#include <vector>

#include "command.hpp"
#include "meancycle/core/options.hpp"

namespace meancycle::cli {

struct goal_flags {
  bool minimum = false;
  bool ratio = false;

  [[nodiscard]] objective goal() const {
    if (ratio) return minimum ? objective::min_ratio : objective::max_ratio;
    return minimum ? objective::min_mean : objective::max_mean;
  }
};

/// Declares --min and --ratio.
inline void add_goal_flags(command& subcommand, goal_flags& flags) {
  subcommand.flag("--min", "Find the minimum; the default is the maximum", flags.minimum);
  subcommand.flag("--ratio",
                  "Divide a cycle's weight by its total time, not by its number of edges",
                  flags.ratio);
}

/// Declares --solver.
inline void add_solver_option(command& subcommand, solver& method) {
  const std::vector<std::string> names(solver_names.begin(), solver_names.end());
  subcommand.option("--solver", "NAME", list_choices(names),
                    [&method, names](const std::string& text) {
                      method = static_cast<solver>(parse_choice(text, names));
                    });
}

/// Declares --threads, and sets its default of one thread for each core.
inline void add_threads_option(command& subcommand, unsigned& threads) {
  constexpr unsigned most_threads = 4096;
  threads = 0;
  subcommand.whole("--threads", "N",
                   "The most threads to use; the default, 0, is one for each core", threads, 0,
                   most_threads);
}

}  // namespace meancycle::cli

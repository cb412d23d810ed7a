/// What the analysing commands share: their flags, and the analyses, which are compiled once.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "input.hpp"
#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/policy.hpp"
#include "problem.hpp"
#include "progress.hpp"

#define MEANCYCLE_ANALYSIS_INSTANCES(prefix, W)                                       \
  prefix template meancycle::policy<W> meancycle::optimal_policy(                     \
      const meancycle::digraph<W>&, meancycle::objective, const meancycle::options&); \
  prefix template meancycle::critical_graph<W> meancycle::find_critical_graph(        \
      const meancycle::digraph<W>&, meancycle::objective, const meancycle::options&)

MEANCYCLE_ANALYSIS_INSTANCES(extern, std::int64_t);
MEANCYCLE_ANALYSIS_INSTANCES(extern, double);

namespace meancycle::cli {

struct analysis_arguments {
  input_options input;
  goal_flags flags;
  unsigned threads = 0;
  bool json = false;
  bool dot = false;
};

/// Negative times are shifted before a graph is analysed, which changes potentials and biases.
struct time_shift {
  std::function<fraction<>(vertex_id)> lag;  ///< Empty if no time was shifted.

  /// A potential or a bias under `gain`, for the times as the file has them.
  [[nodiscard]] fraction<> undone(const fraction<>& value, const fraction<>& gain,
                                  vertex_id v) const {
    return lag ? value - gain * lag(v) : value;
  }
};

/// Calls `use(digraph, time_shift)`.
template <class Use>
auto with_analysed_graph(const io::graph_file& file, objective goal, Use use) {
  return with_graph(file, [&]<class G>(const G& graph) {
    time_shift shift;
    if (is_ratio(goal) && graph.is_shifted()) {
      shift.lag = [&graph](vertex_id v) { return to_fraction(graph.lag(v)); };
    }
    return use(static_cast<const digraph<weight_t<G>>&>(graph), shift);
  });
}

/// Declares --threads, --json and the input's flags.
void add_analysis_options(command& subcommand, analysis_arguments& arguments);

/// Declares --dot. Call it after --json is declared.
argument add_dot_flag(command& subcommand, bool& dot);

/// Options that show the work on `activity`.
options watched(progress_line& activity, const io::graph_file& file, objective goal,
                unsigned threads);

/// Finds the critical graph and the policy, and draws them on standard output.
void print_dot(const io::graph_file& file, objective goal, unsigned threads);

}  // namespace meancycle::cli

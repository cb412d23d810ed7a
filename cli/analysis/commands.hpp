/// `meancycle policy`, `critical`, `max-plus` and `verify`, and the further outputs of `solve`.
#pragma once

#include "command.hpp"
#include "solve_command.hpp"

namespace meancycle::cli {

void add_policy_command(command& program);
void add_critical_command(command& program);
void add_max_plus_command(command& program);
void add_verify_command(command& program);

inline void add_analysis_commands(command& program) {
  add_policy_command(program);
  add_critical_command(program);
  add_max_plus_command(program);
  add_verify_command(program);
}

/// Declares --certificate and --dot.
solve_hook add_solve_outputs(command& solve);

}  // namespace meancycle::cli

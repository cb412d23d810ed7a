/// The commands that show the paper at work.
#pragma once

#include "command.hpp"

namespace meancycle::cli {

void add_generate_command(command& program);
void add_trace_command(command& program);
void add_experiment_command(command& program);

inline void add_paper_commands(command& program) {
  add_generate_command(program);
  add_trace_command(program);
  add_experiment_command(program);
}

}  // namespace meancycle::cli

/// The subcommands for dataflow models.
#pragma once

#include "command.hpp"

namespace meancycle::cli {

void add_throughput_command(command& program);
void add_buffers_command(command& program);

inline void add_dataflow_commands(command& program) {
  add_throughput_command(program);
  add_buffers_command(program);
}

}  // namespace meancycle::cli

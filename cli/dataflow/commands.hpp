/// The subcommands for dataflow models.
#pragma once

#include "command.hpp"
#include "dataflow/throughput_command.hpp"

namespace meancycle::cli {

inline void add_dataflow_commands(command& program) { add_throughput_command(program); }

}  // namespace meancycle::cli

/// `meancycle throughput`.
#pragma once

#include "command.hpp"

namespace meancycle::cli {

void add_throughput_command(command& program);

}  // namespace meancycle::cli

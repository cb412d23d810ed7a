/// `meancycle find-negative-cycle`, `shortest-paths` and `schedule`.
#pragma once

#include "command.hpp"

namespace meancycle::cli {

void add_negative_cycle_command(command& program);
void add_shortest_paths_command(command& program);
void add_schedule_command(command& program);

inline void add_path_commands(command& program) {
  add_negative_cycle_command(program);
  add_shortest_paths_command(program);
  add_schedule_command(program);
}

}  // namespace meancycle::cli

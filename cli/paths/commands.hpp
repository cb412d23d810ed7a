#pragma once

#include "command.hpp"

namespace meancycle::cli {

inline void add_path_commands(command& /*program*/) {}

}  // namespace meancycle::cli

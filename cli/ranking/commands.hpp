/// `meancycle best-cycles`.
#pragma once

#include "command.hpp"

namespace meancycle::cli {

void add_ranking_commands(command& program);

}  // namespace meancycle::cli

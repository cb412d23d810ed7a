#pragma once

#include "meancycle/io/numbers.hpp"

namespace meancycle::io::detail {
using io::file_units;
}  // namespace meancycle::io::detail

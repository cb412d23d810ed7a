#pragma once

#include "meancycle/io/detail/text.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::io::detail {
using io::dot_string, io::excerpt, io::json_string, io::place, io::terminal_text;
}  // namespace meancycle::io::detail

/// A look at DOT's tokens before Graphviz parses them, since its parser cannot be stopped.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace meancycle::cli {

/// The offsets of the text's edge operators. Throws `line_fault` where the text passes a limit that
/// keeps the parser's time and memory linear.
std::vector<std::uint32_t> survey_dot(std::string_view text);

}  // namespace meancycle::cli

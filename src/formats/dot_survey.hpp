/// A look at DOT's tokens before Graphviz parses them, since its parser cannot be stopped.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace meancycle::io::detail {

/// Prepares a text for the parser: blanks its comments and its very long values, on which the
/// parser takes quadratic time, and cuts it after the graph. Lines keep their numbers.
///
/// Returns the offsets of its edge operators, and of each line end that follows a token. Throws
/// `line_fault` where the text passes a limit that keeps the parser's time and memory linear.
std::vector<std::uint32_t> survey_dot(std::string& text);

}  // namespace meancycle::io::detail

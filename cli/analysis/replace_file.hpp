/// Writes a file so that it is either whole or as it was.
#pragma once

#include <functional>
#include <ostream>
#include <string>

namespace meancycle::cli {

/// Calls `write` on a new file beside `path`, which then takes its place. A link is followed, and
/// a device or a pipe is written directly. Throws `error` with the path and the cause.
void replace_file(const std::string& path, const std::function<void(std::ostream&)>& write);

}  // namespace meancycle::cli

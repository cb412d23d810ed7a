/// Reads every kind of file that the command reads: all that read.hpp does, and gzip, DOT, GraphML
/// and node-link JSON. These are compiled, since they need other libraries: link
/// meancycle::formats.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <filesystem>
#include <istream>
#include <string>

#include "meancycle/io/graph_file.hpp"

namespace meancycle::io {

/// Throws `read_error`, also for a file whose format needs a library that the build lacked.
graph_file read_file(const std::filesystem::path& path, const read_options& options = {});

/// Reads a stream, opened in binary mode, to its end. Messages call it `source`.
graph_file read_file(std::istream& in, const read_options& options = {},
                     const std::string& source = "<stream>");

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

/// Reads a text, and gives the outcome in a form that a test can compare.
#pragma once

#include <string>
#include <string_view>

#include "meancycle/io/graph_file.hpp"

namespace io = meancycle::io;

/// `io::parse_graph` of a file called "f". It is compiled once, in reading.cpp.
io::graph_file parsed(std::string_view text, const io::read_options& options = {});

/// The edges, as "a>b 15e-1 /2, b>a 3 /1" with each time after a slash; or the error's message.
std::string outcome(std::string_view text, const io::read_options& options = {});

/// "LINE" if the text is refused with a message that holds `cause`, and otherwise what happened.
std::string refused_on(std::string_view text, std::string_view cause,
                       const io::read_options& options = {});

/// The notes, each with a line end after it.
std::string notes_on(std::string_view text, const io::read_options& options = {});

/// "LINE" if the text is read with a note that holds `remark`, and otherwise what happened.
std::string warned_on(std::string_view text, std::string_view remark,
                      const io::read_options& options = {});

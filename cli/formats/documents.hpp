/// The readers of graphs that need a library. Where the build lacks it, they say so.
#pragma once

#include "formats/input_bytes.hpp"
#include "meancycle/io/detail/attributed_edges.hpp"

namespace meancycle::cli {

/// These throw `line_fault` or `io::read_error`. `file` is for notes.
void read_dot(const std::string& text, io::detail::attributed_edges& edges, io::graph_file& file);
void read_graphml(input_text input, io::detail::attributed_edges& edges);
void read_node_link(const std::string& text, io::detail::attributed_edges& edges,
                    io::graph_file& file);

/// Reads the rest of the input as `file.format`, which is one of those three.
void read_document(io::detail::line_reader& input, const io::read_options& options,
                   io::graph_file& file);

}  // namespace meancycle::cli

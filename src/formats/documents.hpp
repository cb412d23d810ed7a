/// The readers of graphs that need a library. Where the build lacks it, they say so.
#pragma once

#include "formats/input_bytes.hpp"
#include "meancycle/io/detail/attributed_edges.hpp"

namespace meancycle::io::detail {

/// These throw `line_fault` or `read_error`. `file` is for notes.
void read_dot(std::string text, attributed_edges& edges, graph_file& file);
void read_graphml(input_text input, attributed_edges& edges);
void read_node_link(std::string text, attributed_edges& edges, graph_file& file);

/// Reads the rest of the input as `file.format`, which is one of those three.
void read_document(line_reader& input, const read_options& options, graph_file& file);

}  // namespace meancycle::io::detail

/// From a command's FILE and its flags to a graph.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "command.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::cli {

struct input_options {
  std::string path;  ///< "-" is standard input.
  io::read_options reading;
  std::optional<command> subcommand{};  ///< Its --min says which infinity is no edge.
  bool undoes_logarithms = false;       ///< If not, --product warns that results are in logarithms.
};

/// Declares FILE, --format, --columns and the other flags that settle how it is read.
void add_input_options(command& subcommand, input_options& input);

/// Reads the file, with a progress line, and prints its notes on standard error. If `for_ratio`,
/// it refuses a table whose times may be in a column that was not recognised.
io::graph_file read_input(const input_options& input, bool for_ratio = false);

/// Calls `use` with the file's `digraph<std::int64_t>` or `digraph<double>`, and returns what it
/// returns. An `invalid_edge` on the way becomes an error with the edge's FILE:LINE.
template <class Use>
auto with_graph(const io::graph_file& file, Use use) {
  try {
    return std::visit([&](const auto& edges) { return use(digraph(file.vertex_count, edges)); },
                      file.edges);
  } catch (const invalid_edge& fault) {
    throw file.locate(fault);
  }
}

}  // namespace meancycle::cli

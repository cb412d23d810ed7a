/// From a command's FILE and its flags to a graph.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "command.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/io/graph_file.hpp"
#include "meancycle/paths/retime.hpp"

namespace meancycle::cli {

struct input_options {
  std::string path;  ///< "-" is standard input.
  io::read_options reading;
  std::optional<command> subcommand{};  ///< Its --min says which infinity means no edge.
  bool undoes_logarithms = false;       ///< If not, --product warns that results are in logarithms.
  bool keeps_times = false;             ///< For where it is not yet known whether times count.
};

/// Declares FILE, --format, --columns and the other flags that settle how it is read.
void add_input_options(command& subcommand, input_options& input);

/// Reads the file, with a progress line, and prints its notes on standard error. Pass `for_ratio`
/// wherever times count: it then refuses a table whose times may be in a column that was not
/// recognised. Otherwise it may drop the times.
io::graph_file read_input(const input_options& input, bool for_ratio = false);

/// Names the vertices of a cycle whose total time is negative.
io::read_error locate(const io::graph_file& file, const negative_time_cycle& fault);

void warn_of_rounded_times(const io::graph_file& file);

/// Calls `use` with the file's `retimed_graph` of `std::int64_t` or `double`, which is a `digraph`,
/// and returns what it returns. An `invalid_edge` on the way becomes an error with its FILE:LINE.
template <class Use>
auto with_graph(const io::graph_file& file, Use use) {
  try {
    return std::visit(
        [&](const auto& edges) {
          const auto graph = retime(file.vertex_count, edges);
          if (graph.is_rounded()) warn_of_rounded_times(file);
          return use(graph);
        },
        file.edges);
  } catch (const negative_time_cycle& fault) {
    throw locate(file, fault);
  } catch (const invalid_edge& fault) {
    throw file.locate(fault);
  }
}

}  // namespace meancycle::cli

/// What the commands on paths share: their flags, and how they show numbers and cycles.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "command.hpp"
#include "input.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/io/drawing.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/paths/answers.hpp"

namespace meancycle::cli {

struct path_arguments {
  input_options input;
  bool json = false;
  bool dot = false;
};

/// Declares --json, --dot and the input's flags. `minimum` says which infinity means no edge.
void add_path_options(command& subcommand, path_arguments& arguments, bool minimum);

/// Prints the fault, if there is one.
bool is_verified(const verdict& checked);

/// A total or a mean of the file's stored edges, times `unit`: as the file would write it, and as a
/// JSON string.
std::string number_text(const io::file_units& units, const fraction<>& stored,
                        const fraction<>& unit);
std::string number_json(const io::file_units& units, const fraction<>& stored,
                        const fraction<>& unit);

/// A double is the nearest to an exact answer, and counts at its own value from here on.
inline fraction<> as_fraction(double value) { return to_fraction(value); }
inline fraction<> as_fraction(fraction<> value) { return value; }

/// "a -> b -> c", and back to the first if `closed`.
std::string route_text(const io::graph_file& file, const std::vector<vertex_id>& vertices,
                       bool closed);

/// Prints the cycle's edges, one a row, with their times if `timed`.
void print_cycle_table(const io::graph_file& file, const std::vector<edge_id>& edges, bool timed);

/// Opens the JSON object, with the fields that all these commands have.
void begin_path_json(const io::graph_file& file, feasibility outcome);

/// Prints the fields `vertex_key` and `edge_key`.
void print_json_route(const io::graph_file& file, const char* vertex_key,
                      const std::vector<vertex_id>& vertices, const char* edge_key,
                      const std::vector<edge_id>& edges);

/// Prints the field `key`: an object with the vertices for which `value_of` gives any JSON text.
void print_json_by_vertex(const io::graph_file& file, const char* key,
                          const std::function<std::string(vertex_id)>& value_of);

/// Draws the file's graph. `note(v)` is shown after a vertex's name unless it is empty.
struct path_picture {
  std::string title;
  bool timed = false;
  std::vector<vertex_id> marked_vertices{};
  std::vector<edge_id> marked_edges{};
  std::vector<edge_id> tree{};
  std::function<std::string(vertex_id)> note{};
};
void print_picture(const io::graph_file& file, path_picture picture);

}  // namespace meancycle::cli

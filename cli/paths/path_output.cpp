#include "paths/path_output.hpp"

#include <algorithm>
#include <cstddef>
#include <iostream>
#include <utility>
#include <variant>

#include "analysis/output.hpp"
#include "meancycle/io/dot.hpp"

namespace meancycle::cli {

void add_path_options(command& subcommand, path_arguments& arguments, bool minimum) {
  subcommand.flag("--json", "Print one line of JSON", arguments.json);
  subcommand.flag("--dot", "Print a drawing for Graphviz", arguments.dot).excludes("--json");
  add_input_options(subcommand, arguments.input);
  arguments.input.subcommand.reset();
  arguments.input.reading.minimum = minimum;
}

bool is_verified(const verdict& checked) {
  if (!checked) std::cerr << "meancycle: verification failed: " << checked.fault << '\n';
  return static_cast<bool>(checked);
}

std::string number_text(const io::file_units& units, const fraction<>& stored,
                        const fraction<>& unit) {
  return units.as_written(unit == 1 ? stored : stored * unit);
}

std::string number_json(const io::file_units& units, const fraction<>& stored,
                        const fraction<>& unit) {
  return '"' + units.show(unit == 1 ? stored : stored * unit) + '"';
}

std::string route_text(const io::graph_file& file, const std::vector<vertex_id>& vertices,
                       bool closed) {
  constexpr std::size_t most_shown = 12;
  const std::size_t before_last = vertices.size() - (closed ? 0 : 1);
  std::string text;
  for (std::size_t i = 0; i < std::min(before_last, most_shown); ++i) {
    text += shown_name(file, vertices[i]) + " -> ";
  }
  if (before_last > most_shown) text += "... -> ";
  return text + shown_name(file, closed ? vertices.front() : vertices.back());
}

void print_cycle_table(const io::graph_file& file, const std::vector<edge_id>& edges, bool timed) {
  const io::file_units units(file, objective::max_ratio);
  table_row headings{"edge", "from", "to", "weight"};
  if (timed) headings.emplace_back("time");
  const auto row_of = [&](edge_id e, const auto& next) {
    table_row row{std::to_string(e), shown_name(file, next.from), shown_name(file, next.to),
                  number_text(units, to_fraction(next.weight), units.weight)};
    fraction<> time = 1;
    if constexpr (requires { next.time; }) time = to_fraction(next.time);
    if (timed) row.push_back(number_text(units, time, units.time));
    return row;
  };
  std::cout << '\n';
  print_table(headings, edges.size(), [&](std::size_t i) {
    return std::visit([&](const auto& list) { return row_of(edges[i], list[edges[i]]); },
                      file.edges);
  });
}

void begin_path_json(const io::graph_file& file, feasibility outcome) {
  std::cout << R"({"status": ")" << name_of(outcome) << R"(", "verified": true, "rounded": )"
            << (file.is_exact() ? "false" : "true");
}

void print_json_route(const io::graph_file& file, const char* vertex_key,
                      const std::vector<vertex_id>& vertices, const char* edge_key,
                      const std::vector<edge_id>& edges) {
  json_key(vertex_key);
  print_json_array(vertices.size(),
                   [&](std::size_t i) { std::cout << json_name(file, vertices[i]); });
  json_key(edge_key);
  print_json_array(edges.size(), [&](std::size_t i) { std::cout << edges[i]; });
}

void print_json_by_vertex(const io::graph_file& file, const char* key,
                          const std::function<std::string(vertex_id)>& value_of) {
  json_key(key);
  std::cout << '{';
  const char* separator = "";
  for (vertex_id v = 0; v < file.vertex_count && std::cout; ++v) {
    const std::string value = value_of(v);
    if (value.empty()) continue;
    std::cout << std::exchange(separator, ", ") << json_name(file, v) << ": " << value;
  }
  std::cout << '}';
}

void print_picture(const io::graph_file& file, path_picture picture) {
  io::drawing drawn =
      io::drawing_of(file, picture.timed ? objective::max_ratio : objective::min_mean);
  drawn.title = std::move(picture.title);
  drawn.marked_vertices = std::move(picture.marked_vertices);
  drawn.marked_edges = std::move(picture.marked_edges);
  drawn.bold_edges = std::move(picture.tree);
  std::erase(drawn.bold_edges, no_parent);
  drawn.vertex_label = [&](vertex_id v) {
    const std::string note = picture.note ? picture.note(v) : "";
    return note.empty() ? file.names[v] : file.names[v] + ": " + note;
  };
  io::write_dot(std::cout, drawn);
}

}  // namespace meancycle::cli

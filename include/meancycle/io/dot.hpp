/// Draws a file's graph for Graphviz, with its optimal cycles and its policy marked.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string>
#include <variant>
#include <vector>

#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/policy.hpp"
#include "meancycle/io/drawing.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/rates.hpp"

namespace meancycle::io {
namespace detail {

template <class Edge>
std::string edge_label(const graph_file& file, const file_units& units, const Edge& next,
                       edge_id position, objective goal) {
  std::string text = units.as_written(to_fraction(next.weight) * units.weight);
  if (file.factors.size() != 0) {
    const std::string factor = units.show(factor_of(file, position));
    text = factor + " (logarithm " + text + ')';
  }
  if constexpr (requires { next.time; }) {
    if (is_ratio(goal)) {
      text += ", time " + units.as_written(to_fraction(next.time) * units.time);
    }
  }
  return text;
}

}  // namespace detail

/// A file's graph with its names and its numbers as they are written, and with no title or marks.
/// Times are shown if `goal` is a ratio. The labels refer to `file`, which must outlive them.
inline drawing drawing_of(const graph_file& file, objective goal) {
  drawing picture{.vertex_count = file.vertex_count,
                  .vertex_label = [&file](vertex_id v) { return file.names[v]; }};
  std::visit(
      [&](const auto& edges) {
        for (edge_id e = 0; e < edges.size(); ++e) {
          picture.edges.emplace_back(edges[e].from, edges[e].to);
          if (!detail::is_finite(static_cast<double>(edges[e].weight))) {
            picture.hidden_edges.push_back(e);
          }
        }
        picture.edge_label = [&file, &edges, goal, units = file_units(file, goal)](edge_id e) {
          return detail::edge_label(file, units, edges[e], e, goal);
        };
      },
      file.edges);
  return picture;
}

/// Draws all of a small graph, and of a large one the critical part and its neighbours. Both
/// analyses must be of the file's edges; it throws `error` if their types or sizes are not.
template <class W>
requires std::same_as<W, std::int64_t> || std::same_as<W, double>
void write_dot(std::ostream& out, const graph_file& file, const critical_graph<W>& critical,
               const policy<W>& plan) {
  if (plan.size() != file.vertex_count || file.is_exact() == std::same_as<W, double>) {
    throw error("the policy to draw is not of this file's graph");
  }
  const objective goal = critical.objective;
  const file_units units(file, goal);
  drawing picture = drawing_of(file, goal);
  picture.title = minimises(goal) ? "minimum" : "maximum";
  picture.title += is_ratio(goal) ? " ratio: " : " mean: ";
  picture.title += critical.status == status::optimal ? units.show(critical.mean * units.mean)
                                                      : std::string(name_of(critical.status));
  if (file.factors.size() != 0) picture.title += ", in natural logarithms";
  picture.title += " (red: critical, bold: policy)";
  // One cycle of each component comes first, so that a drawing that is cut short has whole cycles.
  for (const bool cycles : {true, false}) {
    for (const critical_component& part : critical.components) {
      for (const vertex_id v : cycles ? part.cycle_vertices : part.vertices) {
        picture.marked_vertices.push_back(v);
      }
      for (const edge_id e : cycles ? part.cycle_edges : part.edges) {
        picture.marked_edges.push_back(e);
      }
    }
  }
  for (vertex_id v = 0; v < file.vertex_count; ++v) {
    if (const auto chosen = plan.edge(v)) picture.bold_edges.push_back(*chosen);
  }
  write_dot(out, picture);
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

/// Draws a graph for Graphviz, with its optimal cycles and its policy marked.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string>
#include <variant>
#include <vector>

#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/policy.hpp"
#include "meancycle/io/detail/file_units.hpp"
#include "meancycle/io/detail/number.hpp"

namespace meancycle::io {
namespace detail {

template <class Edge, class W>
class drawing {
 public:
  drawing(const graph_file& file, const std::vector<Edge>& edges, const critical_graph<W>& critical,
          const policy<W>& plan)
      : file_(file),
        edges_(edges),
        critical_(critical),
        plan_(plan),
        units_(file, critical.objective),
        vertex_marks_(file.vertex_count, mark::hidden),
        edge_marks_(edges.size(), mark::hidden) {
    choose_vertices();
    choose_edges();
  }

  void write(std::ostream& out) const {
    out << "digraph meancycle {\n  label=" << dot_string(title()) << ";\n  labelloc=t;\n"
        << "  rankdir=LR;\n";
    // Routing many edges around each other would take Graphviz minutes.
    if (edges_shown_ > most_routed) out << "  splines=line;\n  nslimit=1;\n  mclimit=0.1;\n";
    for (vertex_id v = 0; v < vertex_marks_.size(); ++v) {
      if (vertex_marks_[v] == mark::hidden) continue;
      out << "  " << std::to_string(v) << " [label=" << dot_string(file_.names[v])
          << (vertex_marks_[v] == mark::critical ? ", color=red, penwidth=2" : "") << "];\n";
    }
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (edge_marks_[e] == mark::hidden) continue;
      const bool chosen = is_chosen(e);
      const char* const plain = chosen ? "blue" : "gray50";
      out << "  " << std::to_string(edges_[e].from) << " -> " << std::to_string(edges_[e].to)
          << (edges_shown_ > most_routed ? " [xlabel=" : " [label=") << dot_string(label(edges_[e]))
          << ", color=" << (edge_marks_[e] == mark::critical ? "red" : plain)
          << (chosen ? ", penwidth=2.5" : "") << "];\n";
    }
    out << "}\n";
  }

 private:
  enum class mark : std::uint8_t { hidden, plain, critical };

  // Graphviz cannot lay out much more, nor a person read it.
  static constexpr std::size_t most_critical_vertices = 500;
  static constexpr std::size_t most_critical_edges = 1000;
  static constexpr std::size_t most_plain_vertices = 100;
  static constexpr std::size_t most_plain_edges = 400;
  static constexpr std::size_t most_routed = 120;

  static void show(mark& item, mark kind, std::size_t& shown, std::size_t limit) {
    if (item != mark::hidden || shown >= limit) return;
    item = kind;
    ++shown;
  }

  void choose_vertices() {
    for (const auto list : {&critical_component::cycle_vertices, &critical_component::vertices}) {
      for (const critical_component& part : critical_.components) {
        for (const vertex_id v : part.*list) {
          show(vertex_marks_[v], mark::critical, vertices_shown_, most_critical_vertices);
        }
      }
    }
    std::vector<bool> is_critical(vertex_marks_.size());
    for (const critical_component& part : critical_.components) {
      for (const vertex_id v : part.vertices) is_critical[v] = true;
    }
    const std::size_t limit = vertices_shown_ + most_plain_vertices;
    const auto show_plain = [&](vertex_id v) {
      if (!is_critical[v]) show(vertex_marks_[v], mark::plain, vertices_shown_, limit);
    };
    if (vertex_marks_.size() <= limit || critical_.components.empty()) {
      for (vertex_id v = 0; v < vertex_marks_.size(); ++v) show_plain(v);
    }
    for (const Edge& next : edges_) {
      if (vertex_marks_[next.from] == mark::critical) show_plain(next.to);
      if (vertex_marks_[next.to] == mark::critical) show_plain(next.from);
    }
  }

  void choose_edges() {
    const auto show_edge = [&](edge_id e, mark kind, std::size_t limit) {
      if constexpr (std::same_as<W, double>) {
        if (!is_finite(edges_[e].weight)) return;
      }
      if (vertex_marks_[edges_[e].from] == mark::hidden) return;
      if (vertex_marks_[edges_[e].to] != mark::hidden)
        show(edge_marks_[e], kind, edges_shown_, limit);
    };
    std::vector<bool> is_critical(edges_.size());
    for (const auto list : {&critical_component::cycle_edges, &critical_component::edges}) {
      for (const critical_component& part : critical_.components) {
        for (const edge_id e : part.*list) {
          show_edge(e, mark::critical, most_critical_edges);
          is_critical[e] = true;
        }
      }
    }
    const std::size_t limit = edges_shown_ + most_plain_edges;
    for (const bool chosen : {true, false}) {
      for (edge_id e = 0; e < edges_.size(); ++e) {
        if (!is_critical[e] && is_chosen(e) == chosen) show_edge(e, mark::plain, limit);
      }
    }
  }

  [[nodiscard]] bool is_chosen(edge_id e) const { return plan_.edge(edges_[e].from) == e; }

  [[nodiscard]] std::string label(const Edge& next) const {
    using meancycle::detail::exact_value;
    std::string text = units_.show(exact_value(next.weight) * units_.weight);
    if constexpr (requires { next.time; }) {
      if (meancycle::detail::is_ratio(critical_.objective)) {
        text += " in " + units_.show(exact_value(next.time) * units_.time);
      }
    }
    return text;
  }

  [[nodiscard]] std::string title() const {
    std::string text = meancycle::detail::minimises(critical_.objective) ? "minimum" : "maximum";
    text += meancycle::detail::is_ratio(critical_.objective) ? " ratio: " : " mean: ";
    text += critical_.status == status::optimal ? units_.show(critical_.mean * units_.mean)
                                                : std::string(name_of(critical_.status));
    text += " (red: critical, bold: policy)";
    if (vertices_shown_ == vertex_marks_.size() && edges_shown_ == edges_.size()) return text;
    return text + ", showing " + std::to_string(vertices_shown_) + " of " +
           std::to_string(vertex_marks_.size()) + " vertices and " + std::to_string(edges_shown_) +
           " of " + std::to_string(edges_.size()) + " edges";
  }

  const graph_file& file_;
  const std::vector<Edge>& edges_;
  const critical_graph<W>& critical_;
  const policy<W>& plan_;
  file_units units_;
  std::vector<mark> vertex_marks_;
  std::vector<mark> edge_marks_;
  std::size_t vertices_shown_ = 0;
  std::size_t edges_shown_ = 0;
};

}  // namespace detail

/// Draws all of a small graph, and of a large one the critical part and its neighbours. Both
/// analyses must be of the file's edges; it throws `error` if their types or sizes are not.
template <class W>
requires std::same_as<W, std::int64_t> || std::same_as<W, double>
void write_dot(std::ostream& out, const graph_file& file, const critical_graph<W>& critical,
               const policy<W>& plan) {
  if (plan.size() != file.vertex_count || file.is_exact() == std::same_as<W, double>) {
    throw error("the policy to draw is not of this file's graph");
  }
  std::visit(
      [&]<class Edge>(const std::vector<Edge>& edges) {
        if constexpr (std::same_as<decltype(Edge::weight), W>) {
          detail::drawing<Edge, W>(file, edges, critical, plan).write(out);
        }
      },
      file.edges);
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

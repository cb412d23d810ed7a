/// Draws any graph for Graphviz, with some of its vertices and edges marked.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::io {

/// What to draw. Edges are known by their positions in `edges`.
struct drawing {
  std::string title{};
  std::size_t vertex_count = 0;
  std::vector<std::pair<vertex_id, vertex_id>> edges{};
  /// These two are called only for what is shown.
  std::function<std::string(vertex_id)> vertex_label{};
  std::function<std::string(edge_id)> edge_label{};
  /// Drawn in red. Where there are too many, the first are shown.
  std::vector<vertex_id> marked_vertices{};
  std::vector<edge_id> marked_edges{};
  /// Drawn thick, as a policy's edges are.
  std::vector<edge_id> bold_edges{};
  /// Left out, as edges of infinite weight are.
  std::vector<edge_id> hidden_edges{};
};

namespace detail {

/// Chooses the part of a drawing that Graphviz can lay out, and a person read.
class drawn_part {
 public:
  explicit drawn_part(const drawing& picture)
      : picture_(picture), vertices_(picture.vertex_count), edges_(picture.edges.size()) {
    for (const auto& [from, to] : picture.edges) {
      check(from, vertices_);
      check(to, vertices_);
    }
    for (const vertex_id v : picture.marked_vertices) check(v, vertices_).marked = true;
    for (const edge_id e : picture.marked_edges) check(e, edges_).marked = true;
    for (const edge_id e : picture.bold_edges) check(e, edges_).bold = true;
    for (const edge_id e : picture.hidden_edges) check(e, edges_).hidden = true;
    choose_vertices();
    choose_edges();
  }

  void write(std::ostream& out) const {
    // Routing many edges around each other would take Graphviz minutes.
    const bool is_crowded = edges_shown_ > most_routed;
    out << "digraph meancycle {\n  label=" << dot_string(title()) << ";\n  labelloc=t;\n"
        << "  rankdir=LR;\n";
    if (is_crowded) out << "  splines=line;\n  nslimit=1;\n  mclimit=0.1;\n";
    for (vertex_id v = 0; v < vertices_.size(); ++v) {
      if (!vertices_[v].shown) continue;
      out << "  " << std::to_string(v) << " [label="
          << dot_string(picture_.vertex_label ? picture_.vertex_label(v) : std::to_string(v))
          << (vertices_[v].marked ? ", color=red, penwidth=2" : "") << "];\n";
    }
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (!edges_[e].shown) continue;
      const auto [from, to] = picture_.edges[e];
      const char* const plain = edges_[e].bold ? "blue" : "gray50";
      out << "  " << std::to_string(from) << " -> " << std::to_string(to)
          << (is_crowded ? " [xlabel=" : " [label=")
          << dot_string(picture_.edge_label ? picture_.edge_label(e) : "")
          << ", color=" << (edges_[e].marked ? "red" : plain)
          << (edges_[e].bold ? ", penwidth=2.5" : "") << "];\n";
    }
    out << "}\n";
  }

 private:
  struct item {
    bool marked = false;
    bool bold = false;
    bool hidden = false;
    bool shown = false;
  };

  static constexpr std::size_t most_marked_vertices = 500;
  static constexpr std::size_t most_marked_edges = 1000;
  static constexpr std::size_t most_plain_vertices = 100;
  static constexpr std::size_t most_plain_edges = 400;
  static constexpr std::size_t most_routed = 120;

  static item& check(std::size_t index, std::vector<item>& items) {
    if (index >= items.size()) throw error("the drawing names a vertex or an edge that it lacks");
    return items[index];
  }

  static void show(item& next, std::size_t& count, std::size_t limit) {
    if (next.shown || next.hidden || count >= limit) return;
    next.shown = true;
    ++count;
  }

  void choose_vertices() {
    for (const vertex_id v : picture_.marked_vertices) {
      show(vertices_[v], vertices_shown_, most_marked_vertices);
    }
    const std::size_t limit = vertices_shown_ + most_plain_vertices;
    const auto show_plain = [&](vertex_id v) {
      if (!vertices_[v].marked) show(vertices_[v], vertices_shown_, limit);
    };
    if (vertices_.size() <= limit || picture_.marked_vertices.empty()) {
      for (vertex_id v = 0; v < vertices_.size(); ++v) show_plain(v);
    }
    for (const auto& [from, to] : picture_.edges) {
      if (vertices_[from].marked && vertices_[from].shown) show_plain(to);
      if (vertices_[to].marked && vertices_[to].shown) show_plain(from);
    }
  }

  void choose_edges() {
    const auto show_edge = [&](edge_id e, std::size_t limit) {
      const auto [from, to] = picture_.edges[e];
      if (vertices_[from].shown && vertices_[to].shown) show(edges_[e], edges_shown_, limit);
    };
    for (const edge_id e : picture_.marked_edges) show_edge(e, most_marked_edges);
    const std::size_t limit = edges_shown_ + most_plain_edges;
    for (const bool bold : {true, false}) {
      for (edge_id e = 0; e < edges_.size(); ++e) {
        if (!edges_[e].marked && edges_[e].bold == bold) show_edge(e, limit);
      }
    }
  }

  [[nodiscard]] std::string title() const {
    if (vertices_shown_ == vertices_.size() && edges_shown_ == edges_.size()) return picture_.title;
    return picture_.title + (picture_.title.empty() ? "showing " : ", showing ") +
           std::to_string(vertices_shown_) + " of " + std::to_string(vertices_.size()) +
           " vertices and " + std::to_string(edges_shown_) + " of " +
           std::to_string(edges_.size()) + " edges";
  }

  const drawing& picture_;
  std::vector<item> vertices_;
  std::vector<item> edges_;
  std::size_t vertices_shown_ = 0;
  std::size_t edges_shown_ = 0;
};

}  // namespace detail

/// Writes all of a small graph as DOT, and of a large one the marked part and its neighbours.
/// Throws `error` if a vertex or an edge is out of range. O(n + m).
inline void write_dot(std::ostream& out, const drawing& picture) {
  detail::drawn_part(picture).write(out);
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"

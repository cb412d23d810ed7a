/// The two kinds of graph that adapters return. Each is a `weighted_graph` that also turns the
/// solvers' numbers back into the caller's own handles.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/adapters/detail/adapted_edge.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

inline void check_number(std::size_t number, std::size_t count, const char* what) {
  if (number >= count) {
    throw error(std::string("this graph has no ") + what + " " + std::to_string(number));
  }
}

/// Gives a graph that has vertex(id) and edge(position) the same for any answer with a cycle.
template <class Graph>
class cycle_handles {
 public:
  template <class Answer>
  requires requires(const Answer& answer) { answer.vertices.begin(); }
  [[nodiscard]] auto vertices_of(const Answer& answer) const {
    std::vector<decltype(graph().vertex(0))> handles;
    for (const vertex_id id : answer.vertices) handles.push_back(graph().vertex(id));
    return handles;
  }

  template <class Answer>
  requires requires(const Answer& answer) { answer.edges.begin(); }
  [[nodiscard]] auto edges_of(const Answer& answer) const {
    std::vector<decltype(graph().edge(0))> handles;
    for (const edge_id position : answer.edges) handles.push_back(graph().edge(position));
    return handles;
  }

 private:
  [[nodiscard]] const Graph& graph() const { return static_cast<const Graph&>(*this); }
};

/// Reads the caller's graph where it lies, through a `Source` that has vertex_count(),
/// out_degree(u), out_edge(u, k) and the handles vertex(u) and edge(u, k).
template <class Source>
class borrowed_graph : public cycle_handles<borrowed_graph<Source>> {
 public:
  explicit borrowed_graph(Source source) : source_(std::move(source)) {
    const std::size_t vertices = source_.vertex_count();
    check_size(vertices, "vertices");
    first_.resize(vertices + 1);
    std::size_t end = first_[0] = 0;
    for (vertex_id u = 0; u < vertices; ++u) {
      const std::size_t degree = source_.out_degree(u);
      check_size(degree, "edges");
      check_size(end += degree, "edges");
      first_[u + 1] = static_cast<edge_id>(end);
    }
  }

  [[nodiscard]] std::size_t vertex_count() const { return first_.size() - 1; }
  [[nodiscard]] std::size_t edge_count() const { return first_.back(); }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const { return first_[u + 1] - first_[u]; }
  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const { return source_.out_edge(u, k); }

  [[nodiscard]] auto vertex(vertex_id id) const {
    check_number(id, vertex_count(), "vertex");
    return source_.vertex(id);
  }

  [[nodiscard]] auto edge(edge_id position) const {
    check_number(position, edge_count(), "edge");
    const auto row = std::upper_bound(first_.begin(), first_.end(), position) - 1;
    return source_.edge(static_cast<vertex_id>(row - first_.begin()), position - *row);
  }

 private:
  Source source_;
  buffer<edge_id> first_;
};

/// The handles of a graph that cannot reach a vertex's k-th edge directly, listed row by row.
template <class Vertex, class Edge>
struct listed_handles {
  std::vector<Vertex> vertices;
  buffer<Edge> edges;
  buffer<edge_id> first{0};

  /// Call after adding the edges out of each vertex in turn.
  void end_row(const Vertex& vertex) {
    check_size(edges.size(), "edges");
    vertices.push_back(vertex);
    first.push_back(static_cast<edge_id>(edges.size()));
  }
};

/// Those handles as a graph, where `read(handle)` gives an out-edge.
template <class Handles, class Read>
struct listed_rows {
  const Handles& handles;
  const Read& read;

  [[nodiscard]] std::size_t vertex_count() const { return handles.vertices.size(); }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const {
    return handles.first[u + 1] - handles.first[u];
  }
  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const {
    return read(handles.edges[handles.first[u] + k]);
  }
};

template <class W, class Vertex, class Edge>
class copied_graph : public digraph<W>, public cycle_handles<copied_graph<W, Vertex, Edge>> {
 public:
  template <class Read>
  copied_graph(listed_handles<Vertex, Edge> handles, const Read& read)
      : digraph<W>(detail::compact(listed_rows<decltype(handles), Read>{handles, read})),
        vertices_(std::move(handles.vertices)),
        edges_(std::move(handles.edges)) {}

  [[nodiscard]] Vertex vertex(vertex_id id) const {
    check_number(id, vertices_.size(), "vertex");
    return vertices_[id];
  }

  [[nodiscard]] Edge edge(edge_id position) const {
    check_number(position, edges_.size(), "edge");
    return edges_[position];
  }

 private:
  std::vector<Vertex> vertices_;
  buffer<Edge> edges_;
};

template <class Vertex, class Edge, class Read>
copied_graph(listed_handles<Vertex, Edge> handles, const Read& read)
    -> copied_graph<decltype(read(handles.edges[0]).weight), Vertex, Edge>;

/// Handles for graphs whose vertices are numbers: the number, and for an edge (u, k).
struct numbered_handles {
  static std::size_t vertex(vertex_id u) { return u; }
  static std::pair<std::size_t, std::size_t> edge(vertex_id u, std::size_t k) { return {u, k}; }
};

}  // namespace meancycle::detail

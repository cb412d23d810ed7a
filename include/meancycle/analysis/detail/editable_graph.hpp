/// A graph whose edges keep their ends, but can change their numbers and be switched off.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle::detail {

/// As a `weighted_graph` it shows the edges that are on, which come first in each row.
template <class W>
class editable_graph {
 public:
  struct stored_edge {
    vertex_id from;
    vertex_id to;
    edge_id position;
    W weight;
    W time;
  };

  template <weighted_graph G>
  explicit editable_graph(const G& graph) {
    const auto& own = compact(graph);
    edges_.reserve(own.edge_count());
    slot_of_.resize(own.edge_count());
    for (vertex_id u = 0; u < own.vertex_count(); ++u) {
      rows_.push_back(
          {static_cast<edge_id>(edges_.size()), static_cast<edge_id>(own.out_degree(u))});
      for (std::size_t k = 0; k < own.out_degree(u); ++k) {
        const auto out = own.out_edge(u, k);
        slot_of_.at(out.position) = static_cast<edge_id>(edges_.size());
        edges_.push_back({u, out.to, out.position, out.weight, out.time});
      }
    }
  }

  [[nodiscard]] std::size_t vertex_count() const { return rows_.size(); }
  [[nodiscard]] std::size_t edge_count() const { return edges_.size(); }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const { return rows_[u].on; }
  [[nodiscard]] const stored_edge& out_edge(vertex_id u, std::size_t k) const {
    return edges_[rows_[u].first + k];
  }

  stored_edge& operator[](edge_id position) { return edges_[slot_of_[position]]; }
  const stored_edge& operator[](edge_id position) const { return edges_[slot_of_[position]]; }

  [[nodiscard]] bool is_on(edge_id position) const {
    const row& own = rows_[(*this)[position].from];
    return slot_of_[position] < own.first + own.on;
  }

  /// The k for which `out_edge(from, k)` is this edge.
  [[nodiscard]] edge_id place_in_row(edge_id position) const {
    return slot_of_[position] - rows_[(*this)[position].from].first;
  }

  void toggle(edge_id position) {
    row& own = rows_[(*this)[position].from];
    const edge_id border = own.first + (is_on(position) ? --own.on : own.on++);
    const edge_id other = edges_[border].position;
    if (other == position) return;
    std::swap(edges_[border], (*this)[position]);
    std::swap(slot_of_[other], slot_of_[position]);
  }

 private:
  struct row {
    edge_id first;
    edge_id on;
  };

  buffer<row> rows_;
  buffer<stored_edge> edges_;
  buffer<edge_id> slot_of_;
};

}  // namespace meancycle::detail

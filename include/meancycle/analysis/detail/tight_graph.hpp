/// The edges of no slack, and the strongly connected components of them that hold an optimal cycle.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

struct tight_edge {
  vertex_id from;
  vertex_id to;
  edge_id position;
  bool takes_time;
};

class tight_graph {
 public:
  tight_graph(edge_rows<tight_edge> rows, monitor& watch)
      : watch_(watch),
        rows_(std::move(rows)),
        parts_(strong_components(rows_, watch)),
        depth_(rows_.vertex_count(), none),
        reached_by_(rows_.vertex_count()) {}

  /// Call it once. They come in the order of their lowest vertices.
  template <class Component>
  std::vector<Component> critical_components() {
    std::vector<Component> found;
    for (const tight_edge& next : rows_.edges) {
      if (next.takes_time && is_inside(next) && depth_[next.to] == none) {
        explore(next, found.emplace_back());
      }
    }
    std::sort(found.begin(), found.end(),
              [](const Component& a, const Component& b) { return a.vertices[0] < b.vertices[0]; });
    return found;
  }

 private:
  [[nodiscard]] bool is_inside(const tight_edge& next) const {
    return parts_.of[next.from] == parts_.of[next.to];
  }

  /// Searches breadth first from the end of `closing`, which gives a shortest cycle through it.
  template <class Component>
  void explore(const tight_edge& closing, Component& part) {
    part.vertices.push_back(closing.to);
    depth_[closing.to] = 0;
    for (std::size_t i = 0; i < part.vertices.size(); ++i) {
      const vertex_id u = part.vertices[i];
      watch_.scanned(rows_.row(u).size());
      for (const tight_edge& next : rows_.row(u)) {
        if (!is_inside(next)) continue;
        if (depth_[next.to] == none) {
          depth_[next.to] = depth_[u] + 1;
          reached_by_[next.to] = &next;
          part.vertices.push_back(next.to);
        }
        part.edges.push_back(next.position);
        part.cyclicity = std::gcd(part.cyclicity, depth_[u] + 1 - depth_[next.to]);
      }
    }
    for (vertex_id v = closing.from; v != closing.to; v = reached_by_[v]->from) {
      part.cycle_edges.push_back(reached_by_[v]->position);
      part.cycle_vertices.push_back(reached_by_[v]->from);
    }
    part.cycle_edges.push_back(closing.position);
    part.cycle_vertices.push_back(closing.from);
    std::reverse(part.cycle_edges.begin(), part.cycle_edges.end());
    std::reverse(part.cycle_vertices.begin(), part.cycle_vertices.end());
    sort(part.vertices);
    sort(part.edges);
  }

  /// Distinct numbers that are dense enough are sorted by marking them, in linear time.
  static void sort(std::vector<std::uint32_t>& numbers) {
    const std::size_t end = std::size_t{*std::max_element(numbers.begin(), numbers.end())} + 1;
    if (end / 64 > numbers.size()) return std::sort(numbers.begin(), numbers.end());
    std::vector<std::uint64_t> marks(end / 64 + 1);
    for (const std::uint32_t number : numbers)
      marks[number / 64] |= std::uint64_t{1} << number % 64;
    numbers.clear();
    for (std::uint32_t word = 0; word < marks.size(); ++word) {
      for (std::uint64_t left = marks[word]; left != 0; left &= left - 1) {
        numbers.push_back(word * 64 + static_cast<std::uint32_t>(std::countr_zero(left)));
      }
    }
  }

  monitor& watch_;
  edge_rows<tight_edge> rows_;
  components parts_;
  std::vector<std::uint32_t> depth_;
  buffer<const tight_edge*> reached_by_;
};

}  // namespace meancycle::detail

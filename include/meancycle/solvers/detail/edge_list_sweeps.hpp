/// The first sweeps of the search for longest paths, in the form that suits a small graph.
///
/// Such a graph lies in the cache, so what costs time is a mispredicted branch. These sweeps have
/// none: they run over one list of all edges, in Yen's order. That is, the edges to higher vertices
/// come first, by rising start, and then the others, by falling start.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

struct parent_link {
  vertex_id from;
  edge_id edge;
};

class edge_list_sweeps {
 public:
  /// Raises values and sets their links, of which there is one to spare. True if that settles them;
  /// false if it takes too many sweeps, or the graph or its numbers are too large.
  template <class Rows>
  bool settle(const Rows& graph, std::int64_t* value, parent_link* links, monitor& watch) {
    const vertex_id n = graph.vertex_count();
    const edge_id m = graph.first(n);
    if (n > most_edges || m > most_edges) return false;
    if (edges_.size() <= m) {
      edges_.resize(m + 1);
      row_at_.assign(m + 1, 0);
    }
    std::int64_t largest = 0;
    vertex_id* const row_at = row_at_.data();
    for (vertex_id u = 0; u < n; ++u) {
      row_at[graph.first(u)] = u;
      largest = std::max(largest, value[u]);
    }
    row_at[m] = 0;
    listed* const begin = edges_.data();
    listed* const end = begin + m;
    std::size_t rising = 0;
    vertex_id from = 0;
    for (edge_id e = 0; e < m; ++e) {
      from = std::max(from, row_at[e]);
      row_at[e] = 0;
      const listed next{graph.excess(e), {from, e}, graph.target(e)};
      largest = std::max(largest, next.length);
      const std::size_t rises = next.to > from ? 1 : 0;
      // An edge that falls goes before the e - rising that fell before it.
      begin[rising + ((rises - 1) & (m - 1 - e))] = next;
      rising += rises;
    }
    if (largest >= largest_number) return false;
    int sweeps = 0;
    bool changed = true;
    for (; changed && sweeps < most_sweeps; ++sweeps) {
      sweep(begin, begin + rising, value, links, n);
      changed = sweep(begin + rising, end, value, links, n);
    }
    watch.scanned(static_cast<std::uint64_t>(sweeps) * m);
    return !changed;
  }

 private:
  static constexpr edge_id most_edges = 2048;
  static constexpr int most_sweeps = 6;
  static constexpr std::int64_t largest_number = std::int64_t{1} << 46;  // No sweep can overflow.

  struct listed {
    std::int64_t length;
    parent_link link;
    vertex_id to;
  };

  /// Whether any value rose.
  static bool sweep(const listed* next, const listed* end, std::int64_t* value, parent_link* links,
                    vertex_id spare) {
    std::size_t rose = 0;
    for (; next != end; ++next) {
      const std::size_t to = next->to;
      const std::int64_t reached = value[next->link.from] + next->length;
      const std::size_t raises = std::size_t{0} - (value[to] < reached ? 1U : 0U);
      value[to] = std::max(value[to], reached);
      links[spare ^ ((spare ^ to) & raises)] = next->link;
      rose |= raises;
    }
    return rose != 0;
  }

  buffer<listed> edges_;
  buffer<vertex_id> row_at_;  // All zeros between runs.
};

}  // namespace meancycle::detail

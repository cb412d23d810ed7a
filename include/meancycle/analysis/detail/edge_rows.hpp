/// A graph that an analysis makes for itself, row by row, and its strong components.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// Counts one vertex and some edges towards the next report of progress, which may throw
/// `cancellation`. Numbers that allocate are slower, so they count for more.
template <class Value>
void count_work(monitor& watch, std::size_t edges = 0) {
  watch.scanned((edges + 1) * (is_fixed_width<Value> ? 1 : 64));
}

/// `Edge` has a member `to`. Append a vertex's edges to `edges`, then call `end_row`.
template <class Edge>
struct edge_rows {
  std::vector<edge_id> starts{0};
  buffer<Edge> edges{};

  void reserve(std::size_t rows, std::size_t edge_count) {
    starts.reserve(rows + 1);
    edges.reserve(edge_count);
  }
  void end_row() { starts.push_back(static_cast<edge_id>(edges.size())); }

  /// Starts afresh from edges in any order. `list(add)` calls `add(row, make)` for each, where
  /// `make()` gives the edge. It is called twice, and `make` only the second time.
  template <class List>
  void fill(vertex_id n, List list) {
    starts.assign(std::size_t{n} + 1, 0);
    list([&](vertex_id u, const auto& /*make*/) { ++starts[u]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    edges.resize(starts[n]);
    // Each edge waits a little while its place is fetched, so that the cache misses overlap.
    constexpr std::size_t delay = 16;
    std::array<std::pair<edge_id, Edge>, delay> waiting;
    std::size_t count = 0;
    const auto store = [&](auto& due) { edges[due.first] = std::move(due.second); };
    list([&](vertex_id u, const auto& make) {
      auto& slot = waiting[count % delay];
      if (count++ >= delay) store(slot);
      slot.first = --starts[u];
      prefetch(&edges[slot.first]);
      slot.second = make();
    });
    for (std::size_t i = 0; i < std::min(count, delay); ++i) store(waiting[i]);
  }

  template <class Keep>
  void keep_if(Keep keep) {
    edge_id kept = 0;
    edge_id e = 0;
    for (edge_id& end : starts) {
      for (; e < end; ++e) {
        if (!keep(edges[e])) continue;
        if (kept != e) edges[kept] = std::move(edges[e]);
        ++kept;
      }
      end = kept;
    }
    edges.resize(kept);
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(starts.size() - 1); }
  [[nodiscard]] edge_id first(vertex_id u) const { return starts[u]; }
  [[nodiscard]] vertex_id target(vertex_id /*u*/, edge_id e) const { return edges[e].to; }
  [[nodiscard]] std::span<const Edge> row(vertex_id u) const {
    return {edges.data() + starts[u], starts[u + 1] - starts[u]};
  }
};

/// The same as the plain `strong_components`, with reports of progress.
template <class Edge>
components strong_components(const edge_rows<Edge>& rows, monitor& watch) {
  struct watched_rows {
    const edge_rows<Edge>& rows;
    monitor& watch;

    [[nodiscard]] vertex_id vertex_count() const { return rows.vertex_count(); }
    [[nodiscard]] edge_id first(vertex_id u) const { return rows.first(u); }
    [[nodiscard]] vertex_id target(vertex_id u, edge_id e) const {
      watch.scanned(1);
      return rows.target(u, e);
    }
  };
  return strong_components(watched_rows{rows, watch});
}

/// Strong components with their members. Every edge leads to the same component or a lower one.
struct component_list {
  std::vector<std::uint32_t> of;
  std::vector<vertex_id> place;  // Among its component's members.
  std::vector<std::uint32_t> starts;
  std::vector<vertex_id> vertices;

  /// Vertex v of `found` is known as `name(v)`, which is below `name_count`.
  template <class Name>
  component_list(const components& found, vertex_id name_count, Name name)
      : of(name_count),
        place(name_count),
        starts(std::size_t{found.count} + 1),
        vertices(found.of.size()) {
    for (vertex_id v = 0; v < found.of.size(); ++v) {
      of[name(v)] = found.of[v];
      place[name(v)] = starts[found.of[v] + 1]++;
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (vertex_id v = 0; v < found.of.size(); ++v) {
      vertices[starts[found.of[v]] + place[name(v)]] = name(v);
    }
  }

  [[nodiscard]] std::uint32_t count() const {
    return static_cast<std::uint32_t>(starts.size() - 1);
  }
  [[nodiscard]] std::span<const vertex_id> members(std::uint32_t c) const {
    return {vertices.data() + starts[c], starts[c + 1] - starts[c]};
  }
};

}  // namespace meancycle::detail

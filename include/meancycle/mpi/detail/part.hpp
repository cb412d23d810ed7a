/// One rank's part of a graph: a block of consecutive vertices, and the edges out of them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/mpi/detail/mailbox.hpp"
#include "meancycle/mpi/edge.hpp"

namespace meancycle::mpi::detail {

/// Where a vertex or an edge is kept.
struct address {
  std::uint32_t rank;
  std::uint32_t index;

  friend auto operator<=>(const address&, const address&) = default;
};

inline constexpr address nowhere{std::numeric_limits<std::uint32_t>::max(), 0};

/// What all ranks know of the whole graph.
struct outline {
  std::uint64_t edges = 0;
  std::uint64_t last_vertex = 0;
  std::int64_t lightest = std::numeric_limits<std::int64_t>::max();
  std::int64_t heaviest = std::numeric_limits<std::int64_t>::min();

  void add(const outline& other) {
    edges += other.edges;
    last_vertex = std::max(last_vertex, other.last_vertex);
    lightest = std::min(lightest, other.lightest);
    heaviest = std::max(heaviest, other.heaviest);
  }
  [[nodiscard]] std::uint64_t vertices() const { return edges == 0 ? 0 : last_vertex + 1; }
};

/// Collective. Also tells how many edges the lower ranks have.
inline outline outline_of(network& net, std::span<const edge> edges, std::uint64_t& edges_before) {
  outline mine;
  for (const edge& e : edges) mine.add({1, std::max(e.from, e.to), e.weight, e.weight});
  const std::vector<outline> all = from_each(net, mine);
  outline whole;
  for (std::uint32_t r = 0; r < net.size(); ++r) {
    if (r == net.rank()) edges_before = whole.edges;
    whole.add(all[r]);
  }
  if (whole.edges == 0) whole.lightest = whole.heaviest = 0;
  return whole;
}

/// Blocks keep a graph's locality: neighbouring numbers mostly share a rank.
struct partition {
  std::uint64_t block = 1;

  partition() = default;
  partition(std::uint64_t vertices, std::uint32_t ranks)
      : block(vertices == 0 ? 1 : (vertices - 1) / ranks + 1) {}

  [[nodiscard]] address address_of(std::uint64_t vertex) const {
    return {static_cast<std::uint32_t>(vertex / block), static_cast<std::uint32_t>(vertex % block)};
  }
  [[nodiscard]] std::uint64_t vertex_at(address place) const {
    return place.rank * block + place.index;
  }
  [[nodiscard]] std::uint64_t start_of(std::uint32_t rank, std::uint64_t vertices) const {
    return std::min(rank * block, vertices);
  }
};

inline void require_room_on_rank(std::uint64_t count, const std::string& what) {
  if (count <= max_graph_size) return;
  throw limit_exceeded("one rank would hold more than " + std::to_string(max_graph_size) + ' ' +
                       what + ": use more ranks");
}

/// The edges out of local vertex u are the slots first[u] .. first[u + 1] - 1.
struct part {
  outline whole;
  partition blocks;
  std::uint64_t first_vertex = 0;
  buffer<edge_id> first;
  buffer<address> target;
  buffer<std::int64_t> weight;
  buffer<std::uint64_t> position;

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(first.size() - 1); }
  [[nodiscard]] edge_id edge_count() const { return first.back(); }

  /// Tries first the vertex that equal degrees would give, as a search misses the cache often.
  [[nodiscard]] vertex_id source_of(edge_id e) const {
    const auto guess = static_cast<vertex_id>(std::uint64_t{e} * vertex_count() / edge_count());
    if (first[guess] <= e && e < first[guess + 1]) return guess;
    const auto after = std::upper_bound(first.begin(), first.end(), e);
    return static_cast<vertex_id>(after - first.begin() - 1);
  }
};

/// Collective. Sends each edge to the rank of its source, a slice at a time. Degrees go first, so
/// that edges land in their final slots.
inline part distribute(network& net, std::span<const edge> edges, const outline& whole,
                       std::uint64_t edges_before) {
  part mine;
  mine.whole = whole;
  mine.blocks = partition(whole.vertices(), net.size());
  require_room_on_rank(mine.blocks.block, "vertices");
  mine.first_vertex = mine.blocks.start_of(net.rank(), whole.vertices());
  const std::uint64_t end_vertex = mine.blocks.start_of(net.rank() + 1, whole.vertices());

  // Shifted by one, first[u + 1] serves as u's cursor and ends as the start of the next row.
  mine.first.assign(end_vertex - mine.first_vertex + 2, 0);
  std::uint64_t count = 0;
  mailbox<vertex_id> sources(net);
  in_slices(net, edges.size(), [&](std::size_t begin, std::size_t end) {
    for (const edge& e : edges.subspan(begin, end - begin)) {
      const address source = mine.blocks.address_of(e.from);
      sources.post(source.rank, source.index);
    }
    sources.deliver();
    sources.for_each([&](std::uint32_t, vertex_id u) { ++mine.first[u + 2], ++count; });
  });
  require_room_on_rank(count, "edges");
  std::partial_sum(mine.first.begin(), mine.first.end(), mine.first.begin());
  mine.target.resize(count);
  mine.weight.resize(count);
  mine.position.resize(count);

  struct routed {
    vertex_id from;
    address to;
    std::int64_t weight;
    std::uint64_t position;
  };
  mailbox<routed> rows(net);
  in_slices(net, edges.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const address source = mine.blocks.address_of(edges[i].from);
      rows.post(source.rank, {source.index, mine.blocks.address_of(edges[i].to), edges[i].weight,
                              edges_before + i});
    }
    rows.deliver();
    rows.for_each([&](std::uint32_t, const routed& e) {
      const edge_id slot = mine.first[e.from + 1]++;
      mine.target[slot] = e.to;
      mine.weight[slot] = e.weight;
      mine.position[slot] = e.position;
    });
  });
  mine.first.pop_back();
  return mine;
}

}  // namespace meancycle::mpi::detail

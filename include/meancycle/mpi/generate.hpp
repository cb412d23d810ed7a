/// The paper's random graphs, of which each rank makes only its own part.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstdint>

#include "meancycle/generators/families.hpp"
#include "meancycle/mpi/digraph.hpp"

namespace meancycle::mpi {

/// Collective. Two edges from each vertex to random others, with weights uniform below a million.
/// The graph depends on the size and the seed alone, not on the number of ranks.
inline digraph two_out_graph(MPI_Comm comm, std::uint64_t vertices, std::uint64_t seed) {
  digraph graph = detail::digraph_access::unbuilt(comm, max_message_bytes);
  detail::shard& mine = detail::digraph_access::shard_of(graph);
  detail::network& net = mine.net;
  net.together([&] {
    if (vertices < 2) throw error("a two-out-edge graph needs at least 2 vertices");
    const detail::partition blocks(vertices, net.size());
    detail::require_room_on_rank(blocks.block, "vertices");
    detail::require_room_on_rank(2 * blocks.block, "edges");
    const std::uint64_t begin = blocks.start_of(net.rank(), vertices);
    const std::uint64_t end = blocks.start_of(net.rank() + 1, vertices);
    detail::buffer<edge> edges;
    edges.reserve(2 * (end - begin));
    for (std::uint64_t u = begin; u < end; ++u) {
      meancycle::detail::families::random_row(vertices, u, 2, seed, [&](auto to, auto weight) {
        edges.push_back({u, to, weight});
      });
    }
    mine.build(edges);
  });
  return graph;
}

}  // namespace meancycle::mpi

#include "meancycle/core/detail/restore_macros.inc"

/// A graph whose vertices are partitioned over the ranks of a communicator.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/io/detail/numbering.hpp"
#include "meancycle/mpi/detail/directory.hpp"
#include "meancycle/mpi/detail/network.hpp"
#include "meancycle/mpi/detail/part.hpp"
#include "meancycle/mpi/edge.hpp"

namespace meancycle::mpi {
namespace detail {

/// A rank's part, the network to the other parts, and the way back to the caller's numbers.
struct shard {
  network net;
  part rows;
  std::optional<directory> renumbering;  // Only where the caller's numbers are too sparse.

  shard(MPI_Comm comm, std::size_t message_limit) : net(comm, message_limit) {}

  /// Collective.
  void build(std::span<const edge> edges) {
    std::uint64_t edges_before = 0;
    outline whole = outline_of(net, edges, edges_before);
    std::vector<edge> renumbered;
    if (whole.last_vertex >= io::detail::affordable_vertices(whole.edges)) {
      renumbered.assign(edges.begin(), edges.end());
      const auto endpoint = [&](std::size_t i) -> std::uint64_t& {
        return i % 2 == 0 ? renumbered[i / 2].from : renumbered[i / 2].to;
      };
      renumbering.emplace(
          net, 2 * edges.size(), [&](std::size_t i) { return directory::bytes_of(endpoint(i)); },
          [&](std::size_t i, std::uint64_t number) { endpoint(i) = number; });
      edges = renumbered;
      whole = outline_of(net, edges, edges_before);
    }
    rows = distribute(net, edges, whole, edges_before);
  }

  /// Collective, with the same vertices on every rank. Each must have an edge.
  std::vector<std::uint64_t> as_given(std::vector<std::uint64_t> vertices) {
    if (!renumbering) return vertices;
    const std::vector<std::string> names = renumbering->names_of(net, vertices);
    for (std::size_t i = 0; i < names.size(); ++i) {
      vertices[i] = directory::word_at<std::uint64_t>(names[i].data());
    }
    return vertices;
  }
};

struct digraph_access;

}  // namespace detail

/// Building, solving, verifying and destroying are collective: every rank does them, in the same
/// order, and on one thread at a time.
class digraph {
 public:
  /// Each rank hands over any of the edges, or none. An edge's position counts through rank 0's
  /// edges, then rank 1's, and so on. No message is longer than `message_limit` bytes.
  digraph(MPI_Comm comm, std::span<const edge> edges, std::size_t message_limit = max_message_bytes)
      : shard_(std::make_unique<detail::shard>(comm, message_limit)) {
    shard_->net.together([&] { shard_->build(edges); });
  }

  /// Of the whole graph.
  [[nodiscard]] std::uint64_t edge_count() const { return shard_->rows.whole.edges; }

 private:
  friend detail::digraph_access;

  explicit digraph(std::unique_ptr<detail::shard> empty) : shard_(std::move(empty)) {}

  std::unique_ptr<detail::shard> shard_;
};

namespace detail {

struct digraph_access {
  static shard& shard_of(const digraph& graph) { return *graph.shard_; }
  static digraph unbuilt(MPI_Comm comm, std::size_t message_limit) {
    return digraph(std::make_unique<shard>(comm, message_limit));
  }
};

}  // namespace detail
}  // namespace meancycle::mpi

#include "meancycle/core/detail/restore_macros.inc"

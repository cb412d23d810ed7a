/// The edges in a rank's share of a file, and what must hold of all shares together.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "meancycle/io/detail/edge_store.hpp"
#include "meancycle/io/detail/labels.hpp"
#include "meancycle/io/detail/number.hpp"
#include "meancycle/mpi/detail/directory.hpp"
#include "meancycle/mpi/detail/mailbox.hpp"
#include "meancycle/mpi/edge.hpp"

namespace meancycle::mpi::detail {

inline io::detail::line_fault inexact_numbers(std::uint64_t line) {
  return io::detail::line_fault(
      "no power of ten turns all the numbers into 64-bit integers, which solving across ranks "
      "needs: write them as shorter decimals, or solve on one machine",
      line);
}

struct edge_share {
  buffer<edge> edges;
  io::detail::edge_lines lines;
  int weight_scale = 0;  // Each weight is the file's times 10 to this power.
  std::uint64_t vertex_count = 0;
  std::optional<directory> names;  // Without it, vertex v is called v + 1.
  std::vector<std::string> notes;

  /// Collective. Throws unless the ranks together have as many edges as a header says.
  void check_promise(network& net, std::uint64_t promised, std::uint64_t header_line) const {
    std::uint64_t before = 0;
    const std::vector<std::size_t> counts = from_each(net, edges.size());
    for (std::uint32_t r = 0; r < net.rank(); ++r) before += counts[r];
    const std::uint64_t so_far = before + edges.size();
    if (before > promised || (so_far <= promised && net.rank() + 1 != net.size())) return;
    try {
      io::detail::check_promise(promised, so_far, "edges", header_line);
    } catch (const io::detail::line_fault& fault) {
      throw io::detail::line_fault(fault.what(),
                                   so_far > promised ? lines[promised - before] : fault.line());
    }
  }

  /// Collective. Brings every rank's weights to one scale, chosen as on one machine.
  void unify_scale(network& net) {
    const std::vector<int> scales = from_each(net, weight_scale);
    if (std::all_of(scales.begin(), scales.end(), [&](int s) { return s == weight_scale; })) return;
    int needed = std::numeric_limits<int>::min() / 2;
    for (const edge& e : edges) {
      if (e.weight == 0) continue;
      needed = std::max(needed, -io::detail::shortest({e.weight, -weight_scale}).exponent);
    }
    for (const int other : from_each(net, needed)) needed = std::max(needed, other);
    const auto at_scale = [&](const edge& e, int scale) {
      return io::detail::scaled({e.weight, -weight_scale}, scale);
    };
    const bool whole_is_too_large =
        std::any_of(edges.begin(), edges.end(), [&](const edge& e) { return !at_scale(e, 0); });
    const int scale = net.sum(whole_is_too_large ? 1 : 0) == 0 ? std::max(needed, 0) : needed;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const std::optional<std::int64_t> weight = at_scale(edges[i], scale);
      if (!weight) throw inexact_numbers(lines[i]);
      edges[i].weight = *weight;
    }
    weight_scale = scale;
  }
};

}  // namespace meancycle::mpi::detail

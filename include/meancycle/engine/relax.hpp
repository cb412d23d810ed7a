/// Edge relaxation for the active set, in two steps: a scan lists a candidate label for the target
/// of each edge, and then each target takes those that beat its own.
///
/// Values never fall below zero, so a candidate that is not above zero is dropped without touching
/// its target. Whether one survives is a coin toss, so no loop here branches on it; and listing a
/// batch before relaxing any lets their cache misses overlap.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/engine/labels.hpp"

namespace meancycle::detail::engine {

/// Some edges out of one vertex, and that vertex's value.
struct active_row {
  std::int64_t value;
  edge_id begin;
  edge_id end;
};

struct candidate_list {
  buffer<packed_label> labels;
  buffer<vertex_id> to;
  std::size_t size = 0;

  void make_room(std::size_t more) {
    if (to.size() < size + more + spare) enlarge(size + more + spare);
  }

 private:
  static constexpr std::size_t spare = 4;  // Four are written at once, before they count.

  MEANCYCLE_NOINLINE void enlarge(std::size_t least) {
    grow(labels, least);
    grow(to, least);
  }
};

/// Appends the candidates above `floor`, which is zero or more. The list must have room for all
/// edges.
template <bool Timed, class Gains>
MEANCYCLE_NOINLINE void scan_rows(const Gains gains, const label_format format,
                                  std::span<const active_row> rows, std::int64_t floor,
                                  candidate_list& candidates) {
  packed_label* const labels = candidates.labels.data();
  vertex_id* const to = candidates.to.data();
  std::size_t size = candidates.size;
  // The list first holds bare values and slots, so that only the survivors are packed.
  for (const active_row row : rows) {
    const std::int64_t start = row.value - gains.offset;
    for (std::size_t e = row.begin, end = row.end; e < end; ++e) {
      const std::int64_t value = start + gains.template earned<Timed>(e);
      labels[size] = value;
      to[size] = static_cast<edge_id>(e);
      size += value > floor ? 1 : 0;
    }
  }
  for (std::size_t i = candidates.size; i < size; ++i) {
    labels[i] = format.make(labels[i], to[i]);
    to[i] = gains.graph.target(to[i]);
  }
  candidates.size = size;
}

/// Stores each candidate that beats its target's label, and leaves only those in the list.
/// Returns the highest value among them.
MEANCYCLE_NOINLINE inline std::int64_t relax(const label_format format, packed_label* held,
                                             candidate_list& candidates) {
  constexpr std::size_t ahead = 48;
  packed_label* const labels = candidates.labels.data();
  vertex_id* const to = candidates.to.data();
  const std::size_t size = candidates.size;
  for (std::size_t i = 0; i < std::min(ahead, size); ++i) prefetch(held + to[i]);
  packed_label highest = 0;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < size; ++i) {
    prefetch(held + to[std::min(i + ahead, size - 1)]);
    const packed_label candidate = labels[i];
    const vertex_id target = to[i];
    const std::size_t wins = format.beats(candidate, held[target]) ? 1 : 0;
    // A loser is written to the list instead: a choice of address, where a test would branch.
    const std::array<packed_label*, 2> places{labels + kept, held + target};
    *places[wins] = candidate;
    labels[kept] = candidate;
    to[kept] = target;
    kept += wins;
    highest = std::max(highest, candidate);
  }
  candidates.size = kept;
  return format.value(highest);
}

}  // namespace meancycle::detail::engine

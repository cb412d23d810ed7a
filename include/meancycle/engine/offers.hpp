/// The active set's local step: vertices offer their values along their edges, and each target
/// accepts the offers that beat its own.
///
/// Values never fall below zero, so an offer that is not above zero is dropped without touching its
/// target. Whether an offer survives is a coin toss, so no loop here branches on it; and making a
/// batch of offers before accepting any lets their cache misses overlap.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/engine/labels.hpp"

namespace meancycle::detail {

/// Some edges out of one vertex, and that vertex's value.
struct active_row {
  std::int64_t value;
  edge_id begin;
  edge_id end;
};

struct offer_list {
  buffer<packed_label> labels;
  buffer<vertex_id> to;
  std::size_t size = 0;

  void make_room(std::size_t more) {
    if (to.size() < size + more + spare) enlarge(size + more + spare);
  }

 private:
  static constexpr std::size_t spare = 4;  // Offers are written, four at once, before they count.

  MEANCYCLE_NOINLINE void enlarge(std::size_t least) {
    grow(labels, least);
    grow(to, least);
  }
};

/// Appends the offers above `floor`, which is zero or more. The list must have room for all edges.
template <bool Timed, class Pricing>
MEANCYCLE_NOINLINE void make_offers(const Pricing pricing, const label_format format,
                                    std::span<const active_row> rows, std::int64_t floor,
                                    offer_list& offers) {
  packed_label* const labels = offers.labels.data();
  vertex_id* const to = offers.to.data();
  std::size_t size = offers.size;
  // The list first holds bare values and slots, so that only the survivors are packed.
  for (const active_row row : rows) {
    const std::int64_t start = row.value - pricing.toll;
    for (std::size_t e = row.begin, end = row.end; e < end; ++e) {
      const std::int64_t value = start + pricing.template earned<Timed>(e);
      labels[size] = value;
      to[size] = static_cast<edge_id>(e);
      size += value > floor ? 1 : 0;
    }
  }
  for (std::size_t i = offers.size; i < size; ++i) {
    labels[i] = format.make(labels[i], to[i]);
    to[i] = pricing.graph.target(to[i]);
  }
  offers.size = size;
}

/// Stores each offer that beats its target's label, and leaves only those in the list.
/// Returns the highest value offered.
MEANCYCLE_NOINLINE inline std::int64_t accept_offers(const label_format format, packed_label* held,
                                                     offer_list& offers) {
  constexpr std::size_t ahead = 48;
  packed_label* const labels = offers.labels.data();
  vertex_id* const to = offers.to.data();
  const std::size_t size = offers.size;
  for (std::size_t i = 0; i < std::min(ahead, size); ++i) prefetch(held + to[i]);
  packed_label highest = 0;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < size; ++i) {
    prefetch(held + to[std::min(i + ahead, size - 1)]);
    const packed_label offered = labels[i];
    const vertex_id target = to[i];
    const std::size_t wins = format.beats(offered, held[target]) ? 1 : 0;
    // A loser is written to the list instead: a choice of address, where a test would branch.
    const std::array<packed_label*, 2> places{labels + kept, held + target};
    *places[wins] = offered;
    labels[kept] = offered;
    to[kept] = target;
    kept += wins;
    highest = std::max(highest, offered);
  }
  offers.size = kept;
  return format.value(highest);
}

}  // namespace meancycle::detail

/// The active set's local step: vertices offer their values along their edges, and each target
/// accepts the offers that beat its own.
///
/// Values never fall below zero, so an offer that is not above zero is dropped without touching its
/// target. Whether an offer survives is a coin toss, so no loop here branches on it; and making a
/// batch of offers before accepting any lets their cache misses overlap.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// About where a graph outgrows a core's own cache, and fetching ahead starts to pay.
inline constexpr edge_id uncached_edges = 1U << 17U;

/// A trial mean as factors: an edge gains  per_weight * weight - per_time * time.
template <class Value>
struct trial_mean {
  Value per_weight = 1;  // Negative for a minimum.
  Value per_time = 0;
};

/// Some edges out of one vertex, and that vertex's value.
template <class Value>
struct active_row {
  Value value;
  vertex_id from;
  edge_id begin;
  edge_id end;
};

template <class Label, class Target = vertex_id>
struct offer_list {
  buffer<Label> label;
  buffer<Target> to;
  std::size_t size = 0;

  /// Vector kernels write a whole register past the last offer.
  void make_room(std::size_t more) {
    constexpr std::size_t spare = 8;
    grow(label, size + more + spare);
    grow(to, size + more + spare);
  }
};

/// Appends the offers above `floor`, which is zero or more. The list must have room for all edges.
template <class View, class Labels, class Offers, class Value = typename Labels::value_type>
void make_offers(const View view, const Labels labels, const trial_mean<Value> trial,
                 const active_row<Value>* rows, std::size_t row_count, Value floor,
                 Offers& offers) {
  auto* const label = offers.label.data();
  auto* const to = offers.to.data();
  std::size_t size = offers.size;
  const auto offer_all = [&](auto time_cost) {
    for (std::size_t i = 0; i < row_count; ++i) {
      const active_row<Value> row = rows[i];
      for (edge_id e = row.begin; e < row.end; ++e) {
        const Value value = row.value - time_cost(row.from, e) +
                            trial.per_weight * static_cast<Value>(view.weight(row.from, e));
        label[size] = labels.make(value, e);
        to[size] = view.target(row.from, e);
        size += value > floor ? 1 : 0;
      }
    }
  };
  if (view.timed()) {
    offer_all([&](vertex_id u, edge_id e) {
      return trial.per_time * static_cast<Value>(view.time(u, e));
    });
  } else {
    offer_all([&](vertex_id, edge_id) { return trial.per_time; });
  }
  offers.size = size;
}

/// Stores each offer that beats its target's label, and leaves only those in the list.
/// Returns the highest value offered.
template <class Labels, class Offers>
auto accept_offers(const Labels labels, typename Labels::label* held, Offers& offers) {
  constexpr std::size_t ahead = 48;
  auto* const label = offers.label.data();
  auto* const to = offers.to.data();
  const std::size_t size = offers.size;
  for (std::size_t i = 0; i < std::min(ahead, size); ++i) prefetch(held + to[i]);
  typename Labels::value_type highest = 0;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < size; ++i) {
    prefetch(held + to[std::min(i + ahead, size - 1)]);
    const auto offered = label[i];
    const auto target = to[i];
    const std::size_t wins = labels.beats(offered, held[target]) ? 1 : 0;
    // A loser is written to the list instead: a choice of address, where a test would branch.
    typename Labels::label* const places[2] = {label + kept, held + target};
    *places[wins] = offered;
    label[kept] = offered;
    to[kept] = target;
    kept += wins;
    highest = std::max(highest, labels.value(offered));
  }
  offers.size = kept;
  return highest;
}

}  // namespace meancycle::detail

/// The arrays of a compressed sparse row graph, and how an edge list is sorted into them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

template <class Stored>
struct arc {
  vertex_id to;
  Stored weight;
};

/// Without padding, a 64-bit weight makes 12 bytes and not 16. Copy the weight out: a reference to
/// it would be misaligned.
#pragma pack(push, 4)
template <class Stored>
requires std::is_arithmetic_v<Stored>
struct arc<Stored> {
  vertex_id to;
  Stored weight;
};
#pragma pack(pop)

/// A target lies beside its weight, so that a vertex's few edges share one cache line.
template <class Stored>
struct arc_table {
  buffer<arc<Stored>> arcs;
  buffer<Stored> times;
};

/// Where each vertex's edges lie in an array sorted by start vertex.
struct row_index {
  vertex_id vertex_count = 0;
  edge_id edge_count = 0;
  edge_id degree = 0;        // Of every vertex, if `offsets` is empty.
  buffer<edge_id> offsets;   // One more than there are vertices.
  buffer<edge_id> position;  // In the input; empty if that is the place in the array.

  [[nodiscard]] edge_id first(vertex_id u) const {
    return offsets.empty() ? u * degree : offsets[u];
  }
  [[nodiscard]] edge_id position_of(edge_id slot) const {
    return position.empty() ? slot : position[slot];
  }

  /// Where an edge starts, by a binary search without branches.
  [[nodiscard]] vertex_id tail(edge_id slot) const {
    if (offsets.empty()) return slot / degree;
    vertex_id low = 0;
    for (vertex_id rows = vertex_count; rows > 1; rows -= rows / 2) {
      low += offsets[low + rows / 2] <= slot ? rows / 2 : 0;
    }
    return low;
  }
};

/// A stable counting sort in two steps: into blocks of rows, and then within each block, which fits
/// the cache. In one step nearly every write would miss it.
class row_sorter {
 public:
  explicit row_sorter(row_index& rows)
      : rows_(rows), block_ends_((rows.vertex_count >> block_bits) + 2, 0) {}

  /// Call for each edge, in order, before `place`.
  void expect(vertex_id from) {
    ++block_ends_[(from >> block_bits) + 1];
    sorted_ = sorted_ && last_ <= from;
    last_ = from;
  }

  template <class Edges, class Stored>
  void place(Edges edges, bool timed, arc_table<Stored>& table) {
    table.arcs.resize(edges.size());
    table.times.resize(timed ? edges.size() : 0);
    rows_.offsets.assign(std::size_t{rows_.vertex_count} + 1, 0);
    const auto store = [&](const auto& next, std::size_t slot) {
      table.arcs[slot] = {next.to, static_cast<Stored>(next.weight)};
      if constexpr (requires { next.time; }) {
        if (timed) table.times[slot] = static_cast<Stored>(next.time);
      }
    };
    if (sorted_) {
      for (std::size_t i = 0; i < edges.size(); ++i) {
        store(edges[i], i);
        ++rows_.offsets[edges[i].from + 1];
      }
      std::partial_sum(rows_.offsets.begin(), rows_.offsets.end(), rows_.offsets.begin());
      return;
    }
    std::partial_sum(block_ends_.begin(), block_ends_.end(), block_ends_.begin());
    rows_.position.resize(edges.size());
    buffer<std::uint16_t> row_in_block(edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const edge_id slot = block_ends_[edges[i].from >> block_bits]++;
      store(edges[i], slot);
      rows_.position[slot] = static_cast<edge_id>(i);
      row_in_block[slot] = static_cast<std::uint16_t>(edges[i].from % block_rows);
    }
    sort_blocks(row_in_block, table);
  }

 private:
  static constexpr unsigned block_bits = 14;
  static constexpr vertex_id block_rows = 1U << block_bits;

  template <class Stored>
  void sort_blocks(const buffer<std::uint16_t>& row_in_block, arc_table<Stored>& table) {
    buffer<edge_id> slots;
    arc_table<Stored> spare;
    buffer<edge_id> spare_positions;
    edge_id begin = 0;
    for (vertex_id row = 0; row < rows_.vertex_count; row += block_rows) {
      const edge_id end = block_ends_[row >> block_bits];
      edge_id* const offsets = rows_.offsets.data() + row;
      offsets[0] = begin;
      for (edge_id e = begin; e < end; ++e) ++offsets[row_in_block[e]];
      std::partial_sum(offsets, offsets + std::min(block_rows, rows_.vertex_count - row), offsets);
      // Filling each row from its end leaves its offset at its start.
      slots.resize(end - begin);
      for (edge_id e = end; e-- > begin;) slots[e - begin] = --offsets[row_in_block[e]];
      const auto move_to_slots = [&](auto& items, auto& moved) {
        moved.assign(items.begin() + begin, items.begin() + end);
        for (std::size_t i = 0; i < slots.size(); ++i) items[slots[i]] = std::move(moved[i]);
      };
      move_to_slots(table.arcs, spare.arcs);
      move_to_slots(rows_.position, spare_positions);
      if (!table.times.empty()) move_to_slots(table.times, spare.times);
      begin = end;
    }
    rows_.offsets.back() = begin;
  }

  row_index& rows_;
  std::vector<edge_id> block_ends_;  // Their starts, until the edges have been placed.
  vertex_id last_ = 0;
  bool sorted_ = true;
};

}  // namespace meancycle::detail

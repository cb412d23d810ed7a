/// Copies a graph of floating numbers as 32-bit integers, if that is what they all are.
///
/// Boost's cycle ratios need doubles, so its users keep whole delays and counts in them. As
/// integers they take half the memory, and are solved faster.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "meancycle/core/detail/copy_rows.hpp"
#include "meancycle/core/digraph.hpp"

namespace meancycle::detail {

/// Sets `whole` to the number, if it is whole and fits.
inline bool take_whole(double number, std::int32_t& whole) {
  if (!(std::abs(number) < 0x1p31)) return false;
  whole = static_cast<std::int32_t>(number);
  return static_cast<double>(whole) == number;
}

/// `source.all_out_edges(u, test)` tells whether `test` is true of each edge out of u, in order.
/// The copy is given up at the first edge that is not valid, or has a number that does not fit.
template <weighted_graph Source>
std::optional<digraph<std::int32_t>> whole_copy(const Source& source) {
  std::optional<digraph<std::int32_t>> made(std::in_place);
  auto& data = digraph_access::storage_to_edit(*made);
  row_index& rows = data.rows;
  count_rows(source, rows);
  data.is_narrow = true;
  data.narrow.arcs.resize(rows.edge_count);
  arc<std::int32_t>* const arcs = data.narrow.arcs.data();
  std::int32_t* times = nullptr;
  edge_range<std::int32_t> range{INT32_MAX, INT32_MIN, 1, false};
  const vertex_id n = rows.vertex_count;
  std::size_t e = 0;
  const auto store = [&](const auto& out) MEANCYCLE_ALWAYS_INLINE {
    std::int32_t weight = 0;
    if (out.to >= n || !take_whole(out.weight, weight)) return false;
    if constexpr (has_times<Source>) {
      if (times != nullptr || out.time != 1) {
        if (times == nullptr) times = start_times(data.narrow, static_cast<edge_id>(e));
        if (out.time < 0 || !take_whole(out.time, times[e])) return false;
        range.longest = std::max(range.longest, times[e]);
      }
    }
    range.lowest = std::min(range.lowest, weight);
    range.highest = std::max(range.highest, weight);
    arcs[e++] = {static_cast<vertex_id>(out.to), weight};
    return true;
  };
  for (vertex_id u = 0; u < n; ++u) {
    if (!source.all_out_edges(u, store)) return std::nullopt;
  }
  if (e != 0) data.range = range;
  data.timed = times != nullptr;
  drop_regular_offsets(rows);
  return made;
}

}  // namespace meancycle::detail

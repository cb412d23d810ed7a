/// The top bits of a graph's whole numbers, on which to find a good cycle at full speed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/detail/views.hpp"

namespace meancycle::detail {

/// It shares the graph's rows, so slots are the same. A time is zero only where the graph's is.
class coarse_copy {
 public:
  template <class View>
  MEANCYCLE_NOINLINE explicit coarse_copy(const View& graph) : rows_(&graph.rows()) {
    const auto& range = graph.range();
    const std::size_t weight_shift = std::max(excess_bits(range.lowest, 28), excess_bits(range.highest, 28));
    const std::size_t time_shift = excess_bits(range.longest, 14);
    const auto weight_of = [&](const auto& weight) { return shifted(weight, weight_shift); };
    const auto time_of = [&](const auto& time) { return std::max(shifted(time, time_shift), time == 0 ? 0 : 1); };
    range_ = {weight_of(range.lowest), weight_of(range.highest), time_of(range.longest), false};
    table_.arcs.resize(graph.edge_count());
    table_.times.resize(graph.timed() ? graph.edge_count() : 0);
    for (edge_id e = 0; e < graph.edge_count(); ++e) {
      table_.arcs[e] = {graph.target(e), weight_of(graph.weight(e))};
      if (graph.timed()) table_.times[e] = time_of(graph.times()[e]);
    }
  }

  [[nodiscard]] csr_view<std::int32_t> view() const { return {*rows_, table_, range_, true}; }

 private:
  static std::size_t excess_bits(const big_int& number, std::size_t kept) {
    return std::max(number.bit_width(), kept) - kept;
  }

  template <class Whole>
  static std::int32_t shifted(const Whole& number, std::size_t places) {
    return static_cast<std::int32_t>(static_cast<std::int64_t>(number >> places));
  }

  const row_index* rows_;
  arc_table<std::int32_t> table_;
  edge_range<std::int32_t> range_;
};

}  // namespace meancycle::detail

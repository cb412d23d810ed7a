/// The top bits of a graph's whole numbers, on which to find a good cycle at full speed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/detail/views.hpp"

namespace meancycle::detail::engine {

template <class Whole>
inline constexpr bool has_coarse_copy = std::is_same_v<Whole, big_int> ||
                                        (builtin_integer<Whole> && sizeof(Whole) > 4);

/// It shares the graph's rows, so slots are the same. A time is zero only where the graph's is.
class coarse_copy {
 public:
  template <class View>
  MEANCYCLE_NOINLINE explicit coarse_copy(const View& graph) : rows_(&graph.rows()) {
    const auto& range = graph.range();
    using Whole = typename View::weight_type;
    const auto weight_unit = unit_for<Whole>(
        std::max(big_int(range.lowest).bit_width(), big_int(range.highest).bit_width()), 28);
    const auto time_unit = unit_for<Whole>(big_int(range.longest).bit_width(), 14);
    const auto weight_of = [&](const Whole& weight) {
      return static_cast<std::int32_t>(weight / weight_unit);
    };
    const auto time_of = [&](const Whole& time) {
      return std::max(static_cast<std::int32_t>(time / time_unit), time == 0 ? 0 : 1);
    };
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
  /// Weights keep 28 bits and times 14, so that a label holds their product with a cycle's length.
  template <class Whole>
  static Whole unit_for(std::size_t bits, std::size_t kept) {
    return Whole(1) << (std::max(bits, kept) - kept);
  }

  const row_index* rows_;
  arc_table<std::int32_t> table_;
  edge_range<std::int32_t> range_;
};

}  // namespace meancycle::detail::engine

/// Each vertex's few best edges under the present values.
///
/// Where rows are long, nearly all edges are too poor to matter. Sweeps then visit only the listed
/// ones, until those have nothing more to give, and a pass over all edges renews the list. Extra
/// space O(n).
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/engine/sweep_kernels.hpp"

namespace meancycle::detail {

class shortlist {
 public:
  /// With fewer edges a vertex, plain sweeps are as fast. A tiny graph is not worth the allocation.
  static bool pays(vertex_id n, edge_id m) { return n >= 128 && m / n >= 24; }

  /// Longer lists need fewer renewals, and sweeping them should still cost far less than one.
  shortlist(vertex_id n, edge_id m)
      : length_(std::clamp<std::size_t>(m / n / 64, 4, longest)), listed_(n * length_, {0, 0, 0}) {}

  /// Each edge is a row of its own. A vertex has length() of them, the best first, and then empty
  /// ones.
  [[nodiscard]] std::span<const sweep_row> rows() const { return listed_; }
  [[nodiscard]] std::size_t length() const { return length_; }

  /// Renews the part for these rows, which come after `done` others. A vertex that has a list keeps
  /// it unless some edge beats its value.
  template <class State>
  MEANCYCLE_NOINLINE void renew(const State state, std::span<const sweep_row> rows,
                                std::size_t done) {
    const std::size_t length = length_;
    sweep_row* list = listed_.data() + done * length;
    for (std::size_t i = 0; i < rows.size(); ++i, list += length) {
      const sweep_row row = rows[i];
      const bool has_list = list->begin != list->end;
      if (has_list && first_above(state, row.begin, row.end,
                                  state.value[row.vertex] + state.pricing.toll) == row.end) {
        continue;
      }
      // Edges that are likely to be good spare most others a turn on the list: those listed before,
      // or those at the same places as in the last row, since neighbouring rows are often alike.
      const bool is_alike = i > 0 && row.end - row.begin == rows[i - 1].end - rows[i - 1].begin;
      const sweep_row* const model = !has_list && is_alike ? list - length : list;
      const edge_id shift = model == list ? 0 : row.begin - rows[i - 1].begin;
      // No offer this low beats a value and a toll that have room.
      std::int64_t least = -(std::int64_t{2} << room_bits<std::int64_t>);
      if (model[length - 1].begin != model[length - 1].end) {
        std::int64_t worst = INT64_MAX;
        for (std::size_t k = 0; k < length; ++k) {
          worst = std::min(worst, state.offer(edge_id{model[k].begin + shift}));
        }
        least = std::max(least, worst - 1);
      }
      std::fill_n(offers_.begin(), length, least);
      std::fill_n(list, length, sweep_row{row.vertex, 0, 0});
      for (edge_id e = row.begin; (e = first_above(state, e, row.end, least)) < row.end; ++e) {
        least = insert(list, e, state.offer(e));
      }
    }
  }

 private:
  static constexpr std::size_t longest = 12;

  template <class State>
  static edge_id first_above(const State& state, std::size_t e, std::size_t end,
                             std::int64_t least) {
    while (e < end && state.offer(e) <= least) ++e;
    return static_cast<edge_id>(e);
  }

  /// Returns what the next edge has to beat.
  std::int64_t insert(sweep_row* list, edge_id e, std::int64_t offered) {
    std::size_t place = length_ - 1;
    for (; place > 0 && offers_[place - 1] < offered; --place) {
      offers_[place] = offers_[place - 1];
      list[place] = list[place - 1];
    }
    offers_[place] = offered;
    list[place] = {list->vertex, e, e + 1};
    return offers_[length_ - 1];
  }

  std::size_t length_;
  buffer<sweep_row> listed_;
  std::array<std::int64_t, longest> offers_{};
};

}  // namespace meancycle::detail

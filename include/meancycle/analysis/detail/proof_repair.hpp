/// Mends a result's potentials after edges have changed, touching only the vertices that must move.
///
/// An edge that breaks its inequality pushes its end down, which pushes that vertex's successors
/// down by whatever their slack does not absorb. Taking the largest push first moves each vertex
/// once. If the push comes back to the edge's start, it lies on a cycle that beats the bound.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/analysis/detail/exact_excess.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle::detail {

template <class W>
class proof_repair {
  using I = exact_t<W>;
  using stored_edge = typename editable_graph<W>::stored_edge;

 public:
  /// Takes the bound and the unit from an optimal result.
  void aim_at(const result<W>& answer) {
    ratio_ = is_ratio(answer.objective);
    const mean_t<W>& bound = minimises(answer.objective) ? answer.lower : answer.upper;
    const fraction<I>& given = answer.potentials.unit();
    flipped_ = (given < 0) != minimises(answer.objective);
    const fraction<I> unit = flipped_ ? -given : given;
    if constexpr (floating<W>) {
      excess_ = {exact_value(bound), unit};
    } else {
      excess_ = {bound, unit};
    }
  }

  /// Makes one edge hold, and keeps holding all that are not `waiting`. False if it cannot, or not
  /// within `scan_limit` scans in all; the potentials are then of no use.
  bool admit(const editable_graph<W>& graph, edge_id position, const std::vector<bool>& waiting,
             std::uint64_t scan_limit, result<W>& answer) {
    auto& heights = answer.potentials;
    const stored_edge& changed = graph[position];
    heap_.clear();
    press(changed, heights);
    ++answer.edge_scans;
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end());
      const push top = std::move(heap_.back());
      heap_.pop_back();
      if (!(top.height < height(heights, top.vertex))) continue;
      answer.edge_scans += graph.out_degree(top.vertex);
      if (top.vertex == changed.from || answer.edge_scans > scan_limit) return false;
      set_multiple(heights, top.vertex, flipped_ ? negated(top.height) : top.height);
      for (std::size_t k = 0; k < graph.out_degree(top.vertex); ++k) {
        const stored_edge& out = graph.out_edge(top.vertex, k);
        if (!waiting[out.position]) press(out, heights);
      }
    }
    return true;
  }

 private:
  struct push {
    I depth;
    I height;
    vertex_id vertex;

    bool operator<(const push& other) const { return depth < other.depth; }
  };

  /// It grows with the reward, whichever sign the unit has.
  [[nodiscard]] I height(const potentials<I>& heights, vertex_id v) const {
    I multiple = multiple_as<I>(heights, v);
    return flipped_ ? negated(multiple) : multiple;
  }

  void press(const stored_edge& out, const potentials<I>& heights) {
    if constexpr (floating<W>) {
      if (std::isinf(out.weight)) return;
    }
    const auto [top, bottom] = excess_(out.weight, ratio_ ? out.time : W(1));
    I allowed(height(heights, out.from) +
              (bottom == I(1) ? negated(top) : floor_divide(negated(top), bottom)));
    I depth(height(heights, out.to) - allowed);
    if (!(I(0) < depth)) return;
    heap_.push_back({std::move(depth), std::move(allowed), out.to});
    std::push_heap(heap_.begin(), heap_.end());
  }

  bool ratio_ = false;
  bool flipped_ = false;
  exact_excess<W> excess_{0, 1};
  std::vector<push> heap_;
};

}  // namespace meancycle::detail

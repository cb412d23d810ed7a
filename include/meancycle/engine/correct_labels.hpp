/// Finishes what policy iteration has left, by Bellman-Ford from its values.
///
/// When sweeps stall, a few changes are mostly travelling against their order, one edge a sweep. A
/// label-correcting search follows those changes alone.
#pragma once

#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/engine/incumbent.hpp"
#include "meancycle/engine/prepared_graph.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"
#include "meancycle/solvers/detail/proof.hpp"

namespace meancycle::detail::engine {

template <class Gains>
struct rows_of_gains {
  Gains gains;

  [[nodiscard]] vertex_id vertex_count() const { return gains.graph.vertex_count(); }
  [[nodiscard]] edge_id first(vertex_id u) const { return gains.graph.first(u); }
  [[nodiscard]] vertex_id target(edge_id e) const { return gains.graph.target(e); }
  [[nodiscard]] wide_int excess(edge_id e) const { return gain_of(gains, e); }
};

/// `length` holds the potentials negated, so that they grow along the edges.
template <class View, class Incumbent>
MEANCYCLE_NOINLINE search_end correct_labels(const prepared_graph<View>& graph, Incumbent& best,
                                             buffer<wide_int>& length, std::uint64_t passes,
                                             monitor& watch) {
  using widest_gain = std::conditional_t<has_int128, wide_int, std::int64_t>;
  constexpr int most_gain_bits = 92;  // Nothing watches the lengths, so any path must fit.
  watch.enter("bellman-ford");
  if constexpr (has_int128) best.widen();
  longest_path_search search;
  const std::uint64_t& scans = watch.state().edge_scans;
  for (const std::uint64_t last = scans + passes * graph.rows().edge_count(); scans < last;) {
    const auto change = best.adopt_mean();
    if (!change || best.gain_bits() > most_gain_bits) return search_end::outgrown;
    if (change->up != change->down) rescale<wide_int>(length, change->down, change->up);
    const auto gains = best.template gains<widest_gain>(graph.rows());
    const search_verdict verdict =
        search.run(rows_of_gains<std::remove_const_t<decltype(gains)>>{gains}, length, none, watch,
                   last - scans);
    if (verdict == search_verdict::out_of_budget) break;
    if (verdict == search_verdict::proved) {
      return best.is_precise() ? search_end::solved : search_end::outgrown;
    }
    std::vector<edge_id> cycle = search.cycle_edges();
    vertex_id u = graph.rows().target(cycle.back());
    for (edge_id& e : cycle) e = graph.original_slot(std::exchange(u, graph.rows().target(e)), e);
    if (!best.consider(cycle)) return search_end::outgrown;
    if (best.is_final()) return search_end::solved;
  }
  return search_end::unfinished;
}

}  // namespace meancycle::detail::engine

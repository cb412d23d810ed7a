/// Augmented value iteration (Madani 2002, section 5) on only the vertices whose value changed: the
/// search for graphs where few edges gain.
///
/// Values start at zero and every vertex has a self-loop of the best mean so far, so values never
/// fall and most stay at zero. They travel forwards along the edges, which needs no transpose, as a
/// cycle's mean is the same backwards. A cycle among the chosen edges raises the mean; a round that
/// changes no value proves it optimal.
///
/// Invariant: every edge out of a vertex that is not active has  value[to] >= value[from] + gain.
///
/// Reads the graph in place, with one label a vertex. Gives up after a few passes over the edges.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/engine/active_rounds.hpp"
#include "meancycle/engine/label_field.hpp"

namespace meancycle::detail::engine {

class active_set {
 public:
  active_set(label_field& field, unsigned threads, monitor& watch)
      : field_(field), best_(field.best), watch_(watch), rounds_(field, threads, watch) {}

  /// Starts from the trial mean. If it solves the graph, the field holds the values, unless the
  /// incumbent is final. It gives up after `passes` over the edges, but not before `least_passes`.
  MEANCYCLE_NOINLINE search_end run(std::uint64_t passes, std::uint64_t least_passes = 0) {
    watch_.enter("active set");
    if (!restart()) return search_end::outgrown;
    const std::uint64_t& scans = watch_.state().edge_scans;
    const std::uint64_t n = field_.rows.vertex_count;
    const std::uint64_t m = field_.rows.edge_count;
    const std::uint64_t start = scans;
    std::uint64_t overhead = 0;
    std::uint64_t next_search = scans;
    std::uint64_t round_count = 0;
    std::uint64_t woken_round = 0;
    for (std::size_t size = 0; (size = rounds_.begin_round()) > 0;) {
      // A round has a cost of its own, and very many mean long walks, which the sweeps like.
      overhead += ++round_count < 256 ? 16 : 128;
      // With few vertices active the mean is close, and finishing beats starting over.
      const std::uint64_t patience = size > n / 8 || size < 16 ? 1 : 4;
      if (scans + overhead - start > m * std::max(passes * patience, least_passes))
        return search_end::unfinished;
      if (scans >= next_search) {
        const bool improved = field_.improve_cycle(rounds_.some_active());
        next_search = scans + 4 * field_.search_cost();
        if (best_.is_final()) return search_end::solved;
        if (improved) {
          const auto change = best_.adopt_mean();
          if (!change) return search_end::outgrown;
          // Values earned under a mean far too low would take longer to spread than to earn anew,
          // unless they have taken passes to earn.
          if ((size > n / 4 && scans - start < 3 * m) || !rescale(*change)) {
            if (!restart()) return search_end::outgrown;
            continue;
          }
          if (!change->keeps_edges_satisfied) {
            rounds_.wake_all();
            woken_round = round_count + 1;
            continue;
          }
        }
      }
      const std::uint64_t before = scans;
      while (!rounds_.finish_round()) {
        if (!rescale({1, 1, true})) return search_end::outgrown;
      }
      // Where nearly every value rises, an active set saves nothing.
      if (scans - before > m - m / 16 && round_count != woken_round) overhead += 2 * m;
    }
    // Without a cycle, the trial mean was only a guess, and too high.
    if (!best_.has_mean()) return search_end::unfinished;
    if (!best_.is_precise()) return search_end::outgrown;
    assert(!MEANCYCLE_CHECK_INVARIANTS || field_.satisfies_all_edges());
    rounds_.change_labels(
        [format = field_.format](packed_label held) { return format.value(held); });
    return search_end::solved;
  }

 private:
  static constexpr int spare_bits = 3;  // Most values stay within a few gains.

  /// Goes back to zero values. False if gains do not fit a label.
  MEANCYCLE_NOINLINE bool restart() {
    if (!field_.widen(best_.gain_bits() + spare_bits)) return false;
    rounds_.first_round();
    return true;
  }

  /// Widens the labels if need be. False if the values cannot be kept.
  MEANCYCLE_NOINLINE bool rescale(const rescaling change) {
    if (rounds_.highest() > INT64_MAX / change.up) return false;
    const std::int64_t highest = rounds_.highest() * change.up / change.down;
    const int bits =
        std::max(best_.gain_bits(), 64 - std::countl_zero(static_cast<std::uint64_t>(highest)));
    const label_format from = field_.format;
    if (bits > from.value_bits()) {
      if (!field_.widen(bits + spare_bits)) return false;
    } else if (change.up == change.down) {
      return true;
    }
    rounds_.set_highest(highest);
    rounds_.change_labels([=, to = field_.format](packed_label held) {
      return to.make(from.value(held) * change.up / change.down, from.via(held));
    });
    return true;
  }

  label_field& field_;
  incumbent& best_;
  monitor& watch_;
  active_rounds rounds_;
};

}  // namespace meancycle::detail::engine

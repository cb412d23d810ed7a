/// Augmented value iteration (Madani 2002, section 5) on only the vertices whose value changed: the
/// search for graphs where few edges gain.
///
/// Values start at zero and every vertex has a self-arc of the best mean so far, so values never
/// fall and most stay at zero. They travel forwards along the edges, which needs no transpose, as a
/// cycle's mean is the same backwards. A cycle among the chosen edges raises the mean; a round that
/// changes no value proves it optimal.
///
/// Reads the graph in place, with one label a vertex. Gives up after a few passes over the edges.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/engine/active_rounds.hpp"
#include "meancycle/engine/label_field.hpp"

namespace meancycle::detail {

class active_set {
 public:
  active_set(label_field& field, unsigned threads, monitor& watch)
      : field_(field), trial_(field.trial), watch_(watch), rounds_(field, threads, watch) {}

  /// Starts from the trial's cycle, or without one from its guess. True if it has solved the graph;
  /// the field then holds the values, unless the ratio is unbounded.
  MEANCYCLE_NOINLINE bool run(std::uint64_t passes) {
    watch_.enter("active set");
    if ((trial_.has_cycle() && !trial_.aim()) || !restart(0)) return false;
    const std::uint64_t& scans = watch_.state().edge_scans;
    const std::uint64_t n = field_.rows.vertex_count;
    const std::uint64_t m = field_.rows.edge_count;
    const std::uint64_t start = scans;
    std::uint64_t overhead = 0;
    std::uint64_t next_search = scans;
    std::uint64_t round_count = 0;
    for (std::size_t size = 0; (size = rounds_.begin_round()) > 0;) {
      // A round has a cost of its own, and very many mean long walks, which the sweeps like.
      overhead += ++round_count < 256 ? 16 : 128;
      // With few vertices active the mean is close, and finishing beats starting over.
      const std::uint64_t patience = size > n / 8 || size < 16 ? 1 : 4;
      if (scans + overhead - start > m * passes * patience) return false;
      if (scans >= next_search) {
        const bool improved = field_.improve_cycle(rounds_.some_active());
        next_search = scans + 4 * field_.search_cost();
        if (trial_.is_unbounded()) return true;
        if (improved) {
          const auto change = trial_.aim();
          if (!change) return false;
          // Values earned under a mean far too low would take longer to spread than to earn anew.
          if (size > n / 4 || !rescale(*change)) {
            if (!restart(0)) return false;
            continue;
          }
        }
      }
      const std::uint64_t before = scans;
      if (!rounds_.finish_round() && !restart(field_.format.value_bits())) return false;
      // Where nearly every value rises, an active set saves nothing.
      if (scans - before > m - m / 16) overhead += 2 * m;
    }
    // Without a cycle, the trial mean was only a guess, and too high.
    if (!trial_.has_cycle() || !trial_.is_settled()) return false;
    rounds_.change_labels(
        [format = field_.format](packed_label held) { return format.value(held); });
    return true;
  }

 private:
  /// Goes back to zero values, in labels with room for a few gains, or a few numbers of `bits`.
  MEANCYCLE_NOINLINE bool restart(int bits) {
    constexpr int spare_bits = 3;
    return field_.widen(std::max(bits, trial_.gain_bits()) + spare_bits) && rounds_.first_round();
  }

  /// False if the values cannot be kept.
  bool rescale(const rescaling<std::int64_t>& change) {
    const label_format format = field_.format;
    if (!change.keeps_edges_satisfied || trial_.gain_bits() > format.value_bits()) return false;
    if (change.up == change.down) return true;
    if (rounds_.highest() > INT64_MAX / change.up) return false;
    const std::int64_t highest = rounds_.highest() * change.up / change.down;
    if (highest >= format.limit()) return false;
    rounds_.set_highest(highest);
    rounds_.change_labels([=](packed_label held) {
      return held == 0
                 ? 0
                 : format.make(format.value(held) * change.up / change.down, format.via(held));
    });
    return true;
  }

  label_field& field_;
  trial_control<std::int64_t>& trial_;
  monitor& watch_;
  active_rounds rounds_;
};

}  // namespace meancycle::detail

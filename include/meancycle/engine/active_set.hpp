/// Augmented value iteration (Madani 2002, section 5) on only the vertices whose value changed.
///
/// Values start at zero and every vertex has a self-arc of the best mean so far, so values never
/// fall and most stay at zero. They travel forwards along the edges, which needs no transpose, as a
/// cycle's mean is the same backwards. A cycle among the chosen edges raises the mean; a round that
/// changes no value proves it optimal.
///
/// Reads the graph in place, with one label a vertex. Gives up after a few passes over the edges.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/team.hpp"
#include "meancycle/engine/active_rounds.hpp"
#include "meancycle/engine/beam.hpp"
#include "meancycle/engine/label_field.hpp"

namespace meancycle::detail {

enum class active_set_end { solved, needs_wider_labels, gave_up };

template <class View, class Labels>
class active_set {
  using value_type = typename Labels::value_type;

 public:
  active_set(const View& graph, task<big_int>& job)
      : job_(job),
        field_(graph, job),
        crew_(team_size(job.watch.settings().threads, graph.vertex_count(),
                        job.space.plan.vertices_a_thread)),
        rounds_(field_, crew_) {}

  active_set_end run() {
    if (!job_.has_cycle()) {
      if (!field_.set_trial({})) return active_set_end::needs_wider_labels;
      if (!guess()) return active_set_end::gave_up;
    }
    job_.watch.enter("active set");
    if (job_.has_cycle()) {
      if (job_.best.time == 0) return unbounded();
      mean_ = trial_for(job_.best);
    }
    if (!field_.set_trial(mean_) || !rounds_.first_round())
      return active_set_end::needs_wider_labels;
    return iterate();
  }

 private:
  /// False if the good cycles are long.
  bool run_beam() {
    job_.watch.enter("beam");
    rounds_.clear_labels();
    beam_search<View, Labels> beam(field_);
    const bool is_promising = beam.run();
    mean_ = beam.typical_mean();
    return is_promising;
  }

  /// The beam's walks climb higher than a label has room for beside a double's digits, and a guess
  /// needs few of those.
  bool guess() {
    if constexpr (is_rounded<View>) {
      constexpr int spare_bits = rounded_weight_bits - 24;
      const View fine = field_.graph;
      const double unit = job_.watch.unit();
      field_.look_at(fine.coarser(spare_bits));
      job_.watch.set_unit(std::ldexp(unit, spare_bits));
      const bool is_promising = run_beam();
      field_.look_at(fine);
      job_.watch.set_unit(unit);
      if (job_.has_cycle()) job_.add_up(fine);
      if (job_.guess) job_.guess = *job_.guess << spare_bits;
      const auto& range = fine.range();
      mean_ = {std::clamp<big_int>((mean_.reward << spare_bits) / mean_.time, range.lowest - 1,
                                   range.highest),
               1};
      return is_promising;
    } else {
      return run_beam();
    }
  }

  active_set_end iterate() {
    const std::uint64_t& scans = job_.watch.state().edge_scans;
    const std::uint64_t m = field_.graph.edge_count();
    const std::uint64_t start = scans;
    std::uint64_t overhead = 0;
    std::uint64_t next_search = scans;

    std::uint64_t round_count = 0;
    for (std::size_t size = 0; (size = rounds_.begin_round()) > 0;) {
      // A round has a cost of its own, and very many mean long walks, which policy iteration likes.
      overhead += ++round_count < 256 ? 16 : 128;
      const bool crowded = size > field_.graph.vertex_count() / 8;
      // With few vertices active the mean is close, and finishing beats starting over.
      if (scans + overhead - start >
          m * job_.space.plan.active_passes * (crowded || size < 16 ? 1 : 4)) {
        return active_set_end::gave_up;
      }
      if (scans >= next_search) {
        const bool improved = field_.improve_cycle(rounds_.some_active());
        next_search = scans + 4 * field_.search_cost();
        if (improved) {
          if (job_.best.time == 0) return unbounded();
          const quotient<big_int> earlier = std::exchange(mean_, trial_for(job_.best));
          if (!field_.set_trial(mean_)) return active_set_end::needs_wider_labels;
          // Values earned under a mean far too low would take longer to spread than to earn anew.
          if (size > field_.graph.vertex_count() / 4 || !rescale(earlier.time, mean_.time)) {
            if (!rounds_.first_round()) return active_set_end::needs_wider_labels;
            continue;
          }
        }
      }
      const std::uint64_t before = scans;
      if (!rounds_.finish_round()) return active_set_end::needs_wider_labels;
      // Where nearly every value rises, an active set saves nothing.
      if (scans - before > m - m / 16) overhead += 2 * m;
    }
    // Without a cycle, the trial mean was only a guess, and too high.
    if (!job_.has_cycle()) return active_set_end::gave_up;
    store_proof();
    return active_set_end::solved;
  }

  [[nodiscard]] quotient<big_int> trial_for(const quotient<big_int>& mean) const {
    if (job_.may_round_bound) return rounded_up(mean, big_int(field_.graph.range().longest));
    const fraction<> lowest(mean.reward, mean.time);
    return {lowest.numerator(), lowest.denominator()};
  }

  /// Values are multiples of 1 / time. Rounding them down to the new unit keeps every satisfied
  /// edge satisfied. False if they would not fit.
  bool rescale(const big_int& old_time, const big_int& new_time) {
    if (old_time == new_time) return true;
    const big_int product = convert<big_int>(rounds_.highest()) * new_time;
    if (product.bit_width() >= 8 * sizeof(value_type) ||
        (product / old_time).bit_width() > field_.labels.value_bits()) {
      return false;
    }
    rounds_.set_highest(convert<value_type>(product / old_time));
    const auto up = convert<value_type>(new_time);
    const auto down = convert<value_type>(old_time);
    rounds_.for_all_vertices([&, labels = field_.labels](vertex_id begin, vertex_id end) {
      for (auto& held : std::span(field_.held).subspan(begin, end - begin)) {
        held = labels.make(labels.value(held) * up / down, labels.via(held));
      }
    });
    return true;
  }

  active_set_end unbounded() {
    job_.answer.status = status::unbounded;
    return active_set_end::solved;
  }

  /// Values grow along the edges and potentials fall, so the unit is negative.
  void store_proof() {
    job_.answer.status = status::optimal;
    job_.bound = mean_;
    if constexpr (std::is_same_v<Labels, packed_labels>) {
      rounds_.for_all_vertices([&, labels = field_.labels](vertex_id begin, vertex_id end) {
        for (auto& held : std::span(field_.held).subspan(begin, end - begin))
          held = labels.value(held);
      });
      job_.adopt_potentials(field_.held, -mean_.time);
    } else {
      job_.template set_potentials<value_type>(field_.graph.vertex_count(), -mean_.time,
                                               [&](vertex_id v) { return field_.value(v); });
    }
  }

  task<big_int>& job_;
  label_field<View, Labels> field_;
  team crew_;
  active_rounds<View, Labels> rounds_;
  quotient<big_int> mean_;  // The trial.
};

}  // namespace meancycle::detail

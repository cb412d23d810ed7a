/// A cheap first guess: augmented value iteration on only the highest values.
///
/// The active set's work grows steeply as its trial mean falls short of the optimum, so it pays to
/// get close first. The beam starts from the best edges and halves each round down to a few dozen
/// vertices. On the way down it meets short outstanding cycles; after that its best walk keeps
/// running into itself, closing long cycles that are nearly the best. It proves nothing, so it may
/// round its trial mean, and never has to rescale its values.
///
/// Time O(m), a fraction of one pass.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/engine/edge_sample.hpp"
#include "meancycle/engine/label_field.hpp"

namespace meancycle::detail::engine {

class beam_search {
 public:
  /// It leaves the field's labels dirty.
  beam_search(label_field& field, monitor& watch) : field_(field), watch_(watch) {}

  /// Starts from about the best thirty-second of the edges, judged by the sample. False if their
  /// gains do not fit a label.
  MEANCYCLE_NOINLINE bool seed(const edge_sample& sample) {
    watch_.enter("beam");
    constexpr int guess_bits = 14;
    constexpr int climb_bits = 8;  // A walk's value rises until its first cycle closes.
    first_mean_ = sample.typical_mean();
    const std::array<double, 3> gains = sample.best_gains(first_mean_);
    scale_ =
        std::min(scale_for(gains.front() > 0 ? gains.front() : std::abs(first_mean_), guess_bits),
                 scale_for(std::abs(sample.richest()), 2 * guess_bits));
    if (field_.best.is_whole()) scale_ = std::clamp(scale_, 1.0, 0x1p30);
    first_mean_ -= 1 / scale_;  // So that tied edges gain.
    if (!field_.best.guess_mean(first_mean_, scale_) ||
        !field_.widen(
            std::min(field_.best.gain_bits() + climb_bits, label_format::most_value_bits))) {
      return false;
    }
    std::fill(field_.held.begin(), field_.held.end(), 0);
    const auto floor = static_cast<std::int64_t>(std::min(gains.back() * scale_, 0x1p60));
    constexpr edge_id chunk = 4096;
    const edge_id m = field_.rows.edge_count;
    const std::size_t most = std::min<std::size_t>(field_.rows.vertex_count / 8 + 16, 1U << 15U);
    const edge_id stride = chunk * (m / (1U << 21U) + 1);
    for (edge_id e = 0; e < m && candidates_.size < most; e += stride) {
      const active_row all{0, e, std::min(m, e + chunk)};
      field_.scan({&all, 1}, chunk, floor, candidates_);
      watch_.scanned(all.end - e);
    }
    return true;
  }

  /// Shows the incumbent the cycles that it meets. If walks run on to the end of the budget without
  /// closing one, the good cycles are long, and it gives those walks' mean.
  MEANCYCLE_NOINLINE std::optional<double> run() {
    // Walks of this many vertices meet within the budget, by the birthday bound.
    const auto narrowest = static_cast<std::size_t>(std::sqrt(field_.rows.vertex_count)) / 6 + 4;
    std::uint64_t budget = field_.rows.edge_count / 6 + 2048;
    std::uint64_t spent = 0;
    std::uint64_t next_search = 0;
    double steps = 1;
    for (std::size_t width = candidates_.size;; ++steps, width = std::max(narrowest, width / 2)) {
      keep_best(width);
      const std::int64_t highest = relax(field_.format, field_.held.data(), candidates_);
      if (candidates_.size == 0 || highest >= field_.format.limit()) return std::nullopt;
      if (spent >= std::min(next_search, budget)) {
        if (field_.improve_cycle({candidates_.to.data(), candidates_.size}) && !raise_mean())
          return std::nullopt;
        if (spent >= budget) {
          if (field_.best.has_mean()) return std::nullopt;
          return first_mean_ + static_cast<double>(highest) / steps / scale_;
        }
        next_search = spent + field_.search_cost();
      }
      const std::uint64_t cost = advance(width);
      spent += cost;
      if (width > narrowest) budget += cost;  // The number of seeds bounds the narrowing.
    }
  }

 private:
  bool raise_mean() {
    incumbent& best = field_.best;
    return !best.is_final() && best.guess_mean(best.best_mean(), scale_) &&
           best.gain_bits() <= field_.format.value_bits();
  }

  /// Drops all but about `width` of the candidates, by a histogram of their values.
  void keep_best(std::size_t width) {
    constexpr int bucket_bits = 5;
    const std::size_t size = candidates_.size;
    if (size <= width) return;
    packed_label* const labels = candidates_.labels.data();
    vertex_id* const to = candidates_.to.data();
    const label_format format = field_.format;
    packed_label low = labels[0];
    packed_label top = low;
    for (std::size_t i = 1; i < size; ++i) {
      low = std::min(low, labels[i]);
      top = std::max(top, labels[i]);
    }
    const std::int64_t high = format.value(top);
    const auto range = static_cast<std::uint64_t>(high - format.value(low));
    const int shift = std::max(0, 64 - std::countl_zero(range) - bucket_bits);
    const auto bucket_of = [&](std::size_t i) {
      return static_cast<std::size_t>((high - format.value(labels[i])) >> shift);
    };
    std::array<std::uint32_t, 1U << bucket_bits> count{};
    for (std::size_t i = 0; i < size; ++i) ++count[bucket_of(i)];
    std::size_t last = 0;
    std::size_t room = width;  // For the last bucket, which may be all ties.
    for (; count[last] < room; ++last) room -= count[last];
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t bucket = bucket_of(i);
      const auto takes_room =
          static_cast<std::size_t>(bucket == last) & static_cast<std::size_t>(room > 0);
      labels[kept] = labels[i];
      to[kept] = to[i];
      kept += static_cast<std::size_t>(bucket < last) | takes_room;
      room -= takes_room;
    }
    candidates_.size = kept;
  }

  /// Replaces the accepted candidates by those of their targets, and tells the cost in edge
  /// scans.
  std::uint64_t advance(std::size_t width) {
    std::size_t count = 0;
    std::int64_t lowest = field_.format.limit();
    for (std::size_t i = 0; i < candidates_.size; ++i) {
      const vertex_id u = candidates_.to[count] = candidates_.to[i];
      count += field_.held[u] == candidates_.labels[i] ? 1U : 0U;  // Or outbid in the same round.
      lowest = std::min(lowest, field_.value(u));
    }
    grow(rows_, count);
    const std::size_t edges = field_.list_rows({candidates_.to.data(), count}, rows_.data());
    // With many edges a vertex, those that lose ground can be dropped at once.
    for (std::int64_t floor = edges > 16 * width ? lowest : 0;; floor = 0) {
      candidates_.size = 0;
      field_.scan({rows_.data(), count}, edges, floor, candidates_);
      if (floor == 0 || candidates_.size >= width) break;
    }
    watch_.iterated(edges);
    return 4 + count + candidates_.size / 2 + edges / 4;
  }

  label_field& field_;
  monitor& watch_;
  double first_mean_ = 0;
  double scale_ = 1;
  candidate_list candidates_;
  buffer<active_row> rows_;
};

}  // namespace meancycle::detail::engine

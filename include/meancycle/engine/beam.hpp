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

#include "meancycle/engine/label_field.hpp"

namespace meancycle::detail {

template <class View, class Labels>
class beam_search {
  using field_type = label_field<View, Labels>;
  using value_type = typename Labels::value_type;

 public:
  /// The field's labels must be zero, and are left dirty.
  explicit beam_search(field_type& field) : field_(field), graph_(field.graph), job_(field.job) {}

  /// Leaves its best cycle, if any, in the job. False if walks ran on to the end of the budget
  /// without closing one, which means that the good cycles are long.
  bool run() {
    if (!seed()) return true;
    const std::size_t narrowest =
        static_cast<std::size_t>(std::sqrt(graph_.vertex_count())) / 6 + 4;
    std::uint64_t budget = graph_.edge_count() / 6 + 2048;
    std::uint64_t spent = 0;
    std::uint64_t next_search = 0;
    std::int64_t steps = 1;
    for (std::size_t width = offers_.size;; ++steps, width = std::max(narrowest, width / 2)) {
      keep_best(width);
      const value_type highest = accept_offers(field_.labels, field_.held.data(), offers_);
      if (offers_.size == 0 || highest >= field_.limit()) return true;
      if (spent >= std::min(next_search, budget)) {
        if (field_.improve_cycle({offers_.to.data(), offers_.size}) && !aim_at(job_.best))
          return true;
        if (spent >= budget) {
          job_.guess = (typical_.reward + convert<big_int>(highest) / steps) / scale_;
          return job_.has_cycle();
        }
        next_search = spent + field_.search_cost();
      }
      const std::uint64_t cost = advance(width);
      spent += cost;
      if (width > narrowest) budget += cost;  // The number of seeds bounds the narrowing.
    }
  }

  /// A mean that about half the edges beat.
  [[nodiscard]] const quotient<big_int>& typical_mean() const { return typical_; }

 private:
  static constexpr std::size_t sample_size = 64;

  /// Sets the trial to `mean`, rounded up in fixed point.
  bool aim_at(const quotient<big_int>& mean) {
    return mean.time != 0 && field_.set_trial(rounded_up(mean, big_int(scale_)));
  }

  /// Offers about the best thirty-second of the edges, judged by a sample.
  bool seed() {
    struct sampled {
      double reward;
      double time;
    };
    const edge_id m = graph_.edge_count();
    std::array<sampled, sample_size> sample{};
    std::array<double, sample_size> keys{};
    for (std::size_t i = 0; i < sample_size; ++i) {
      const auto e = static_cast<edge_id>(
          (std::uint64_t{static_cast<std::uint32_t>(i * 0x9e3779b9U)} * m) >> 32U);
      const vertex_id u = View::contiguous ? 0 : graph_.tail(e);
      sample[i] = {static_cast<double>(graph_.weight(u, e)) * (job_.minimise ? -1 : 1),
                   static_cast<double>(graph_.time(u, e))};
      keys[i] = sample[i].reward / std::max(sample[i].time, 1.0);
    }
    std::nth_element(keys.begin(), keys.begin() + sample_size / 2, keys.end());
    const double median = keys[sample_size / 2];
    const double spread = *std::max_element(keys.begin(), keys.end()) - median;
    const double scale = std::ldexp(1, spread > 0 ? std::clamp(14 - std::ilogb(spread), 0, 30) : 8);
    scale_ = static_cast<std::int64_t>(scale);
    typical_ = {exact_value(std::floor(median * scale)).numerator() - 1, scale_};
    if (!aim_at(typical_)) return false;

    std::array<double, 3> best_gains{};
    for (const sampled& edge : sample) {
      double gain = (edge.reward - median * edge.time) * scale;
      for (double& best : best_gains)
        gain = std::min(gain, std::exchange(best, std::max(best, gain)));
    }
    const auto floor = static_cast<value_type>(std::min(best_gains.back(), 0x1p60));
    constexpr edge_id chunk = 4096;
    const std::size_t most = std::min<std::size_t>(graph_.vertex_count() / 8 + 16, 1U << 15U);
    const edge_id stride = chunk * (m / (1U << 21U) + 1);
    for (edge_id e = 0; e < m && offers_.size < most; e += stride) {
      const edge_id end = std::min(m, e + chunk);
      field_.offer_edges(e, end, floor, offers_);
      job_.watch.scanned(end - e);
    }

    return true;
  }

  /// Drops all but about `width` of the offers, by a histogram of their values.
  void keep_best(std::size_t width) {
    constexpr std::size_t buckets = 32;
    const std::size_t size = offers_.size;
    if (size <= width) return;
    auto* const label = offers_.label.data();
    auto* const to = offers_.to.data();
    const Labels labels = field_.labels;
    value_type low = labels.value(label[0]);
    value_type high = low;
    for (std::size_t i = 1; i < size; ++i) {
      low = std::min(low, labels.value(label[i]));
      high = std::max(high, labels.value(label[i]));
    }
    const int shift = std::max(0, std::ilogb(static_cast<double>(high - low) + 1) - 4);
    const auto bucket_of = [&](std::size_t i) {
      return static_cast<std::size_t>((high - labels.value(label[i])) >> shift);
    };
    std::array<std::uint32_t, buckets> count{};
    for (std::size_t i = 0; i < size; ++i) ++count[bucket_of(i)];
    std::size_t last = 0;
    std::size_t room = width;  // For the last bucket, which may be all ties.
    for (; count[last] < room; ++last) room -= count[last];
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t bucket = bucket_of(i);
      const auto takes_room =
          static_cast<std::size_t>(bucket == last) & static_cast<std::size_t>(room > 0);
      label[kept] = label[i];
      to[kept] = to[i];
      kept += static_cast<std::size_t>(bucket < last) | takes_room;
      room -= takes_room;
    }
    offers_.size = kept;
  }

  /// Replaces the accepted offers by those that their targets make, and tells the cost in edge
  /// scans.
  std::uint64_t advance(std::size_t width) {
    grow(rows_, offers_.size);
    std::size_t row_count = 0;
    value_type lowest = field_.limit();
    std::size_t edges = 0;
    for (std::size_t i = 0; i < offers_.size; ++i) {
      const vertex_id u = offers_.to[i];
      const value_type value = field_.value(u);
      if (value != field_.labels.value(offers_.label[i])) continue;  // Outbid in the same round.
      const auto& row = rows_[row_count++] = {value, u, graph_.first(u), graph_.first(u + 1)};
      graph_.prefetch_edges(row.begin, row.end);
      lowest = std::min(lowest, value);
      edges += row.end - row.begin;
    }
    offers_.size = 0;
    // With many edges a vertex, those that lose ground can be dropped at once.
    const bool is_dense = edges > 16 * width;
    field_.offer({rows_.data(), row_count}, edges, is_dense ? lowest : 0, offers_);
    if (is_dense && offers_.size < width) {
      offers_.size = 0;

      field_.offer({rows_.data(), row_count}, edges, 0, offers_);
    }
    job_.watch.iterated(edges);
    return 4 + row_count + offers_.size / 2 + edges / 4;
  }

  field_type& field_;
  const View& graph_;
  task<big_int>& job_;
  std::int64_t scale_ = 1;

  quotient<big_int> typical_;
  typename field_type::offers offers_;
  buffer<typename field_type::row> rows_;
};

}  // namespace meancycle::detail

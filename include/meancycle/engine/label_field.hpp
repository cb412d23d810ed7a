/// What the beam and the active set share: a label for each vertex, the trial mean, and the search
/// for cycles among the edges that the labels name.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/engine/active_step.hpp"
#include "meancycle/engine/offer_kernels.hpp"
#include "meancycle/solvers/detail/rounded_view.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

template <class View, class Labels>
class label_field {
 public:
  using value_type = typename Labels::value_type;
  using label = typename Labels::label;
  using row = active_row<value_type>;
  using offers = offer_list<label>;

  View graph;
  Labels labels;
  task<big_int>& job;
  buffer<label> held;
  trial_mean<value_type> trial;

  /// The labels start unset.
  label_field(const View& view, task<big_int>& problem)
      : graph(view),
        labels(labels_for(view)),
        job(problem),
        held(view.vertex_count()),
        visited_(view.vertex_count() / 64 + 1, 0) {}

  /// Turns to the same edges with other weights, which leaves the labels unset.
  void look_at(const View& view) {
    graph = view;
    labels = labels_for(view);
  }

  [[nodiscard]] value_type value(vertex_id v) const { return labels.value(held[v]); }
  [[nodiscard]] value_type limit() const { return value_type{1} << labels.value_bits(); }

  /// False, and no change, if some edge's gain would not fit the labels.
  bool set_trial(const quotient<big_int>& mean) {
    const big_int largest_gain =
        mean.time * (largest_weight(graph) + 1) + absolute(mean.reward) * graph.range().longest;
    if (largest_gain.bit_width() > labels.value_bits()) return false;
    trial = {job.template reward<value_type>(mean.time), convert<value_type>(mean.reward)};
    return true;
  }

  void offer(std::span<const row> rows, std::size_t edges, value_type floor, offers& made) const {
    made.make_room(edges);
    make_offers_fast(graph, labels, trial, rows.data(), rows.size(), floor, made);
  }

  /// Offers the edges `begin` to `end` - 1 as if every value were zero.
  void offer_edges(edge_id begin, edge_id end, value_type floor, offers& made) const {
    if constexpr (View::contiguous) {
      const row all{0, 0, begin, end};
      offer({&all, 1}, end - begin, floor, made);
    } else {
      for (vertex_id u = graph.tail(begin); begin < end; ++u) {
        const row part{0, u, begin, std::min(end, graph.first(u + 1))};
        offer({&part, 1}, part.end - begin, floor, made);
        begin = part.end;
      }
    }
  }

  /// Walks back from the highest of each quarter of `active`, and gives the job the best cycle met
  /// if it is better. Tells whether it was. Only a sample of a long list is looked at.
  bool improve_cycle(std::span<const vertex_id> active) {
    constexpr std::size_t walks = 4;
    constexpr std::size_t sample = 256;
    const std::size_t stride = active.size() / sample + 1;
    bool improved = false;
    path_.clear();
    for (std::size_t walk = 0; walk < walks; ++walk) {
      const std::size_t begin = active.size() * walk / walks;
      const std::size_t end = active.size() * (walk + 1) / walks;
      if (begin == end) continue;
      vertex_id start = active[begin];
      for (std::size_t i = begin; i < end; i += stride) {
        start = value(active[i]) > value(start) ? active[i] : start;
      }
      improved = walk_back(start) || improved;
    }
    for (const step& taken : path_) visited_[taken.to / 64] = 0;
    if (improved) job.watch.improved(job.best.reward, job.best.time);
    return improved;
  }

  /// The edge scans that cost as much as the last search: a walk's steps cannot overlap.
  [[nodiscard]] std::uint64_t search_cost() const {
    return (4 + (std::uint64_t{1} << labels.dropped_bits()) / 32) * path_.size() + 16;
  }

 private:
  struct step {
    vertex_id to;
    edge_id via;
  };

  static big_int largest_weight(const View& view) {
    return std::max(absolute(big_int(view.range().lowest)),
                    absolute(big_int(view.range().highest)));
  }

  /// On a random graph, values stay within a few times the largest weight.
  static Labels labels_for(const View& view) {
    const auto bits = static_cast<unsigned>(largest_weight(view).bit_width());
    return {view.edge_count(), is_rounded<View> ? std::min(bits, rounded_weight_bits + 1U) + 4 : 0};
  }

  /// The edge that v's label names. In a block, it is the first that still offers v its value, or
  /// else the one that offers the most.
  [[nodiscard]] edge_id parent_edge(vertex_id v) const {
    const edge_id begin = labels.via(held[v]);
    edge_id best = begin;
    if constexpr (is_rounded<View> && std::is_same_v<Labels, packed_labels>) {
      const edge_id end = std::min(graph.edge_count(), begin + (1U << labels.dropped_bits()));
      const auto offer_by = [&](edge_id e) {
        const vertex_id u = graph.tail(e);
        return value(u) + trial.per_weight * graph.weight(u, e) - trial.per_time * graph.time(u, e);
      };
      bool found = false;
      for (edge_id e = begin; e < end; ++e) {
        if (graph.target(View::contiguous ? 0 : graph.tail(e), e) != v) continue;
        if (!std::exchange(found, true) || offer_by(e) > offer_by(best)) best = e;
        if (offer_by(best) >= value(v)) break;
      }
    }
    return best;
  }

  bool walk_back(vertex_id v) {
    const std::size_t start = path_.size();
    while (((visited_[v / 64] >> (v % 64)) & 1U) == 0) {
      if (value(v) == 0) return false;
      visited_[v / 64] |= std::uint64_t{1} << (v % 64);
      path_.push_back({v, parent_edge(v)});
      v = graph.tail(path_.back().via);
    }
    std::size_t first = path_.size();
    while (first > start && path_[first - 1].to != v) --first;
    return first > start && offer_cycle(std::span(path_).subspan(first - 1));
  }

  bool offer_cycle(std::span<const step> backwards) {
    const auto tail_of = [&](std::size_t i) { return backwards[(i + 1) % backwards.size()].to; };
    wide_int reward = 0;
    wide_int time = 0;
    for (std::size_t i = 0; i < backwards.size(); ++i) {
      reward += job.template reward<wide_int>(graph.weight(tail_of(i), backwards[i].via));
      time += graph.time(tail_of(i), backwards[i].via);
    }
    const quotient<big_int> mean{convert<big_int>(reward), convert<big_int>(time)};
    if (!(job.has_cycle() ? mean.beats(job.best) : time > 0 || reward > 0)) return false;
    job.best = mean;
    job.answer.edges.clear();
    job.answer.vertices.clear();
    for (std::size_t i = backwards.size(); i-- > 0;) {
      job.answer.edges.push_back(backwards[i].via);
      job.answer.vertices.push_back(tail_of(i));
    }
    return true;
  }

  buffer<std::uint64_t> visited_;
  std::vector<step> path_;
};

}  // namespace meancycle::detail

/// Cheapest walks from every vertex to a set of goals, under costs of zero or more.
///
/// This is Dijkstra's algorithm on the reversed edges. On a large graph it first takes vertices by
/// the bucket, since those of nearly equal distance can have their cache misses overlap. That may
/// scan a vertex again, so after a few passes' worth of work the plain heap takes over.
///
/// Time O(n + m log n), space O(n + m).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/whole_problem.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

template <class Value>
class backward_search {
 public:
  /// A vertex's distance, and the first edge of its walk with where that leads.
  struct label {
    Value distance;
    edge_id edge;
    vertex_id next;

    [[nodiscard]] bool reached() const { return next != none; }
  };

  /// Starts afresh. `list(add)` calls `add(from, to, edge, cost)` for each edge, where `cost` is
  /// a function. It is called twice.
  template <class List>
  void load(vertex_id n, List list) {
    first_.assign(std::size_t{n} + 1, 0);
    list([&](vertex_id /*from*/, vertex_id to, edge_id /*edge*/, const auto& /*cost*/) {
      ++first_[to];
    });
    for (vertex_id v = 0; v < n; ++v) first_[v + 1] += first_[v];
    arcs_.resize(first_[n]);
    list([&](vertex_id from, vertex_id to, edge_id edge, const auto& cost) {
      prefetch(&first_[to]);
      unplaced_.push_back({{cost(), from, edge}, to});
      if (unplaced_.size() == batch_size) place_arcs();
    });
    place_arcs();
    labels_.assign(n, {Value(0), none, none});
  }

  /// Makes v a goal. False if it already is one at least as near.
  bool offer(vertex_id v, const label& start) {
    if (!improve(v, start)) return false;
    push({start.distance, v});
    return true;
  }

  /// Ties never replace a label, so the labels' edges form no cycle but among the goals' own.
  void run() {
    if constexpr (has_buckets) {
      if (arcs_.size() >= least_for_buckets) run_buckets();
    }
    while (!heap_.empty()) {
      const entry top = pop();
      if (labels_[top.vertex].distance != top.distance) continue;
      for (edge_id a = first_[top.vertex]; a < first_[top.vertex + 1]; ++a) {
        offer(arcs_[a].from, {Value(top.distance + arcs_[a].cost), arcs_[a].edge, top.vertex});
      }
    }
  }

  const label& operator[](vertex_id v) const { return labels_[v]; }

 private:
  /// Buckets need quick shifts.
  static constexpr bool has_buckets =
      !std::is_class_v<Value> || (has_int128 && std::is_same_v<Value, int256>);
  static constexpr std::size_t least_for_buckets = 4096;
  static constexpr std::size_t bucket_count = 256;
  static constexpr std::size_t batch_size = 128;

  struct in_arc {
    Value cost;
    vertex_id from;
    edge_id edge;
  };
  struct entry {
    Value distance;
    vertex_id vertex;

    bool operator<(const entry& other) const { return other.distance < distance; }
  };
  struct candidate {
    label offered;
    vertex_id vertex;
  };

  /// Finds a whole batch's places before it writes to any, so that their cache misses overlap.
  void place_arcs() {
    for (auto& [arc, place] : unplaced_) {
      place = --first_[place];
      prefetch(&arcs_[place]);
    }
    for (auto& [arc, place] : unplaced_) arcs_[place] = std::move(arc);
    unplaced_.clear();
  }

  bool improve(vertex_id v, const label& offered) {
    if (labels_[v].reached() && !(offered.distance < labels_[v].distance)) return false;
    labels_[v] = offered;
    return true;
  }
  void push(entry waiting) {
    heap_.push_back(std::move(waiting));
    std::push_heap(heap_.begin(), heap_.end());
  }
  entry pop() {
    std::pop_heap(heap_.begin(), heap_.end());
    entry top = std::move(heap_.back());
    heap_.pop_back();
    return top;
  }

  /// A bucket spans 2^shift, about an eighth of the median cost above zero.
  [[nodiscard]] std::size_t bucket_shift() const {
    std::vector<Value> sample{1};
    for (std::size_t a = 0; a < arcs_.size(); a += arcs_.size() / 255) {
      if (arcs_[a].cost > 0) sample.push_back(arcs_[a].cost);
    }
    std::sort(sample.begin(), sample.end());
    std::size_t shift = 0;
    while ((sample[sample.size() / 2] >> shift) >= 16) ++shift;
    return shift;
  }

  /// The buckets cover a window of distances, and the heap holds what lies past it.
  void run_buckets() {
    const std::size_t shift = bucket_shift();
    std::vector<std::vector<entry>> buckets(bucket_count);
    Value current = 0;
    std::size_t waiting = 0;
    const auto in_window = [&](const entry& e) {
      return (e.distance >> shift) - current < Value{bucket_count};
    };
    const auto bucket = [&](Value key) -> auto& {
      return buckets[static_cast<std::size_t>(static_cast<std::int64_t>(key)) % bucket_count];
    };
    const auto file = [&](const entry& e) {
      if (!in_window(e)) return push(e);
      bucket(e.distance >> shift).push_back(e);
      ++waiting;
    };
    std::vector<entry> taken;
    std::vector<candidate> candidates;
    const std::size_t budget = 3 * (arcs_.size() + labels_.size());
    for (std::size_t work = 0; work < budget && (waiting > 0 || !heap_.empty());) {
      if (waiting == 0) current = heap_.front().distance >> shift;
      while (!heap_.empty() && in_window(heap_.front())) file(pop());
      while (bucket(current).empty()) current = current + 1;
      taken.clear();
      std::swap(taken, bucket(current));
      waiting -= taken.size();
      work += taken.size();
      for (std::size_t at = 0; at < taken.size(); at += batch_size) {
        expand(&taken[at], std::min(batch_size, taken.size() - at), candidates);
        work += candidates.size();
        for (const auto& [offered, v] : candidates) {
          if (improve(v, offered)) file({offered.distance, v});
        }
      }
    }
    for (const auto& left : buckets) {
      for (const entry& e : left) push(e);
    }
  }

  /// Lists the edges into a batch. Each loop asks for the memory that the next one reads.
  void expand(entry* batch, std::size_t count, std::vector<candidate>& candidates) const {
    for (std::size_t i = 0; i < count; ++i) {
      prefetch(&labels_[batch[i].vertex]);
      prefetch(&first_[batch[i].vertex]);
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const entry e = batch[i];
      prefetch(arcs_.data() + first_[e.vertex]);
      prefetch(arcs_.data() + first_[e.vertex + 1]);
      batch[kept] = e;
      kept += labels_[e.vertex].distance == e.distance ? 1U : 0U;
    }
    candidates.clear();
    for (std::size_t i = 0; i < kept; ++i) {
      const auto [distance, v] = batch[i];
      for (edge_id a = first_[v]; a < first_[v + 1]; ++a) {
        prefetch(&labels_[arcs_[a].from]);
        candidates.push_back({{distance + arcs_[a].cost, arcs_[a].edge, v}, arcs_[a].from});
      }
    }
  }

  buffer<edge_id> first_;
  buffer<in_arc> arcs_;
  buffer<label> labels_;
  std::vector<entry> heap_;
  std::vector<std::pair<in_arc, std::uint32_t>> unplaced_;  // Each with its end, then its place.
};

/// Loads every edge of the problem, with its slack as its cost.
template <class Value, class W>
void load_slacks(backward_search<Value>& search, const whole_problem<W>& problem,
                 const slack_under<Value, W>& slack) {
  search.load(problem.vertex_count(), [&](auto add) {
    for (vertex_id u = 0; u < problem.vertex_count(); ++u) {
      problem.for_each_out(u, slack.heights, [&](const auto& out) {
        add(u, out.to, out.position, [&] { return slack(u, out); });
      });
    }
  });
}

}  // namespace meancycle::detail

/// Dijkstra's algorithm: shortest paths from one source or many, under costs of zero or more.
///
/// The costs are usually the slacks of an optimum (see slacks.hpp). To search against the edges,
/// give it reversed rows. `Value` is an exact type that holds every distance.
///
/// Time O(m log n) in the part of the graph that it reaches, space O(n + m).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/analysis/detail/int256.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

template <class Value>
struct cost_arc {
  Value cost;
  vertex_id to;
  edge_id edge;
};

template <class Value>
using cost_rows = edge_rows<cost_arc<Value>>;

/// Call `reset` and `add_source`, then one of the two `run`s. A search that needs more control, or
/// has a graph of another form, alternates `settle_next` and `relax` itself.
template <class Value>
class dijkstra {
 public:
  /// A vertex's distance, and the arc that it was reached by. Ties never replace a label, so the
  /// parents lead back to a source.
  struct label {
    Value distance;
    edge_id edge;
    vertex_id parent;

    [[nodiscard]] bool reached() const { return parent != none; }
  };

  /// Forgets the last search, in time proportional to what it reached, and keeps the memory.
  void reset(vertex_id vertex_count) {
    for (const vertex_id v : reached_) labels_[v].parent = none;
    reached_.clear();
    heap_.clear();
    if (labels_.size() < vertex_count) labels_.resize(vertex_count, {Value(0), none, none});
  }

  /// A source is its own parent, by the edge `none`. Its distance may be negative.
  bool add_source(vertex_id v, const Value& distance = Value(0)) {
    return relax(v, {distance, none, v});
  }

  /// Gives v this label unless it has one at least as near, and tells whether it did.
  bool relax(vertex_id v, const label& offered) {
    if (!improve(v, offered)) return false;
    push({offered.distance, v});
    return true;
  }

  /// The nearest vertex that has not been settled, whose label is now final; or `none`.
  vertex_id settle_next() {
    while (!heap_.empty()) {
      const entry top = pop();
      if (labels_[top.vertex].distance == top.distance) return top.vertex;
    }
    return none;
  }

  /// Settles vertices, nearest first, until `stop(v)` is true of one, and returns it; or `none` if
  /// they run out. It follows only the arcs for which `admit(arc, distance at its end)` is true,
  /// which gives a cut-off and forbidden edges. `watch` may throw `cancellation`.
  template <class Admit, class Stop>
  vertex_id run(const cost_rows<Value>& rows, monitor& watch, Admit admit, Stop stop) {
    for (vertex_id u = settle_next(); u != none; u = settle_next()) {
      if (stop(u)) return u;
      for (const cost_arc<Value>& next : rows.row(u)) {
        const Value distance(labels_[u].distance + next.cost);
        if (admit(next, distance)) relax(next.to, {distance, next.edge, u});
      }
      watch.scanned(rows.row(u).size() + 1);
    }
    return none;
  }

  /// Labels all that the sources reach. On a large graph this is several times as fast as the other
  /// form: it first takes vertices by the bucket, so that their cache misses overlap. That may scan
  /// a vertex again, so after a few passes' worth of work the heap takes over.
  void run(const cost_rows<Value>& rows, monitor& watch) {
    if constexpr (has_buckets) {
      if (rows.edges.size() >= least_for_buckets) run_buckets(rows, watch);
    }
    run(
        rows, watch, [](const auto&...) { return true; }, [](vertex_id) { return false; });
  }

  const label& operator[](vertex_id v) const { return labels_[v]; }

  /// The vertices that have a label.
  [[nodiscard]] std::span<const vertex_id> reached() const {
    return {reached_.data(), reached_.size()};
  }

 private:
  /// Buckets need quick shifts.
  static constexpr bool has_buckets =
      !std::is_class_v<Value> || (has_int128 && std::is_same_v<Value, int256>);
  static constexpr std::size_t least_for_buckets = 4096;
  static constexpr std::size_t bucket_count = 256;
  static constexpr std::size_t batch_size = 128;

  struct entry {
    Value distance;
    vertex_id vertex;

    bool operator<(const entry& other) const { return other.distance < distance; }
  };
  struct candidate {
    label offered;
    vertex_id vertex;
  };

  bool improve(vertex_id v, const label& offered) {
    if (!labels_[v].reached()) {
      reached_.push_back(v);
    } else if (!(offered.distance < labels_[v].distance)) {
      return false;
    }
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
  [[nodiscard]] static std::size_t bucket_shift(const cost_rows<Value>& rows) {
    std::vector<Value> sample{1};
    for (std::size_t a = 0; a < rows.edges.size(); a += rows.edges.size() / 255) {
      if (rows.edges[a].cost > 0) sample.push_back(rows.edges[a].cost);
    }
    std::sort(sample.begin(), sample.end());
    std::size_t shift = 0;
    while ((sample[sample.size() / 2] >> shift) >= 16) ++shift;
    return shift;
  }

  /// The buckets cover a window of distances, and the heap holds what lies past it.
  void run_buckets(const cost_rows<Value>& rows, monitor& watch) {
    const std::size_t shift = bucket_shift(rows);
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
    const std::size_t budget = 3 * (rows.edges.size() + rows.vertex_count());
    for (std::size_t work = 0; work < budget && (waiting > 0 || !heap_.empty());) {
      if (waiting == 0) current = heap_.front().distance >> shift;
      while (!heap_.empty() && in_window(heap_.front())) file(pop());
      while (bucket(current).empty()) current = current + 1;
      taken.clear();
      std::swap(taken, bucket(current));
      waiting -= taken.size();
      work += taken.size();
      for (std::size_t at = 0; at < taken.size(); at += batch_size) {
        expand(rows, &taken[at], std::min(batch_size, taken.size() - at), candidates);
        work += candidates.size();
        watch.scanned(candidates.size() + 1);
        for (const auto& [offered, v] : candidates) {
          if (improve(v, offered)) file({offered.distance, v});
        }
      }
    }
    for (const auto& left : buckets) {
      for (const entry& e : left) push(e);
    }
  }

  /// Lists the arcs out of a batch. Each loop asks for the memory that the next one reads.
  void expand(const cost_rows<Value>& rows, entry* batch, std::size_t count,
              std::vector<candidate>& candidates) const {
    for (std::size_t i = 0; i < count; ++i) {
      prefetch(&labels_[batch[i].vertex]);
      prefetch(&rows.starts[batch[i].vertex]);
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const entry e = batch[i];
      prefetch(rows.edges.data() + rows.starts[e.vertex]);
      prefetch(rows.edges.data() + rows.starts[e.vertex + 1]);
      batch[kept] = e;
      kept += labels_[e.vertex].distance == e.distance ? 1U : 0U;
    }
    candidates.clear();
    for (std::size_t i = 0; i < kept; ++i) {
      const auto [distance, v] = batch[i];
      for (edge_id a = rows.starts[v]; a < rows.starts[v + 1]; ++a) {
        prefetch(&labels_[rows.edges[a].to]);
        candidates.push_back(
            {{distance + rows.edges[a].cost, rows.edges[a].edge, v}, rows.edges[a].to});
      }
    }
  }

  buffer<label> labels_;
  buffer<vertex_id> reached_;
  std::vector<entry> heap_;
};

}  // namespace meancycle::detail

/// Dijkstra's algorithm: shortest paths from one source or many, under costs of zero or more.
///
/// The costs are usually the slacks of an optimum (see slacks.hpp). To search against the edges,
/// give it reversed rows. `Value` is an exact type that holds every distance.
///
/// Time O(m log n) in the part of the graph that it reaches, space O(n + m).
#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/analysis/detail/radix_heap.hpp"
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

/// Call `reset` and `add_source`, then `run`. A search that needs more control, or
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
    reached_.reserve(vertex_count);
  }

  /// A source is its own parent, by the edge `none`. Its distance may be negative. Add all
  /// sources before the first vertex is settled.
  bool add_source(vertex_id v, const Value& distance = Value(0)) {
    return relax(v, {distance, none, v});
  }

  /// Gives v this label unless it has one at least as near, and tells whether it did.
  bool relax(vertex_id v, const label& offered) {
    label& own = labels_[v];
    if (!own.reached()) {
      reached_.push_back(v);
    } else if (!(offered.distance < own.distance)) {
      return false;
    }
    own = offered;
    heap_.push({offered.distance, v});
    return true;
  }

  /// The nearest vertex that has not been settled, whose label is now final; or `none`.
  vertex_id settle_next() {
    return settle_next([](batch /*soon*/) {});
  }

  /// Settles vertices, nearest first, until `stop(v)` is true of one, and returns it; or `none` if
  /// they run out. It follows only the arcs for which `admit(arc, distance at its end)` is true,
  /// which gives a cut-off and forbidden edges. `watch` may throw `cancellation`.
  template <class Admit, class Stop>
  vertex_id run(const cost_rows<Value>& rows, monitor& watch, Admit admit, Stop stop) {
    const auto expect = [&](batch soon) { fetch(rows, soon); };
    for (vertex_id u = settle_next(expect); u != none; u = settle_next(expect)) {
      if (stop(u)) return u;
      const Value so_far = labels_[u].distance;
      for (const cost_arc<Value>& next : rows.row(u)) {
        const Value distance(so_far + next.cost);
        if (admit(next, distance)) relax(next.to, {distance, next.edge, u});
      }
      count_work<Value>(watch, rows.row(u).size());
    }
    return none;
  }

  /// Labels all that the sources reach.
  void run(const cost_rows<Value>& rows, monitor& watch) {
    run(
        rows, watch, [](const auto&...) { return true; }, [](vertex_id) { return false; });
  }

  const label& operator[](vertex_id v) const { return labels_[v]; }

  [[nodiscard]] buffer<label> labels() && { return std::move(labels_); }

  /// The vertices that have a label.
  [[nodiscard]] std::span<const vertex_id> reached() const {
    return {reached_.data(), reached_.size()};
  }

 private:
  using batch = std::span<const typename radix_heap<Value>::entry>;

  template <class Expect>
  vertex_id settle_next(const Expect& expect) {
    while (!heap_.empty()) {
      const auto [distance, v] = heap_.pop(expect);
      if (labels_[v].distance == distance) return v;
    }
    return none;
  }

  /// Each loop asks for the memory that the next one reads. A small graph is in the cache already.
  void fetch(const cost_rows<Value>& rows, batch soon) const {
    constexpr std::size_t cache_bytes = std::size_t{1} << 20U;
    if (rows.edges.size() * sizeof(cost_arc<Value>) < cache_bytes) return;
    for (const auto& next : soon) {
      prefetch(&labels_[next.vertex]);
      prefetch(&rows.starts[next.vertex]);
    }
    for (const auto& [distance, v] : soon) {
      prefetch(rows.edges.data() + rows.starts[v]);
      prefetch(rows.edges.data() + rows.starts[v + 1]);
    }
    for (const auto& [distance, v] : soon) {
      if (labels_[v].distance != distance) continue;
      for (const cost_arc<Value>& next : rows.row(v)) prefetch(&labels_[next.to]);
    }
  }

  buffer<label> labels_;
  buffer<vertex_id> reached_;
  radix_heap<Value> heap_;
};

}  // namespace meancycle::detail

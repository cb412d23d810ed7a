/// The paths of least slack from every vertex to a set of goals.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/slacks.hpp"

namespace meancycle::detail {

/// Each vertex's distance, and its first edge with where that leads. A goal leads to itself.
template <class Value>
using path_labels = buffer<typename dijkstra<Value>::label>;

/// A sum of slacks of up to 500 bits that needs no allocation. To free the scattered `big_int`s of
/// a large search would delay a cancellation by most of a second.
class long_distance {
 public:
  explicit long_distance(int zero = 0) : low_(zero) {}
  explicit long_distance(const big_int& value)
      : high_(convert<int256>(value / base())), low_(convert<int256>(value % base())) {}

  explicit operator big_int() const {
    return (convert<big_int>(high_) << low_bits) + convert<big_int>(low_);
  }

  friend long_distance operator+(long_distance a, const long_distance& b) {
    const int256 limit = int256(1) << low_bits;
    a.low_ = a.low_ + b.low_;
    a.high_ = a.high_ + b.high_;
    if (a.low_ < limit) return a;
    a.low_ = a.low_ - limit;
    a.high_ = a.high_ + 1;
    return a;
  }
  friend bool operator==(const long_distance&, const long_distance&) = default;
  friend bool operator<(const long_distance& a, const long_distance& b) {
    return a.high_ == b.high_ ? a.low_ < b.low_ : a.high_ < b.high_;
  }

 private:
  static constexpr std::size_t low_bits = 252;
  static big_int base() { return big_int(1) << low_bits; }

  int256 high_ = 0;
  int256 low_;
};

/// Computes a slack only where it could shorten a path, and stores none.
template <class Distance, class Value, class W>
path_labels<Value> search_lazily(const exact_problem<W>& problem,
                                 const slack_function<Value, W>& slack,
                                 std::span<const vertex_id> goals, monitor& watch) {
  const edge_rows<in_edge> into = edges_into(problem, watch);
  dijkstra<Distance> search;
  search.reset(problem.vertex_count());
  for (const vertex_id v : goals) search.add_source(v);
  for (vertex_id v = search.settle_next(); v != none; v = search.settle_next()) {
    for (const auto& [u, k] : into.row(v)) {
      if (search[u].reached() && !(search[v].distance < search[u].distance)) continue;
      const auto out = problem.graph().out_edge(u, k);
      search.relax(u, {Distance(search[v].distance + Distance(slack(u, out))), out.position, v});
    }
    count_work<Value>(watch, into.row(v).size());
  }
  path_labels<Value> labels;
  for (vertex_id v = 0; v < problem.vertex_count(); ++v) {
    labels.push_back({Value(search[v].distance), search[v].edge, search[v].parent});
    count_work<Value>(watch);
  }
  return labels;
}

/// The slacks must be under the gain of one of the graph's cycles. O(n + m log n).
template <class Value, class W>
path_labels<Value> paths_to(const exact_problem<W>& problem, const slack_function<Value, W>& slack,
                            std::span<const vertex_id> goals, monitor& watch) {
  if constexpr (is_fixed_width<Value>) {
    dijkstra<Value> search;
    search.reset(problem.vertex_count());
    for (const vertex_id v : goals) search.add_source(v);
    search.run(slack_rows(problem, slack, direction::against, watch), watch);
    return std::move(search).labels();
  } else {
    if constexpr (floating<W> && has_int128) {
      // Every slack is then below 2^468, and a path has fewer than 2^31.
      const auto fits = [](const big_int& potential) { return potential.bit_width() <= 464; };
      if (problem.fits(216) && std::all_of(slack.potential.begin(), slack.potential.end(), fits)) {
        return search_lazily<long_distance>(problem, slack, goals, watch);
      }
    }
    return search_lazily<Value>(problem, slack, goals, watch);
  }
}

}  // namespace meancycle::detail

/// Graphs with negative times, which periodic timetables have.
///
/// Give each vertex a lag, and add lag(to) - lag(from) to the time of each edge. That keeps every
/// cycle's total time. Lags that leave no time negative exist unless some cycle's total is
/// negative: they are the negated shortest distances under the times.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/digraph.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/paths/negative_cycle.hpp"

namespace meancycle {

/// A cycle's total time is negative. `position()` is an edge of it whose time is negative.
class negative_time_cycle : public invalid_edge {
 public:
  negative_time_cycle(std::size_t position, std::vector<edge_id> edges,
                      std::vector<vertex_id> vertices)
      : invalid_edge(position, "the time is negative, and so is the total time of a cycle of " +
                                   std::to_string(edges.size()) +
                                   (edges.size() == 1 ? " edge" : " edges") + " through it"),
        edges_(std::move(edges)),
        vertices_(std::move(vertices)) {}

  /// Input positions in the order travelled, and where each of those edges starts.
  [[nodiscard]] const std::vector<edge_id>& edges() const noexcept { return edges_; }
  [[nodiscard]] const std::vector<vertex_id>& vertices() const noexcept { return vertices_; }

 private:
  std::vector<edge_id> edges_;
  std::vector<vertex_id> vertices_;
};

namespace detail {
template <class W>
class retimer;
}

/// A `digraph` with the given weights and positions, and with times that are shifted so that none
/// is negative. `schedule` and its `verify` use the times as they were given.
template <edge_weight W>
class retimed_graph : public digraph<W> {
 public:
  retimed_graph() = default;

  /// Whether any time was negative. If none was, all lags are 0.
  [[nodiscard]] bool is_shifted() const { return !lags_.empty(); }

  /// shifted time = given time + lag(to) - lag(from). Needs v < vertex_count().
  [[nodiscard]] total_t<W> lag(vertex_id v) const {
    return is_shifted() ? lags_[v] : total_t<W>(0);
  }

  /// Whether a shifted floating time had to be rounded to the nearest value of its type. A cycle's
  /// total time is then off by one rounding at most, and is 0 only if it was.
  [[nodiscard]] bool is_rounded() const { return is_rounded_; }

 private:
  friend detail::retimer<W>;

  explicit retimed_graph(digraph<W> shifted) : digraph<W>(std::move(shifted)) {}

  digraph<W> given_;  // Its times may be negative, so only the search at a fixed mean may read it.
  vertex_values<total_t<W>> lags_;
  bool is_rounded_ = false;
};

namespace detail {

template <class W>
class retimer {
  using I = exact_t<W>;

 public:
  static const digraph<W>& given(const retimed_graph<W>& graph) {
    return graph.is_shifted() ? graph.given_ : graph;
  }

  template <class Edges>
  static retimed_graph<W> run(std::size_t vertex_count, const Edges& edges) {
    if constexpr (!std::is_unsigned_v<W> && requires { edges[0].time; }) {
      for (std::size_t i = 0; i < edges.size(); ++i) {
        if (!(edges[i].time < W(0))) continue;
        std::vector<timed_edge<W>> listed(edges.size());
        for (std::size_t e = 0; e < listed.size(); ++e) listed[e] = edges[e];
        return shift(vertex_count, std::move(listed));
      }
    }
    return retimed_graph<W>(digraph<W>(vertex_count, edges));
  }

 private:
  MEANCYCLE_NOINLINE static retimed_graph<W> shift(std::size_t n,
                                                   std::vector<timed_edge<W>> edges) {
    digraph<W> given = with_signed_times(n, edges);
    std::vector<edge<W>> by_time;
    for (const timed_edge<W>& next : edges) by_time.push_back({next.from, next.to, next.time});
    fixed_mean_solver<I> engine;
    negative_cycle_result<W> found;
    search_weights(digraph<W>(n, by_time), none, path_direction::along, {}, engine, found);
    if (found) {
      const edge_id fault = *std::find_if(found.edges.begin(), found.edges.end(),
                                          [&](edge_id e) { return edges[e].time < W(0); });
      throw negative_time_cycle(fault, std::move(found.edges), std::move(found.vertices));
    }
    bool is_rounded = false;
    vertex_values<total_t<W>> lags;
    engine.with_values([&]<class Value>(buffer<Value>& lag) {
      const int exponent = engine.scale().weight_exponent;
      for (timed_edge<W>& next : edges) {
        const Value rise(lag[next.to] - lag[next.from]);
        const Value time(exact_multiple<Value>(next.time, exponent) + rise);
        next.time = as_time(time, exponent);
        if constexpr (floating<W>) is_rounded |= exact_multiple<Value>(next.time, exponent) != time;
      }
      store_values(
          lag, engine.scale(), [](std::size_t /*v*/) { return true; }, lags);
    });
    retimed_graph<W> made(digraph<W>(n, edges));
    made.given_ = std::move(given);
    made.lags_ = std::move(lags);
    made.is_rounded_ = is_rounded;
    return made;
  }

  /// Builds the graph from the times' sizes, which also checks the edges, and restores the signs.
  static digraph<W> with_signed_times(std::size_t n, const std::vector<timed_edge<W>>& edges) {
    std::vector<timed_edge<W>> sizes = edges;
    for (timed_edge<W>& next : sizes) {
      if (!(next.time < W(0))) continue;
      if constexpr (builtin_integer<W>) {
        if (next.time == std::numeric_limits<W>::min()) reject_shift();
      }
      // A graph whose times are all 1 would store none.
      next.time = next.time == W(-1) ? W(0) : negated(next.time);
    }
    digraph<W> graph(n, sizes);
    auto& data = digraph_access::storage_to_edit(graph);
    for (edge_id slot = 0; slot < edges.size(); ++slot) {
      const W& time = edges[data.rows.position_of(slot)].time;
      if constexpr (builtin_integer<W>) {
        if (data.is_narrow) data.narrow.times[slot] = static_cast<std::int32_t>(time);
      }
      if (!data.is_narrow) data.full.times[slot] = time;
    }
    return graph;
  }

  template <class Value>
  static W as_time(const Value& time, [[maybe_unused]] int exponent) {
    if constexpr (floating<W>) {
      const double nearest = nearest_scaled(time, exponent);
      if (nearest > std::numeric_limits<W>::max()) reject_shift();
      return static_cast<W>(nearest);
    } else {
      if constexpr (builtin_integer<W>) {
        if (time > Value(std::numeric_limits<W>::max())) reject_shift();
      }
      return convert<W>(convert<I>(time));
    }
  }

  [[noreturn]] static void reject_shift() {
    throw limit_exceeded("the times do not fit their type once shifted: use a wider type");
  }
};

/// `compacted` is the graph as a `digraph`. This is that, with its times as they were given.
template <weighted_graph G>
decltype(auto) with_given_times(const G& graph, const digraph<weight_t<G>>& compacted) {
  if constexpr (std::derived_from<G, retimed_graph<weight_t<G>>>) {
    return retimer<weight_t<G>>::given(graph);
  } else {
    return compacted;
  }
}

template <class Edges>
using listed_weight_t = std::remove_cvref_t<decltype(std::declval<const Edges&>()[0].weight)>;

template <class Edges>
concept indexed_edges = requires(const Edges& edges) {
  { edges.size() } -> std::convertible_to<std::size_t>;
  edges[0].from;
  edges[0].to;
  requires edge_weight<listed_weight_t<Edges>>;
};

}  // namespace detail

/// As `digraph`'s constructor, but times may be negative. `edges` has `size()`, and `[]` that gives
/// an `edge` or a `timed_edge`.
///
/// Throws `negative_time_cycle` if a cycle's total time is negative, and `limit_exceeded` if a
/// shifted time does not fit its type. O(n + m) if no time is negative, and otherwise O(nm).
template <detail::indexed_edges Edges>
[[nodiscard]] retimed_graph<detail::listed_weight_t<Edges>> retime(std::size_t vertex_count,
                                                                   const Edges& edges) {
  return detail::retimer<detail::listed_weight_t<Edges>>::run(vertex_count, edges);
}

/// The same for any graph, such as an adapter's. Edges keep their positions.
template <weighted_graph G>
[[nodiscard]] retimed_graph<weight_t<G>> retime(const G& graph) {
  if constexpr (std::derived_from<G, retimed_graph<weight_t<G>>>) {
    return graph;
  } else {
    detail::row_index rows;
    detail::count_rows(graph, rows);
    std::vector<timed_edge<weight_t<G>>> edges(rows.edge_count);
    detail::for_each_edge(graph, [&](const detail::listed_edge<weight_t<G>>& next) {
      if (next.to >= rows.vertex_count) {
        detail::reject_endpoint(next.position, next.to, rows.vertex_count);
      }
      edges.at(next.position) = {next.from, static_cast<vertex_id>(next.to), next.weight,
                                 next.time};
    });
    return meancycle::retime(rows.vertex_count, edges);
  }
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

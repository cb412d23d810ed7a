/// LEMON's digraphs with arc maps, and a replacement for its minimum mean cycle classes.
///
/// The adapter refers to a `StaticDigraph` or `FullDigraph`, unless a map is a temporary, and holds
/// a copy of any other digraph. Either way, a solve makes a working copy.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <lemon/core.h>
#include <lemon/full_graph.h>
#include <lemon/path.h>
#include <lemon/static_graph.h>

#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/adapters/detail/adapted_graph.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {
namespace detail {

template <class Graph>
concept lemon_digraph = requires(const Graph& graph, typename Graph::ArcIt arc) {
  graph.id(graph.target(arc));
  graph.maxNodeId();
};

/// These number their nodes without gaps, and each node's arcs consecutively.
template <class Graph>
concept has_consecutive_arcs =
    std::derived_from<Graph, lemon::StaticDigraph> || std::derived_from<Graph, lemon::FullDigraph>;

template <class Map, class Arc>
auto lemon_value([[maybe_unused]] const Map& map, [[maybe_unused]] const Arc& arc) {
  if constexpr (std::same_as<Map, no_time>) {
    return no_time();
  } else {
    return static_cast<typename Map::Value>(map[arc]);
  }
}

/// A temporary map may itself refer to temporaries, as `negMap(scaleMap(costs, 2))` does. So it is
/// read at once, and only a named one is kept.
template <class Map>
concept lasting_map = std::is_lvalue_reference_v<Map> || std::same_as<Map, no_time>;

/// Each map is a reference, or `no_time`.
template <class Graph, class Costs, class Times>
struct lemon_source {
  using node_type = typename Graph::Node;
  using arc_type = typename Graph::Arc;

  const Graph& graph;
  Costs costs;
  Times times;

  [[nodiscard]] auto read(const arc_type& arc) const {
    return detail::make_out_edge(graph.id(graph.target(arc)), lemon_value(costs, arc),
                                 lemon_value(times, arc));
  }

  [[nodiscard]] std::size_t vertex_count() const {
    const int count = graph.maxNodeId() + 1;
    return static_cast<std::size_t>(count);
  }
  [[nodiscard]] std::size_t out_degree(vertex_id u) const {
    if constexpr (std::derived_from<Graph, lemon::FullDigraph>) {
      return vertex_count();
    } else {
      return as_size(lemon::countOutArcs(graph, vertex(u)));
    }
  }
  [[nodiscard]] auto out_edge(vertex_id u, std::size_t k) const { return read(edge(u, k)); }

  [[nodiscard]] node_type vertex(vertex_id u) const {
    return graph.nodeFromId(static_cast<int>(u));
  }
  [[nodiscard]] arc_type edge(vertex_id u, std::size_t k) const {
    if constexpr (std::derived_from<Graph, lemon::FullDigraph>) {
      return graph.arc(vertex(u), vertex(static_cast<vertex_id>(k)));
    } else {
      arc_type first;
      graph.firstOut(first, vertex(u));
      return graph.arcFromId(graph.id(first) + static_cast<int>(k));
    }
  }

  /// The number of an erased or hidden node is left as a vertex without edges.
  [[nodiscard]] auto copy() const {
    std::vector<node_type> nodes(vertex_count(), lemon::INVALID);
    for (typename Graph::NodeIt node(graph); node != lemon::INVALID; ++node) {
      nodes[static_cast<std::size_t>(graph.id(node))] = node;
    }
    listed_handles<node_type, arc_type> handles;
    handles.edges.reserve(static_cast<std::size_t>(graph.maxArcId()) + 1);
    for (const node_type& node : nodes) {
      if (node != lemon::INVALID) {
        for (typename Graph::OutArcIt arc(graph, node); arc != lemon::INVALID; ++arc) {
          handles.edges.push_back(arc);
        }
      }
      handles.end_row(node);
    }
    return copied_graph(std::move(handles), [&](const arc_type& arc) { return read(arc); });
  }
};

}  // namespace detail

/// A graph whose handles are LEMON's nodes and arcs, and whose vertex numbers are its node ids.
/// Times are 1 unless they are given. O(n + m).
template <detail::lemon_digraph Graph, class Costs, class Times = detail::no_time>
[[nodiscard]] auto from_lemon(const Graph& graph, Costs&& costs, Times&& times = {}) {
  if constexpr (detail::has_consecutive_arcs<Graph> && detail::lasting_map<Costs> &&
                detail::lasting_map<Times>) {
    return detail::borrowed_graph(detail::lemon_source<Graph, Costs, Times>{graph, costs, times});
  } else {
    return detail::lemon_source<Graph, Costs&, Times&>{graph, costs, times}.copy();
  }
}

/// A temporary digraph of a kind that the adapter refers to would be gone before it was solved.
template <detail::has_consecutive_arcs Graph, class... Maps>
void from_lemon(const Graph&&, Maps&&...) = delete;

/// Stands in for `lemon::HowardMmc`, `KarpMmc` and `HartmannOrlinMmc`, so it keeps their names.
/// Each run reads the digraph and the costs afresh.
template <detail::lemon_digraph Graph, class Costs = typename Graph::template ArcMap<int>>
class lemon_mmc {
 public:
  using Digraph = Graph;
  using CostMap = Costs;
  using Cost = typename Costs::Value;
  using Path = lemon::Path<Graph>;

  /// There is no limit on iterations; the name is here for code that tests for it.
  enum TerminationCause { NO_CYCLE, OPTIMAL, ITERATION_LIMIT };

  lemon_mmc(const Graph& graph, const Costs& costs) : graph_(graph), costs_(costs) {}

  /// A temporary would be gone before the first run: give it a name.
  lemon_mmc(const Graph&&, const Costs&) = delete;
  lemon_mmc(const Graph&, const Costs&&) = delete;

  /// Makes `findCycle` write to the caller's path.
  lemon_mmc& cycle(Path& path) {
    callers_path_ = &path;
    return *this;
  }

  bool run() { return findCycleMean() == OPTIMAL && findCycle(); }

  TerminationCause findCycleMean() {
    path().clear();
    arcs_.clear();
    total_ = {};
    const auto adapted = meancycle::from_lemon(graph_, costs_);
    arcs_ = adapted.edges_of(meancycle::min_mean_cycle(adapted));
    for (const auto& arc : arcs_) total_ = total_ + to_fraction<Cost>(costs_[arc]);
    return arcs_.empty() ? NO_CYCLE : OPTIMAL;
  }

  bool findCycle() {
    path().clear();
    for (const auto& arc : arcs_) path().addBack(arc);
    return !arcs_.empty();
  }

  /// Throws `limit_exceeded` where the total does not fit `Cost`.
  [[nodiscard]] Cost cycleCost() const {
    if constexpr (std::is_arithmetic_v<Cost>) {
      using limits = std::numeric_limits<Cost>;
      if (total_ < to_fraction(limits::lowest()) || total_ > to_fraction(limits::max())) {
        throw limit_exceeded("the cycle's cost does not fit the cost type: use a wider one");
      }
    }
    if constexpr (detail::floating<Cost>) {
      return static_cast<Cost>(static_cast<double>(total_));
    } else {
      return static_cast<Cost>(total_.numerator());
    }
  }

  /// Without a cycle these are 1 and 0, as in LEMON.
  [[nodiscard]] int cycleSize() const { return arcs_.empty() ? 1 : static_cast<int>(arcs_.size()); }
  [[nodiscard]] double cycleMean() const { return static_cast<double>(total_ / cycleSize()); }

  [[nodiscard]] const Path& cycle() const {
    return callers_path_ != nullptr ? *callers_path_ : own_path_;
  }

 private:
  Path& path() { return callers_path_ != nullptr ? *callers_path_ : own_path_; }

  const Graph& graph_;
  const Costs& costs_;
  std::vector<typename Graph::Arc> arcs_;
  fraction<detail::exact_t<Cost>> total_;
  Path own_path_;
  Path* callers_path_ = nullptr;
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

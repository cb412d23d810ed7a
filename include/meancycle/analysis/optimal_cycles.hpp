/// Lists distinct optimal cycles, with work between two of them that is linear in the critical
/// graph.
///
/// The optimal cycles are those of the critical graph whose total time is above 0. Each of its
/// components gives the cycles through one edge whose time is above 0, then loses that edge and
/// falls into smaller pieces. So no work goes to cycles of time 0, however many there are.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/detail/cycle_search.hpp"
#include "meancycle/analysis/detail/strong_pieces.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle {

/// A simple cycle: input positions in the order travelled, and where each of those edges starts.
struct simple_cycle {
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};
};

struct cycle_list {
  std::vector<simple_cycle> cycles{};  ///< Each starts with its edge of the lowest position.
  bool complete = true;                ///< False if there are more, or if it was cancelled.
};

namespace detail {

/// Guides `cycle_search` through the pieces of a critical graph.
class cycle_lister {
  struct no_label {};
  using step = cycle_search<no_label>::step;

 public:
  /// `tails` and `takes_time` are by position.
  cycle_lister(const std::vector<vertex_id>& tails, const std::vector<bool>& takes_time,
               std::size_t limit, monitor& watch)
      : tails_(tails), takes_time_(takes_time), limit_(limit), watch_(watch) {}

  /// One cycle of each component comes first, so that a short list shows separate bottlenecks.
  cycle_list run(const std::vector<critical_component>& components, const graph_piece& critical) {
    try {
      watch_.enter("listing cycles");
      for (const critical_component& part : components) {
        add(part.cycle_edges);
        if (!list_.complete) return std::move(list_);
        leading_.insert(list_.cycles.back().edges);
      }
      std::vector<graph_piece> pieces = strong_pieces(critical, [](const auto&) { return true; });
      while (!pieces.empty() && list_.complete) {
        piece_ = std::move(pieces.back());
        pieces.pop_back();
        for (graph_piece& rest : list_through_an_edge()) pieces.push_back(std::move(rest));
      }
    } catch (const cancellation&) {
      list_.complete = false;
    }
    return std::move(list_);
  }

 private:
  friend cycle_search<no_label>;

  /// Returns the pieces that are left without that edge.
  std::vector<graph_piece> list_through_an_edge() {
    opening_ = std::find_if(piece_.edges.begin(), piece_.edges.end(),
                            [&](const piece_edge& next) { return takes_time_[next.position]; });
    if (opening_ == piece_.edges.end()) return {};
    watch_.iterated(piece_.edges.size());
    cycle_search<no_label>(piece_.vertex_count(), piece_.edges.size())
        .run(opening_->from, {}, *this);
    return strong_pieces(piece_, [&](const piece_edge& next) { return &next != opening_; });
  }

  void extend(vertex_id v, no_label /*path*/, std::vector<step>& steps) {
    for (edge_id e = piece_.first(v); e < piece_.first(v + 1); ++e) {
      const piece_edge& next = piece_.edges[e];
      if (v != opening_->from || &next == opening_) steps.push_back({next.to, e, {}});
    }
    watch_.scanned(piece_.row(v).size());
  }
  static bool admits(no_label /*path*/) { return true; }
  static bool covers(no_label /*failed*/, no_label /*path*/) { return true; }
  static bool narrows(vertex_id /*v*/) { return false; }
  void close(std::vector<edge_id> path, no_label /*cycle*/) {
    for (edge_id& e : path) e = piece_.edges[e].position;
    watch_.scanned(path.size());
    add(std::move(path));
  }
  static void leave(vertex_id /*v*/) {}
  [[nodiscard]] bool must_stop() const { return !list_.complete; }

  void add(std::vector<edge_id> positions) {
    std::rotate(positions.begin(), std::min_element(positions.begin(), positions.end()),
                positions.end());
    if (leading_.contains(positions)) return;
    list_.complete = list_.cycles.size() < limit_;
    if (!list_.complete) return;
    simple_cycle& found = list_.cycles.emplace_back();
    for (const edge_id e : positions) found.vertices.push_back(tails_.at(e));
    found.edges = std::move(positions);
  }

  const std::vector<vertex_id>& tails_;
  const std::vector<bool>& takes_time_;
  std::size_t limit_;
  monitor& watch_;
  std::set<std::vector<edge_id>> leading_;
  graph_piece piece_;
  const piece_edge* opening_ = nullptr;
  cycle_list list_;
};

}  // namespace detail

/// Up to `limit` optimal cycles, or none unless the status is optimal. `critical` must be this
/// graph's. O(n + m) for each cycle. Of the settings it uses only `on_progress`.
template <weighted_graph G>
[[nodiscard]] cycle_list optimal_cycles(const G& graph, const critical_graph<weight_t<G>>& critical,
                                        std::size_t limit, const options& settings = {}) {
  if (critical.status != status::optimal) return {};
  std::vector<bool> is_critical;
  std::size_t count = 0;
  for (const critical_component& part : critical.components) {
    is_critical.resize(std::max(is_critical.size(), std::size_t{part.edges.back()} + 1));
    for (const edge_id e : part.edges) is_critical[e] = true;
    count += part.edges.size();
  }
  detail::graph_piece rows;
  std::vector<vertex_id> tails(is_critical.size());
  std::vector<bool> takes_time(is_critical.size());
  const auto vertex_count = static_cast<std::size_t>(graph.vertex_count());
  detail::for_each_edge(graph, [&](const auto& e) {
    if (e.position >= is_critical.size() || !is_critical[e.position] || e.to >= vertex_count)
      return;
    while (rows.vertex_count() < e.from) rows.end_row();
    rows.edges.push_back({e.from, static_cast<vertex_id>(e.to), e.position});
    tails[e.position] = e.from;
    takes_time[e.position] = !is_ratio(critical.objective) || e.time != weight_t<G>(0);
  });
  while (rows.vertex_count() < vertex_count) rows.end_row();
  if (rows.edges.size() != count) throw error("the critical graph belongs to another graph");
  detail::monitor watch(settings);
  return detail::cycle_lister(tails, takes_time, limit, watch).run(critical.components, rows);
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

/// Lists distinct optimal cycles, with work between two of them that is linear in the critical
/// graph.
///
/// The optimal cycles are those of the critical graph that take time. Each strong piece of it gives
/// the cycles through one edge that takes time, by Johnson's search, then loses that edge and falls
/// into smaller pieces. So no work goes to the cycles that take no time, however many there are.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "meancycle/analysis/critical.hpp"
#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle {

/// A simple cycle: input positions in the order travelled, and where each of those edges starts.
struct simple_cycle {
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};
};

struct cycle_list {
  std::vector<simple_cycle> cycles{};  ///< Each starts with its edge of the lowest position.
  bool complete = true;                ///< False if there are more than were asked for.
};

namespace detail {

struct critical_edge {
  vertex_id from;
  vertex_id to;
  edge_id position;
  bool takes_time;
};

/// Some edges, in rows, with their vertices numbered afresh.
class cycle_piece {
 public:
  /// The edges come in the order of their start vertices. `names` is scratch space for each vertex.
  cycle_piece(const std::vector<critical_edge>& edges, std::vector<vertex_id>& names) {
    for (const critical_edge& e : edges) names[e.to] = max_graph_size;
    for (edge_id e = 0; e < edges.size(); ++e) {
      if (e != 0 && edges[e].from == edges[e - 1].from) continue;
      names[edges[e].from] = static_cast<vertex_id>(first_.size());
      first_.push_back(e);
    }
    // One more vertex stands for all that no edge leaves.
    const auto dead_end = static_cast<vertex_id>(first_.size());
    first_.resize(first_.size() + 2, static_cast<edge_id>(edges.size()));
    for (const critical_edge& e : edges) {
      ends_.emplace_back(names[e.from], std::min(names[e.to], dead_end));
    }
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(first_.size() - 1); }
  [[nodiscard]] edge_id first(vertex_id u) const { return first_[u]; }
  [[nodiscard]] vertex_id source(edge_id e) const { return ends_[e].first; }
  [[nodiscard]] vertex_id target(vertex_id /*u*/, edge_id e) const { return ends_[e].second; }

  /// Calls `visit(path)` for each simple cycle that starts with `opening`, while it returns true.
  template <class Visit>
  bool for_each_cycle(edge_id opening, Visit visit) const {
    struct frame {
      vertex_id vertex;
      edge_id next;
      bool found;
    };
    const vertex_id home = source(opening);
    std::vector<edge_id> path{opening};
    if (ends_[opening].second == home) return visit(path);
    // A vertex that led nowhere stays blocked until one of those that it leads to is freed.
    std::vector<bool> blocked(vertex_count());
    std::vector<bool> is_noted(ends_.size());
    std::vector<std::vector<edge_id>> noted(vertex_count());
    std::vector<frame> frames;
    const auto enter = [&](vertex_id v) {
      blocked[v] = true;
      frames.push_back({v, first(v), false});
    };
    for (enter(ends_[opening].second); !frames.empty();) {
      frame& top = frames.back();
      if (top.next < first(top.vertex + 1)) {
        const vertex_id v = ends_[top.next].second;
        path.push_back(top.next++);
        if (v == home) {
          top.found = true;
          if (!visit(path)) return false;
        } else if (!blocked[v]) {
          enter(v);
          continue;
        }
        path.pop_back();
        continue;
      }
      const frame left = top;
      frames.pop_back();
      path.pop_back();
      if (left.found) {
        if (!frames.empty()) frames.back().found = true;
        unblock(left.vertex, blocked, is_noted, noted);
        continue;
      }
      for (edge_id e = first(left.vertex); e < left.next; ++e) {
        if (!is_noted[e]) noted[ends_[e].second].push_back(e);
        is_noted[e] = true;
      }
    }
    return true;
  }

 private:
  void unblock(vertex_id start, std::vector<bool>& blocked, std::vector<bool>& is_noted,
               std::vector<std::vector<edge_id>>& noted) const {
    blocked[start] = false;
    for (std::vector<vertex_id> freed{start}; !freed.empty();) {
      const vertex_id v = freed.back();
      freed.pop_back();
      for (const edge_id e : std::exchange(noted[v], {})) {
        is_noted[e] = false;
        if (blocked[source(e)]) freed.push_back(source(e));
        blocked[source(e)] = false;
      }
    }
  }

  std::vector<edge_id> first_;
  std::vector<std::pair<vertex_id, vertex_id>> ends_;
};

class cycle_lister {
 public:
  cycle_lister(std::size_t vertex_count, std::size_t limit) : names_(vertex_count), limit_(limit) {}

  /// One cycle of each component comes first, so that a short list shows separate bottlenecks.
  cycle_list run(const std::vector<critical_component>& components,
                 const std::vector<critical_edge>& edges) {
    for (const critical_component& part : components) {
      if (!add({part.cycle_edges, part.cycle_vertices})) return std::move(list_);
      leading_.insert(list_.cycles.back().edges);
    }
    for (split(edges); !pieces_.empty() && list_.complete;) {
      std::vector<critical_edge> piece = std::move(pieces_.back());
      pieces_.pop_back();
      const auto opening = std::find_if(piece.begin(), piece.end(),
                                        [](const critical_edge& e) { return e.takes_time; });
      if (opening == piece.end()) continue;
      const auto keep = [&](const std::vector<edge_id>& path) {
        simple_cycle found;
        for (const edge_id e : path) {
          found.edges.push_back(piece[e].position);
          found.vertices.push_back(piece[e].from);
        }
        return add(std::move(found));
      };
      cycle_piece(piece, names_).for_each_cycle(edge_id(opening - piece.begin()), keep);
      piece.erase(opening);
      split(piece);
    }
    return std::move(list_);
  }

 private:
  bool add(simple_cycle found) {
    const auto lowest =
        std::min_element(found.edges.begin(), found.edges.end()) - found.edges.begin();
    std::rotate(found.edges.begin(), found.edges.begin() + lowest, found.edges.end());
    std::rotate(found.vertices.begin(), found.vertices.begin() + lowest, found.vertices.end());
    if (leading_.contains(found.edges)) return true;
    list_.complete = list_.cycles.size() < limit_;
    if (list_.complete) list_.cycles.push_back(std::move(found));
    return list_.complete;
  }

  void split(const std::vector<critical_edge>& edges) {
    const cycle_piece rows(edges, names_);
    const components strong = strong_components(rows);
    std::vector<std::vector<critical_edge>> inside(strong.count);
    for (edge_id e = 0; e < edges.size(); ++e) {
      const std::uint32_t home = strong.of[rows.source(e)];
      if (home == strong.of[rows.target(0, e)]) inside[home].push_back(edges[e]);
    }
    for (auto& piece : inside) {
      if (!piece.empty()) pieces_.push_back(std::move(piece));
    }
  }

  std::vector<vertex_id> names_;
  std::size_t limit_;
  std::set<std::vector<edge_id>> leading_;
  std::vector<std::vector<critical_edge>> pieces_;
  cycle_list list_;
};

}  // namespace detail

/// Up to `limit` optimal cycles, or none unless the status is optimal. `critical` must be this
/// graph's. O(n + m) for each cycle.
template <weighted_graph G>
[[nodiscard]] cycle_list optimal_cycles(const G& graph, const critical_graph<weight_t<G>>& critical,
                                        std::size_t limit) {
  if (critical.status != status::optimal) return {};
  std::vector<bool> is_critical;
  std::size_t count = 0;
  for (const critical_component& part : critical.components) {
    is_critical.resize(std::max(is_critical.size(), std::size_t{part.edges.back()} + 1));
    for (const edge_id e : part.edges) is_critical[e] = true;
    count += part.edges.size();
  }
  std::vector<detail::critical_edge> edges;
  const auto vertex_count = static_cast<std::size_t>(graph.vertex_count());
  detail::for_each_edge(graph, [&](const auto& e) {
    if (e.position >= is_critical.size() || !is_critical[e.position] || e.to >= vertex_count)
      return;
    const bool takes_time = !detail::is_ratio(critical.objective) || e.time != weight_t<G>(0);
    edges.push_back({e.from, static_cast<vertex_id>(e.to), e.position, takes_time});
  });
  if (edges.size() != count) throw error("the critical graph belongs to another graph");
  return detail::cycle_lister(vertex_count, limit).run(critical.components, edges);
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

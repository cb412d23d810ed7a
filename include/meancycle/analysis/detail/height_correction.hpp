/// Makes nearly right heights exact, or finds a cycle that beats their gain.
///
/// Let `reach` be the sum, over the vertices, of the worst slack below zero out of each. No height
/// has to rise by more, and no edge with more slack lies on a better cycle. The other edges are
/// nearly a forest, so only their few cycles need a solve in exact numbers. The heights then rise
/// by the least that will do, from the sinks up.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/analysis/detail/slacks.hpp"
#include "meancycle/solve.hpp"

namespace meancycle::detail {

/// A cycle as in a `result`.
struct listed_cycle {
  std::vector<edge_id> edges;
  std::vector<vertex_id> vertices;
};

enum class correction { done, better_cycle, cancelled };

template <class Value, class W>
class height_correction {
 public:
  /// The slacks of `cycle` add up to zero, and it takes time.
  height_correction(const exact_problem<W>& problem, slack_function<Value, W>& slack,
                    listed_cycle& cycle)
      : problem_(problem), slack_(slack), cycle_(cycle) {}

  /// Raises the heights, or replaces the cycle.
  correction run(const options& settings) {
    const Value reach = measure_reach();
    if (reach == 0) return correction::done;
    list_near_edges(reach);
    const component_list parts(strong_components(near_), near_.vertex_count(), std::identity());
    std::vector<const near_edge*> inner;
    for (const near_edge& next : near_.edges) {
      if (parts.of[next.from] == parts.of[next.to]) inner.push_back(&next);
    }
    rise_.assign(near_.vertex_count(), 0);
    if (inner.size() == cycle_.edges.size()) {
      level_cycle(parts);
    } else if (const correction outcome = solve_cycles(parts, inner, settings);
               outcome != correction::done) {
      return outcome;
    }
    for (std::uint32_t c = 0; c < parts.count(); ++c) raise_least(parts, c);
    return correction::done;
  }

 private:
  struct near_edge {
    Value slack;
    W time;
    vertex_id from;
    vertex_id to;
    edge_id position;
  };

  [[nodiscard]] Value measure_reach() const {
    Value reach = 0;
    for (vertex_id u = 0; u < problem_.vertex_count(); ++u) {
      Value worst = 0;
      problem_.for_each_out(u, slack_.potential,
                            [&](const auto& out) { worst = std::min(worst, slack_(u, out)); });
      reach = reach - worst;
    }
    return reach;
  }

  void list_near_edges(const Value& reach) {
    near_.edges.reserve(std::size_t{problem_.vertex_count()} * 2);
    for (vertex_id u = 0; u < problem_.vertex_count(); ++u) {
      problem_.for_each_out(u, slack_.potential, [&](const auto& out) {
        const Value slack = slack_(u, out);
        if (slack <= reach) near_.edges.push_back({slack, out.time, u, out.to, out.position});
      });
      near_.end_row();
    }
  }

  // Each of the next two finds rises that are right within every component.

  /// The known cycle is the only one.
  void level_cycle(const component_list& parts) {
    for (const vertex_id u : cycle_.vertices) {
      for (const near_edge& next : near_.row(u)) {
        if (parts.of[next.to] == parts.of[u]) rise_[next.to] = rise_[u] + next.slack;
      }
    }
  }

  correction solve_cycles(const component_list& parts, const std::vector<const near_edge*>& inner,
                          const options& settings) {
    std::vector<vertex_id> number(near_.vertex_count(), none);
    vertex_id count = 0;
    for (const near_edge* next : inner) {
      if (number[next->from] == none) number[next->from] = count++;
    }
    std::vector<timed_edge<big_int>> edges;
    edges.reserve(inner.size());
    for (const near_edge* next : inner) {
      edges.push_back({number[next->from], number[next->to], -convert<big_int>(next->slack),
                       problem_.template time<big_int>(next->time)});
    }
    options own{.threads = settings.threads};
    if (settings.on_progress) {
      own.on_progress = [&](progress state) {
        state.best_mean.reset();  // It is not in the caller's terms.
        return settings.on_progress(state);
      };
    }
    auto best = meancycle::solve(digraph<big_int>(count, edges), objective::max_ratio, own);
    if (best.status == status::cancelled) return correction::cancelled;
    if (best->mean > 0) {
      cycle_ = {};
      for (const edge_id e : best.edges) {
        cycle_.edges.push_back(inner[e]->position);
        cycle_.vertices.push_back(inner[e]->from);
      }
      return correction::better_cycle;
    }
    change_unit(best.potentials, fraction<>(1));
    // Within a component they differ by no more than a walk, however large they are.
    const auto found = [&](vertex_id v) { return best.potentials.multiple(number[v]); };
    for (vertex_id v = 0; v < number.size(); ++v) {
      if (number[v] == none) continue;
      rise_[v] = convert<Value>(found(v) - found(parts.members(parts.of[v])[0]));
    }
    return correction::done;
  }

  void raise_least(const component_list& parts, std::uint32_t c) {
    const auto members = parts.members(c);
    const auto needed_for_exits = [&](vertex_id u) {
      Value least = 0;
      for (const near_edge& next : near_.row(u)) {
        if (parts.of[next.to] != c) least = std::max(least, rise_[next.to] - next.slack);
      }
      return least;
    };
    if (members.size() == 1) {
      rise_[members[0]] = needed_for_exits(members[0]);
    } else {
      rows_.fill(static_cast<vertex_id>(members.size()), [&](auto add) {
        for (const vertex_id u : members) {
          for (const near_edge& next : near_.row(u)) {
            if (parts.of[next.to] != c) continue;
            add(parts.place[next.to], [&] {
              return cost_arc<Value>{next.slack + rise_[u] - rise_[next.to], parts.place[u],
                                     next.position};
            });
          }
        }
      });
      search_.reset(rows_.vertex_count());
      for (const vertex_id u : members) {
        search_.add_source(parts.place[u], rise_[u] - needed_for_exits(u));
      }
      const options quiet;
      monitor watch(quiet);
      search_.run(rows_, watch);
      for (const vertex_id u : members) rise_[u] = rise_[u] - search_[parts.place[u]].distance;
    }
    for (const vertex_id u : members) slack_.potential[u] = slack_.potential[u] + rise_[u];
  }

  const exact_problem<W>& problem_;
  slack_function<Value, W>& slack_;
  listed_cycle& cycle_;
  edge_rows<near_edge> near_;
  buffer<Value> rise_;
  cost_rows<Value> rows_;
  dijkstra<Value> search_;
};

}  // namespace meancycle::detail

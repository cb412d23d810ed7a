/// Makes nearly right potentials exact, or finds a cycle that beats their gain.
///
/// Let the shortfall be the sum, over the vertices, of the worst slack below zero out of each. No
/// potential has to rise by more, and no edge with more slack lies on a better cycle. The other
/// edges are nearly a forest, so only their few cycles need a solve in exact numbers. The
/// potentials then rise by the least that will do, from the sinks up.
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

template <class Value, class W>
class potential_correction {
 public:
  /// The slacks of `cycle` add up to zero, and it takes time.
  potential_correction(const exact_problem<W>& problem, slack_function<Value, W>& slack,
                       listed_cycle& cycle, monitor& watch)
      : problem_(problem), slack_(slack), cycle_(cycle), watch_(watch) {}

  /// Raises the potentials and returns true, or else replaces the cycle with an optimal one.
  /// A `guess` that is too low for the shortfall costs a second pass over the edges.
  bool run(const Value& guess) {
    const Value shortfall = list_near_edges(guess);
    if (shortfall == 0) return true;
    if (guess < shortfall) list_near_edges(shortfall);
    near_.keep_if([&](const near_edge& next) { return next.slack <= shortfall; });
    const component_list parts(strong_components(near_, watch_), near_.vertex_count(),
                               std::identity());
    std::vector<inner_edge> inner;
    for (vertex_id u = 0; u < near_.vertex_count(); ++u) {
      for (const near_edge& next : near_.row(u)) {
        if (parts.of[u] == parts.of[next.to]) inner.push_back({u, &next});
      }
    }
    rise_.assign(near_.vertex_count(), 0);
    const bool has_one_cycle = inner.size() == cycle_.edges.size();
    if (has_one_cycle) {
      level_cycle(parts);
    } else if (!solve_cycles(parts, inner)) {
      return false;
    }
    for (std::uint32_t c = 0; c < parts.count(); ++c) raise_least(parts, c, has_one_cycle);
    return true;
  }

 private:
  struct near_edge {
    Value slack;
    W time;
    vertex_id to;
    edge_id position;
  };
  struct inner_edge {
    vertex_id from;
    const near_edge* edge;
  };

  /// Lists the edges whose slack is at most `limit`, and returns the shortfall.
  Value list_near_edges(const Value& limit) {
    near_ = {};
    near_.reserve(problem_.vertex_count(), std::size_t{problem_.vertex_count()} * 2);
    Value shortfall = 0;
    for (vertex_id u = 0; u < problem_.vertex_count(); ++u) {
      Value worst = 0;
      problem_.for_each_out(u, slack_.potential, [&](const auto& out) {
        const Value slack = slack_(u, out);
        if (limit < slack) return;
        near_.edges.push_back({slack, out.time, out.to, out.position});
        worst = std::min(worst, slack);
      });
      near_.end_row();
      shortfall = shortfall - worst;
      count_work<Value>(watch_, problem_.graph().out_degree(u));
    }
    return shortfall;
  }

  // Each of the next two finds rises that are right within every component.

  /// The known cycle is the only one.
  void level_cycle(const component_list& parts) {
    for (const vertex_id u : cycle_.vertices) {
      for (const near_edge& next : near_.row(u)) {
        if (parts.of[next.to] == parts.of[u]) rise_[next.to] = rise_[u] + next.slack;
      }
      count_work<Value>(watch_);
    }
  }

  /// False if it has found a better cycle.
  bool solve_cycles(const component_list& parts, const std::vector<inner_edge>& inner) {
    std::vector<vertex_id> number(near_.vertex_count(), none);
    vertex_id count = 0;
    for (const inner_edge& next : inner) {
      if (number[next.from] == none) number[next.from] = count++;
    }
    std::vector<timed_edge<big_int>> edges;
    edges.reserve(inner.size());
    for (const auto& [from, next] : inner) {
      edges.push_back({number[from], number[next->to], -convert<big_int>(next->slack),
                       problem_.template time<big_int>(next->time)});
      count_work<big_int>(watch_);
    }
    const options& callers = watch_.settings();
    options own{.threads = callers.threads};
    if (callers.on_progress) {
      own.on_progress = [&](progress state) {
        state.best_mean.reset();  // It is not in the caller's terms.
        return callers.on_progress(state);
      };
    }
    const auto best = meancycle::solve(digraph<big_int>(count, edges), objective::max_ratio, own);
    if (best.status == status::cancelled) throw cancellation{};
    if (best->value > 0) {
      cycle_ = {};
      for (const edge_id e : best.edges) {
        cycle_.edges.push_back(inner[e].edge->position);
        cycle_.vertices.push_back(inner[e].from);
      }
      return false;
    }
    // Within a component they differ by no more than a path, however large they are.
    const rescaler<big_int, big_int> found(best.potentials, 1);
    for (vertex_id v = 0; v < number.size(); ++v) {
      if (number[v] == none) continue;
      rise_[v] = convert<Value>(found(number[v]) - found(number[parts.members(parts.of[v])[0]]));
      count_work<big_int>(watch_);
    }
    return true;
  }

  /// Where all edges within the component are now tight, its vertices rise together.
  void raise_least(const component_list& parts, std::uint32_t c, bool is_tight) {
    const auto members = parts.members(c);
    const auto needed_for_exits = [&](vertex_id u) {
      Value least = 0;
      for (const near_edge& next : near_.row(u)) {
        if (parts.of[next.to] != c) least = std::max(least, rise_[next.to] - next.slack);
      }
      count_work<Value>(watch_, near_.row(u).size());
      return least;
    };
    if (members.size() == 1) {
      rise_[members[0]] = needed_for_exits(members[0]);
    } else if (is_tight) {
      Value lift = needed_for_exits(members[0]) - rise_[members[0]];
      for (const vertex_id u : members) lift = std::max(lift, needed_for_exits(u) - rise_[u]);
      for (const vertex_id u : members) rise_[u] = rise_[u] + lift;
    } else {
      reversed_.fill(static_cast<vertex_id>(members.size()), [&](auto add) {
        for (const vertex_id u : members) {
          for (const near_edge& next : near_.row(u)) {
            if (parts.of[next.to] != c) continue;
            add(parts.place[next.to], [&] {
              return cost_arc<Value>{next.slack + rise_[u] - rise_[next.to], parts.place[u],
                                     next.position};
            });
          }
          count_work<Value>(watch_, near_.row(u).size());
        }
      });
      search_.reset(reversed_.vertex_count());
      for (const vertex_id u : members) {
        search_.add_source(parts.place[u], rise_[u] - needed_for_exits(u));
      }
      search_.run(reversed_, watch_);
      for (const vertex_id u : members) rise_[u] = rise_[u] - search_[parts.place[u]].distance;
    }
    for (const vertex_id u : members) slack_.potential[u] = slack_.potential[u] + rise_[u];
  }

  const exact_problem<W>& problem_;
  slack_function<Value, W>& slack_;
  listed_cycle& cycle_;
  monitor& watch_;
  edge_rows<near_edge> near_;
  buffer<Value> rise_;
  cost_rows<Value> reversed_;
  dijkstra<Value> search_;
};

}  // namespace meancycle::detail

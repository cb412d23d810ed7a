/// Makes nearly right potentials exact, or finds a cycle that beats their gain.
///
/// Let the shortfall be the sum, over the vertices, of the worst slack below zero out of each. No
/// potential has to rise by more, and no edge with more slack lies on a better cycle. The other
/// edges are nearly a forest. From their sinks up, the potentials rise by the least that will do,
/// which takes Bellman-Ford only within strongly connected components. If that closes a cycle, only
/// the edges within components need a solve in exact numbers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/slacks.hpp"
#include "meancycle/solve.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"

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
    near_.keep_if([&](const near_edge& next) {
      count_work<Value>(watch_);
      return next.slack <= shortfall;
    });
    const component_list parts(strong_components(near_, watch_), near_.vertex_count(),
                               std::identity());
    rise_.resize(near_.vertex_count());
    for (std::uint32_t c = 0; c < parts.count(); ++c) {
      if (raise_least(parts, c)) continue;
      find_best_cycle(parts);
      return false;
    }
    return true;
  }

 private:
  struct near_edge {
    Value slack;
    W time;
    vertex_id to;
    edge_id position;
  };

  /// A component's edges turned round, as `longest_path_search` reads them.
  struct reversed_view {
    const cost_rows<Value>& rows;

    [[nodiscard]] vertex_id vertex_count() const { return rows.vertex_count(); }
    [[nodiscard]] edge_id first(vertex_id u) const { return rows.first(u); }
    [[nodiscard]] vertex_id target(edge_id e) const { return rows.edges[e].to; }
    [[nodiscard]] Value excess(edge_id e) const { return negated(rows.edges[e].cost); }
  };

  /// Lists the edges whose slack is at most `limit`, and returns the shortfall.
  Value list_near_edges(const Value& limit) {
    near_ =
        list_edges_within<near_edge>(problem_, slack_, limit, watch_,
                                     [](vertex_id /*from*/, const auto& out, const Value& slack) {
                                       return near_edge{slack, out.time, out.to, out.position};
                                     });
    Value shortfall = 0;
    for (vertex_id u = 0; u < near_.vertex_count(); ++u) {
      Value worst = 0;
      for (const near_edge& next : near_.row(u)) worst = std::min(worst, next.slack);
      shortfall = shortfall - worst;
      count_work<Value>(watch_, near_.row(u).size());
    }
    return shortfall;
  }

  /// False if the component has a cycle whose slacks add up to less than zero.
  bool raise_least(const component_list& parts, std::uint32_t c) {
    const auto members = parts.members(c);
    bool cyclic = false;
    for (const vertex_id u : members) {
      rise_[u] = 0;
      for (const near_edge& next : near_.row(u)) {
        cyclic = cyclic || parts.of[next.to] == c;
        if (parts.of[next.to] != c) rise_[u] = std::max(rise_[u], rise_[next.to] - next.slack);
      }
      count_work<Value>(watch_, near_.row(u).size());
    }
    if (cyclic) {
      reversed_.fill(static_cast<vertex_id>(members.size()), [&](auto add) {
        for (const vertex_id u : members) {
          for (const near_edge& next : near_.row(u)) {
            if (parts.of[next.to] != c) continue;
            add(parts.place[next.to], [&] {
              return cost_arc<Value>{next.slack, parts.place[u], next.position};
            });
          }
          count_work<Value>(watch_, near_.row(u).size());
        }
      });
      own_rise_.clear();
      for (const vertex_id u : members) own_rise_.push_back(rise_[u]);
      if (search_.run(reversed_view{reversed_}, own_rise_, none, watch_) != search_verdict::proved)
        return false;
      for (const vertex_id u : members) rise_[u] = own_rise_[parts.place[u]];
    }
    for (const vertex_id u : members) {
      slack_.potential[u] = slack_.potential[u] + rise_[u];
      count_work<Value>(watch_);
    }
    return true;
  }

  void find_best_cycle(const component_list& parts) {
    std::vector<vertex_id> number(near_.vertex_count(), none);
    vertex_id count = 0;
    const auto number_of = [&](vertex_id v) {
      return number[v] == none ? number[v] = count++ : number[v];
    };
    std::vector<timed_edge<big_int>> edges;
    listed_cycle origins;
    for (vertex_id u = 0; u < near_.vertex_count(); ++u) {
      for (const near_edge& next : near_.row(u)) {
        if (parts.of[next.to] != parts.of[u]) continue;
        edges.push_back({number_of(u), number_of(next.to), -convert<big_int>(next.slack),
                         problem_.template time<big_int>(next.time)});
        origins.edges.push_back(next.position);
        origins.vertices.push_back(u);
        count_work<big_int>(watch_);
      }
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
    cycle_ = {};
    for (const edge_id e : best->edges) {
      cycle_.edges.push_back(origins.edges[e]);
      cycle_.vertices.push_back(origins.vertices[e]);
    }
  }

  const exact_problem<W>& problem_;
  slack_function<Value, W>& slack_;
  listed_cycle& cycle_;
  monitor& watch_;
  edge_rows<near_edge> near_;
  buffer<Value> rise_;
  cost_rows<Value> reversed_;
  buffer<Value> own_rise_;  // Of one component's members.
  longest_path_search search_;
};

}  // namespace meancycle::detail

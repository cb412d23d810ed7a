/// The optimal policy, one strong component at a time.
///
/// Each component is solved on its own, in parallel. Then, from the sinks up, a component either
/// keeps its own cycle or takes the best gain that an edge out of it offers. Either way its biases
/// are longest walks, to the cycle or to those edges. Its own potentials make every edge's cost
/// zero or more under that gain, so one run of Dijkstra's algorithm finds them.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/analysis/detail/exact_optimum.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/policy_table.hpp"
#include "meancycle/core/detail/team.hpp"
#include "meancycle/solve.hpp"

namespace meancycle::detail {

/// The components among `vertices`, which no edge leaves.
template <class W>
component_list components_among(const exact_problem<W>& problem,
                                std::span<const vertex_id> vertices) {
  struct bare_edge {
    vertex_id to;
  };
  buffer<vertex_id> number(problem.vertex_count());
  for (vertex_id i = 0; i < vertices.size(); ++i) number[vertices[i]] = i;
  edge_rows<bare_edge> rows;
  for (const vertex_id u : vertices) {
    problem.for_each_out(u, [&](const auto& out) { rows.edges.push_back({number[out.to]}); });
    rows.end_row();
  }
  return {strong_components(rows), problem.vertex_count(),
          [&](vertex_id i) { return vertices[i]; }};
}

template <class W>
class component_policy {
  using I = exact_t<W>;
  using out_edge = typename exact_problem<W>::out_edge;

 public:
  /// Fills in the table for `vertices`, which no edge leaves.
  component_policy(const exact_problem<W>& problem, std::span<const vertex_id> vertices,
                   policy_table<I>& table)
      : problem_(problem),
        table_(table),
        parts_(components_among(problem, vertices)),
        potential_(problem.vertex_count(), I(0)) {}

  /// False if it was cancelled.
  bool run(const options& settings) {
    for (std::uint32_t c = 0; c < parts_.count(); ++c) {
      bool cyclic = parts_.members(c).size() > 1;
      if (!cyclic) for_each_edge_of(c, true, [&](vertex_id, const out_edge&) { cyclic = true; });
      if (cyclic) optima_.push_back({c});
    }
    if (!solve_components(settings)) return false;
    rank_gains();
    const I largest_potential = spread_gains();
    problem_.with_walk_accumulator(table_.gains, largest_potential, [&](auto type) {
      dijkstra<typename decltype(type)::type> search;
      for (std::uint32_t c = 0; c < parts_.count(); ++c) find_biases(c, search);
    });
    table_.levels = std::move(parts_.of);
    return true;
  }

 private:
  /// What is known of a component that has an edge inside it.
  struct own_optimum {
    std::uint32_t component;
    std::uint32_t rank = no_gain;
    bool has_gain = false;
    fraction<I> gain{};
  };

  /// Visits the edges that stay in component c, or those that leave it.
  template <class Visit>
  void for_each_edge_of(std::uint32_t c, bool inside, Visit visit) const {
    for (const vertex_id u : parts_.members(c)) {
      problem_.for_each_out(u, [&](const out_edge& out) {
        if ((parts_.of[out.to] == c) == inside) visit(u, out);
      });
    }
  }

  /// Each solve has one thread, so that its cycle does not depend on how many there are.
  bool solve_components(const options& callers) {
    constexpr std::size_t edges_each = 4096;
    const std::size_t work = std::min(problem_.edge_count(), optima_.size() * edges_each);
    team crew(team_size(callers.threads, work, edges_each));
    const std::size_t share = optima_.size() / (std::size_t{crew.size()} * 64) + 1;
    std::atomic<std::size_t> next{0};
    std::atomic<bool> stopped{false};
    crew.run([&](unsigned member) {
      options settings{.solver = callers.solver, .table_limit = callers.table_limit};
      if (callers.on_progress) {
        settings.on_progress = [&](const progress& state) {
          if (member == 0 && !stopped && !callers.on_progress(state)) stopped = true;
          return !stopped;
        };
      }
      scratch space;
      for (std::size_t i = 0; !stopped && (i = next.fetch_add(share)) < optima_.size();) {
        for (const std::size_t end = std::min(i + share, optima_.size()); i < end && !stopped;
             ++i) {
          solve_component(optima_[i], settings, space);
        }
      }
    });
    return !stopped;
  }

  struct scratch {
    reusable_solver<W> solver;
    std::vector<timed_edge<W>> edges;
    std::vector<edge_id> positions;
  };

  /// Leaves the component's cycle in the table, and its potentials.
  void solve_component(own_optimum& own, const options& settings, scratch& space) {
    const auto inside = parts_.members(own.component);
    space.edges.clear();
    space.positions.clear();
    for_each_edge_of(own.component, true, [&](vertex_id u, const out_edge& out) {
      space.edges.push_back({parts_.place[u], parts_.place[out.to], out.weight, out.time});
      space.positions.push_back(out.position);
    });
    const digraph<W> part(inside.size(), space.edges);
    auto best = make_exact(problem_.restricted_to(part),
                           space.solver.solve(part, problem_.goal(), settings), settings);
    for (const edge_id e : best.cycle.edges) {
      const vertex_id u = inside[space.edges[e].from];
      table_.edge[u] = space.positions[e];
      table_.next[u] = inside[space.edges[e].to];
    }
    if (best.status == status::unbounded) own.rank = unbounded_gain;
    own.has_gain = best.status == status::optimal;
    own.gain = std::move(best.gain);
    for (std::size_t i = 0; i < best.potential.size(); ++i) {
      potential_[inside[i]] = multiple_as<I>(best.potential, i);
    }
  }

  void rank_gains() {
    std::vector<own_optimum*> order;
    for (own_optimum& own : optima_) {
      if (own.has_gain) order.push_back(&own);
    }
    std::sort(order.begin(), order.end(), [](auto* a, auto* b) { return a->gain < b->gain; });
    auto& gains = table_.gains;
    for (own_optimum* own : order) {
      if (gains.size() == 1 || gains.back() != own->gain) gains.push_back(own->gain);
      own->rank = static_cast<std::uint32_t>(gains.size() - 1);
    }
  }

  /// Gives each vertex its rank, and restates its potential for that gain. Returns the largest.
  I spread_gains() {
    I largest(0);
    auto own = optima_.begin();
    for (std::uint32_t c = 0; c < parts_.count(); ++c) {
      std::uint32_t offered = no_gain;
      for_each_edge_of(c, false, [&](vertex_id /*u*/, const out_edge& out) {
        offered = std::max(offered, table_.rank[out.to]);
      });
      if (own == optima_.end() || own->component != c) {
        table_.rank[parts_.members(c)[0]] = offered;
        continue;
      }
      const std::uint32_t rank = std::max(offered, own->rank);
      const I& old_scale = own->gain.denominator();
      const I& scale = rank == unbounded_gain ? old_scale : table_.gains[rank].denominator();
      for (const vertex_id u : parts_.members(c)) {
        table_.rank[u] = rank;
        if (rank == offered) table_.edge[u] = table_.next[u] = none;
        if (scale != old_scale) potential_[u] = floor_divide(I(potential_[u] * scale), old_scale);
        largest = std::max(largest, absolute(potential_[u]));
      }
      ++own;
    }
    return largest;
  }

  /// A vertex's bias is its potential less its distance.
  template <class Value>
  void find_biases(std::uint32_t c, dijkstra<Value>& search) {
    const auto inside = parts_.members(c);
    const std::uint32_t rank = table_.rank[inside[0]];
    if (rank == no_gain) {
      for (const vertex_id u : inside) set_multiple(table_.bias, u, potential_[u]);
      return;
    }
    // Under an unbounded gain any way to the cycle will do, so nothing has a cost.
    const bool bounded = rank != unbounded_gain;
    const excess_over<Value, W> excess(problem_, table_.gains[bounded ? rank : no_gain]);
    const auto potential = [&](vertex_id u) { return convert<Value>(potential_[u]); };
    const auto cost = [&](vertex_id u, const out_edge& out, const Value& ahead) {
      return bounded ? Value(Value(potential(u) - ahead) - excess(out)) : Value(0);
    };
    cost_rows<Value> rows;
    rows.fill(static_cast<vertex_id>(inside.size()), [&](auto add) {
      for_each_edge_of(c, true, [&](vertex_id u, const out_edge& out) {
        add(parts_.place[out.to], [&] {
          return cost_arc<Value>{cost(u, out, potential(out.to)), parts_.place[u], out.position};
        });
      });
    });
    search.reset(rows.vertex_count());
    // A goal's edge is kept in the table, since it may lead out of the component.
    const vertex_id as_in_table = none - 1;
    vertex_id peak = none;
    for (const vertex_id u : inside) {
      if (table_.next[u] != none && (peak == none || potential_[peak] < potential_[u])) peak = u;
    }
    for (const vertex_id u : inside) {
      if (table_.next[u] != none)
        search.relax(parts_.place[u], {potential(peak), none, as_in_table});
    }
    for_each_edge_of(c, false, [&](vertex_id u, const out_edge& out) {
      if (table_.rank[out.to] != rank) return;
      const Value distance = cost(u, out, multiple_as<Value>(table_.bias, out.to));
      if (!search.relax(parts_.place[u], {distance, none, as_in_table})) return;
      table_.edge[u] = out.position;
      table_.next[u] = out.to;
    });
    const options quiet;
    monitor watch(quiet);
    search.run(rows, watch);
    for (const vertex_id u : inside) {
      const auto& found = search[parts_.place[u]];
      set_multiple(table_.bias, u, Value(potential(u) - found.distance));
      if (found.parent == as_in_table) continue;
      table_.edge[u] = found.edge;
      table_.next[u] = inside[found.parent];
    }
  }

  const exact_problem<W>& problem_;
  policy_table<I>& table_;
  component_list parts_;
  std::vector<own_optimum> optima_;
  std::vector<I> potential_;
};

}  // namespace meancycle::detail

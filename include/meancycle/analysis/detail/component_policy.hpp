/// The optimal policy, one strongly connected component at a time, from the sinks up.
///
/// A component either takes the best gain that an edge out of it leads to, or keeps a better cycle
/// of its own. Either way its biases are longest paths, to those edges or to the cycle. A small
/// component tries the first by Bellman-Ford, which ends unless there is a better cycle. Any other
/// is solved. Its potentials then leave no slack below zero under either gain, so one run of
/// Dijkstra's algorithm finds the paths.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/dijkstra.hpp"
#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/analysis/detail/exact_optimum.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/policy_table.hpp"
#include "meancycle/solve.hpp"

namespace meancycle::detail {

/// The most vertices of a component that Bellman-Ford is tried on.
inline constexpr std::size_t small_component = 32;

template <class Value, class W>
class component_policy {
  using I = exact_t<W>;
  using out_edge = typename exact_problem<W>::out_edge;

 public:
  component_policy(const exact_problem<W>& problem, const component_list& parts, monitor& watch,
                   policy_table<I>& table)
      : problem_(problem),
        parts_(parts),
        watch_(watch),
        table_(table),
        settings_(watch.settings()),
        bias_(problem.vertex_count()) {
    settings_.initial_values = {};
  }

  void run() {
    for (std::uint32_t c = 0; c < parts_.count(); ++c) choose(c);
    // Until now a rank has been a place in `gains_`, which is in the order of discovery.
    std::vector<std::uint32_t> ranks(gains_.size(), no_gain);
    for (const auto& [key, place] : places_) {
      ranks[place] = static_cast<std::uint32_t>(table_.gains.size());
      table_.gains.push_back(gains_[place].exact);
    }
    for (const vertex_id u : parts_.vertices) {
      count_work<Value>(watch_);
      if (table_.rank[u] == unbounded_gain) continue;
      table_.rank[u] = ranks[table_.rank[u]];
      set_multiple(table_.bias, u, bias_[u]);
    }
  }

 private:
  /// A gain in numbers that are quick to compare.
  struct gain_key {
    Value reward;
    Value time;

    bool operator<(const gain_key& other) const {
      return Value(reward * other.time) < Value(other.reward * time);
    }
  };
  struct known_gain {
    fraction<I> exact;
    gain_key key;
    excess_over<Value, W> excess;
  };

  known_gain describe(const fraction<I>& gain) const {
    return {gain,
            {convert<Value>(gain.numerator()), convert<Value>(gain.denominator())},
            {problem_, gain}};
  }

  [[nodiscard]] bool is_better(std::uint32_t rank, std::uint32_t other) const {
    if (rank == other || rank == no_gain || other == unbounded_gain) return false;
    return rank == unbounded_gain || other == no_gain || gains_[other].key < gains_[rank].key;
  }

  template <class Visit>
  void for_each_edge_of(std::uint32_t c, Visit visit) const {
    for (const vertex_id u : parts_.members(c)) {
      problem_.for_each_out(u, [&](const out_edge& out) { visit(u, out, parts_.of[out.to] == c); });
      count_work<Value>(watch_, problem_.graph().out_degree(u));
    }
  }

  void choose(std::uint32_t c) {
    const auto members = parts_.members(c);
    std::uint32_t rank = no_gain;
    bool cyclic = false;
    for_each_edge_of(c, [&](vertex_id /*u*/, const out_edge& out, bool stays) {
      cyclic = cyclic || stays;
      if (!stays && is_better(table_.rank[out.to], rank)) rank = table_.rank[out.to];
    });
    for (const vertex_id u : members) {
      table_.rank[u] = rank;
      bias_[u] = Value(0);
    }
    if (rank != unbounded_gain) {
      const bool try_exits = rank != no_gain && members.size() <= small_component;
      if ((try_exits && bellman_ford(members, rank, cyclic)) || !cyclic) return;
      rank = solve_component(c, rank);
    }
    if (rank != no_gain) search_back(c, rank);
  }

  /// False, with no edge chosen, if a cycle beats the gain.
  bool bellman_ford(std::span<const vertex_id> members, std::uint32_t rank, bool cyclic) {
    const excess_over<Value, W>& excess = gains_[rank].excess;
    for (std::size_t round = 0; round <= members.size(); ++round) {
      bool improved = false;
      for (std::size_t i = members.size(); i-- > 0;) {
        const vertex_id u = members[i];
        problem_.for_each_out(u, [&](const out_edge& out) {
          if (table_.rank[out.to] != rank || table_.next[out.to] == none) return;
          Value through(excess(out) + bias_[out.to]);
          if (table_.next[u] != none && !(bias_[u] < through)) return;
          bias_[u] = std::move(through);
          table_.choose(u, out.position, out.to);
          improved = true;
        });
        count_work<Value>(watch_, problem_.graph().out_degree(u));
      }
      if (!improved || !cyclic) return true;
    }
    for (const vertex_id u : members) table_.choose(u, none, none);
    return false;
  }

  /// Returns the component's rank, and leaves potentials for that gain in `bias_`. If its own cycle
  /// beats the rank `offered`, that cycle's edges are chosen.
  std::uint32_t solve_component(std::uint32_t c, std::uint32_t offered) {
    const auto members = parts_.members(c);
    edges_.clear();
    positions_.clear();
    for_each_edge_of(c, [&](vertex_id u, const out_edge& out, bool stays) {
      if (!stays) return;
      edges_.push_back({parts_.place[u], parts_.place[out.to], out.weight, out.time});
      positions_.push_back(out.position);
    });
    const digraph<W> part(members.size(), edges_);
    auto best = make_exact(problem_.restricted_to(part),
                           solver_.solve(part, problem_.goal(), settings_), settings_);
    if (best.status == status::cancelled) throw cancellation{};
    std::uint32_t rank = best.status == status::unbounded ? unbounded_gain : offered;
    if (best.status == status::optimal) {
      known_gain own = describe(best.gain);
      if (offered == no_gain || gains_[offered].key < own.key) {
        const auto [found, is_new] = places_.emplace(own.key, gains_.size());
        if (is_new) gains_.push_back(std::move(own));
        rank = static_cast<std::uint32_t>(found->second);
      }
    }
    for (const vertex_id u : members) table_.rank[u] = rank;
    if (rank != offered) {
      for (const edge_id e : best.cycle.edges) {
        table_.choose(members[edges_[e].from], positions_[e], members[edges_[e].to]);
      }
    }
    if (rank == unbounded_gain) return rank;
    copy_potentials(
        best.potential,
        rank == offered ? slack_unit(problem_, gains_[rank].exact) : best.potential.unit(),
        members);
    return rank;
  }

  /// Within a component they differ by no more than a path, however large they are.
  void copy_potentials(const potentials<I>& found, const fraction<I>& unit,
                       std::span<const vertex_id> members) {
    const auto copy = [&]<class Wide>(std::type_identity<Wide>) {
      const rescaler<Wide, I> potential(found, unit);
      const Wide first = potential(0);
      for (std::size_t i = 0; i < members.size(); ++i) {
        bias_[members[i]] = convert<Value>(Wide(potential(i) - first));
        count_work<Wide>(watch_);
      }
    };
    if constexpr (is_fixed_width<Value>) {
      if (rescaled_limit(found, unit).bit_width() + 2 < 8 * sizeof(Value))
        return copy(std::type_identity<Value>{});
    }
    copy(std::type_identity<I>{});
  }

  /// Turns potentials into biases: each falls by its distance, in slacks, to the cycle or an exit.
  void search_back(std::uint32_t c, std::uint32_t rank) {
    const auto members = parts_.members(c);
    // Under an unbounded gain any way to the cycle will do.
    const auto slack = [&](vertex_id u, const out_edge& out) {
      if (rank == unbounded_gain) return Value(0);
      return Value(Value(bias_[u] - bias_[out.to]) - gains_[rank].excess(out));
    };
    reversed_.fill(static_cast<vertex_id>(members.size()), [&](auto add) {
      for_each_edge_of(c, [&](vertex_id u, const out_edge& out, bool stays) {
        if (!stays) return;
        add(parts_.place[out.to], [&] {
          return cost_arc<Value>{slack(u, out), parts_.place[u], out.position};
        });
      });
    });
    search_.reset(reversed_.vertex_count());
    vertex_id peak = none;
    for (const vertex_id u : members) {
      if (table_.next[u] != none && (peak == none || bias_[peak] < bias_[u])) peak = u;
    }
    for (const vertex_id u : members) {
      if (table_.next[u] != none) search_.add_source(parts_.place[u], bias_[peak]);
    }
    for_each_edge_of(c, [&](vertex_id u, const out_edge& out, bool stays) {
      if (stays || table_.rank[out.to] != rank) return;
      if (search_.add_source(parts_.place[u], slack(u, out)))
        table_.choose(u, out.position, out.to);
    });
    search_.run(reversed_, watch_);
    for (const vertex_id u : members) {
      const auto& found = search_[parts_.place[u]];
      bias_[u] = Value(bias_[u] - found.distance);
      if (found.edge != none) table_.choose(u, found.edge, members[found.parent]);
    }
  }

  const exact_problem<W>& problem_;
  const component_list& parts_;
  monitor& watch_;
  policy_table<I>& table_;
  options settings_;
  buffer<Value> bias_;
  std::vector<known_gain> gains_{describe(0)};  // The first stands for `no_gain`.
  std::map<gain_key, std::size_t> places_;
  reusable_solver<W> solver_;
  std::vector<timed_edge<W>> edges_;
  std::vector<edge_id> positions_;
  cost_rows<Value> reversed_;
  dijkstra<Value> search_;
};

/// Fills in the table for `vertices`, which no edge leaves.
template <class W>
void choose_by_components(const exact_problem<W>& problem, std::span<const vertex_id> vertices,
                          monitor& watch, policy_table<exact_t<W>>& table) {
  if (vertices.empty()) return;
  struct bare_edge {
    vertex_id to;
  };
  buffer<vertex_id> number(problem.vertex_count());
  for (vertex_id i = 0; i < vertices.size(); ++i) number[vertices[i]] = i;
  edge_rows<bare_edge> rows;
  rows.reserve(vertices.size(), problem.edge_count());
  for (const vertex_id u : vertices) {
    problem.for_each_out(u, [&](const auto& out) { rows.edges.push_back({number[out.to]}); });
    rows.end_row();
    count_work<W>(watch, problem.graph().out_degree(u));
  }
  component_list parts(strong_components(rows, watch), problem.vertex_count(),
                       [&](vertex_id i) { return vertices[i]; });
  rows = {};
  std::size_t largest = 0;
  for (std::uint32_t c = 0; c < parts.count(); ++c) {
    largest = std::max(largest, parts.members(c).size());
  }
  // Bellman-Ford may go round a cycle in each of its rounds before it gives up.
  const std::size_t longest_walk = vertices.size() + small_component * (small_component + 1);
  problem.with_cycle_accumulator(largest, longest_walk,
                                 [&]<class Value>(std::type_identity<Value>) {
                                   component_policy<Value, W>(problem, parts, watch, table).run();
                                 });
  table.levels = std::move(parts.of);
}

}  // namespace meancycle::detail

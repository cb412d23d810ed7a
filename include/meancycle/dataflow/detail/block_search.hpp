/// A part's period by K-periodic refinement.
///
/// The best schedule in blocks bounds the period from above. Its critical cycle is one of real
/// firings if each actor on it has a block of whole iterations of those actors alone. If not, just
/// their blocks are lengthened until they are, so other actors may fire any number of times for
/// free.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/dataflow/detail/block_graph.hpp"
#include "meancycle/dataflow/detail/search_state.hpp"
#include "meancycle/solve.hpp"

namespace meancycle::dataflow::detail {

class block_search {
 public:
  block_search(const model& system, const part& whole, search_state& search)
      : system_(system), part_(whole), search_(search) {
    for (const part_actor& member : whole.actors) blocks_.push_back(member.rounds);
  }

  /// The size of the next step's graph, and of the largest that there can be.
  [[nodiscard]] big_int size() const { return block_graph::size_of(part_, blocks_); }
  [[nodiscard]] big_int full_size() const {
    return block_graph::size_of(part_, std::vector<big_int>(blocks_.size(), 1));
  }

  [[nodiscard]] bool fits(const big_int& size) const {
    // Two lists of edges, the solver's copy and its arrays.
    constexpr int bytes_per_item = 192;
    return size <= max_graph_size && size * bytes_per_item <= search_.free_bytes();
  }

  void expand_fully() { blocks_.assign(blocks_.size(), 1); }

  /// Solves one graph. True if the schedule then meets the slowest cycle.
  bool step(part_schedule& schedule) {
    search_.begin("solving in blocks");
    block_graph graph(system_, part_, blocks_, search_);
    std::vector<big_int> lags;
    if (const auto timeless = find_timeless_cycle(graph, lags); !timeless.empty()) {
      if (!refine(graph, timeless)) search_.deadlock(chain_of(graph, timeless));
      return false;
    }
    const auto best = solve_narrowly(graph, objective::max_ratio, [&](timed_edge<big_int> e) {
      if (!lags.empty()) e.time += lags[e.to] - lags[e.from];
      return e;
    });
    schedule = schedule_of(graph, best, lags);
    if (*schedule.period <= search_.lower()) return true;
    if (refine(graph, best.edges)) return false;
    search_.offer_cycle(*schedule.period, chain_of(graph, best.edges));
    return true;
  }

 private:
  struct solution {
    meancycle::status status;
    fraction<> mean;
    std::vector<edge_id> edges;
    meancycle::potentials<> potentials;
  };

  /// Lets the caller stop the making of a large graph.
  template <class W>
  struct watched_edges {
    std::vector<timed_edge<W>> edges;
    search_state& search;

    [[nodiscard]] std::size_t size() const { return edges.size(); }
    const timed_edge<W>& operator[](std::size_t e) const {
      search.tick();
      return edges[e];
    }
  };

  template <class W>
  solution solve_as(vertex_id vertex_count, std::vector<timed_edge<W>> edges, objective goal) {
    const digraph<W> graph(vertex_count, watched_edges<W>{std::move(edges), search_});
    auto best = meancycle::solve(graph, goal, search_.for_solver());
    if (best.status == meancycle::status::cancelled) throw search_ended{status::cancelled};
    search_.scanned(best.edge_scans);
    return {best.status, best.mean, std::move(best.edges), std::move(best.potentials)};
  }

  /// Solves the graph with each edge changed, in 64 bits where the numbers allow.
  template <class Change>
  solution solve_narrowly(const block_graph& graph, objective goal, Change change) {
    std::vector<timed_edge<std::int64_t>> narrow;
    narrow.reserve(graph.edges.size());
    for (const auto& given : graph.edges) {
      const timed_edge<big_int> e = change(given);
      if (std::max(e.weight.bit_width(), e.time.bit_width()) >= 64) break;
      narrow.push_back({e.from, e.to, std::int64_t(e.weight), std::int64_t(e.time)});
      search_.tick();
    }
    if (narrow.size() == graph.edges.size()) {
      return solve_as(graph.vertex_count, std::move(narrow), goal);
    }
    narrow = decltype(narrow)();
    std::vector<timed_edge<big_int>> wide;
    wide.reserve(graph.edges.size());
    for (const auto& given : graph.edges) {
      wide.push_back(change(given));
      search_.tick();
    }
    return solve_as(graph.vertex_count, std::move(wide), goal);
  }

  std::vector<edge_id> cycle_of_instant_edges(const block_graph& graph) {
    std::vector<timed_edge<std::int64_t>> instant;
    std::vector<edge_id> positions;
    instant.reserve(graph.edges.size());
    for (edge_id e = 0; e < graph.edges.size(); ++e) {
      search_.tick();
      if (graph.edges[e].time != 0) continue;
      instant.push_back({graph.edges[e].from, graph.edges[e].to, 0, 1});
      positions.push_back(e);
    }
    auto cycle = solve_as(graph.vertex_count, std::move(instant), objective::max_mean).edges;
    for (edge_id& e : cycle) e = positions[e];
    return cycle;
  }

  /// A cycle whose time is zero or less. If there is none and some times are negative, it gives
  /// lags such that  time + lags[to] - lags[from]  never is, which is what the solver needs.
  std::vector<edge_id> find_timeless_cycle(const block_graph& graph, std::vector<big_int>& lags) {
    const auto goes_back = [&](const auto& e) {
      search_.tick();
      return e.time < 0;
    };
    if (std::none_of(graph.edges.begin(), graph.edges.end(), goes_back)) {
      return cycle_of_instant_edges(graph);
    }
    auto least = solve_narrowly(graph, objective::min_mean, [](const timed_edge<big_int>& e) {
      return timed_edge<big_int>{e.from, e.to, e.time, 1};
    });
    if (least.mean <= 0) return std::move(least.edges);
    const fraction<>& unit = least.potentials.unit();
    lags.reserve(graph.vertex_count);
    for (vertex_id v = 0; v < graph.vertex_count; ++v) {
      search_.tick();
      lags.push_back(
          floor_divide(least.potentials.multiple(v) * unit.numerator(), unit.denominator()));
    }
    return {};
  }

  /// False if the cycle is real, so that there is nothing to lengthen.
  bool refine(const block_graph& graph, const std::vector<edge_id>& cycle) {
    std::vector<bool> is_passed(blocks_.size());
    for (const edge_id e : cycle) {
      search_.tick();
      const vertex_id v = graph.edges[e].from;
      if (!graph.is_gate(v)) is_passed[graph.actor_of(v)] = true;
    }
    const std::vector<std::size_t> actors = positions_of(is_passed);
    big_int repeats;
    for (const std::size_t a : actors) repeats = common_divisor(repeats, part_.actors[a].rounds);
    const std::vector<big_int> before = blocks_;
    for (const std::size_t a : actors) blocks_[a] = common_divisor(blocks_[a], repeats);
    return blocks_ != before;
  }

  [[nodiscard]] std::vector<firing> chain_of(const block_graph& graph,
                                             std::vector<edge_id> cycle) const {
    const auto leaves_firing = [&](edge_id e) { return !graph.is_gate(graph.edges[e].from); };
    std::rotate(cycle.begin(), std::find_if(cycle.begin(), cycle.end(), leaves_firing),
                cycle.end());
    std::vector<firing> chain;
    chain.reserve(cycle.size() + 1);
    big_int time;
    const auto reach = [&](vertex_id v, std::uint32_t by) {
      const std::size_t a = graph.actor_of(v);
      const big_int number =
          time * part_.actors[a].firings() / graph.time_unit + (v - graph.first_vertex[a]);
      if (number.bit_width() >= 64) {
        throw limit_exceeded("on the critical cycle, the firings of the actor '" +
                             system_.actors[part_.actors[a].id].name + "' pass the limit of 2^63");
      }
      chain.push_back({part_.actors[a].id, by, static_cast<std::int64_t>(number)});
    };
    reach(graph.edges[cycle.front()].from, no_channel);
    for (const edge_id e : cycle) {
      search_.tick();
      time += graph.edges[e].time;
      if (!graph.is_gate(graph.edges[e].to)) reach(graph.edges[e].to, graph.channel_of(e));
    }
    return chain;
  }

  [[nodiscard]] part_schedule schedule_of(const block_graph& graph, const solution& best,
                                          const std::vector<big_int>& lags) const {
    namespace list = meancycle::detail;
    part_schedule schedule{best.mean * graph.time_unit * part_.period_unit(),
                           std::vector<block_starts>(blocks_.size())};
    for (std::size_t a = 0; a < blocks_.size(); ++a) {
      block_starts& made = schedule.actors[a];
      const vertex_id first = graph.first_vertex[a];
      const vertex_id count = graph.first_vertex[a + 1] - first;
      made.blocks = blocks_[a];
      list::assign_zeros(made.starts, count);
      list::set_unit(made.starts, best.potentials.unit() / part_.ticks_per_unit);
      for (vertex_id i = 0; i < count; ++i) {
        search_.tick();
        list::set_multiple(made.starts, i, -best.potentials.multiple(first + i));
      }
      if (lags.empty()) continue;
      made.lags = {{lags.data() + first, lags.data() + first + count},
                   {1, graph.time_unit * part_.repeats}};
    }
    return schedule;
  }

  const model& system_;
  const part& part_;
  search_state& search_;
  std::vector<big_int> blocks_;  // Of each actor, in the part's iteration.
};

}  // namespace meancycle::dataflow::detail

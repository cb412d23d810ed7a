/// A first cycle for a dense graph: the best among the few best edges of each vertex.
///
/// Where rows are long the beam can afford only a few steps, and often ends far below the optimum.
/// But there nearly all edges are too poor to matter, and the rest make a graph so small that
/// solving it costs a few passes at most. It proves nothing, so it may round the weights.
///
/// Time O(m log n) at worst, extra space O(n).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/solvers/detail/make_process.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/rounded_view.hpp"
#include "meancycle/solvers/detail/task.hpp"
#include "meancycle/solvers/yto.hpp"

namespace meancycle::detail {

template <class View>
class shortlist {
 public:
  shortlist(const View& graph, task<big_int>& job) : graph_(graph), job_(job) {}

  /// Gives the job, which must have no cycle yet, the best one listed, if any. False if very many
  /// edges beat it, as they do under large potentials: the active set would be slow there.
  bool run() {
    const big_int unit_bound =
        walk_bound({big_int(graph_.vertex_count()) + 1, 1, graph_.range().longest, 1});
    const int reward_bits = 61 - static_cast<int>(unit_bound.bit_width());
    if (reward_bits < 16) return true;
    list_edges();
    round_rewards(reward_bits);
    const auto best_edge = [&](vertex_id /*steps*/, vertex_id u) { return listed_.first[u]; };
    solution<std::int64_t> found{.best = cycle_finder(listed_).first_on_walk(0, best_edge),
                                 .potential = {}};
    const options unwatched;  // The caller is told only of cycles that the job holds.
    monitor watch(unwatched);
    parametric_tree<std::int64_t>(listed_, found, watch)
        .run(std::uint64_t{graph_.edge_count()} / 4 + 4096);
    job_.watch.scanned(watch.state().edge_scans);
    if (slot_[found.best.edges.front()] == none) return true;
    vertex_id u = listed_.target[found.best.edges.back()];
    for (const edge_id e : found.best.edges) {
      job_.answer.vertices.push_back(std::exchange(u, listed_.target[e]));
      job_.answer.edges.push_back(slot_[e]);
    }
    job_.add_up(graph_);
    job_.watch.improved(job_.best.reward, job_.best.time);
    return rich_rows(found.best.mean) <= graph_.vertex_count() / 8;
  }

 private:
  static constexpr edge_id length = 4;

  struct candidate {
    double rate = -0x1p200;  // Below that of any edge.
    edge_id slot = none;
  };

  [[nodiscard]] double reward_of(vertex_id u, edge_id e) const {
    return static_cast<double>(graph_.weight(u, e)) * (job_.minimise ? -1 : 1);
  }

  /// The best first. Edges that take no time are left out.
  template <bool Timed>
  [[nodiscard]] std::array<candidate, length> best_edges(vertex_id u) const {
    const View graph = graph_;
    const auto reward_at = [&, sign = job_.minimise ? -1.0 : 1.0](edge_id e) {
      if constexpr (is_rounded<View>) {  // Ranking needs no rounding.
        return static_cast<double>(graph.unrounded().weight(u, e)) * (graph.scale() * sign);
      } else {
        return static_cast<double>(graph.weight(u, e)) * sign;
      }
    };
    std::array<candidate, length> best{};
    double worst = best.back().rate;
    for (edge_id e = graph.first(u), end = graph.first(u + 1); e < end; ++e) {
      const double reward = reward_at(e);
      const double time = Timed ? static_cast<double>(graph.time(u, e)) : 1;
      if (reward <= worst * time || time == 0) [[likely]]
        continue;
      std::size_t place = length - 1;
      for (; place > 0 && best[place - 1].rate < reward / time; --place)
        best[place] = best[place - 1];
      best[place] = {reward / time, e};
      worst = best.back().rate;
    }
    return best;
  }

  /// A vertex with no edge to list gets a self-loop, whose slot is `none`.
  void list_edges() {
    for (vertex_id u = 0; u < graph_.vertex_count(); ++u) {
      listed_.first.push_back(static_cast<edge_id>(slot_.size()));
      for (const auto [rate, e] : graph_.timed() ? best_edges<true>(u) : best_edges<false>(u)) {
        if (e == none && slot_.size() > listed_.first.back()) break;
        slot_.push_back(e);
        listed_.target.push_back(e == none ? u : graph_.target(u, e));
        rewards_.push_back(e == none ? 0 : reward_of(u, e));
        if (graph_.timed()) {
          listed_.time.push_back(e == none ? 1 : static_cast<std::int64_t>(graph_.time(u, e)));
        }
      }
      job_.watch.scanned(graph_.first(u + 1) - graph_.first(u));
    }
    listed_.first.push_back(static_cast<edge_id>(slot_.size()));
  }

  /// Scales rewards to below 2^bits in size, and makes the added self-loops poorer than any.
  void round_rewards(int bits) {
    double largest = 1;
    for (const double reward : rewards_) largest = std::max(largest, std::abs(reward));
    const double scale = std::ldexp(1, bits - 1 - std::ilogb(largest));
    for (std::size_t e = 0; e < slot_.size(); ++e) {
      listed_.reward.push_back(slot_[e] == none ? -(std::int64_t{1} << bits)
                                                : static_cast<std::int64_t>(rewards_[e] * scale));
    }
  }

  /// Counts the vertices whose list is full of edges that beat `mean`.
  [[nodiscard]] vertex_id rich_rows(const quotient<std::int64_t>& mean) const {
    vertex_id count = 0;
    for (vertex_id u = 0; u < listed_.vertex_count(); ++u) {
      const edge_id last = listed_.first[u] + length - 1;
      if (last < listed_.first[u + 1] && mean.excess(listed_, last) > 0) ++count;
    }
    return count;
  }

  const View& graph_;
  task<big_int>& job_;
  process<std::int64_t> listed_;
  buffer<edge_id> slot_;  // In the graph, of each listed edge.
  buffer<double> rewards_;
};

}  // namespace meancycle::detail

/// The history-walk algorithm (Madani 2002, section 4) as the distributed algorithm that it is.
///
/// Each vertex takes n steps of value iteration, then n more with its super edge. It reads only its
/// successors, so a value or super edge is sent only to the ranks that have an edge to its vertex,
/// and to each of them once a round.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <vector>

#include "meancycle/mpi/detail/mailbox.hpp"
#include "meancycle/mpi/detail/part.hpp"
#include "meancycle/mpi/detail/trial.hpp"
#include "meancycle/solvers/detail/bellman.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/detail/super_edge.hpp"

namespace meancycle::mpi::detail {

/// A rank's vertices, followed by a copy of each other rank's vertex that they have an edge to.
class neighbourhood {
 public:
  neighbourhood(network& net, const part& rows) : own_(rows.vertex_count()), readers_(net) {
    for (const address to : rows.target) {
      if (to.rank != net.rank()) copied_.push_back(to);
    }
    std::sort(copied_.begin(), copied_.end());
    copied_.erase(std::unique(copied_.begin(), copied_.end()), copied_.end());
    for (const address to : copied_) readers_.post(to.rank, to.index);
    readers_.deliver();
  }

  [[nodiscard]] std::size_t size() const { return own_ + copied_.size(); }

  [[nodiscard]] address copy_at(vertex_id index) const { return copied_[index - own_]; }
  [[nodiscard]] vertex_id index_of_copy(address to) const {
    const auto found = std::lower_bound(copied_.begin(), copied_.end(), to);
    return own_ + static_cast<vertex_id>(found - copied_.begin());
  }

  /// Collective. Brings the copies up to date.
  template <class State>
  void refresh(std::vector<State>& states, mailbox<State>& mail) const {
    readers_.for_each([&](std::uint32_t reader, vertex_id v) { mail.post(reader, states[v]); });
    mail.deliver();
    std::size_t next = own_;
    mail.for_each([&](std::uint32_t, const State& state) { states[next++] = state; });
  }

 private:
  vertex_id own_;
  std::vector<address> copied_;
  mailbox<vertex_id> readers_;  // What each rank copies from this one.
};

template <class Value>
class history_walk {
 public:
  history_walk(network& net, const part& rows, int sign)
      : net_(net), rows_(rows), near_(net, rows), floor_(below_every_reward(rows.whole, sign)) {
    const auto stand_in = convert<Value>(floor_);
    for (vertex_id u = 0; u < rows.vertex_count(); ++u) {
      graph_.first.push_back(graph_.edge_count());
      for (edge_id e = rows.first[u]; e < rows.first[u + 1]; ++e) {
        const address to = rows.target[e];
        graph_.target.push_back(to.rank == net.rank() ? to.index : near_.index_of_copy(to));
        graph_.reward.push_back(Value(rows.weight[e]) * sign);
      }
      if (rows.first[u] != rows.first[u + 1]) continue;
      // The paper wants an edge out of every vertex: a dead end gets a loop too poor to be optimal.
      graph_.target.push_back(u);
      graph_.reward.push_back(stand_in);
    }
    graph_.first.push_back(graph_.edge_count());
  }

  /// Collective. The highest mean reward, if there is a cycle.
  std::optional<fraction<>> run() {
    fraction<> best = floor_;
    for (const quotient& mean : from_each(net_, track_super_edges(iterate_values()))) {
      best = std::max(best, fraction<>(convert<big_int>(mean.reward), convert<big_int>(mean.time)));
    }
    return best == floor_ ? std::nullopt : std::optional(best);
  }

 private:
  using quotient = meancycle::detail::quotient<Value>;
  using walk = meancycle::detail::super_edge<Value, std::uint64_t>;

  struct tracked {
    Value value;
    walk super;
  };

  [[nodiscard]] std::uint64_t global(vertex_id v) const {
    return v < rows_.vertex_count() ? rows_.first_vertex + v
                                    : rows_.blocks.vertex_at(near_.copy_at(v));
  }

  /// n rounds, in each of which vertex u's state becomes `step(u, the last round's states)`.
  template <class State, class Step>
  void run_rounds(std::vector<State>& states, Step step) {
    std::vector<State> next(states.size());
    mailbox<State> mail(net_);
    for (std::uint64_t t = 0; t < rows_.whole.vertices(); ++t) {
      for (vertex_id u = 0; u < rows_.vertex_count(); ++u) next[u] = step(u, states.data());
      states.swap(next);
      near_.refresh(states, mail);
    }
  }

  std::vector<Value> iterate_values() {
    std::vector<Value> values(near_.size(), 0);
    run_rounds(values, [&](vertex_id u, const Value* last) {
      const auto value_of = [&](edge_id e) { return graph_.reward[e] + last[graph_.target[e]]; };
      return meancycle::detail::bellman_choice(graph_.first[u], graph_.first[u + 1], value_of,
                                               meancycle::detail::first_edge_rule)
          .value;
    });
    return values;
  }

  /// The best of the super edges that come back to this rank's vertices.
  quotient track_super_edges(const std::vector<Value>& values) {
    std::vector<tracked> states;
    for (vertex_id v = 0; v < values.size(); ++v) {
      states.push_back({values[v], walk::undefined(global(v))});
    }
    quotient best{convert<Value>(floor_), 1};
    const auto on_cyclic = [&](const walk& back) {
      const quotient mean{back.reward, static_cast<Value>(back.length)};
      if (mean.beats(best)) best = mean;
    };
    run_rounds(states, [&](vertex_id u, const tracked* last) {
      const auto behind = [&](edge_id e) -> const tracked& { return last[graph_.target[e]]; };
      const auto [value, chosen] = meancycle::detail::bellman_choice(
          graph_.first[u], graph_.first[u + 1],
          [&](edge_id e) { return graph_.reward[e] + behind(e).value; },
          meancycle::detail::lowest_index_rule([&](edge_id e) { return behind(e).super.end; }));
      return tracked{value, meancycle::detail::next_super_edge(
                                global(u), global(graph_.target[chosen]), graph_.reward[chosen],
                                behind(chosen).super, on_cyclic)};
    });
    return best;
  }

  network& net_;
  const part& rows_;
  neighbourhood near_;
  big_int floor_;
  meancycle::detail::process<Value> graph_;  // Its targets are indices into the neighbourhood.
};

/// Collective.
inline std::optional<fraction<>> history_walk_mean(network& net, const part& rows, int sign) {
  const big_int steps = big_int(rows.whole.vertices()) + 2;
  std::optional<fraction<>> mean;
  with_width(steps * steps * (largest_weight(rows.whole) + 1),
             [&]<class Value>(std::type_identity<Value>) {
               mean = history_walk<Value>(net, rows, sign).run();
             });
  return mean;
}

}  // namespace meancycle::mpi::detail

/// A schedule of one iteration's firings at a fixed period, repaired as the rooms change.
///
/// The method is Bellman-Ford with Tarjan's subtree disassembly, which notices a cycle as soon as
/// it closes. Start times are kept from one call to the next. The invariant between calls is that
/// each edge holds unless it leaves a pending firing, so more room costs no search at all. A
/// channel that is on no cycle of actors is left out until it is on one again.
///
/// A label has a second part, which breaks ties by counting edges. It makes a cycle of firings that
/// take no time count as a deadlock, and under a strict goal rejects a cycle that meets the period
/// exactly.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/cycle_cut.hpp"
#include "meancycle/dataflow/detail/sizing/sweep_queue.hpp"
#include "meancycle/dataflow/detail/sizing/watch.hpp"

namespace meancycle::dataflow::detail {

class warm_schedule {
 public:
  /// Whether the firings fit the memory, and their tokens and times 64 bits.
  static bool fits(const sizing_problem& problem, std::uint64_t memory_limit) {
    const model& system = problem.system;
    const auto firings = [&](std::size_t a) {
      return problem.repetitions[a] * system.actors[a].times.size();
    };
    big_int all_firings;
    big_int edges;
    for (std::size_t a = 0; a < system.actors.size(); ++a) all_firings += firings(a);
    for (const channel& link : system.channels) {
      if (problem.repetitions[link.from] * sum_of(link.produced) >= count_limit / 4) return false;
      edges += firings(link.from) + firings(link.to);
    }
    // Past this many, `throughput` does better, since it expands only the critical actors.
    constexpr int most_firings = 1 << 21;
    return all_firings <= most_firings &&
           all_firings * (sizeof(vertex) + 32) + edges * sizeof(arc) <= memory_limit &&
           work_of(system, problem.repetitions) * ticks_per_unit(system) < largest_time;
  }

  warm_schedule(const sizing_problem& problem, sizing_watch& watch)
      : problem_(problem), watch_(watch) {
    const model& system = problem.system;
    ticks_per_unit_ = ticks_per_unit(system);
    work_ = (work_of(system, problem.repetitions) * ticks_per_unit_).numerator();
    for (std::uint32_t a = 0; a < system.actors.size(); ++a) add_actor(a);
    for (std::uint32_t c = 0; c < system.channels.size(); ++c) {
      const channel& link = system.channels[c];
      if (forbids_overlap(link)) {
        actors_[link.from].is_serial = true;
      } else if (carries_tokens(link)) {
        add_link(link, c);
        lay_arcs(links_.back(), links_.back().tokens);
      }
    }
    queue_ = sweep_queue(vertices_.size());
    first_buffer_ = links_.size();
    for (buffer_id b = 0; b < problem.buffers.size(); ++b) {
      add_link(system.channels[problem.buffers[b].channel], problem.channel_back(b));
    }
  }

  /// False, with no change, if the times at this period would not fit 64 bits.
  bool aim_at(const period_goal& goal) {
    const fraction<> ticks = goal.period * ticks_per_unit_;
    const big_int most_laps = floor(fraction<>(work_) / ticks);
    if (work_ * ticks.denominator() + ticks.numerator() >= largest_time ||
        most_laps >= max_graph_size) {
      return false;
    }
    const auto scale = static_cast<std::int64_t>(ticks.denominator());
    const bool keeps_starts = latest_ / scale_ < largest_time / scale;
    latest_ = keeps_starts ? latest_ / scale_ * scale : 0;
    for (vertex_id v = 0; v < vertices_.size(); ++v) {
      vertex& each = vertices_[v];
      each.label = {keeps_starts ? each.label.first / scale_ * scale : 0, 0};
      each.duration = each.duration / scale_ * scale;
      make_pending(v);
    }
    goal_ = goal;
    scale_ = scale;
    period_ = static_cast<std::int64_t>(ticks.numerator());
    most_laps_ = static_cast<std::uint32_t>(most_laps);
    tie_per_lap_ = goal.is_strict ? 0 : static_cast<std::int64_t>(vertices_.size()) + 1;
    return true;
  }

  /// A cycle that misses the goal under these rooms, or none if the schedule now meets it.
  std::vector<firing> violated_cycle(const room_list& rooms) {
    if (latest_ >= largest_time) aim_at(goal_);
    set_rooms(rooms);
    ++search_;
    std::vector<firing> cycle;
    queue_.rewind();
    // The order of the last search mostly still serves. A long search pays for a new one.
    for (std::uint64_t taken = 0; cycle.empty() && !queue_.empty(); ++taken) {
      if (taken == 2 * vertices_.size()) queue_.reorder(topological_order());
      const vertex_id u = queue_.take();
      vertex& from = visit(u);
      if (!from.is_outdated) cycle = scan(u);
      if (from.is_outdated || !cycle.empty()) {
        passed_over_.push_back(u);
      } else {
        from.is_pending = false;
      }
    }
    for (const vertex_id v : passed_over_) {
      if (vertices_[v].is_pending) make_pending(v);
    }
    passed_over_.clear();
    return cycle;
  }

  /// Lowers each room to what the schedule uses. The last test must have passed with these rooms.
  void shrink_to_fit(room_list& rooms) {
    for (std::size_t b = 0; b < rooms.size(); ++b) {
      token_link& link = links_[first_buffer_ + b];
      for (std::int64_t least = problem_.buffers[b].least; least < rooms[b];) {
        lay_arcs(link, std::midpoint(least, rooms[b]));
        bool holds = true;
        for_each_late_maker(link, [&](vertex_id) { holds = false; });
        if (holds) {
          rooms[b] = link.tokens;
        } else {
          least = link.tokens + 1;
        }
      }
      if (link.tokens != rooms[b]) lay_arcs(link, rooms[b]);
    }
  }

 private:
  static constexpr std::int64_t largest_time = count_limit / 2;
  static constexpr std::uint32_t no_edge = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::uint32_t by_order = no_edge;

  struct arc {
    vertex_id to = 0;
    std::uint32_t laps = no_edge;  // How many iterations later the waiting firing comes.
  };

  struct vertex {
    std::pair<std::int64_t, std::int64_t> label{};  // The start, and the part that breaks ties.
    std::int64_t duration = 0;
    std::uint64_t search = 0;  // The last in which the fields of the tree were set.
    std::uint32_t actor = 0;

    // The tree of longest paths, threaded in preorder.
    vertex_id parent = 0;
    std::uint32_t parent_link = by_order;
    vertex_id next = 0;
    vertex_id previous = 0;
    std::uint32_t depth = 0;
    bool is_outdated = false;  // An ancestor has risen, so this one will.

    bool is_pending = false;
  };

  struct timed_actor {
    vertex_id first = 0;
    vertex_id count = 0;
    bool is_serial = false;
    std::vector<std::uint32_t> outlets{};
  };

  /// A channel, or the channel back that holds a buffer's room. Its tokens count in packets.
  struct token_link : part_channel {
    bool is_unlimited = false;
    bool is_on_cycle = false;
    bool is_active = false;   // Its edges are part of the invariant.
    std::vector<arc> arcs{};  // From each producing firing to the first that waits for it.
  };

  void add_actor(std::uint32_t a) {
    const std::vector<big_int> ticks = in_ticks(problem_.system.actors[a], ticks_per_unit_);
    const auto count = static_cast<vertex_id>(problem_.repetitions[a] * ticks.size());
    actors_.push_back({static_cast<vertex_id>(vertices_.size()), count, problem_.system.serial});
    for (vertex_id i = 0; i < count; ++i) {
      vertices_.push_back(
          {.duration = static_cast<std::int64_t>(ticks[i % ticks.size()]), .actor = a});
    }
  }

  void add_link(const channel& link, std::uint32_t id) {
    token_link made{in_packets(link, id, static_cast<std::uint32_t>(link.from),
                               static_cast<std::uint32_t>(link.to))};
    if (id >= problem_.system.channels.size()) {
      std::swap(made.from, made.to);
      std::swap(made.made, made.taken);
      made.tokens = -1;
      made.is_unlimited = true;
    }
    actors_[made.from].outlets.push_back(static_cast<std::uint32_t>(links_.size()));
    links_.push_back(std::move(made));
  }

  void lay_arcs(token_link& link, std::int64_t tokens) {
    const timed_actor& taker = actors_[link.to];
    const std::int64_t traffic = taker.count / (std::ssize(link.taken) - 1) * link.taken.back();
    link.tokens = tokens;
    link.arcs.resize(actors_[link.from].count);
    std::int64_t laps = tokens / traffic;
    // The taker's next firing, and the packets that lie ready when its turn comes.
    auto number = static_cast<vertex_id>(tokens % traffic / link.taken.back()) *
                  static_cast<vertex_id>(link.taken.size() - 1);
    std::int64_t stock = tokens % link.taken.back();
    std::size_t making = 0;
    std::size_t taking = 0;
    for (arc& each : link.arcs) {
      while (stock >= link.taken[taking + 1] - link.taken[taking]) {
        stock -= link.taken[taking + 1] - link.taken[taking];
        taking = taking + 2 == link.taken.size() ? 0 : taking + 1;
        if (++number < taker.count) continue;
        number = 0;
        ++laps;
      }
      const std::int64_t rate = link.made[making + 1] - link.made[making];
      each = {taker.first + number,
              rate == 0 || laps >= no_edge ? no_edge : static_cast<std::uint32_t>(laps)};
      stock += rate;
      making = making + 2 == link.made.size() ? 0 : making + 1;
    }
    watch_.count(link.arcs.size() + taker.count);
  }

  void set_rooms(const room_list& rooms) {
    bool has_new_shape = search_ == 0;
    for (std::size_t b = 0; b < rooms.size(); ++b) {
      const bool is_unlimited = problem_.buffers[b].is_unlimited(rooms[b]);
      has_new_shape |=
          std::exchange(links_[first_buffer_ + b].is_unlimited, is_unlimited) != is_unlimited;
    }
    if (has_new_shape) {
      const auto parts = meancycle::detail::strong_components(actor_rows(
          actors_.size(), links_, [](const token_link& link) { return !link.is_unlimited; }));
      for (token_link& link : links_) {
        link.is_on_cycle = !link.is_unlimited && parts.of[link.from] == parts.of[link.to];
      }
    }
    for (std::size_t k = 0; k < links_.size(); ++k) {
      token_link& link = links_[k];
      const bool was_active = std::exchange(link.is_active, link.is_on_cycle);
      if (!link.is_active) continue;
      const std::int64_t tokens = k < first_buffer_ ? link.tokens : rooms[k - first_buffer_];
      const bool is_tighter = !was_active || tokens < link.tokens;
      if (tokens != link.tokens) lay_arcs(link, tokens);
      if (is_tighter) for_each_late_maker(link, [&](vertex_id v) { make_pending(v); });
    }
    watch_.count(4 * links_.size());
  }

  /// Visits the firings whose edges along this link do not hold.
  template <class Visit>
  void for_each_late_maker(const token_link& link, Visit on_late) {
    const vertex_id first = actors_[link.from].first;
    for (vertex_id i = 0; i < link.arcs.size(); ++i) {
      const arc& edge = link.arcs[i];
      const vertex& from = vertices_[first + i];
      if (edge.laps <= most_laps_ &&
          reach(from, from.duration, edge.laps) > vertices_[edge.to].label) {
        on_late(first + i);
      }
    }
    watch_.count(link.arcs.size());
  }

  void make_pending(vertex_id v) {
    vertices_[v].is_pending = true;
    queue_.insert(v);
  }

  /// Each search starts with every vertex as a tree of its own.
  vertex& visit(vertex_id v) {
    vertex& each = vertices_[v];
    if (each.search != search_) {
      each.search = search_;
      uproot(v, false);
    }
    return each;
  }

  void uproot(vertex_id v, bool is_outdated) {
    vertex& each = vertices_[v];
    each.next = each.previous = v;
    each.depth = 0;
    each.is_outdated = is_outdated;
  }

  [[nodiscard]] std::pair<std::int64_t, std::int64_t> reach(const vertex& from, std::int64_t time,
                                                            std::uint32_t laps) const {
    return {from.label.first + time - laps * period_, from.label.second + 1 - laps * tie_per_lap_};
  }

  /// The edge that leaves a firing by a link or in its actor's order, and the time on it.
  [[nodiscard]] std::pair<arc, std::int64_t> edge_from(vertex_id u, std::uint32_t link) const {
    const vertex& from = vertices_[u];
    const timed_actor& owner = actors_[from.actor];
    if (link != by_order) return {links_[link].arcs[u - owner.first], from.duration};
    return {u + 1 == owner.first + owner.count ? arc{owner.first, 1} : arc{u + 1, 0},
            owner.is_serial ? from.duration : 0};
  }

  /// Of the edges within an iteration, so that one sweep carries a rise through all of it.
  std::vector<vertex_id> topological_order() {
    std::vector<vertex_id> order;
    std::vector<bool> is_seen(vertices_.size());
    std::vector<std::pair<vertex_id, std::uint32_t>> path;  // With the edges tried so far.
    for (vertex_id root = 0; root < vertices_.size(); ++root) {
      if (!is_seen[root]) path.emplace_back(root, 0);
      while (!path.empty()) {
        const vertex_id u = path.back().first;
        const std::uint32_t k = path.back().second++;
        const std::vector<std::uint32_t>& outlets = actors_[vertices_[u].actor].outlets;
        is_seen[u] = true;
        watch_.count(2);
        if (k > outlets.size()) {
          order.push_back(u);
          path.pop_back();
        } else if (k == outlets.size() || outlets[k] < first_buffer_ ||
                   links_[outlets[k]].is_active) {
          const arc edge = edge_from(u, k == outlets.size() ? by_order : outlets[k]).first;
          if (edge.laps == 0 && !is_seen[edge.to]) path.emplace_back(edge.to, 0);
        }
      }
    }
    std::reverse(order.begin(), order.end());
    return order;
  }

  std::vector<firing> scan(vertex_id u) {
    const std::vector<std::uint32_t>& outlets = actors_[vertices_[u].actor].outlets;
    watch_.count(outlets.size() + 4);
    if (!relax(u, by_order)) return cycle_of(u, by_order);
    for (const std::uint32_t link : outlets) {
      if (links_[link].is_active && !relax(u, link)) return cycle_of(u, link);
    }
    return {};
  }

  /// False if the edge closes a cycle that misses the goal.
  bool relax(vertex_id u, std::uint32_t link) {
    const auto [edge, time] = edge_from(u, link);
    // More laps than all the work takes are enough for any cycle.
    if (edge.laps > most_laps_) return true;
    const auto label = reach(vertices_[u], time, edge.laps);
    if (label <= vertices_[edge.to].label) return true;
    if (edge.to == u) return false;
    vertex& to = visit(edge.to);
    vertex_id after = to.next;
    while (vertices_[after].depth > to.depth) {
      if (after == u) return false;
      uproot(std::exchange(after, vertices_[after].next), true);
    }
    if (to.depth != 0) {
      vertices_[to.previous].next = after;
      vertices_[after].previous = to.previous;
    }

    vertex& from = vertices_[u];
    to.label = label;
    to.parent = to.previous = u;
    to.parent_link = link;
    to.next = std::exchange(from.next, edge.to);
    vertices_[to.next].previous = edge.to;
    to.depth = from.depth + 1;
    to.is_outdated = false;
    latest_ = std::max(latest_, label.first);
    make_pending(edge.to);
    return true;
  }

  /// The cycle that this edge closes. Of a run of one actor's firings, only the last is listed.
  std::vector<firing> cycle_of(vertex_id u, std::uint32_t link) {
    const vertex_id head = edge_from(u, link).first.to;
    std::vector<firing> cycle;
    std::int64_t iteration = 0;
    const auto list = [&](vertex_id v, std::uint32_t channel) {
      const timed_actor& owner = actors_[vertices_[v].actor];
      cycle.push_back({vertices_[v].actor, channel, iteration * owner.count + (v - owner.first)});
    };
    for (bool was_in_order = false;; link = vertices_[u].parent_link, u = vertices_[u].parent) {
      const arc edge = edge_from(u, link).first;
      if (link != by_order) list(edge.to, links_[link].id);
      if (link == by_order && !was_in_order) list(edge.to, no_channel);
      was_in_order = link == by_order;
      iteration -= edge.laps;
      if (u == head) break;
    }
    list(head, no_channel);
    std::reverse(cycle.begin(), cycle.end());
    watch_.count(32 * cycle.size());
    return cycle;
  }

  const sizing_problem& problem_;
  sizing_watch& watch_;
  std::vector<timed_actor> actors_;
  std::vector<token_link> links_;
  std::size_t first_buffer_ = 0;  // In `links_`.
  std::vector<vertex> vertices_;
  sweep_queue queue_;
  std::vector<vertex_id> passed_over_;
  std::uint64_t search_ = 0;

  // Times count in ticks over `scale_`, which makes the period whole.
  big_int ticks_per_unit_;
  big_int work_;  // In ticks.
  period_goal goal_;
  std::int64_t scale_ = 1;
  std::int64_t period_ = 0;
  std::int64_t latest_ = 0;
  std::int64_t tie_per_lap_ = 0;
  std::uint32_t most_laps_ = 0;
};

}  // namespace meancycle::dataflow::detail

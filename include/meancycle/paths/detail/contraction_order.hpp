/// The parametric run that balances a graph, after Young, Tarjan and Orlin (1991).
///
/// A level rises from 0, and the starts move so that no slack falls below it. When the edges whose
/// slack is at the level close a cycle, none of them can gain any more, and the cycle is contracted
/// to one vertex. The run ends when each strongly connected component is one vertex.
///
/// Each start moves at a whole rate as the level rises. The paper takes the rates from one tree of
/// shortest paths, where a pivot near the root moves most of the graph. Any rates will do that let
/// no slack at the level fall behind it. So when an edge reaches the level, this speeds up what
/// lies after it or slows down what lies before it, whichever has fewer edges.
///
/// The level is a whole number. An edge that would reach it between two loses that remainder of its
/// slack, so the order found is that of slightly different slacks. balance.hpp checks it exactly.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <queue>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

template <class Value>
struct slack_edge {
  vertex_id from;
  vertex_id to;
  Value slack;
};

/// The cycles that a run contracted, first to last. Edges are named by their place in its input.
struct contraction_order {
  /// Each cycle's edges in the order travelled, one cycle after another, and where each ends.
  std::vector<edge_id> edges;
  std::vector<std::size_t> ends;

  /// For each edge, the contraction that joined its two ends.
  std::vector<std::uint32_t> joined_by;
};

template <class Value>
class parametric_balancer {
 public:
  /// No edge is a self-loop, each lies on a cycle, and no slack is below zero.
  parametric_balancer(vertex_id vertex_count, std::vector<slack_edge<Value>> edges, monitor& watch)
      : nodes_(vertex_count), due_(edges.size()), watch_(watch) {
    order_.joined_by.resize(edges.size());
    edges_.reserve(edges.size());
    for (slack_edge<Value>& next : edges) {
      const auto e = static_cast<edge_id>(edges_.size());
      edges_.push_back({std::move(next.slack), {next.from, next.to}});
      link(e, out);
      link(e, in);
      live_.push_back(e);
    }
  }

  /// False if the numbers would outgrow `Value`.
  bool run() {
    while (!due_now_.empty() || !queue_.empty() || move_horizon()) {
      const event top = take_event();
      arc& edge = edges_[top.edge];
      if (due_[top.edge] != top.level) continue;
      due_[top.edge].reset();
      if (is_internal(edge) || speed(edge) <= 0) continue;
      // The edge may have slowed down since it was queued.
      if (const Value left = room(edge, top.level); is_within_one_step(left, edge)) {
        level_ = top.level;
        edge.cost = Value(edge.cost - left);
        // Taking turns with other edges at this level could pass the shortfall round for ever.
        while (!is_internal(edge) && speed(edge) > 0) {
          settle(top.edge);
          if (!has_room()) return false;
        }
      } else {
        enqueue(top.edge);
      }
    }
    return live_.empty();
  }

  contraction_order take_order() { return std::move(order_); }

 private:
  /// An edge is in the list `out` of its end [out], and in the list `in` of its end [in].
  static constexpr std::size_t out = 0;
  static constexpr std::size_t in = 1;

  /// A vertex of the contracted graph. Its start has moved by  base + rate * level.
  struct node {
    Value base = Value(0);
    std::int64_t rate = 0;
    std::array<edge_id, 2> head{none, none};
    std::array<edge_id, 2> degree{};
    edge_id found_by = none;
    std::uint8_t found_side = 0;  // One more than the side whose search has reached it, or 0.
  };

  struct arc {
    Value cost;  // Its slack, less what the starts of its ends have moved.
    std::array<vertex_id, 2> end;
    std::array<edge_id, 2> next{};
  };

  struct event {
    Value level;
    edge_id edge;

    bool operator<(const event& other) const { return other.level < level; }
  };

  /// The vertices that must change their rate with one end of an edge.
  struct search {
    std::vector<vertex_id> found;
    std::size_t scanned;
    std::uint64_t work;  // The edges of all that it has found.
    std::int64_t step;   // How far their rates can change before more vertices must follow.
  };

  static bool is_internal(const arc& edge) { return edge.end[out] == edge.end[in]; }

  /// How fast the level gains on the edge's slack.
  [[nodiscard]] std::int64_t speed(const arc& edge) const {
    return nodes_[edge.end[out]].rate + 1 - nodes_[edge.end[in]].rate;
  }
  [[nodiscard]] Value room_at_zero(const arc& edge) const {
    return Value(edge.cost + Value(nodes_[edge.end[in]].base - nodes_[edge.end[out]].base));
  }
  /// How far the edge's slack is above the level.
  [[nodiscard]] Value room(const arc& edge, const Value& level) const {
    return Value(room_at_zero(edge) - Value(Value(speed(edge)) * level));
  }
  [[nodiscard]] bool is_within_one_step(const Value& left, const arc& edge) const {
    return is_whole<Value> ? left < Value(speed(edge)) : left == Value(0);
  }
  [[nodiscard]] Value moved(vertex_id v) const {
    return Value(nodes_[v].base + Value(Value(nodes_[v].rate) * level_));
  }

  /// No sum is more than a few times the fastest rate times the horizon.
  [[nodiscard]] bool has_room() const {
    if constexpr (std::is_class_v<Value>) {
      return true;
    } else {
      constexpr int bits = 8 * sizeof(Value) - 6;
      return horizon_ >> (bits - static_cast<int>(std::bit_width(fastest_))) == 0;
    }
  }

  void link(edge_id e, std::size_t side) {
    node& owner = nodes_[edges_[e].end[side]];
    edges_[e].next[side] = std::exchange(owner.head[side], e);
    ++owner.degree[side];
  }

  /// Call when an edge may reach the level sooner than it is queued for.
  void enqueue(edge_id e) {
    const arc& edge = edges_[e];
    const std::int64_t gain = speed(edge);
    if (gain <= 0 || is_internal(edge)) return;
    Value due = room_at_zero(edge);
    if (!(due < Value(Value(gain) * horizon_))) return;
    if (gain != 1) due = Value(due / Value(gain));
    if (due_[e] && !(due < *due_[e])) return;
    due_[e] = due;
    due == level_ ? due_now_.push_back(e) : queue_.push({std::move(due), e});
  }

  /// Most edges change speed several times before they reach the level, so only those that are due
  /// before a horizon are queued. This moves it past a share of the rest, which it judges by a
  /// sample. False if no edge is left, or the numbers have no room.
  bool move_horizon() {
    constexpr std::size_t sample_size = 512;
    constexpr std::size_t share = 16;
    std::erase_if(live_, [&](edge_id e) { return is_internal(edges_[e]); });
    if (live_.empty()) return false;
    std::vector<Value> dues;
    // The level gains on some edge of every cycle.
    for (std::size_t stride = live_.size() / sample_size + 1; dues.empty(); stride = 1) {
      for (std::size_t i = 0; i < live_.size(); i += stride) {
        const arc& edge = edges_[live_[i]];
        if (speed(edge) > 0) dues.push_back(Value(room_at_zero(edge) / Value(speed(edge))));
      }
    }
    std::sort(dues.begin(), dues.end());
    horizon_ = Value(dues[dues.size() / share] + Value(1));
    if (!has_room()) return false;
    for (const edge_id e : live_) enqueue(e);
    watch_.scanned(live_.size());
    return true;
  }

  event take_event() {
    event top = due_now_.empty() ? queue_.top() : event{level_, due_now_.back()};
    due_now_.empty() ? queue_.pop() : due_now_.pop_back();
    return top;
  }

  /// Deals with an edge whose slack is at the level, and about to fall behind it.
  void settle(edge_id e) {
    for (const std::size_t side : {out, in}) {
      search& half = searches_[side];
      half.found.clear();
      half.scanned = half.work = 0;
      half.step = speed(edges_[e]);
      reach(side, e);
    }
    edge_id meeting = none;
    std::size_t side = out;
    for (;;) {
      side = searches_[out].work <= searches_[in].work ? out : in;
      if (searches_[side].scanned == searches_[side].found.size()) break;
      if (meeting = scan_next(side); meeting != none) break;
    }
    for (const search& half : searches_) {
      for (const vertex_id v : half.found) nodes_[v].found_side = 0;
    }
    watch_.iterated(searches_[side].work);
    meeting == none ? change_rates(side) : contract(e, meeting);
  }

  /// The search of side `out` follows edges forwards, and that of side `in` backwards.
  void reach(std::size_t side, edge_id e) {
    const vertex_id v = edges_[e].end[1 - side];
    nodes_[v].found_side = static_cast<std::uint8_t>(side + 1);
    nodes_[v].found_by = e;
    searches_[side].found.push_back(v);
    searches_[side].work += nodes_[v].degree[side] + 1;
  }

  /// Follows the edges that stay at the level. Returns one that meets the other search, or `none`.
  edge_id scan_next(std::size_t side) {
    search& half = searches_[side];
    for (edge_id* place = &nodes_[half.found[half.scanned++]].head[side]; *place != none;) {
      const edge_id e = *place;
      arc& edge = edges_[e];
      if (is_internal(edge)) {
        *place = edge.next[side];
        continue;
      }
      place = &edge.next[side];
      const std::int64_t lead = -speed(edge);
      const std::uint8_t found_side = nodes_[edge.end[1 - side]].found_side;
      if (found_side == side + 1 || lead < 0 || lead >= half.step) continue;
      if (room(edge, level_) != Value(0)) continue;
      if (lead > 0) {
        half.step = lead;
      } else if (found_side != 0) {
        return e;
      } else {
        reach(side, e);
      }
    }
    return none;
  }

  void change_rates(std::size_t side) {
    const search& half = searches_[side];
    const std::int64_t change = side == out ? half.step : -half.step;
    const Value so_far(Value(change) * level_);
    for (const vertex_id v : half.found) {
      nodes_[v].rate += change;
      nodes_[v].base = Value(nodes_[v].base - so_far);
      fastest_ = std::max(fastest_, static_cast<std::uint64_t>(std::abs(nodes_[v].rate)));
    }
    for (const vertex_id v : half.found) {
      for (edge_id e = nodes_[v].head[side]; e != none; e = edges_[e].next[side]) enqueue(e);
    }
  }

  /// The cycle runs through `closing`, down the forward search, and through `meeting`.
  void contract(edge_id closing, edge_id meeting) {
    std::vector<edge_id>& listed = order_.edges;
    const std::size_t first = listed.size();
    for (edge_id e = meeting; e != closing; e = nodes_[edges_[e].end[out]].found_by) {
      listed.push_back(e);
    }
    listed.push_back(closing);
    std::reverse(listed.begin() + static_cast<std::ptrdiff_t>(first), listed.end());
    for (edge_id e = meeting; (e = nodes_[edges_[e].end[in]].found_by) != closing;) {
      listed.push_back(e);
    }
    members_.clear();
    for (std::size_t i = first; i < listed.size(); ++i)
      members_.push_back(edges_[listed[i]].end[in]);
    const auto degree = [&](vertex_id v) { return nodes_[v].degree[out] + nodes_[v].degree[in]; };
    const vertex_id kept = *std::max_element(members_.begin(), members_.end(),
                                             [&](auto a, auto b) { return degree(a) < degree(b); });
    rejoined_.clear();
    for (const vertex_id v : members_) {
      if (v != kept) merge(v, kept);
    }
    for (const edge_id e : rejoined_) enqueue(e);
    watch_.scanned(rejoined_.size());
    order_.ends.push_back(listed.size());
  }

  /// Moves the edges of v to `kept`, with their slacks as they are.
  void merge(vertex_id v, vertex_id kept) {
    const Value offset(moved(v) - moved(kept));
    for (const std::size_t side : {out, in}) {
      for (edge_id e = nodes_[v].head[side], next = none; e != none; e = next) {
        arc& edge = edges_[e];
        next = edge.next[side];
        if (is_internal(edge)) continue;
        edge.end[side] = kept;
        edge.cost = side == in ? Value(edge.cost + offset) : Value(edge.cost - offset);
        if (is_internal(edge)) {
          --nodes_[kept].degree[1 - side];
          order_.joined_by[e] = static_cast<std::uint32_t>(order_.ends.size());
        } else {
          link(e, side);
          rejoined_.push_back(e);
        }
      }
    }
  }

  buffer<node> nodes_;
  buffer<arc> edges_;
  buffer<std::optional<Value>> due_;  // The level for which an edge is queued.
  std::vector<edge_id> live_;         // At least those that have not been contracted.
  std::priority_queue<event> queue_;
  std::vector<edge_id> due_now_;  // Ties are many, and need no heap.
  Value level_ = Value(0);
  Value horizon_ = Value(0);
  std::uint64_t fastest_ = 1;
  std::array<search, 2> searches_{};
  std::vector<vertex_id> members_;
  std::vector<edge_id> rejoined_;
  contraction_order order_;
  monitor& watch_;
};

}  // namespace meancycle::detail

/// Lists the simple cycles through one vertex: Johnson's search, extended to paths with labels.
///
/// A vertex from which no cycle was found is blocked, until a vertex that stood in its way leaves
/// the path with a cycle to its name. A label says what a path has used up, such as cost or length,
/// and a block holds only against labels that are no better than the one that failed. Without
/// labels, the time between two cycles is O(n + m).
///
/// A `Guide` chooses the cycles:
///
///     extend(v, label, steps)  appends the steps from v, in the order to try them
///     admits(label)            whether a path may still close; it may get stricter, never looser
///     covers(failed, label)    whether every way to close from `label` also closes from `failed`
///     narrows(v)               whether `extend` offers fewer steps while v is on the path
///     close(path, label)       takes a cycle's edges
///     leave(v)                 hears that v has left the path
///     must_stop()
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

template <class Label>
class cycle_search {
 public:
  struct step {
    vertex_id to;
    edge_id edge;
    Label label;
  };

  /// Every run must be on the same graph, of this size.
  cycle_search(vertex_id vertex_count, std::size_t edge_count)
      : marks_(vertex_count), labels_(vertex_count), is_waiting_(edge_count), waits_(edge_count) {}

  /// False if the guide stopped it.
  template <class Guide>
  bool run(vertex_id root, const Label& start, Guide& guide) {
    frames_.clear();
    steps_.clear();
    path_.clear();
    guards_.assign(1, 0);
    for (enter(root, start, guide); !frames_.empty();) {
      if (guide.must_stop()) return false;
      frame& top = frames_.back();
      if (top.next == steps_.size()) {
        guide.leave(top.vertex);
        leave();
        continue;
      }
      const step next = steps_[top.next++];
      if (!guide.admits(next.label)) continue;
      if (next.to == root) {
        top.found = true;
        path_.push_back(next.edge);
        guide.close(path_, next.label);
        path_.pop_back();
      } else if (is_on_path(next.to)) {
        if (!guide.covers(labels_[next.to], next.label)) guard(marks_[next.to].depth);
      } else if (!is_blocked(next.to) || !guide.covers(labels_[next.to], next.label)) {
        path_.push_back(next.edge);
        enter(next.to, next.label, guide);
      }
    }
    return true;
  }

  /// The path's vertices after the root, for a guide that from now on offers fewer steps while
  /// each of them stays on the path.
  std::vector<vertex_id> narrow_by_path() {
    std::vector<vertex_id> vertices;
    guards_.assign(1, 0);
    for (std::uint32_t depth = 1; depth < frames_.size(); ++depth) {
      guards_.push_back(depth);
      vertices.push_back(frames_[depth].vertex);
    }
    return vertices;
  }

 private:
  static constexpr edge_id no_edge = ~edge_id{0};

  struct frame {
    vertex_id vertex;
    bool found;
    std::size_t first;  // Of its steps, which run to the next frame's first.
    std::size_t next;
    std::uint64_t serial;
  };
  struct mark {
    std::uint64_t guard_serial = 0;  // It is blocked while that frame is on the path.
    std::uint32_t guard_depth = 0;
    std::uint32_t depth = 0;
    edge_id first_wait = no_edge;
  };
  /// A blocked vertex that has a step to another, in a list that belongs to that other.
  struct wait {
    vertex_id vertex;
    edge_id next;
  };

  [[nodiscard]] bool is_on_path(vertex_id v) const {
    return marks_[v].depth < frames_.size() && frames_[marks_[v].depth].vertex == v;
  }
  [[nodiscard]] bool is_blocked(vertex_id v) const {
    const mark& own = marks_[v];
    return own.guard_depth < frames_.size() && frames_[own.guard_depth].serial == own.guard_serial;
  }

  /// A failure of the vertex at this depth will not show that what it stood in the way of must fail
  /// too. So blocks that are made from now on end when it leaves the path.
  void guard(std::uint32_t depth) {
    const auto place = std::lower_bound(guards_.begin(), guards_.end(), depth);
    if (place == guards_.end() || *place != depth) guards_.insert(place, depth);
  }

  template <class Guide>
  void enter(vertex_id v, const Label& label, Guide& guide) {
    marks_[v].depth = static_cast<std::uint32_t>(frames_.size());
    marks_[v].guard_serial = 0;
    labels_[v] = label;
    if (guide.narrows(v)) guard(marks_[v].depth);
    frames_.push_back({v, false, steps_.size(), steps_.size(), ++serial_});
    guide.extend(v, label, steps_);
  }

  void leave() {
    const frame left = frames_.back();
    frames_.pop_back();
    if (frames_.empty()) return;
    path_.pop_back();
    if (guards_.back() == frames_.size()) guards_.pop_back();
    if (left.found) {
      frames_.back().found = true;
      unblock(left.vertex);
    } else {
      block(left);
    }
    steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(left.first), steps_.end());
  }

  void block(const frame& left) {
    marks_[left.vertex].guard_depth = guards_.back();
    marks_[left.vertex].guard_serial = frames_[guards_.back()].serial;
    for (std::size_t i = left.first; i < steps_.size(); ++i) {
      const edge_id e = steps_[i].edge;
      if (is_waiting_[e]) continue;
      is_waiting_[e] = true;
      waits_[e] = {left.vertex, std::exchange(marks_[steps_[i].to].first_wait, e)};
    }
  }

  void unblock(vertex_id start) {
    for (freed_.assign(1, start); !freed_.empty();) {
      mark& own = marks_[freed_.back()];
      freed_.pop_back();
      own.guard_serial = 0;
      for (edge_id e = std::exchange(own.first_wait, no_edge); e != no_edge; e = waits_[e].next) {
        is_waiting_[e] = false;
        if (!is_on_path(waits_[e].vertex)) freed_.push_back(waits_[e].vertex);
      }
    }
  }

  std::vector<mark> marks_;
  buffer<Label> labels_;  // With which each vertex was last entered.
  std::vector<bool> is_waiting_;
  buffer<wait> waits_;

  std::vector<frame> frames_;
  std::vector<step> steps_;
  std::vector<edge_id> path_;
  std::vector<std::uint32_t> guards_;  // Depths, in rising order.
  std::vector<vertex_id> freed_;
  std::uint64_t serial_ = 0;
};

}  // namespace meancycle::detail

/// The cheapest rooms that meet all the cuts so far, by best-first branch and bound.
///
/// Buffers that no chain of cuts joins are searched apart, in groups. A new cut or a shorter period
/// only raises the cost within a box, so a group keeps its tree until it is joined to another.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <queue>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/sizing/cover_bound.hpp"

namespace meancycle::dataflow::detail {

class cover_search {
 public:
  cover_search(const sizing_problem& problem, sizing_watch& watch)
      : problem_(problem),
        watch_(watch),
        bound_(problem, watch),
        rooms_(problem.least_rooms()),
        lower_bound_(problem.total_of(rooms_)),
        groups_(rooms_.size()) {
    for (buffer_id b = 0; b < rooms_.size(); ++b) {
      group_of_.push_back(b);
      groups_[b].buffers = {b};
      groups_[b].plant(rooms_[b] * problem.buffers[b].cost);
    }
  }

  /// No smaller total meets the cuts.
  [[nodiscard]] std::int64_t lower_bound() const { return lower_bound_; }

  /// Whether this buffer's group has its best rooms in `rooms`.
  [[nodiscard]] bool is_solved(buffer_id b) const { return groups_[group_of_[b]].is_solved; }
  [[nodiscard]] const room_list& rooms() const { return rooms_; }

  /// The cut must outlive the search.
  void add(const cycle_cut& cut) {
    for (const cut_term& term : cut.terms) join(cut.terms.front().buffer, term.buffer);
    group& home = groups_[group_of_[cut.terms.front().buffer]];
    home.cuts.push_back(&cut);
    home.is_sorted = false;
    if (cut.deficit(rooms_) > 0) home.is_solved = false;
  }

  /// Call when the cuts' needs have risen.
  void reopen() {
    for (group& each : groups_) each.is_solved = each.cuts.empty();
  }

  /// Spends about so much work on each group. True if all are solved.
  bool advance(std::uint64_t effort) {
    bool is_all_solved = true;
    for (group& each : groups_) {
      if (each.is_solved) continue;
      // Dual ascent gains most if the cuts with the fewest choices come first.
      if (!std::exchange(each.is_sorted, true)) {
        std::stable_sort(each.cuts.begin(), each.cuts.end(), [](const auto* a, const auto* b) {
          return a->terms.size() < b->terms.size();
        });
      }
      const std::uint64_t end = watch_.work() + effort;
      while (!each.is_solved && watch_.work() < end) expand(each);
      is_all_solved = is_all_solved && each.is_solved;
    }
    return is_all_solved;
  }

 private:
  /// Its box is its parent's, on one side of a split. Node 0 is the root.
  struct node {
    std::size_t parent = 0;
    std::int64_t room = 0;
    buffer_id buffer = 0;
    bool is_above = false;
  };

  struct leaf {
    std::int64_t cost;
    std::size_t node;

    /// The cheapest comes first, and of those the newest, so that the search dives.
    bool operator<(const leaf& other) const {
      return cost != other.cost ? cost > other.cost : node < other.node;
    }
  };

  struct group {
    std::vector<buffer_id> buffers;
    std::vector<const cycle_cut*> cuts;
    std::vector<node> nodes;
    std::priority_queue<leaf> leaves;
    bool is_solved = true;
    bool is_sorted = true;

    void plant(std::int64_t cost) {
      nodes = std::vector<node>(1);
      leaves = {};
      leaves.push({cost, 0});
    }
  };

  void join(buffer_id a, buffer_id b) {
    if (group_of_[a] == group_of_[b]) return;
    if (groups_[group_of_[a]].buffers.size() < groups_[group_of_[b]].buffers.size())
      std::swap(a, b);
    group& kept = groups_[group_of_[a]];
    const group gone = std::exchange(groups_[group_of_[b]], {});
    for (const buffer_id member : gone.buffers) group_of_[member] = group_of_[a];
    kept.buffers.insert(kept.buffers.end(), gone.buffers.begin(), gone.buffers.end());
    kept.cuts.insert(kept.cuts.end(), gone.cuts.begin(), gone.cuts.end());
    kept.is_solved = kept.is_solved && gone.is_solved;
    branches_ -= kept.nodes.size() + gone.nodes.size() - 2;
    kept.plant(kept.leaves.top().cost + gone.leaves.top().cost);
  }

  void set_box(const group& home, std::size_t at) {
    for (const buffer_id b : home.buffers) {
      bound_.low[b] = problem_.buffers[b].least;
      bound_.high[b] = problem_.buffers[b].most;
    }
    for (; at != 0; at = home.nodes[at].parent) {
      const node& step = home.nodes[at];
      if (step.is_above) {
        bound_.low[step.buffer] = std::max(bound_.low[step.buffer], step.room);
      } else {
        bound_.high[step.buffer] = std::min(bound_.high[step.buffer], step.room - 1);
      }
    }
  }

  /// The leaves never run out, since one box holds a valid sizing.
  void expand(group& home) {
    // A vector may hold twice what it uses.
    if (branches_ * 2 * (sizeof(node) + sizeof(leaf)) > watch_.memory_limit()) {
      throw search_ended{status::too_large};
    }
    const leaf best = home.leaves.top();
    set_box(home, best.node);
    const auto found = bound_.run(home.buffers, home.cuts);
    if (found && !found->branch && found->cost <= best.cost) {
      for (const buffer_id b : home.buffers) rooms_[b] = bound_.low[b];
      home.is_solved = true;
      return;
    }
    home.leaves.pop();
    if (found && !found->branch) home.leaves.push({found->cost, best.node});
    if (found && found->branch) {
      for (const bool is_above : {false, true}) {
        home.leaves.push({std::max(best.cost, found->cost), home.nodes.size()});
        home.nodes.push_back({best.node, found->branch->room, found->branch->buffer, is_above});
        ++branches_;
      }
    }
    lower_bound_ += home.leaves.top().cost - best.cost;
  }

  const sizing_problem& problem_;
  sizing_watch& watch_;
  cover_bound bound_;
  room_list rooms_;
  std::int64_t lower_bound_;
  std::vector<group> groups_;
  std::vector<buffer_id> group_of_;
  std::uint64_t branches_ = 0;
};

}  // namespace meancycle::dataflow::detail

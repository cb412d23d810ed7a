/// The graph as policy iteration sweeps it: in an order in which most edges lead forwards.
///
/// A graph is read in place if its own numbering is such an order, or has to yield only to the
/// edges of zero time, since a few sweeps then cost less than a copy. Any other is copied once
/// and renumbered, so that each sweep reads memory in order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/team.hpp"
#include "meancycle/core/detail/views.hpp"
#include "meancycle/engine/graph_shape.hpp"
#include "meancycle/engine/sweep_order.hpp"
#include "meancycle/engine/workspace.hpp"

namespace meancycle::detail::engine {

template <class View>
class prepared_graph {
 public:
  /// Makes every vertex of the workspace's policy a root, and marks the feedback vertices by their
  /// new numbers. O(n + m).
  prepared_graph(const View& graph, const graph_shape& shape, workspace& space, monitor& watch)
      : original_(graph),
        rows_(graph),
        is_two_way_(shape.is_two_way()),
        has_long_rows_(shape.has_long_rows()),
        is_scattered_(shape.is_scattered()) {
    space.policy.reset(graph.vertex_count());
    if (!shape.runs_on_zero_time_edges() && shape.needs_order()) {
      old_number_ = flow_order(graph, watch);
    }
    bool is_marked = old_number_.empty() && shape.has_zero_time_edges();
    if (is_marked) follow_zero_time_edges(shape, space, watch);
    if (!old_number_.empty()) {
      copy(space.limits.threads_for(graph, watch), watch);
      space.policy.role.assign(graph.vertex_count(), 0);
      is_marked = false;
    }
    if (has_long_rows_ || (is_two_way_ && !is_marked)) {
      space.policy.mark_all_as_feedback();
    } else if (!is_marked) {
      mark_feedback(rows_, false, space.policy.role.data(), watch);
    }
  }
  prepared_graph(const prepared_graph&) = delete;
  prepared_graph& operator=(const prepared_graph&) = delete;

  [[nodiscard]] const View& rows() const { return rows_; }

  /// The vertices of rows() in order, or null for the order of their numbers.
  [[nodiscard]] const vertex_id* order() const { return order_; }

  /// Whether many edges lead against the order.
  [[nodiscard]] bool is_two_way() const { return is_two_way_; }

  [[nodiscard]] bool has_long_rows() const { return has_long_rows_; }

  /// Whether most edges lead to far-off numbers.
  [[nodiscard]] bool is_scattered() const { return is_scattered_; }

  /// The caller's slot for the edge e out of u.
  [[nodiscard]] edge_id original_slot(vertex_id u, edge_id e) const {
    return old_number_.empty() ? e : original_.first(old_number_[u]) + (e - rows_.first(u));
  }

  /// Moves one item a vertex to the caller's numbering.
  template <class Item>
  void restore_numbering(buffer<Item>& items) const {
    if (old_number_.empty()) return;
    buffer<Item> moved(items.size());
    for (std::size_t u = 0; u < items.size(); ++u) moved[old_number_[u]] = items[u];
    items.swap(moved);
  }

 private:
  void follow_zero_time_edges(const graph_shape& shape, workspace& space, monitor& watch) {
    constexpr edge_id cached_edges = 1U << 18U;
    if (!shape.has_backward_zero_time_edges() &&
        mark_feedback(rows_, true, space.policy.role.data(), watch)) {
      return;
    }
    is_two_way_ = order_by_zero_time_edges(rows_, space, watch) > rows_.edge_count() / 4;
    const vertex_id* const order = space.order.data() + order_margin;
    if (is_scattered_ && rows_.edge_count() > cached_edges) {
      old_number_.assign(order, order + rows_.vertex_count());
    } else {
      order_ = order;
    }
  }

  MEANCYCLE_NOINLINE void copy(unsigned threads, monitor& watch) {
    const View graph = original_;
    const vertex_id* const old = old_number_.data();
    const vertex_id n = index_.vertex_count = graph.vertex_count();
    index_.edge_count = graph.edge_count();
    index_.offsets.resize(std::size_t{n} + 1);
    table_.arcs.resize(graph.edge_count());
    table_.times.resize(graph.timed() ? graph.edge_count() : 0);
    buffer<vertex_id> new_number(n);
    edge_id* const first = index_.offsets.data();
    first[0] = 0;
    for (vertex_id u = 0; u < n; ++u) {
      new_number[old[u]] = u;
      first[u + 1] = first[u] + (graph.first(old[u] + 1) - graph.first(old[u]));
    }
    team(threads).run(
        [&, graph, arcs = table_.arcs.data(), times = table_.times.data()](unsigned member) {
          const vertex_range block = vertex_range{0, n}.part(member, threads);
          for (vertex_id u = block.low; u < block.high; ++u) {
            if (constexpr vertex_id ahead = 8; u + 2 * ahead < n) {
              graph.prefetch_rows(old[u + ahead], old[u + 2 * ahead]);
            }
            for (edge_id e = graph.first(old[u]), next = first[u], end = first[u + 1]; next < end;
                 ++e) {
              if (graph.timed()) times[next] = graph.times()[e];
              arcs[next++] = {new_number[graph.target(e)], graph.weight(e)};
            }
            if (member == 0) watch.check_in(u);
          }
        });
    rows_ = View(index_, table_, graph.range(), true);
    const graph_shape renumbered(rows_);
    is_two_way_ = renumbered.is_two_way();
    is_scattered_ = renumbered.is_scattered();
  }

  View original_;
  View rows_;
  bool is_two_way_;
  bool has_long_rows_;
  bool is_scattered_;
  const vertex_id* order_ = nullptr;
  buffer<vertex_id> old_number_;  // Empty if the graph is read in place.
  row_index index_;
  arc_table<typename View::weight_type> table_;
};

}  // namespace meancycle::detail::engine

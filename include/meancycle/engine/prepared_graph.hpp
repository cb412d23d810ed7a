/// The graph as policy iteration sweeps it: in an order in which most edges lead forwards.
///
/// A graph is read in place if its own numbering is such an order, or has to yield only to the
/// edges that take no time, since a few sweeps then cost less than a copy. Any other is copied once
/// and renumbered, so that each sweep reads memory in order.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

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
        is_scattered_(shape.is_scattered()),
        crew_(
            team_size(watch.settings().threads, graph.edge_count(), space.limits.edges_a_thread)) {
    space.policy.reset(graph.vertex_count());
    const std::span<std::uint8_t> role = space.policy.role;
    if (!shape.runs_on_timeless_edges() && shape.needs_order()) {
      old_number_ = flow_order(graph, watch);
    }
    const bool heeds_timeless = old_number_.empty() && shape.has_timeless_edges();
    if (heeds_timeless && (shape.has_backward_timeless_edges() || !mark_blocks(true, role))) {
      is_two_way_ = order_by_timeless_edges(graph, space, watch) > graph.edge_count() / 4;
      order_ = space.order.data() + order_margin;
      constexpr edge_id cached_edges = 1U << 18U;
      if (shape.is_scattered() && graph.edge_count() > cached_edges)
        old_number_.assign(order(), order() + graph.vertex_count());
    }
    if (!old_number_.empty()) {
      order_ = nullptr;
      copy(watch);
      const graph_shape renumbered(rows_);
      is_two_way_ = renumbered.is_two_way();
      is_scattered_ = renumbered.is_scattered();
      std::fill(role.begin(), role.end(), 0);
    }
    const bool is_marked = heeds_timeless && old_number_.empty();
    const bool marks_all = has_long_rows_ || (is_two_way_ && !is_marked);
    if (!marks_all && !is_marked) mark_blocks(false, role);
    if (marks_all) space.policy.mark_all_as_feedback();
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

  [[nodiscard]] team& crew() const { return crew_; }

  /// How many equal parts of the vertices are swept at once. The edges between them are marked.
  [[nodiscard]] unsigned blocks() const {
    return order_ == nullptr && !has_long_rows_ ? crew_.size() : 1;
  }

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
  /// False if `heeds_timeless` and an edge that takes no time leads backwards.
  bool mark_blocks(bool heeds_timeless, std::span<std::uint8_t> role) {
    const vertex_id n = rows_.vertex_count();
    buffer<std::uint8_t> others(std::size_t{n} * (crew_.size() - 1), 0);
    std::atomic<bool> is_in_order = true;
    crew_.run([&](unsigned member) {
      std::uint8_t* const marks =
          member == 0 ? role.data() : &others[std::size_t{n} * (member - 1)];
      const vertex_range block = vertex_range{0, n}.part(member, crew_.size());
      if (!mark_feedback(rows_, block, heeds_timeless, marks)) is_in_order = false;
    });
    for (const std::uint8_t* marks = others.begin(); marks != others.end(); marks += n) {
      std::transform(marks, marks + n, role.data(), role.data(), std::bit_or<std::uint8_t>());
    }
    return is_in_order;
  }

  MEANCYCLE_NOINLINE void copy(monitor& watch) {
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
    crew_.run([&, graph, arcs = table_.arcs.data(), times = table_.times.data()](unsigned member) {
      const vertex_range block = vertex_range{0, n}.part(member, crew_.size());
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
  }

  View original_;
  View rows_;
  bool is_two_way_;
  bool has_long_rows_;
  bool is_scattered_;
  mutable team crew_;
  const vertex_id* order_ = nullptr;
  buffer<vertex_id> old_number_;  // Empty if the graph is read in place.
  row_index index_;
  arc_table<typename View::weight_type> table_;
};

}  // namespace meancycle::detail::engine

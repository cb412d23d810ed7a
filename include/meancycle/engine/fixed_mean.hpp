/// Solves a graph at a fixed mean: finds a cycle that beats it, or else the longest paths.
///
/// An edge's length is  weight - mean * time,  negated for a minimum. All arithmetic is exact, in
/// the narrowest of 64, 128 or 256 bits and big_int that holds every path.
///
/// Policy iteration takes large graphs where it can, and Bellman-Ford all that is left.
///
/// Time O(nm), extra space O(n + m).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/views.hpp"
#include "meancycle/core/potentials.hpp"
#include "meancycle/engine/exact_lengths.hpp"
#include "meancycle/engine/fixed_mean_policy.hpp"
#include "meancycle/solvers/detail/positive_cycle.hpp"
#include "meancycle/solvers/detail/run_search.hpp"

namespace meancycle::detail {

/// Along the edges, a vertex's value is that of the longest path that ends there. Against them, it
/// is that of the longest path that begins there. A search for a cycle can take either.
enum class path_direction { along, against, either };

/// `I` is big_int, or the user's exact type.
template <class I>
struct fixed_mean_request {
  /// Whether times count, and whether lengths are negated.
  objective goal;
  const fraction<I>& mean;

  path_direction direction = path_direction::along;

  /// The one vertex at the other end of those paths, or `none` for any.
  vertex_id source = none;

  /// Without a source: what a path gets for having its other end at each vertex, rounded down to
  /// the answer's unit. Null means zeros.
  const potentials<I>* start = nullptr;

  /// The graph's range must then give the time that is greatest in size.
  bool has_negative_times = false;
};

enum class fixed_mean_outcome { solved, beaten, cancelled };

/// It keeps its memory from one run to the next. Callers may take the arrays of the answer.
template <class I>
class fixed_mean_solver {
 public:
  /// When beaten, a simple cycle of positive length, in the form that a `result` has.
  std::vector<edge_id> cycle_edges;
  std::vector<vertex_id> cycle_vertices;

  /// When solved, the input position of the edge that gave each vertex its value, and that edge's
  /// other end. Both are `none` where a vertex kept its start value, or was not reached.
  std::vector<edge_id> parent_edges;
  std::vector<vertex_id> parents;

  /// Throws `invalid_edge` for a weight of +infinity, or under a minimum of -infinity.
  template <class W>
  fixed_mean_outcome run(const digraph<W>& graph, const fixed_mean_request<I>& request,
                         monitor& watch) {
    require_ieee_rules<W>();
    cycle_edges.clear();
    cycle_vertices.clear();
    const bool use_times = is_ratio(request.goal) && request.mean.numerator() != I(0);
    try {
      with_view(graph, use_times, [&](const auto& view) { run_on(view, request, watch); });
    } catch (const cancellation&) {
      return fixed_mean_outcome::cancelled;
    }
    return cycle_edges.empty() ? fixed_mean_outcome::solved : fixed_mean_outcome::beaten;
  }

  /// When solved, calls `use(buffer<Value>&)` with the values, as multiples of scale().unit().
  /// `Value` has room for the sum of two. The values of vertices not reached mean nothing.
  template <class Use>
  void with_values(Use use) {
    with_numbers<true>([&](auto& numbers) { use(numbers.values); });
  }
  [[nodiscard]] const length_scale<I>& scale() const { return scale_; }

 private:
  template <class Value>
  struct numbers_of {
    buffer<Value> values;
    listed_lengths<Value> rows;
  };

  /// Only doubles often need 256 bits: a period times a time has 106 already.
  template <bool MayBeFloating, class Use>
  void with_numbers(Use use) {
    if constexpr (std::is_same_v<I, big_int>) {
      if (value_bits_ < 63) return use(narrow_);
      if (value_bits_ < 127) return use(middle_);
      if constexpr (MayBeFloating) {
        if (is_floating_ && value_bits_ < 255) return use(long_);
      }
    }
    use(wide_);
  }

  template <class View>
  void run_on(const View& graph, const fixed_mean_request<I>& request, monitor& watch) {
    using Stored = typename View::weight_type;
    if constexpr (floating<Stored>) reject_winning_infinity(graph, minimises(request.goal));
    watch.enter("bellman-ford");
    scale_.fit(graph, request.mean, minimises(request.goal));
    value_bits_ = scale_.path_bits;
    if (request.start != nullptr) round_start(*request.start);
    is_floating_ = floating<Stored>;
    with_numbers<floating<Stored>>([&]<class Value>(numbers_of<Value>& numbers) {
      if constexpr (builtin_integer<Stored> && std::is_same_v<Value, std::int64_t>) {
        if (may_iterate_policy(graph.edge_count(), request) && run_policy(graph, watch)) return;
      }
      const bool is_reversed = request.direction == path_direction::against;
      set_start(graph, request, numbers.values);
      const edge_length<Value> length(scale_);
      const auto search = [&](const auto& rows) {
        return search_.run(rows, numbers.values, request.source, watch);
      };
      if constexpr (builtin_integer<Stored> && std::is_same_v<Value, std::int64_t>) {
        if (!is_reversed) {
          const auto end = graph.timed() ? search(lengths_in_place<Stored, true>{graph, length})
                                         : search(lengths_in_place<Stored, false>{graph, length});
          return read_answer(graph.rows(), nullptr, end);
        }
      }
      numbers.rows.fill(graph, length, is_reversed);
      read_answer(graph.rows(), numbers.rows.slots(), search(numbers.rows.rows()));
    });
  }

  /// Policy iteration runs against the edges. Reversing a graph for it costs as much as it saves.
  [[nodiscard]] bool may_iterate_policy(edge_id edge_count,
                                        const fixed_mean_request<I>& request) const {
    constexpr edge_id least_edges = 1U << 13U;
    return edge_count >= least_edges && request.direction != path_direction::along &&
           request.source == none && request.start == nullptr && !request.has_negative_times &&
           value_bits_ < engine::room_bits<std::int64_t>;
  }

  template <class View>
  MEANCYCLE_NOINLINE bool run_policy(const View& graph, monitor& watch) {
    const quotient<wide_int> mean{convert<wide_int>(scale_.per_time),
                                  convert<wide_int>(absolute(scale_.per_weight))};
    engine::workspace space;
    buffer<edge_id> first_edges;
    std::vector<edge_id> cycle;
    if (!engine::iterate_policy_at(graph, scale_.per_weight < 0, mean, space, watch, narrow_.values,
                                   first_edges, cycle)) {
      return false;
    }
    for (const edge_id slot : cycle) add_to_cycle(graph.rows(), slot);
    parent_edges.assign(first_edges.size(), none);
    parents.assign(first_edges.size(), none);
    for (std::size_t v = 0; v < first_edges.size(); ++v) {
      if (first_edges[v] == none) continue;
      parent_edges[v] = graph.position(first_edges[v]);
      parents[v] = graph.target(first_edges[v]);
    }
    return true;
  }

  MEANCYCLE_NOINLINE void round_start(const potentials<I>& start) {
    const fraction<I> factor = start.unit() / scale_.unit();
    start_.resize(start.size());
    for (std::size_t v = 0; v < start.size(); ++v) {
      start_[v] = floor_divide(I(start.multiple(v) * factor.numerator()), factor.denominator());
      if constexpr (std::is_same_v<I, big_int>) {
        value_bits_ = std::max(value_bits_, std::max(scale_.path_bits, start_[v].bit_width()) + 1);
      }
    }
  }

  template <class View, class Value>
  void set_start(const View& graph, const fixed_mean_request<I>& request, buffer<Value>& values) {
    const vertex_id n = graph.vertex_count();
    if (request.source != none) {
      values.assign(n, negated(beyond_every_path<Value>(graph)));
      values[request.source] = Value(0);
      return;
    }
    values.assign(n, Value(0));
    for (vertex_id v = 0; request.start != nullptr && v < n; ++v) {
      values[v] = convert<Value>(start_[v]);
    }
  }

  template <class Value, class View>
  [[nodiscard]] Value beyond_every_path([[maybe_unused]] const View& graph) const {
    if constexpr (std::is_same_v<I, big_int>) {
      return Value(1) << scale_.path_bits;
    } else {
      const auto& range = graph.range();
      const I weight(absolute(range.lowest) + absolute(range.highest));
      const I step(absolute(I(scale_.per_weight * weight)) +
                   absolute(I(scale_.per_time * range.longest)));
      return I(I(step * I(std::int64_t{graph.vertex_count()})) + I(1));
    }
  }

  /// `slots` maps the edges of reversed rows to the graph's, and is null for other rows.
  void read_answer(const row_index& rows, const edge_id* slots, search_verdict end) {
    if (end == search_verdict::beaten) return read_cycle(rows, slots);
    parent_edges.resize(rows.vertex_count);
    parents.resize(rows.vertex_count);
    for (vertex_id v = 0, n = rows.vertex_count; v < n; ++v) {
      parent_edges[v] = search_.parent_edge(v);
      parents[v] = search_.parent(v);
    }
    if (slots == nullptr && rows.position.empty()) return;
    for (edge_id& e : parent_edges) {
      if (e != none) e = rows.position_of(slots == nullptr ? e : slots[e]);
    }
  }

  MEANCYCLE_NOINLINE void read_cycle(const row_index& rows, const edge_id* slots) {
    const std::vector<edge_id>& found = search_.cycle_edges();
    for (std::size_t i = 0; i < found.size(); ++i) {
      add_to_cycle(rows, slots == nullptr ? found[i] : slots[found[found.size() - 1 - i]]);
    }
  }

  void add_to_cycle(const row_index& rows, edge_id slot) {
    cycle_vertices.push_back(rows.tail(slot));
    cycle_edges.push_back(rows.position_of(slot));
  }

  length_scale<I> scale_;
  std::size_t value_bits_ = 0;
  bool is_floating_ = false;
  buffer<I> start_;
  numbers_of<std::int64_t> narrow_;
  numbers_of<wide_int> middle_;
  numbers_of<int256> long_;
  numbers_of<I> wide_;
  longest_path_search search_;
};

}  // namespace meancycle::detail

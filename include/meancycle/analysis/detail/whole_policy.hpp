/// The optimal policy, starting from the best cycle of the whole graph.
///
/// Every vertex that reaches that cycle has its gain, and one backward search gives their biases.
/// On most graphs that is nearly all of them, which spares the search for components. The rest,
/// which no edge leaves, is solved by components.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/component_policy.hpp"

namespace meancycle::detail {

template <class X>
class whole_policy {
  using I = exact_t<X>;
  using out_edge = typename whole_problem<X>::out_edge;

 public:
  whole_policy(const whole_problem<X>& problem, policy_table<I>& table)
      : problem_(problem), table_(table) {}

  /// False if it was cancelled.
  bool run() {
    result<X> best = solve_unless_scattered();
    if (cancelled_) return false;
    if (best) {
      gain_ = best.mean * problem_.sign();
      change_unit(best.potentials, fraction<I>(I(problem_.sign()), gain_.denominator()));
      problem_.with_walk_accumulator({gain_}, largest_multiple(best.potentials), [&](auto type) {
        walk_back<typename decltype(type)::type>(best);
      });
    }
    // Where the rest is most of the graph, copying it would cost more than starting over.
    const bool start_over = !best || rest_.size() > problem_.vertex_count() / 2;
    if (!(start_over ? component_policy<X>(problem_, table_).run() : solve_rest())) return false;
    table_.gain_unit = problem_.reward_unit / problem_.time_unit;
    set_unit(table_.bias, problem_.reward_unit);
    if (!problem_.positions.empty()) {
      for (edge_id& e : table_.edge) e = e == none ? none : problem_.position(e);
    }
    return true;
  }

 private:
  /// Gives up if it takes long and no component has half of the vertices, so that many small
  /// components take linear time however they are joined.
  result<X> solve_unless_scattered() {
    const std::uint64_t patience = 32 * std::uint64_t{problem_.graph.edge_count()} + 4096;
    std::optional<bool> scattered;
    options settings = problem_.settings;
    settings.on_progress = [&](const progress& state) {
      const auto& callers = problem_.settings.on_progress;
      cancelled_ = cancelled_ || (callers && !callers(state));
      if (!scattered && state.edge_scans > patience) scattered = is_scattered();
      return !cancelled_ && !scattered.value_or(false);
    };
    return meancycle::solve(problem_.graph, problem_.goal, settings);
  }

  [[nodiscard]] bool is_scattered() const {
    const components parts = components_of(problem_.graph);
    std::vector<std::size_t> sizes(parts.count);
    return std::none_of(parts.of.begin(), parts.of.end(),
                        [&](std::uint32_t c) { return ++sizes[c] > parts.of.size() / 2; });
  }

  /// Fills in the vertices that reach the cycle, with rank 1, and lists the rest.
  template <class Value>
  void walk_back(const result<X>& best) {
    const vertex_id n = problem_.vertex_count();
    const excess_over<Value> excess(gain_, problem_.goal);
    const auto potential = [&](vertex_id u) { return multiple_as<Value>(best.potentials, u); };
    backward_search<Value> search;
    search.load(n, [&](auto emit) {
      for (vertex_id u = 0; u < n; ++u) {
        problem_.for_each_out(u, [&](const out_edge& out) {
          emit(u, out.to, out.position,
               [&] { return Value(Value(potential(u) - potential(out.to)) - excess(out)); });
        });
      }
    });
    Value peak = potential(best.vertices[0]);
    for (const vertex_id u : best.vertices) peak = std::max(peak, potential(u));
    for (std::size_t i = 0; i < best.edges.size(); ++i) {
      search.offer(best.vertices[i],
                   {peak, best.edges[i], best.vertices[(i + 1) % best.edges.size()]});
    }
    search.run();
    table_.reset(n);
    for (vertex_id u = 0; u < n; ++u) {
      const auto& found = search[u];
      if (!found.reached()) {
        rest_.push_back(u);
        continue;
      }
      table_.rank[u] = 1;
      table_.edge[u] = found.edge;
      table_.next[u] = found.next;
      set_multiple(table_.bias, u, Value(potential(u) - found.distance));
    }
  }

  bool solve_rest() {
    if (rest_.empty()) {
      table_.gains.push_back(gain_);
      return true;
    }
    std::vector<vertex_id> local(problem_.vertex_count(), none);
    for (vertex_id i = 0; i < rest_.size(); ++i) local[rest_[i]] = i;
    std::vector<timed_edge<X>> edges;
    std::vector<edge_id> positions;
    for (const vertex_id u : rest_) {
      problem_.for_each_out(u, [&](const out_edge& out) {
        edges.push_back({local[u], local[out.to], out.weight, out.time});
        positions.push_back(out.position);
      });
    }
    const digraph<X> graph(rest_.size(), std::exchange(edges, {}));
    policy_table<I> part;
    if (!component_policy<X>({graph, problem_.goal, problem_.settings}, part).run()) return false;

    table_.gains = std::move(part.gains);
    const bool tied = table_.gains.size() > 1 && table_.gains.back() == gain_;
    if (!tied) table_.gains.push_back(gain_);
    table_.rank.assign(local.size(), static_cast<std::uint32_t>(table_.gains.size() - 1));
    table_.levels.resize(local.size());
    for (vertex_id i = 0; i < rest_.size(); ++i) {
      const vertex_id u = rest_[i];
      table_.rank[u] = part.rank[i];
      table_.levels[u] = part.levels[i];
      set_multiple(table_.bias, u, multiple_as<I>(part.bias, i));
      if (part.rank[i] == no_gain) continue;
      table_.edge[u] = positions[part.edge[i]];
      table_.next[u] = rest_[part.next[i]];
    }
    if (tied) lift_above_rest(local);
    return true;
  }

  /// The rest has an equally good cycle. Raises the other biases until no edge into it beats them.
  void lift_above_rest(const std::vector<vertex_id>& local) {
    const excess_over<I> excess(gain_, problem_.goal);
    const auto bias = [&](vertex_id u) { return multiple_as<I>(table_.bias, u); };
    I lift(0);
    for (vertex_id u = 0; u < local.size(); ++u) {
      if (local[u] != none) continue;
      problem_.for_each_out(u, [&](const out_edge& out) {
        if (local[out.to] == none || table_.rank[out.to] != table_.rank[u]) return;
        lift = std::max(lift, I(I(excess(out) + bias(out.to)) - bias(u)));
      });
    }
    for (vertex_id u = 0; u < local.size(); ++u) {
      if (local[u] == none) set_multiple(table_.bias, u, I(bias(u) + lift));
    }
  }

  const whole_problem<X>& problem_;
  policy_table<I>& table_;
  bool cancelled_ = false;
  fraction<I> gain_;
  std::vector<vertex_id> rest_;
};

/// False if it was cancelled.
template <class X>
bool find_policy(const whole_problem<X>& problem, policy_table<exact_t<X>>& table) {
  return whole_policy<X>(problem, table).run();
}

}  // namespace meancycle::detail

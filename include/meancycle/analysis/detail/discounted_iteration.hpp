/// Policy iteration for discounted rewards.
///
/// A policy's values come in closed form, cycle by cycle, so no step takes longer as the discount
/// nears 1. Policies improve by Gauss-Seidel sweeps, in depth-first order and its reverse by turns,
/// which carry a value along a whole path at once. Each sweep's policy is evaluated: a second sweep
/// would close whichever better cycle it met first, and lose the first one's far better cycle.
///
/// An edge is switched only when it is better beyond all
/// rounding, so each policy truly beats the last, and the search ends without a tolerance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_rows.hpp"
#include "meancycle/analysis/detail/enclosure.hpp"
#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"

namespace meancycle::detail {

struct reward_arc {
  vertex_id to;
  edge_id position;
  double high;  // The reward is high + low.
  double low;
};

using reward_rows = edge_rows<reward_arc>;

/// The vertices that reach a cycle, in the order that a depth-first search leaves them.
inline std::vector<vertex_id> endless_vertices(const reward_rows& graph, monitor& watch) {
  enum class mark : std::uint8_t { unseen, open, endless, ending };
  const std::size_t n = graph.vertex_count();
  std::vector<mark> marks(n, mark::unseen);
  std::vector<std::pair<vertex_id, edge_id>> path;
  std::vector<vertex_id> order;
  const auto enter = [&](vertex_id v) {
    if (marks[v] != mark::unseen) return;
    marks[v] = mark::open;
    path.emplace_back(v, graph.starts[v]);
  };
  for (vertex_id root = 0; root < n; ++root) {
    for (enter(root); !path.empty();) {
      const vertex_id u = path.back().first;
      if (path.back().second < graph.starts[u + 1]) {
        enter(graph.edges[path.back().second++].to);
        continue;
      }
      bool endless = false;
      for (edge_id e = graph.starts[u]; e < graph.starts[u + 1]; ++e) {
        endless = endless || marks[graph.edges[e].to] != mark::ending;
      }
      marks[u] = endless ? mark::endless : mark::ending;
      if (endless) order.push_back(u);
      path.pop_back();
      watch.scanned(graph.row(u).size() + 1);
    }
  }
  return order;
}

/// Works on the vertices that reach a cycle, numbered by their places in `order()`. `Number` is
/// an `enclosure` or a `scaled_enclosure`.
template <class Number>
class discounted_iteration {
 public:
  discounted_iteration(const reward_rows& graph, double discount, monitor& watch)
      : watch_(watch),
        order_(endless_vertices(graph, watch)),
        discount_(enclosure{discount}),
        shortfall_(enclosure::sum_of(1, -discount)) {
    std::vector<vertex_id> place(graph.vertex_count(), none);
    for (vertex_id i = 0; i < order_.size(); ++i) place[order_[i]] = i;
    for (const vertex_id u : order_) {
      edge_id richest = rows_.starts.back();
      for (edge_id e = graph.starts[u]; e < graph.starts[u + 1]; ++e) {
        reward_arc next = graph.edges[e];
        next.to = place[next.to];
        if (next.to == none) continue;
        rows_.edges.push_back(next);
        if (next.high > rows_.edges[richest].high) {
          richest = static_cast<edge_id>(rows_.edges.size() - 1);
        }
      }
      rows_.end_row();
      watch.scanned(graph.row(u).size());
      choice_.push_back(rows_.edges[richest]);
    }
    value_.resize(order_.size());
  }

  void run() {
    bool forward = true;
    for (evaluate(); sweep(forward); evaluate()) {
      forward = !forward;
      watch_.iterated(0);
    }
  }

  [[nodiscard]] const std::vector<vertex_id>& order() const { return order_; }
  [[nodiscard]] const reward_arc& choice(std::size_t i) const { return choice_[i]; }
  [[nodiscard]] double value(std::size_t i) const { return static_cast<double>(value_[i]); }

 private:
  [[nodiscard]] Number through(const reward_arc& next, const Number& ahead) const {
    return Number(enclosure{next.high, next.low}) + discount_ * ahead;
  }

  bool sweep(bool forward) {
    constexpr std::size_t ahead = 8;
    const std::size_t n = order_.size();
    const auto vertex = [&](std::size_t step) { return forward ? step : n - 1 - step; };
    bool improved = false;
    for (std::size_t step = 0; step < n; ++step) {
      if (step + ahead < n) {
        const std::size_t soon = vertex(step + ahead);
        prefetch(&value_[rows_.edges[rows_.starts[soon]].to]);
        prefetch(&value_[rows_.edges[rows_.starts[soon + 1] - 1].to]);
      }
      const std::size_t u = vertex(step);
      for (edge_id e = rows_.starts[u]; e < rows_.starts[u + 1]; ++e) {
        const Number offered = through(rows_.edges[e], value_[rows_.edges[e].to]);
        if (!surely_above(offered, value_[u])) continue;
        value_[u] = offered;
        choice_[u] = rows_.edges[e];
        improved = true;
      }
      watch_.scanned(rows_.starts[u + 1] - rows_.starts[u]);
    }
    return improved;
  }

  /// A vertex's entry in `next_` becomes `none` once it has its value.
  void evaluate() {
    const auto n = static_cast<vertex_id>(order_.size());
    next_.resize(n);
    for (vertex_id u = 0; u < n; ++u) next_[u] = choice_[u].to;
    const auto step = [&](vertex_id u) {
      watch_.scanned(1);
      return next_[u];
    };
    for_each_policy_cycle(n, step, walker_, [&](vertex_id root) { evaluate_cycle(root); });
    for (vertex_id start = 0; start < n; ++start) {
      for (vertex_id v = start; next_[v] != none; v = std::exchange(next_[v], none))
        path_.push_back(v);
      for (; !path_.empty(); path_.pop_back()) {
        const reward_arc& next = choice_[path_.back()];
        value_[path_.back()] = through(next, value_[next.to]);
        watch_.scanned(1);
      }
    }
  }

  /// One lap's reward is divided by 1 - B^length, taken as (1 - B)(1 + B + B^2 + ...) so that no
  /// digits cancel.
  void evaluate_cycle(vertex_id root) {
    path_.push_back(root);
    for (vertex_id v = next_[root]; v != root; v = next_[v]) path_.push_back(v);
    Number lap;
    Number powers;
    for (; !path_.empty(); path_.pop_back()) {
      lap = through(choice_[path_.back()], lap);
      powers = Number(enclosure{1}) + discount_ * powers;
      watch_.scanned(2);
    }
    value_[root] = lap / (powers * shortfall_);
    next_[root] = none;
  }

  monitor& watch_;
  std::vector<vertex_id> order_;
  Number discount_;
  Number shortfall_;  // Of the discount from 1.
  reward_rows rows_;
  buffer<reward_arc> choice_;
  buffer<Number> value_;
  buffer<vertex_id> next_;
  buffer<vertex_id> walker_;
  std::vector<vertex_id> path_;
};

}  // namespace meancycle::detail

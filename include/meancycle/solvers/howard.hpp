/// Howard's multi-chain policy iteration (Madani 2002, section 5), for means and ratios.
///
/// Under a policy each vertex has a gain, the mean of the cycle that it reaches, and a bias, what
/// it earns above that mean on its way to the cycle's lowest-numbered vertex. Each then takes the
/// edge with the best gain and, of those, the best bias. Ties cannot make it go round in circles: a
/// vertex switches only for a strict gain, and a cycle that stays keeps its biases.
///
/// Time O(m + n log n) an iteration, with no polynomial bound on their number. Extra space O(n).
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/solvers/detail/bellman.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"
#include "meancycle/solvers/detail/proof.hpp"
#include "meancycle/solvers/detail/solve_by.hpp"

namespace meancycle {
namespace detail {

template <class Value>
class policy_iteration {
 public:
  /// Starts from each vertex's best-paid edge of those that take time, so that every cycle does.
  explicit policy_iteration(const process<Value>& graph)
      : graph_(&graph),
        cycles_(graph),
        policy_(graph.vertex_count()),
        worth_(graph.vertex_count()) {
    const auto pay = [&](edge_id e) {
      return worth{graph.time_of(e) == Value(0) ? 0U : 1U, graph.reward[e]};
    };
    for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
      policy_[u] = bellman_choice(graph.first[u], graph.first[u + 1], pay, first_edge_rule).edge;
    }
  }

  /// Gives the policy's best cycle. Unless its total time is 0, also sets every gain and bias.
  cycle<Value> evaluate() {
    roots_.clear();
    cycles_.for_each(policy_, [&](vertex_id lowest, const cycle<Value>& found) {
      roots_.push_back({found.mean, lowest});
    });
    std::sort(roots_.begin(), roots_.end(), [](const root& a, const root& b) {
      return b.mean.beats(a.mean) || (!a.mean.beats(b.mean) && a.vertex > b.vertex);
    });
    if (roots_.back().mean.time != Value(0)) set_worths();
    return cycles_.through(policy_, roots_.back().vertex);
  }

  /// Tells whether any vertex switched.
  bool improve() {
    bool switched = false;
    for (vertex_id u = 0; u < graph_->vertex_count(); ++u) {
      const edge_id best = bellman_choice(
                               graph_->first[u], graph_->first[u + 1],
                               [&](edge_id e) { return worth_of(e); }, lazy_rule(policy_[u]))
                               .edge;
      switched = switched || best != policy_[u];
      policy_[u] = best;
    }
    return switched;
  }

  /// The biases of the vertices with the best cycle's gain, which are the proof there; others get
  /// 0.
  [[nodiscard]] buffer<Value> biases() const {
    buffer<Value> known;
    for (const worth& own : worth_) {
      known.push_back(own.gain + 1 == gains_.size() ? own.bias : Value(0));
    }
    return known;
  }

 private:
  struct root {
    quotient<Value> mean;
    vertex_id vertex;
  };

  struct worth {
    std::uint32_t gain;  // A place in gains_, which rises.
    Value bias;          // Multiplied by that gain's time.

    bool operator==(const worth& other) const { return gain == other.gain && bias == other.bias; }
    bool operator<(const worth& other) const {
      return gain != other.gain ? gain < other.gain : bias < other.bias;
    }
  };

  [[nodiscard]] worth worth_of(edge_id e) const {
    const worth& ahead = worth_[graph_->target[e]];
    return {ahead.gain, Value(gains_[ahead.gain].excess(*graph_, e) + ahead.bias)};
  }

  void set_worths() {
    for (worth& own : worth_) own.gain = none;
    gains_.clear();
    for (const root& next : roots_) {
      if (gains_.empty() || next.mean.beats(gains_.back())) gains_.push_back({});
      gains_.back() = next.mean;
      worth_[next.vertex] = {static_cast<std::uint32_t>(gains_.size() - 1), Value(0)};
    }
    for (vertex_id start = 0; start < graph_->vertex_count(); ++start) {
      for (vertex_id u = start; worth_[u].gain == none; u = graph_->target[policy_[u]]) {
        path_.push_back(u);
      }
      for (; !path_.empty(); path_.pop_back())
        worth_[path_.back()] = worth_of(policy_[path_.back()]);
    }
  }

  const process<Value>* graph_;
  cycle_finder<Value> cycles_;
  buffer<edge_id> policy_;
  buffer<worth> worth_;
  buffer<root> roots_;
  buffer<quotient<Value>> gains_;
  buffer<vertex_id> path_;
};

template <class Value>
void howard(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  policy_iteration<Value> policy(graph);
  cycle<Value> best;
  do {
    best = policy.evaluate();
    found.offer(best, watch);
    if (found.unbounded()) return;
    watch.iterated(graph.edge_count());
  } while (policy.improve());
  certify(graph, best, found, watch, policy.biases());
}

}  // namespace detail

/// As `solve`, for a mean or a ratio, by this algorithm alone.
template <weighted_graph G>
[[nodiscard]] result<weight_t<G>> howard(const G& graph, objective goal = objective::max_mean,
                                         const options& settings = {}) {
  return detail::solve_by(solver::howard, graph, goal, settings,
                          [](auto&... problem) { detail::howard(problem...); });
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"

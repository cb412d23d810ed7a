/// Howard's policy iteration, tuned for long cycles: the default solver's second stage.
///
/// All values are measured against the one best mean so far, and a vertex may keep its value as if
/// by a self-arc of that mean. Improvement is a Gauss-Seidel sweep against the flow of the graph,
/// so that one sweep carries a change along a whole lap. Evaluation peels the policy from its
/// leaves, which leaves its cycles and has no chain of cache misses. Between better cycles values
/// only rise, so ties cannot make it go round in circles.
///
/// Reads the graph in place. O(n + m) an iteration, extra space O(n); numbers within walk_bound().
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/detail/buffer.hpp"
#include "meancycle/detail/task.hpp"

namespace meancycle::detail {

template <class View, class Value, class I>
class swept_howard {
 public:
  /// Does the first iteration, in which vertices take an edge even at a loss. `order` lists the
  /// vertices
  /// with the flow, or is empty if their numbers do that.
  swept_howard(const View& graph, const buffer<vertex_id>& order, task<I>& job,
               policy_memory<Value>& memory)
      : graph_(graph), order_(order), job_(job), memory_(memory) {
    const vertex_id n = graph.vertex_count();
    memory.value.assign(std::size_t{n} + 1, Value(0));
    memory.choice.assign(n, {none, n});
    memory.entering.assign(std::size_t{n} + 1, 0);
    memory.peeled.resize(std::size_t{n} + 1);
    memory.entering[n] = 1;  // Vertices without an edge lead to n, which is never peeled.
    const auto low =
        job.template reward<Value>(job.minimise ? graph.range().highest : graph.range().lowest);
    const auto high =
        job.template reward<Value>(job.minimise ? graph.range().lowest : graph.range().highest);
    anchor_limit_ =
        Value(Value(std::max(absolute(low), absolute(high)) + Value(1)) * convert<Value>(n));
    if (job.has_cycle()) {
      mean_ = best_mean();
    } else if (!graph.timed()) {
      mean_.reward = job.guess ? std::clamp(convert<Value>(*job.guess), low, high)
                               : Value(high - Value(Value(high - low) / Value(4)));
    }
    sweep(Value(anchor_limit_ * mean_.time));
    evaluate();
  }

  /// True once the answer is complete; false after `iterations` without that. The job must hold a
  /// cycle.
  bool run(std::uint64_t iterations) {
    for (; job_.best.time != I(0); --iterations) {
      if (iterations == 0) return false;
      const bool changed = sweep(Value(0));
      if (!changed && mean_is_current_) return store_proof();
      evaluate();
    }
    job_.answer.status = status::unbounded;
    return true;
  }

 private:
  [[nodiscard]] quotient<Value> best_mean() const {
    return {convert<Value>(job_.best.reward), convert<Value>(job_.best.time)};
  }

  /// What each edge earns above the mean, multiplied by the mean's time.
  template <bool Timed>
  [[nodiscard]] auto excess() const {
    return [graph = graph_, per_weight = job_.minimise ? negated(mean_.time) : mean_.time,
            per_time = mean_.reward](vertex_id u, edge_id e) {
      const Value earned(per_weight * convert<Value>(graph.weight(u, e)));
      if constexpr (Timed)
        return Value(earned - Value(per_time * convert<Value>(graph.time(u, e))));
      return Value(earned - per_time);
    };
  }

  /// Moves each vertex to its best edge, unless that is worth `handicap` less than its value.
  /// Tells whether any vertex gained.
  bool sweep(const Value& handicap) {
    const bool changed = [&] {
      if (graph_.timed()) return sweep_rows<true, 0>(handicap);
      if constexpr (View::contiguous && !std::is_class_v<Value>) {
        if (graph_.degree() == 2) return sweep_rows<false, 2>(handicap);
      }
      return sweep_rows<false, 0>(handicap);
    }();
    job_.watch.iterated(graph_.edge_count());
    return changed;
  }

  /// A `Degree` above zero is every vertex's, and unrolls the inner loop.
  template <bool Timed, edge_id Degree>
  bool sweep_rows(const Value handicap) {
    const View graph = graph_;
    const auto excess_of = excess<Timed>();
    const vertex_id n = graph.vertex_count();
    const vertex_id* const order = order_.empty() ? nullptr : order_.data();
    Value* const value = memory_.value.data();
    policy_choice* const choice = memory_.choice.data();
    std::uint32_t* const entering = memory_.entering.data();
    edge_id changed = 0;
    for (vertex_id place = n; place-- > 0;) {
      vertex_id u = place;
      if (order != nullptr) {
        u = order[place];
        const vertex_id later = order[place - std::min(place, 24U)];
        graph.prefetch_edges(graph.first(later), graph.first(later + 1));
        prefetch(choice + later);
      }
      const edge_id begin = Degree == 0 ? graph.first(u) : u * Degree;
      const edge_id degree = Degree == 0 ? graph.first(u + 1) - begin : Degree;
      Value best(value[u] - handicap);
      edge_id chosen = choice[u].edge;
      for (edge_id k = 0; k < degree; ++k) {
        const Value offered(excess_of(u, begin + k) + value[graph.target(u, begin + k)]);
        const edge_id wins = 0 - static_cast<edge_id>(best < offered);
        chosen ^= (chosen ^ (begin + k)) & wins;  // A mask, where a test would often mispredict.
        changed |= wins;
        best = best < offered ? offered : best;
      }
      value[u] = best;
      const vertex_id next = chosen == none ? n : graph.target(u, chosen);
      choice[u] = {chosen, next};
      ++entering[next];
    }
    return changed != 0;
  }

  /// Finds the policy's cycles, and gives every vertex the value of its walk to one of them.
  void evaluate() {
    const vertex_id n = graph_.vertex_count();
    cut_cycles(peel());
    if (!job_.has_cycle() || job_.best.time == I(0)) return;
    if (!mean_is_current_ || best_mean().beats(mean_)) {
      const Value old_time = std::exchange(mean_, best_mean()).time;
      rescale_anchors(old_time);
      mean_is_current_ = true;
    }
    graph_.timed() ? assign_values<true>() : assign_values<false>();
    job_.watch.scanned(n);
  }

  /// Lists the vertices that are on no cycle, each before its successor, and counts them.
  vertex_id peel() {
    const vertex_id n = graph_.vertex_count();
    const policy_choice* const choice = memory_.choice.data();
    std::uint32_t* const entering = memory_.entering.data();
    vertex_id* const peeled = memory_.peeled.data();
    vertex_id size = 0;
    for (vertex_id u = 0; u < n; ++u) {
      peeled[size] = u;
      size += entering[u] == 0 ? 1U : 0U;
    }
    for (vertex_id i = 0; i < size; ++i) {
      const vertex_id next = choice[peeled[i]].next;
      peeled[size] = next;
      size += --entering[next] == 0 ? 1U : 0U;
    }
    return size;
  }

  /// Lists each cycle too, and takes away its last vertex's edge, so that this vertex anchors the
  /// values. Gives the job the best cycle if that is better.
  void cut_cycles(vertex_id size) {
    const vertex_id n = graph_.vertex_count();
    policy_choice* const choice = memory_.choice.data();
    std::uint32_t* const entering = memory_.entering.data();
    vertex_id* const peeled = memory_.peeled.data();
    bool has_cycle = job_.has_cycle();
    quotient<Value> best = best_mean();
    struct {
      vertex_id begin, end;
      edge_id closing;
    } winner{};
    for (vertex_id start = 0; size < n; ++start) {
      if (entering[start] == 0) continue;
      const vertex_id begin = size;
      quotient<Value> mean{Value(0), Value(0)};
      for (vertex_id u = start; entering[u] != 0; u = choice[u].next) {
        entering[u] = 0;
        peeled[size++] = u;
        mean.reward =
            Value(mean.reward + job_.template reward<Value>(graph_.weight(u, choice[u].edge)));
        mean.time = Value(mean.time + convert<Value>(graph_.time(u, choice[u].edge)));
      }
      const edge_id closing = std::exchange(choice[peeled[size - 1]], {none, n}).edge;
      if (has_cycle ? mean.beats(best) : Value(0) < mean.time || Value(0) < mean.reward) {
        has_cycle = true;
        best = mean;
        winner = {begin, size, closing};
      }
    }
    if (winner.begin == winner.end) return;
    auto& answer = job_.answer;
    answer.vertices.assign(peeled + winner.begin, peeled + winner.end);
    answer.edges.resize(answer.vertices.size());
    for (std::size_t i = 0; i < answer.edges.size(); ++i)
      answer.edges[i] = choice[answer.vertices[i]].edge;
    answer.edges.back() = winner.closing;
    job_.best = {convert<I>(best.reward), convert<I>(best.time)};
    job_.watch.improved(job_.best.reward, job_.best.time);
  }

  /// Any anchor values are correct, but keeping them spares the policy a shake-up.
  void rescale_anchors(const Value& old_time) {
    for (vertex_id u = 0; u < graph_.vertex_count(); ++u) {
      if (memory_.choice[u].edge != none) continue;
      const Value height(memory_.value[u] / old_time);
      memory_.value[u] =
          Value(std::clamp(height, negated(anchor_limit_), anchor_limit_) * mean_.time);
    }
  }

  template <bool Timed>
  void assign_values() {
    const auto excess_of = excess<Timed>();
    const policy_choice* const choice = memory_.choice.data();
    const vertex_id* const peeled = memory_.peeled.data();
    Value* const value = memory_.value.data();
    for (vertex_id i = graph_.vertex_count(); i-- > 0;) {
      const vertex_id u = peeled[i];
      if (choice[u].edge != none)
        value[u] = Value(excess_of(u, choice[u].edge) + value[choice[u].next]);
    }
  }

  bool store_proof() {
    job_.answer.status = status::optimal;
    job_.bound = job_.best;
    if constexpr (std::is_same_v<Value, std::int64_t>) {
      memory_.value.pop_back();
      job_.adopt_potentials(memory_.value, job_.best.time);
    } else {
      job_.template set_potentials<Value>(graph_.vertex_count(), job_.best.time,
                                          [&](vertex_id v) { return memory_.value[v]; });
    }
    return true;
  }

  const View& graph_;
  const buffer<vertex_id>& order_;
  task<I>& job_;
  policy_memory<Value>& memory_;
  quotient<Value> mean_;  // What the values are measured against.
  bool mean_is_current_ = false;
  Value anchor_limit_;
};

}  // namespace meancycle::detail

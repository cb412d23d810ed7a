/// Howard's policy iteration, tuned for long cycles: the default solver's second stage.
///
/// All values are measured against the one best mean so far, and a vertex may keep its value as if
/// by a self-arc of that mean. Improvement is a Gauss-Seidel sweep against the flow of the graph,
/// so that one sweep carries a change along a whole lap. Evaluation peels the policy from its
/// leaves, which leaves its cycles and has no chain of cache misses. Between better cycles values
/// only rise, so ties cannot make it go round in circles.
///
/// Reads the graph in place. O(n + m) an iteration, extra space O(n); numbers within walk_bound().
/// In 64 bits it watches its values, and throws `outgrew_64_bits` before one could overflow.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/engine/peeling.hpp"
#include "meancycle/engine/sketch.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

struct outgrew_64_bits : limit_exceeded {
  outgrew_64_bits() : limit_exceeded("policy iteration outgrew 64 bits") {}
};

template <class View, class Value, class I>
class swept_howard {
  static constexpr bool is_guarded = std::is_same_v<Value, std::int64_t>;
  static constexpr std::int64_t room = std::int64_t{1} << 61U;
  static constexpr edge_id long_row = 64;
  using total = std::conditional_t<is_guarded, wide_int, Value>;

 public:
  /// Does the first iteration, in which vertices take an edge even at a loss. `order` lists the
  /// vertices with the flow, or is empty if their numbers do that.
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
        job.template reward<total>(job.minimise ? graph.range().highest : graph.range().lowest);
    const auto high =
        job.template reward<total>(job.minimise ? graph.range().lowest : graph.range().highest);
    largest_ = total(std::max(absolute(low), absolute(high)) + total(1));
    quotient<total> start;
    if (job.has_cycle()) {
      start = trial_for_best();
    } else if (!graph.timed()) {
      if constexpr (is_guarded && builtin_integer<typename View::weight_type>) {
        if (largest_ < room / 2) {
          if (const auto mean = sketch_values(graph, job.minimise, memory.value.data()))
            job.guess = *mean;
        }
      }
      start.reward = job.guess ? std::clamp(convert<total>(*job.guess), low, high)
                               : total(high - total(total(high - low) / total(4)));
    }
    set_mean(start);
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
  [[nodiscard]] quotient<total> best_mean() const {
    return {convert<total>(job_.best.reward), convert<total>(job_.best.time)};
  }

  [[nodiscard]] quotient<total> trial_for_best() const {
    const quotient<total> best = best_mean();
    if (!job_.may_round_bound) return best;
    return rounded_up(best, convert<total>(graph_.range().longest));
  }

  void set_mean(const quotient<total>& mean) {
    total highest_anchor(largest_ * convert<total>(graph_.vertex_count()));
    if constexpr (is_guarded) {
      const auto longest = convert<total>(graph_.range().longest);
      if (mean.time * largest_ + absolute(mean.reward) * longest >= room) throw outgrew_64_bits();
      if (highest_anchor * mean.time >= room) highest_anchor = total(room / 4) / mean.time;
    }
    anchor_limit_ = convert<Value>(highest_anchor);
    mean_ = {convert<Value>(mean.reward), convert<Value>(mean.time)};
  }

  static const Value& guarded(const Value& value) {
    if constexpr (is_guarded) {
      if (value < -room || value >= room) [[unlikely]]
        throw outgrew_64_bits();
    }
    return value;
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
      if constexpr (View::contiguous && is_guarded) {
        if (graph_.degree() == 2) return sweep_rows<false, 2>(handicap);
      }
      return sweep_rows<false, 0>(handicap);
    }();
    job_.watch.iterated(graph_.edge_count());
    return changed;
  }

  /// A `Degree` above zero is every vertex's, and unrolls the inner loop.
  template <bool Timed, edge_id Degree>
  bool sweep_rows(const Value& handicap) {
    const View graph = graph_;
    const vertex_id n = graph.vertex_count();
    const Value per_weight = job_.minimise ? negated(mean_.time) : mean_.time;
    const Value per_time = mean_.reward;
    // Without times every edge pays the mean alike, so the vertex pays it once.
    const Value toll = Timed ? Value(0) : per_time;
    const Value head_start(toll - handicap);
    Value* const value = memory_.value.data();
    policy_choice* const choice = memory_.choice.data();
    edge_id changed = 0;
    const auto improve = [&](vertex_id u) MEANCYCLE_ALWAYS_INLINE {
      Value best(value[u] + head_start);
      edge_id chosen = choice[u].edge;
      const auto offer_of = [&](edge_id e) MEANCYCLE_ALWAYS_INLINE {
        Value offered(Value(per_weight * convert<Value>(graph.weight(u, e))) +
                      value[graph.target(u, e)]);
        if constexpr (Timed)
          offered = Value(offered - Value(per_time * convert<Value>(graph.time(u, e))));
        return offered;
      };
      const auto consider = [&](edge_id e) MEANCYCLE_ALWAYS_INLINE {
        const Value offered = offer_of(e);
        const edge_id wins = 0 - static_cast<edge_id>(best < offered);
        chosen ^= (chosen ^ e) & wins;  // A mask, where a test would often mispredict.
        changed |= wins;
        best = best < offered ? offered : best;
      };
      if constexpr (Degree == 2) {
        consider(2 * u);
        consider(2 * u + 1);
      } else {
        edge_id e = graph.first(u);
        const edge_id end = graph.first(u + 1);
        if (end - e >= long_row) {  // Winners are rare there, so a test is faster than a mask.
          for (; e < end; ++e) {
            if (best < offer_of(e)) [[unlikely]]
              consider(e);
          }
        }
        for (; e < end; ++e) consider(e);
      }
      value[u] = guarded(Value(best - toll));
      choice[u] = {chosen, chosen == none ? n : graph.target(u, chosen)};
    };
    if (order_.empty()) {
      for (vertex_id u = n; u-- > 0;) improve(u);
      return changed != 0;
    }
    const vertex_id* const order = order_.data();
    for (vertex_id place = n; place-- > 0;) {
      const vertex_id later = order[place - std::min(place, 24U)];
      graph.prefetch_edges(graph.first(later), graph.first(later + 1));
      prefetch(choice + later);
      improve(order[place]);
    }
    return changed != 0;
  }

  /// Finds the policy's cycles, and gives every vertex the value of its walk to one of them.
  void evaluate() {
    const vertex_id n = graph_.vertex_count();
    const bool improved =
        cut_cycles(peel(n, memory_.choice.data(), memory_.entering.data(), memory_.peeled.data()));
    if (!job_.has_cycle() || job_.best.time == I(0)) return;
    if (improved || !mean_is_current_) {
      const Value old_time = mean_.time;
      set_mean(trial_for_best());
      rescale_anchors(old_time);
      mean_is_current_ = true;
    }
    graph_.timed() ? assign_values<true>() : assign_values<false>();
    job_.watch.scanned(n);
  }

  /// Lists each cycle too, and takes away its last vertex's edge, so that this vertex anchors the
  /// values. Gives the job the best cycle if that is better, and tells whether it was.
  bool cut_cycles(vertex_id size) {
    const vertex_id n = graph_.vertex_count();
    policy_choice* const choice = memory_.choice.data();
    std::uint32_t* const entering = memory_.entering.data();
    vertex_id* const peeled = memory_.peeled.data();
    bool has_cycle = job_.has_cycle();
    quotient<total> best = best_mean();
    struct {
      vertex_id begin, end;
      edge_id closing;
    } winner{};
    for (vertex_id start = 0; size < n; ++start) {
      if (entering[start] == 0) continue;
      const vertex_id begin = size;
      quotient<total> mean{total(0), total(0)};
      for (vertex_id u = start; entering[u] != 0; u = choice[u].next) {
        entering[u] = 0;
        peeled[size++] = u;
        mean.reward =
            total(mean.reward + job_.template reward<total>(graph_.weight(u, choice[u].edge)));
        mean.time = total(mean.time + convert<total>(graph_.time(u, choice[u].edge)));
      }
      const edge_id closing = std::exchange(choice[peeled[size - 1]], {none, n}).edge;
      if (has_cycle ? mean.beats(best) : total(0) < mean.time || total(0) < mean.reward) {
        has_cycle = true;
        best = mean;
        winner = {begin, size, closing};
      }
    }
    if (winner.begin == winner.end) return false;
    auto& answer = job_.answer;
    answer.vertices.assign(peeled + winner.begin, peeled + winner.end);
    answer.edges.resize(answer.vertices.size());
    for (std::size_t i = 0; i < answer.edges.size(); ++i)
      answer.edges[i] = choice[answer.vertices[i]].edge;
    answer.edges.back() = winner.closing;
    job_.best = {convert<I>(best.reward), convert<I>(best.time)};
    job_.watch.improved(job_.best.reward, job_.best.time);
    return true;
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
        value[u] = guarded(Value(excess_of(u, choice[u].edge) + value[choice[u].next]));
    }
  }

  bool store_proof() {
    job_.answer.status = status::optimal;
    job_.bound = {convert<I>(mean_.reward), convert<I>(mean_.time)};
    if constexpr (std::is_same_v<Value, std::int64_t>) {
      memory_.value.pop_back();
      job_.adopt_potentials(memory_.value, job_.bound.time);
    } else {
      job_.template set_potentials<Value>(graph_.vertex_count(), job_.bound.time,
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
  total largest_;  // Above every weight's size.
  Value anchor_limit_;
};

}  // namespace meancycle::detail

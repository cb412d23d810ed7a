/// Turns what the engine finds at a fixed mean into the numbers of a public answer.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/exact_sum.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/engine/fixed_mean.hpp"
#include "meancycle/paths/answers.hpp"

namespace meancycle::detail {

static_assert(no_parent == none);

inline void check_source(vertex_id source, std::size_t vertex_count) {
  if (source < vertex_count) return;
  throw error("the source " + std::to_string(source) + " is out of range: there are " +
              std::to_string(vertex_count) + " vertices, numbered from 0");
}

inline double require_finite(double value, const char* what) {
  if (std::isfinite(value)) return value;
  throw limit_exceeded(std::string(what) + " is too large for a double: rescale the weights");
}

/// Takes a cycle, and turns it to begin at its lowest vertex.
template <class Answer>
void take_cycle(std::vector<edge_id>& edges, std::vector<vertex_id>& vertices, Answer& answer) {
  const auto lowest = std::min_element(vertices.begin(), vertices.end());
  std::rotate(edges.begin(), edges.begin() + (lowest - vertices.begin()), edges.end());
  std::rotate(vertices.begin(), lowest, vertices.end());
  answer.edges.swap(edges);
  answer.vertices.swap(vertices);
}

/// Sets the answer's status, and its cycle or its tree.
template <class I, class Answer>
void take_outcome(fixed_mean_outcome outcome, fixed_mean_solver<I>& engine, Answer& answer) {
  if (outcome == fixed_mean_outcome::solved) {
    answer.status = feasibility::feasible;
    answer.tree.swap(engine.parent_edges);
  } else if (outcome == fixed_mean_outcome::beaten) {
    answer.status = feasibility::infeasible;
    take_cycle(engine.cycle_edges, engine.cycle_vertices, answer);
  }
}

/// What an answer holds while it is sought, which is right if the search is cancelled.
template <class Answer>
void clear_outcome(Answer& answer) {
  answer.status = feasibility::cancelled;
  answer.edges.clear();
  answer.vertices.clear();
  answer.tree.clear();
}

template <class I>
struct cycle_totals {
  fraction<I> weight;
  fraction<I> time;
};

/// The exact totals of the answer's cycle.
template <class W, class Answer>
cycle_totals<exact_t<W>> totals_of(const digraph<W>& graph, const Answer& answer) {
  using sum = std::conditional_t<floating<W>, exact_sum, exact_t<W>>;
  sum weight{};
  sum time{};
  if constexpr (!floating<W>) weight = time = sum(0);
  const row_index& rows = digraph_access::storage(graph).rows;
  for (std::size_t i = 0; i < answer.edges.size(); ++i) {
    const vertex_id u = answer.vertices[i];
    edge_id slot = rows.position.empty() ? answer.edges[i] : rows.first(u);
    while (rows.position_of(slot) != answer.edges[i]) ++slot;
    const auto out = graph.out_edge(u, slot - rows.first(u));
    if constexpr (floating<W>) {
      weight.add(out.weight);
      time.add(out.time);
    } else {
      weight = sum(weight + sum(out.weight));
      time = sum(time + sum(out.time));
    }
  }
  if constexpr (floating<W>) {
    return {weight.value(), time.value()};
  } else {
    return {std::move(weight), std::move(time)};
  }
}

template <class W, class Answer>
total_t<W> weight_of(const digraph<W>& graph, const Answer& answer) {
  const auto weight = totals_of(graph, answer).weight;
  if constexpr (floating<W>) {
    return require_finite(static_cast<double>(weight), "the cycle's weight");
  } else {
    return weight.numerator();
  }
}

/// The double nearest to multiple * 2^exponent.
template <class Value>
double nearest_scaled(const Value& multiple, int exponent) {
  if constexpr (!std::is_class_v<Value>) {
    // Within this range the scaling is exact, so the number is rounded only once.
    if (-1000 < exponent && exponent < 880) {
      const auto scale = static_cast<std::uint64_t>(1023 + exponent) << 52U;
      return static_cast<double>(multiple) * std::bit_cast<double>(scale);
    }
  } else if constexpr (is_fixed_width<Value>) {
    // The top bits round as the whole does, if the lowest of them notes whether any were dropped.
    const unsigned width = differing_bits(absolute(multiple), Value(0));
    const unsigned dropped = std::max(width, 62U) - 62;
    const Value top = multiple >> dropped;
    const std::int64_t sticky = top << dropped == multiple ? 0 : 1;
    return nearest_scaled(static_cast<std::int64_t>(top) | sticky,
                          exponent + static_cast<int>(dropped));
  }
  return require_finite(
      nearest_double(convert<big_int>(multiple) << static_cast<std::size_t>(std::max(exponent, 0)),
                     big_int(1) << static_cast<std::size_t>(std::max(-exponent, 0))),
      "the length of a path");
}

/// Stores multiples of the scale's unit for the vertices of which `has_value` is true. It may take
/// the array. For doubles the mean must have been a double too.
template <class T, class Value, class I, class Test>
void store_values(buffer<Value>& multiples, const length_scale<I>& scale, Test has_value,
                  vertex_values<T>& values) {
  value_storage<T>& data = values_access::storage(values);
  const std::size_t n = multiples.size();
  if constexpr (std::is_same_v<Value, std::int64_t> && !std::is_same_v<T, double>) {
    for (std::size_t v = 0; v < n; ++v) {
      if (!has_value(v)) multiples[v] = data.missing;
    }
    data.numerators.swap(multiples);
    data.denominator = absolute(static_cast<std::int64_t>(scale.per_weight));
  } else {
    data.listed.resize(n);
    if constexpr (std::is_same_v<T, fraction<I>>) data.unit = scale.unit();
    for (std::size_t v = 0; v < n; ++v) {
      if (!has_value(v)) continue;
      if constexpr (std::is_same_v<T, double>) {
        const int places = static_cast<int>(scale.per_weight.bit_width()) - 1;
        data.listed[v] = nearest_scaled(multiples[v], scale.weight_exponent - places);
      } else {
        data.listed[v] = T(convert<I>(multiples[v]));
      }
    }
  }
}

}  // namespace meancycle::detail

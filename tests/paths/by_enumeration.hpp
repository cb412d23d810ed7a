/// The answers to the questions on paths, from lists of every simple path and cycle.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <type_traits>
#include <vector>

#include "meancycle/paths/verify.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace path_checks {

using exact = mc::fraction<>;
using lengths = std::vector<exact>;
using edge_list = std::vector<mc::edge_id>;

template <class W>
lengths lengths_at(const small_graph<W>& graph, const exact& period, int sign = 1) {
  lengths made;
  for (const auto& e : graph.edges) {
    made.push_back((mc::to_fraction(e.weight) - period * mc::to_fraction(e.time)) * sign);
  }
  return made;
}

inline exact total(const lengths& length, const edge_list& edges) {
  exact sum;
  for (const mc::edge_id e : edges) sum += length[e];
  return sum;
}

/// The longest simple path from the source to each vertex.
template <class W>
std::vector<std::optional<exact>> longest_from(const small_graph<W>& graph, const lengths& length,
                                               mc::vertex_id source) {
  std::vector<std::optional<exact>> best(graph.n);
  std::vector<bool> on_path(graph.n);
  const std::function<void(mc::vertex_id, const exact&)> extend = [&](auto u, const exact& sum) {
    if (!best[u] || *best[u] < sum) best[u] = sum;
    on_path[u] = true;
    for (mc::edge_id e = 0; e < graph.edges.size(); ++e) {
      const auto& next = graph.edges[e];
      if (next.from == u && !on_path[next.to]) extend(next.to, sum + length[e]);
    }
    on_path[u] = false;
  };
  extend(source, 0);
  return best;
}

template <class W>
std::vector<edge_list> all_cycles(const small_graph<W>& graph) {
  std::vector<edge_list> found;
  for_each_cycle(graph, [&](const edge_list& cycle) { found.push_back(cycle); });
  return found;
}

/// Checks that the answer holds one of the graph's simple cycles.
template <class W, class Answer>
void check_is_cycle(const small_graph<W>& graph, const Answer& answer) {
  REQUIRE(answer.vertices.size() == answer.edges.size());
  REQUIRE(!answer.edges.empty());
  for (std::size_t i = 0; i < answer.edges.size(); ++i) {
    CHECK(graph.edges.at(answer.edges[i]).from == answer.vertices[i]);
  }
  edge_list turned = answer.edges;
  const auto lowest = std::min_element(answer.vertices.begin(), answer.vertices.end());
  std::rotate(turned.begin(), turned.begin() + (lowest - answer.vertices.begin()), turned.end());
  const auto cycles = all_cycles(graph);
  CHECK(std::find(cycles.begin(), cycles.end(), turned) != cycles.end());
}

/// Whether `given` is the exact number, or for a double the nearest to it.
template <class T>
bool stands_for(const T& given, const exact& value) {
  if constexpr (std::is_same_v<T, double>) {
    return given == static_cast<double>(value);
  } else {
    return exact(given) == value;
  }
}

template <class W>
void check_shortest_paths(const small_graph<W>& graph, mc::vertex_id source) {
  INFO(graph.describe() << ", from " << source);
  const auto built = graph.build();
  const lengths gain = lengths_at(graph, 0, -1);
  const auto longest = longest_from(graph, gain, source);
  bool has_cycle = false;
  bool reaches_cycle = false;
  for (const edge_list& cycle : all_cycles(graph)) {
    if (total(gain, cycle) <= 0) continue;
    has_cycle = true;
    reaches_cycle = reaches_cycle || longest[graph.edges[cycle[0]].from];
  }
  const auto check_answer = [&](const auto& answer, bool expected) {
    CHECK(mc::verify(built, answer).fault == no_fault);
    REQUIRE(answer.status == (expected ? mc::feasibility::infeasible : mc::feasibility::feasible));
    if (!expected) return;
    check_is_cycle(graph, answer);
    CHECK(answer.value < 0);
    CHECK(stands_for(answer.value, -total(gain, answer.edges)));
  };
  check_answer(mc::find_negative_cycle(built), has_cycle);
  check_answer(mc::find_negative_cycle(built, source), reaches_cycle);
  const auto paths = mc::shortest_paths(built, source);
  check_answer(paths, reaches_cycle);
  for (mc::vertex_id v = 0; paths && v < graph.n; ++v) {
    REQUIRE(paths.distance.contains(v) == longest[v].has_value());
    if (!longest[v]) continue;
    CHECK(stands_for(paths.distance[v], -*longest[v]));
    const auto path = paths.path(v);
    edge_list taken;
    for (std::size_t i = 1; i < path.size(); ++i) {
      taken.push_back(paths.tree[path[i]]);
      CHECK((graph.edges[taken.back()].from == path[i - 1] &&
             graph.edges[taken.back()].to == path[i]));
    }
    CHECK((path.front() == source && path.back() == v && total(gain, taken) == *longest[v]));
  }
}

template <class W>
void check_balanced(const small_graph<W>& graph, const lengths& length,
                    const mc::vertex_values<exact>& start) {
  lengths slack;
  for (std::size_t e = 0; e < length.size(); ++e) {
    slack.push_back(start[graph.edges[e].to] - start[graph.edges[e].from] - length[e]);
  }
  std::vector<std::optional<exact>> least_top(slack.size());
  exact best_least;
  const auto cycles = all_cycles(graph);
  for (const edge_list& cycle : cycles) {
    exact top;
    for (const mc::edge_id e : cycle) top = std::max(top, slack[e]);
    for (const mc::edge_id e : cycle) least_top[e] = std::min(least_top[e].value_or(top), top);
    const exact mean = -total(length, cycle) / cycle.size();
    best_least = cycle == cycles[0] ? mean : std::min(best_least, mean);
  }
  for (std::size_t e = 0; e < slack.size(); ++e) {
    CHECK((slack[e] >= best_least && slack[e] == least_top[e].value_or(slack[e])));
  }
  exact first = start[0];
  for (mc::vertex_id v = 0; v < graph.n; ++v) first = std::min(first, start[v]);
  CHECK(first == 0);
}

template <class W>
void check_starts(const small_graph<W>& graph, const lengths& length,
                  const mc::schedule_result<W>& plan) {
  if (plan.kind == mc::schedule_kind::balanced) {
    if constexpr (std::is_floating_point_v<W>) {
      return check_balanced(graph, length, plan.unrounded);
    } else {
      return check_balanced(graph, length, plan.start);
    }
  }
  lengths into(graph.n);
  lengths out_of(graph.n);
  for (mc::vertex_id u = 0; u < graph.n; ++u) {
    const auto longest = longest_from(graph, length, u);
    for (mc::vertex_id v = 0; v < graph.n; ++v) {
      into[v] = std::max(into[v], longest[v].value_or(0));
      out_of[u] = std::max(out_of[u], longest[v].value_or(0));
    }
  }
  const exact horizon = *std::max_element(into.begin(), into.end());
  for (mc::vertex_id v = 0; v < graph.n; ++v) {
    CHECK(stands_for(plan.start[v],
                     plan.kind == mc::schedule_kind::earliest ? into[v] : horizon - out_of[v]));
  }
}

inline exact exactly(const exact& period) { return period; }
inline exact exactly(double period) { return mc::to_fraction(period); }

/// `built` is the graph as a digraph or as a retimed_graph.
template <class W, class G>
void check_schedule(const small_graph<W>& graph, const G& built,
                    const std::optional<mc::mean_t<W>>& period, mc::schedule_kind kind) {
  INFO(graph.describe() << ", " << name_of(kind) << " at " << period.value_or(-1));
  const auto plan = mc::schedule(built, period, kind);
  CHECK(mc::verify(built, plan).fault == no_fault);
  const auto works = [&](const exact& tried) {
    const lengths length = lengths_at(graph, tried);
    const auto cycles = all_cycles(graph);
    return std::none_of(cycles.begin(), cycles.end(),
                        [&](const edge_list& cycle) { return total(length, cycle) > 0; });
  };
  const auto best = enumerate(graph, mc::objective::max_ratio);
  REQUIRE(static_cast<bool>(plan) ==
          (period ? works(exactly(*period)) : best.status != mc::status::unbounded));
  if (period) CHECK(plan.period == *period);
  const lengths length = lengths_at(graph, exactly(plan.period));
  if (!plan) {
    check_is_cycle(graph, plan);
    CHECK(total(length, plan.edges) > 0);
    return;
  }
  if (!period) {
    const exact least = std::max(best.mean, exact());
    if constexpr (std::is_floating_point_v<W>) {
      CHECK((exactly(plan.period) >= least && exactly(std::nextafter(plan.period, -1)) < least));
    } else {
      CHECK(plan.period == least);
    }
  }
  check_starts(graph, length, plan);
}

inline constexpr std::array all_kinds{mc::schedule_kind::earliest, mc::schedule_kind::latest,
                                      mc::schedule_kind::balanced};

/// Mostly tenths, whose sums tie but for their rounding, and now and then one far larger or
/// smaller.
inline double awkward_double(random_source& random, std::int64_t least, std::int64_t most) {
  const double tenths = static_cast<double>(random.between(least, most)) / 10;
  const auto kind = random.below(40);
  return tenths * (kind == 0 ? 1e9 : kind == 1 ? 1e-30 : 1);
}

}  // namespace path_checks

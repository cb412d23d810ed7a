/// Small random graphs, and their answers by listing every cycle.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "meancycle/analysis/verify.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/result.hpp"
#include "support/seeds.hpp"

namespace mc = meancycle;

/// Comparing with this, unlike asking empty(), prints the fault.
inline const std::string no_fault;

inline constexpr std::array all_objectives{mc::objective::max_mean, mc::objective::min_mean,
                                           mc::objective::max_ratio, mc::objective::min_ratio};

template <class W>
struct small_graph {
  mc::vertex_id n = 0;
  std::vector<mc::timed_edge<W>> edges{};

  [[nodiscard]] mc::digraph<W> build() const { return mc::digraph<W>(n, edges); }

  [[nodiscard]] std::string describe() const {
    std::ostringstream text;
    text.precision(17);
    text << n << " vertices:";
    for (const auto& e : edges) {
      text << ' ' << e.from << '>' << e.to << " w" << +e.weight << " t" << +e.time;
    }
    return text.str();
  }
};

/// Up to `most` vertices, with dead ends, self-loops and parallel edges as they come.
template <class W, class Weight, class Time>
small_graph<W> random_small_graph(random_source& random, unsigned most, Weight weight, Time time) {
  small_graph<W> graph{static_cast<mc::vertex_id>(1 + random.below(most))};
  const auto vertex = [&] { return static_cast<mc::vertex_id>(random.below(graph.n)); };
  for (auto count = random.below(std::uint64_t{3} * graph.n); count > 0; --count) {
    graph.edges.push_back({vertex(), vertex(), static_cast<W>(weight()), static_cast<W>(time())});
  }
  return graph;
}

/// Weights in -spread .. spread, and times in 0 .. 3.
inline small_graph<std::int64_t> random_small_graph(random_source& random, unsigned most,
                                                    std::int64_t spread) {
  return random_small_graph<std::int64_t>(
      random, most, [&] { return random.between(-spread, spread); },
      [&] { return random.below(4); });
}

/// Calls `visit` once for each simple cycle, with its edges' positions in order.
template <class W>
void for_each_cycle(const small_graph<W>& graph,
                    const std::function<void(const std::vector<mc::edge_id>&)>& visit) {
  std::vector<mc::edge_id> path;
  std::vector<bool> on_path(graph.n);
  const std::function<void(mc::vertex_id, mc::vertex_id)> extend = [&](auto lowest, auto u) {
    on_path[u] = true;
    for (mc::edge_id e = 0; e < graph.edges.size(); ++e) {
      const mc::vertex_id v = graph.edges[e].to;
      if (graph.edges[e].from != u || v < lowest) continue;
      path.push_back(e);
      if (v == lowest) visit(path);
      if (!on_path[v]) extend(lowest, v);
      path.pop_back();
    }
    on_path[u] = false;
  };
  for (mc::vertex_id v = 0; v < graph.n; ++v) extend(v, v);
}

template <class W>
struct enumerated {
  mc::status status = mc::status::acyclic;
  mc::fraction<mc::detail::exact_t<W>> mean{};
};

/// The exact optimum, also of finite floating weights.
template <class W>
enumerated<W> enumerate(const small_graph<W>& graph, mc::objective goal) {
  using mc::detail::exact_value;
  const int sign = mc::detail::minimises(goal) ? -1 : 1;
  enumerated<W> best;
  for_each_cycle(graph, [&](const std::vector<mc::edge_id>& cycle) {
    decltype(best.mean) weight;
    decltype(best.mean) time;
    for (const mc::edge_id e : cycle) {
      weight = weight + exact_value(graph.edges[e].weight);
      time = time + exact_value(mc::detail::is_ratio(goal) ? graph.edges[e].time : W(1));
    }
    if (time == 0) {
      if (weight * sign > 0) best.status = mc::status::unbounded;
    } else if (best.status == mc::status::acyclic ||
               (best.status == mc::status::optimal && weight / time * sign > best.mean * sign)) {
      best = {mc::status::optimal, weight / time};
    }
  });
  return best;
}

/// Empty if `found` verifies and agrees with enumeration; otherwise what is wrong, with the graph.
template <class W>
std::string disagreement(const small_graph<W>& graph, const mc::result<W>& found) {
  const enumerated<W> expected = enumerate(graph, found.objective);
  std::string fault = mc::verify(graph.build(), found).fault;
  if (found.status != expected.status) {
    fault = "the status should be " + std::string(name_of(expected.status));
  } else if (found) {
    bool right = false;
    if constexpr (mc::detail::floating<W>) {
      right = mc::detail::exact_value(found.lower) <= expected.mean &&
              expected.mean <= mc::detail::exact_value(found.upper);
    } else {
      right = found.mean == expected.mean;
    }
    if (!right) fault = "the mean should be " + expected.mean.to_string();
  }
  if (fault.empty()) return fault;
  return fault + " under objective " + std::to_string(static_cast<int>(found.objective)) + " on " +
         graph.describe();
}

/// What every solve does around its search: checks the request, and completes the result.
#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <type_traits>

#include "meancycle/core/detail/views.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/solvers/detail/floating_cycle.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

inline void check_request(solver method, objective goal, const options& settings,
                          std::size_t vertex_count) {
  const bool solves_ratios =
      method == solver::automatic || method == solver::howard || method == solver::yto;
  if (is_ratio(goal) && !solves_ratios) {
    throw unsupported_problem(std::string(name_of(method)) +
                              " finds cycle means only; for a ratio use auto, howard or yto");
  }
  if (!settings.initial_values.empty() && settings.initial_values.size() != vertex_count) {
    throw error("there are " + std::to_string(settings.initial_values.size()) +
                " initial values for " + std::to_string(vertex_count) + " vertices");
  }
}

template <class View>
void reject_winning_infinity(const View& graph, bool minimise) {
  const double unbeatable = std::numeric_limits<double>::infinity() * (minimise ? -1 : 1);
  if ((minimise ? graph.range().lowest : graph.range().highest) != unbeatable) return;
  for (edge_id e = 0; e < graph.edge_count(); ++e) {
    if (graph.weight(e) != unbeatable) continue;
    reject_edge(graph.position(e),
                minimise ? "a weight of -infinity leaves no minimum (+infinity means no edge)"
                         : "a weight of +infinity leaves no maximum (-infinity means no edge)");
  }
}

/// False if the cycle has a total time of 0.
template <class View, floating W>
bool set_mean(const View& graph, const task<big_int>& job, result<W>& answer) {
  const floating_cycle best(graph, job.cycle, job.minimise);
  if (best.time == 0) return false;
  const fraction<> mean = best.reward / best.time;
  const double reached = round_down(mean);
  const double proved = round_up(answer.status == status::optimal ? job.bound : mean);
  if (!std::isfinite(reached) || !std::isfinite(proved)) {
    throw limit_exceeded("the best ratio is too large for a double: rescale the weights or times");
  }
  answer.mean = static_cast<double>(job.minimise ? -mean : mean);
  answer.lower = job.minimise ? 0.0 - proved : reached;
  answer.upper = job.minimise ? 0.0 - reached : proved;
  return true;
}

template <class View, class W>
bool set_mean(const View& graph, const task<exact_t<W>>& job, result<W>& answer) {
  using sum = std::conditional_t<std::is_class_v<W>, W, wide_int>;
  sum weight(0);
  sum time(0);
  for (const edge_id e : job.cycle) {
    weight = sum(weight + convert<sum>(graph.weight(e)));
    time = sum(time + convert<sum>(graph.time(e)));
  }
  if (time == sum(0)) return false;
  answer.mean = mean_t<W>(convert<exact_t<W>>(weight), convert<exact_t<W>>(time));
  answer.lower = answer.upper = answer.mean;
  return true;
}

/// Fills `answer` anew, in its own memory, by `search(view, task)`.
template <class W, class Search>
void run_search(const digraph<W>& graph, objective goal, solver method, const options& settings,
                result<W>& answer, const Search& search) {
  require_ieee_rules<W>();
  check_request(method, goal, settings, graph.vertex_count());
  auto& potentials = potentials_access::storage(answer.potentials);
  const auto clear_proof = [&] {
    answer.levels.clear();
    potentials.clear();
  };
  clear_proof();
  answer.edges.clear();
  answer.mean = answer.lower = answer.upper = {};
  answer.objective = goal;
  monitor watch(settings);
  watch.set_unit(minimises(goal) ? -1 : 1);
  task<exact_t<W>> job{watch,        minimises(goal), answer.status,
                       answer.edges, potentials,      answer.levels};
  with_view(graph, is_ratio(goal), [&](const auto& view) {
    if constexpr (floating<W>) reject_winning_infinity(view, job.minimise);
    try {
      search(view, job);
    } catch (const cancellation&) {
      answer.status = status::cancelled;
    }
    // A cancellation may come just as the search has found out.
    if (!job.cycle.empty() && !set_mean(view, job, answer)) answer.status = status::unbounded;
    if (answer.status == status::cancelled || answer.status == status::unbounded) clear_proof();

    answer.vertices.resize(job.cycle.size());
    vertex_id u = job.cycle.empty() ? 0 : view.target(job.cycle.back());
    for (std::size_t i = 0; i < job.cycle.size(); ++i) {
      answer.vertices[i] = std::exchange(u, view.target(job.cycle[i]));
      answer.edges[i] = view.position(job.cycle[i]);
    }
  });
  answer.value = answer.mean;
  answer.iterations = watch.state().iterations;
  answer.edge_scans = watch.state().edge_scans;
}

}  // namespace meancycle::detail

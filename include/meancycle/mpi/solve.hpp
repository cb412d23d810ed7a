/// The maximum and minimum cycle mean of a graph that is spread over MPI ranks.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/core/options.hpp"
#include "meancycle/mpi/detail/augmented.hpp"
#include "meancycle/mpi/detail/history_walk.hpp"
#include "meancycle/mpi/digraph.hpp"
#include "meancycle/mpi/result.hpp"
#include "meancycle/mpi/verify.hpp"

namespace meancycle::mpi {
namespace detail {

inline void require_supported(objective goal, solver method) {
  if (meancycle::detail::is_ratio(goal)) {
    throw unsupported_problem("ratios are not solved across ranks: solve them on one machine");
  }
  if (method != solver::automatic && method != solver::history_walk) {
    throw unsupported_problem(std::string(name_of(method)) +
                              " does not run across ranks: use auto or history-walk");
  }
}

/// Ranks that ran different solvers would misread each other's messages.
inline void require_same_request(network& net, objective goal, solver method) {
  const std::array request{static_cast<int>(goal), static_cast<int>(method)};
  for (const auto& other : from_each(net, request)) {
    if (other != request) throw error("the ranks ask for different objectives or solvers");
  }
}

/// Two means of at most n edges differ by 1/(nq) or more, so only optimal cycles beat this.
inline fraction<> just_below(const fraction<>& optimum, std::uint64_t vertices) {
  return optimum - fraction<>(1, optimum.denominator() * vertices);
}

inline void solve_shard(shard& graph, solver method, result& answer) {
  network& net = graph.net;
  const int sign = meancycle::detail::minimises(answer.objective) ? -1 : 1;
  fraction<> bar = below_every_reward(graph.rows.whole, sign);
  std::optional<fraction<>> known_mean;
  if (method == solver::history_walk) {
    known_mean = history_walk_mean(net, graph.rows, sign);
    answer.edge_scans = 2 * graph.rows.whole.vertices() * graph.rows.whole.edges;
    if (known_mean) bar = just_below(*known_mean, graph.rows.whole.vertices());
  }
  auto& proof = meancycle::detail::potentials_access::storage(answer.potentials);
  augmented search(net, graph.rows, sign, bar);
  search.run(proof);
  answer.edge_scans += search.scans();
  const std::optional<cycle>& best = search.best();
  if (method == solver::history_walk &&
      known_mean != (best ? std::optional(best->mean) : std::nullopt)) {
    throw error("internal error: history-walk's mean is not that of the cycle formed");
  }
  proof.unit = -1;
  if (!best) return;
  proof.unit = fraction<>(-sign, best->mean.denominator());
  answer.status = status::optimal;
  answer.value = answer.mean = best->mean * sign;
  answer.edges = best->edges;
  answer.vertices = graph.as_given(best->vertices);
}

}  // namespace detail

/// Collective. Every rank gets the mean and the cycle, or every rank throws the same error.
inline result solve(const digraph& graph, objective goal, solver method = solver::automatic) {
  detail::shard& mine = detail::digraph_access::shard_of(graph);
  detail::network& net = mine.net;
  result answer{.objective = goal};
  net.together([&] {
    const std::uint64_t rounds_before = net.rounds();
    const std::uint64_t bytes_before = net.bytes_sent();
    detail::require_supported(goal, method);
    detail::require_same_request(net, goal, method);
    detail::solve_shard(mine, method, answer);
    answer.bytes_sent = net.sum(net.bytes_sent() - bytes_before);
    answer.rounds = net.rounds() - rounds_before;
  });
  return answer;
}

inline result max_mean_cycle(const digraph& graph, solver method = solver::automatic) {
  return solve(graph, objective::max_mean, method);
}

inline result min_mean_cycle(const digraph& graph, solver method = solver::automatic) {
  return solve(graph, objective::min_mean, method);
}

}  // namespace meancycle::mpi

#include "meancycle/core/detail/restore_macros.inc"

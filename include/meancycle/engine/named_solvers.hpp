/// What is known of each solver that is chosen by name: what it solves, how large its numbers
/// grow, and which function it is.
#pragma once

#include <string>

#include "meancycle/core/errors.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/solvers/augmented.hpp"
#include "meancycle/solvers/detail/make_process.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/find_in_history.hpp"
#include "meancycle/solvers/find_in_policy.hpp"
#include "meancycle/solvers/full_history.hpp"
#include "meancycle/solvers/history_walk.hpp"
#include "meancycle/solvers/howard.hpp"
#include "meancycle/solvers/karp.hpp"
#include "meancycle/solvers/phased.hpp"
#include "meancycle/solvers/value_iteration.hpp"
#include "meancycle/solvers/yto.hpp"

namespace meancycle::detail {

/// Throws `unsupported_problem` unless the solver solves this objective.
inline void check_supported(solver method, objective goal) {
  const bool solves_ratios =
      method == solver::automatic || method == solver::howard || method == solver::yto;
  if (is_ratio(goal) && !solves_ratios) {
    throw unsupported_problem(std::string(name_of(method)) +
                              " finds cycle means only; for a ratio use auto, howard or yto");
  }
}

/// No number that a solver computes is larger than this.
///
/// With rewards up to W, a value moves by at most W an iteration, for at most n^2 + n iterations. A
/// mean is of at most n edges, so an excess is at most 2nW, and a path of them 2n^2 W; potentials
/// start within two such paths of zero and move by one more. `augmented` multiplies its initial
/// values by a cycle's length, and each of its phases starts within half of the range (see
/// rescale).
inline big_int value_bound(solver /*method*/, const magnitudes& sizes) {
  return walk_bound(sizes) + sizes.vertices * sizes.initial_value * 8;
}

template <class Value>
void run_named_solver(solver method, const process<Value>& graph, solution<Value>& found,
                      monitor& watch) {
  switch (method) {
    case solver::value_iteration:
      return value_iteration(graph, found, watch);
    case solver::full_history:
      return full_history(graph, found, watch);
    case solver::history_walk:
      return history_walk(graph, found, watch);
    case solver::augmented:
      return augmented(graph, found, watch);
    case solver::phased:
      return phased(graph, found, watch);
    case solver::find_in_policy:
      return find_in_policy(graph, found, watch);
    case solver::find_in_history:
      return find_in_history(graph, found, watch);
    case solver::howard:
      return howard(graph, found, watch);
    case solver::karp:
      return karp(graph, found, watch);
    case solver::yto:
      return young_tarjan_orlin(graph, found, watch);
    case solver::automatic:
      break;
  }
  throw unsupported_problem("unknown solver");
}

}  // namespace meancycle::detail

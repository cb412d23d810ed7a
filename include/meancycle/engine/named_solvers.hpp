/// Runs the solver that the options name.
#pragma once

#include "meancycle/core/errors.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/solvers/augmented.hpp"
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
      return yto(graph, found, watch);
    case solver::automatic:
      break;
  }
  throw unsupported_problem("unknown solver");
}

}  // namespace meancycle::detail

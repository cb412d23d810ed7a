/// What is known of each solver that is chosen by name: what it solves, how large its numbers
/// grow, and which function it is.
#pragma once

#include <string>

#include "meancycle/core/errors.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/detail/make_process.hpp"
#include "meancycle/detail/process.hpp"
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

/// No number that the solver computes is larger than this.
inline big_int value_bound(solver method, const magnitudes& sizes) {
  if (method == solver::yto) return walk_bound(sizes);
  return walk_bound(sizes) + sizes.vertices * sizes.initial_value * 8;
}

template <class Value>
void run_named_solver(solver method, const process<Value>& graph, solution<Value>& found,
                      monitor& watch) {
  if (method != solver::yto) throw unsupported_problem("unknown solver");
  young_tarjan_orlin(graph, found, watch);
}

}  // namespace meancycle::detail

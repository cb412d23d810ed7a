/// Solves a graph whose weights are exact: picks the solver and accumulator, and fills the answer.
#pragma once

#include <cstddef>
#include <type_traits>

#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/engine/automatic.hpp"
#include "meancycle/engine/named_solvers.hpp"
#include "meancycle/solvers/detail/first_cycle.hpp"
#include "meancycle/solvers/detail/make_process.hpp"
#include "meancycle/solvers/detail/task.hpp"

namespace meancycle::detail {

template <class View, class I>
void solve_by_name(const View& graph, solver method, task<I>& job) {
  job.watch.enter(name_of(method));
  if (!find_first_cycle(graph, job)) return;
  const auto bound_of = [&](const magnitudes& sizes) { return value_bound(method, sizes); };
  with_accumulator_for(graph, job, bound_of, [&]<class Value>(std::type_identity<Value>) {
    solve_as_process<Value>(graph, job, [&](const process<Value>& made, solution<Value>& found) {
      run_named_solver(method, made, found, job.watch);
      return true;
    });
  });
}

/// Leaves the status, the cycle as slots, the potentials, `job.best` and `job.bound`.
template <class View, class I>
void solve_exact(const View& graph, task<I>& job) {
  const solver method = job.watch.settings().solver;
  try {
    if (method == solver::automatic) {
      solve_automatically(graph, job);
    } else {
      solve_by_name(graph, method, job);
    }
  } catch (const cancellation&) {
    job.answer.status = status::cancelled;
  }
}

template <class W>
void clear_proof(result<W>& answer) {
  answer.levels.clear();
  auto& stored = potentials_access::storage(answer.potentials);
  stored.narrow.clear();
  stored.wide.clear();
}

/// Empties a result but keeps its memory.
template <class W>
void clear(result<W>& answer) {
  answer.mean = answer.lower = answer.upper = {};
  answer.edges.clear();
  answer.vertices.clear();
  clear_proof(answer);
}

/// Makes room for any optimal answer on n vertices. The potentials trade places with the solver's
/// values, which have one more.
template <class W>
void reserve(result<W>& answer, std::size_t n) {
  check_size(n, "vertices");
  answer.edges.reserve(n);
  answer.vertices.reserve(n);
  potentials_access::storage(answer.potentials).narrow.reserve(n + 1);
}

/// Exchanges the members whose types do not depend on the weight.
template <class A, class B>
void swap_cycle_and_proof(result<A>& a, result<B>& b) {
  std::swap(a.status, b.status);
  std::swap(a.edges, b.edges);
  std::swap(a.vertices, b.vertices);
  std::swap(a.potentials, b.potentials);
  std::swap(a.levels, b.levels);
}

template <class View, class W>
void solve_exact_weights(const View& graph, monitor& watch, workspace& space, result<W>& answer) {
  using I = exact_t<W>;
  result<I> working;
  swap_cycle_and_proof(working, answer);
  task<I> job{watch, working, space, minimises(answer.objective)};
  watch.set_unit(job.minimise ? -1 : 1);
  for (const std::int64_t value : watch.settings().initial_values) {
    job.initial_values.push_back(job.template reward<I>(value));
  }
  solve_exact(graph, job);
  swap_cycle_and_proof(working, answer);
  if (answer.edges.empty() || answer.status == status::unbounded) return;
  if (job.best.time == I(0)) {  // Cancelled just as it had found out.
    answer.status = status::unbounded;
    return;
  }
  answer.mean = fraction<I>(job.template reward<I>(job.best.reward), job.best.time);
  answer.lower = answer.upper = answer.mean;
}

}  // namespace meancycle::detail

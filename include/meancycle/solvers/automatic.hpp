/// The default solver.
#pragma once

#include "meancycle/detail/first_cycle.hpp"
#include "meancycle/detail/make_process.hpp"
#include "meancycle/solvers/yto.hpp"

namespace meancycle::detail {

template <class View, class I>
void solve_automatically(const View& graph, task<I>& job) {
  job.watch.enter("yto");
  if (!find_first_cycle(graph, job)) return;
  with_accumulator_for(graph, job, walk_bound, [&]<class Value>(std::type_identity<Value>) {
    solve_as_process<Value>(graph, job, [&](const process<Value>& made, solution<Value>& found) {
      young_tarjan_orlin(made, found, job.watch);
    });
  });
}

}  // namespace meancycle::detail

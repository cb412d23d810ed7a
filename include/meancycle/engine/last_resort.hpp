/// History-walk as the default solver's last stage, which is there to bound its time.
///
/// Hardly a graph gets this far. So built-in widths all run in big_int, which spares every user the
/// time to compile it for each of them, with its vector kernels.
#pragma once

#include <cstddef>
#include <type_traits>

#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/process.hpp"
#include "meancycle/solvers/history_walk.hpp"

namespace meancycle::detail {

template <class To, class From>
MEANCYCLE_NOINLINE buffer<To> converted(const buffer<From>& numbers) {
  buffer<To> made(numbers.size());
  for (std::size_t i = 0; i < made.size(); ++i) made[i] = convert<To>(numbers[i]);
  return made;
}

/// For a mean.
template <class Value>
void run_last_resort(const process<Value>& graph, solution<Value>& found, monitor& watch) {
  if constexpr (std::is_class_v<Value>) {
    history_walk(graph, found, watch);
  } else {
    const process<big_int> wide{
        graph.first, graph.target, converted<big_int>(graph.reward), {}, {}};
    solution<big_int> best{{found.best.edges, {}}, {}};
    best.best.add_up(wide);
    const auto take_cycle = [&] {
      found.best.edges.swap(best.best.edges);
      found.best.add_up(graph);
    };
    try {
      history_walk(wide, best, watch);
    } catch (const cancellation&) {
      take_cycle();
      throw;
    }
    take_cycle();
    found.potential = converted<Value>(best.potential);
  }
}

}  // namespace meancycle::detail

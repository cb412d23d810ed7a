/// What the files of the compiled target share, so that each solver is compiled once.
#pragma once

#include <cstdint>

#include "meancycle/solve.hpp"

namespace meancycle::detail {

#define MEANCYCLE_SOLVERS_ON_COPY(Value, ...)                                                   \
  __VA_ARGS__ void run_named_solver(solver, const process<Value>&, solution<Value>&, monitor&); \
  __VA_ARGS__ bool take_turns(const process<Value>&, solution<Value>&, monitor&,                \
                              const stage_plan&, handover)

MEANCYCLE_SOLVERS_ON_COPY(std::int64_t, extern template);
MEANCYCLE_SOLVERS_ON_COPY(big_int, extern template);
#if MEANCYCLE_INT128
MEANCYCLE_SOLVERS_ON_COPY(wide_int, extern template);
#endif

template <class W>
void solve_compiled(const digraph<W>& graph, objective goal, solver method, const options& settings,
                    workspace* space, result<W>& answer) {
  if (method != solver::automatic) return solve_by_name(graph, goal, method, settings, answer);
  solve_automatically(graph, goal, settings, *space, answer);
}

#define MEANCYCLE_SOLVE_COMPILED(W)                                                              \
  template void solve_compiled(const digraph<W>&, objective, solver, const options&, workspace*, \
                               result<W>&)

}  // namespace meancycle::detail

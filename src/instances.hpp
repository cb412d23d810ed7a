/// What the files of the compiled target share, so that each solver is compiled once.
#pragma once

#include <cstdint>

#include "meancycle/solve.hpp"

namespace meancycle::detail {

#define MEANCYCLE_NAMED_SOLVERS(Value, ...) \
  __VA_ARGS__ void run_named_solver(solver, const process<Value>&, solution<Value>&, monitor&)

MEANCYCLE_NAMED_SOLVERS(std::int64_t, extern template);
MEANCYCLE_NAMED_SOLVERS(big_int, extern template);
#if MEANCYCLE_INT128
MEANCYCLE_NAMED_SOLVERS(wide_int, extern template);
#endif

}  // namespace meancycle::detail

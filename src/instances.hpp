/// The templates that the project's own programs compile once and share.
#pragma once

#include <cstdint>

#include "meancycle/solve.hpp"

#define MEANCYCLE_SOLVE_INSTANCE(W)                                                  \
  template void meancycle::detail::solve_into(                                       \
      const meancycle::digraph<W>&, meancycle::objective, const meancycle::options&, \
      meancycle::detail::workspace&, meancycle::result<W>&)

#define MEANCYCLE_NAMED_SOLVER_INSTANCE(Value)                     \
  template void meancycle::detail::run_named_solver(               \
      meancycle::solver, const meancycle::detail::process<Value>&, \
      meancycle::detail::solution<Value>&, meancycle::detail::monitor&)

extern MEANCYCLE_SOLVE_INSTANCE(std::int64_t);
extern MEANCYCLE_SOLVE_INSTANCE(double);
extern MEANCYCLE_SOLVE_INSTANCE(meancycle::big_int);
extern MEANCYCLE_NAMED_SOLVER_INSTANCE(std::int64_t);
extern MEANCYCLE_NAMED_SOLVER_INSTANCE(meancycle::big_int);
#if defined(__SIZEOF_INT128__) && !defined(MEANCYCLE_NO_INT128)
extern MEANCYCLE_NAMED_SOLVER_INSTANCE(meancycle::detail::wide_int);
#endif

#include "instances.hpp"

MEANCYCLE_NAMED_SOLVER_INSTANCE(std::int64_t);
MEANCYCLE_NAMED_SOLVER_INSTANCE(meancycle::big_int);
#if defined(__SIZEOF_INT128__) && !defined(MEANCYCLE_NO_INT128)
MEANCYCLE_NAMED_SOLVER_INSTANCE(meancycle::detail::wide_int);
#endif

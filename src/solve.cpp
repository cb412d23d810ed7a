#include "instances.hpp"

MEANCYCLE_SOLVE_INSTANCE(std::int64_t);
MEANCYCLE_SOLVE_INSTANCE(double);
MEANCYCLE_SOLVE_INSTANCE(meancycle::big_int);

#include "instances.hpp"

MEANCYCLE_SOLVE_INSTANCE(std::int64_t);
MEANCYCLE_SOLVE_INSTANCE(double);

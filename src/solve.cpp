#include "instances.hpp"

namespace meancycle::detail {

MEANCYCLE_SOLVE_COMPILED(int);
MEANCYCLE_SOLVE_COMPILED(long);
MEANCYCLE_SOLVE_COMPILED(long long);
MEANCYCLE_SOLVE_COMPILED(double);
MEANCYCLE_SOLVE_COMPILED(big_int);

}  // namespace meancycle::detail

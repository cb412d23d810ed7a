#include "instances.hpp"

namespace meancycle::detail {

MEANCYCLE_SOLVERS_FOR(int, template);
MEANCYCLE_SOLVERS_FOR(long, template);
MEANCYCLE_SOLVERS_FOR(long long, template);
MEANCYCLE_SOLVERS_FOR(double, template);
MEANCYCLE_SOLVERS_FOR(big_int, template);

}  // namespace meancycle::detail

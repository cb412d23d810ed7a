#include "instances.hpp"

namespace meancycle::detail {

MEANCYCLE_SOLVERS_ON_COPY(std::int64_t, template);
MEANCYCLE_SOLVERS_ON_COPY(big_int, template);
#if MEANCYCLE_INT128
MEANCYCLE_SOLVERS_ON_COPY(wide_int, template);
#endif

}  // namespace meancycle::detail

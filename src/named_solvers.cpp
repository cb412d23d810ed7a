#include "instances.hpp"

namespace meancycle::detail {

MEANCYCLE_NAMED_SOLVERS(std::int64_t, template);
MEANCYCLE_NAMED_SOLVERS(big_int, template);
#if MEANCYCLE_INT128
MEANCYCLE_NAMED_SOLVERS(wide_int, template);
#endif

}  // namespace meancycle::detail

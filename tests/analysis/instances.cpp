#include "analysis/checks.hpp"

ANALYSIS_INSTANCES(, std::int64_t);
ANALYSIS_INSTANCES(, double);

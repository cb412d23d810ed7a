/// meancycle: the cycle of highest or lowest mean weight in a directed graph, with a proof.
///
/// This includes everything but adapters/, io/ and mpi/.
#pragma once

#include "meancycle/analysis/verify.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/solve.hpp"

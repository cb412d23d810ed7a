/// meancycle: the cycle of highest or lowest mean weight in a directed graph, with a proof.
///
/// This includes everything but adapters/, io/ and mpi/.
#pragma once

#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/discounted.hpp"
#include "meancycle/analysis/incremental.hpp"
#include "meancycle/analysis/max_plus.hpp"
#include "meancycle/analysis/policy.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/analysis/verify_policy.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/generators/two_out.hpp"
#include "meancycle/generators/worst_case.hpp"
#include "meancycle/solve.hpp"
#include "meancycle/solvers/stepper.hpp"

/// meancycle: the cycle of highest or lowest mean weight in a directed graph, with a proof.
///
/// This includes everything but adapters/, dataflow/, io/, mpi/ and analysis/optimal_cycles.hpp.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

/// A program written for one release works with every later one.
#define MEANCYCLE_VERSION_MAJOR 0
#define MEANCYCLE_VERSION_MINOR 3
#define MEANCYCLE_VERSION_PATCH 0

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
#include "meancycle/paths/negative_cycle.hpp"
#include "meancycle/paths/retime.hpp"
#include "meancycle/paths/reusable.hpp"
#include "meancycle/paths/schedule.hpp"
#include "meancycle/paths/shortest_paths.hpp"
#include "meancycle/paths/verify.hpp"
#include "meancycle/ranking/best_cycles.hpp"
#include "meancycle/ranking/verify.hpp"
#include "meancycle/solve.hpp"
#include "meancycle/solvers/augmented.hpp"
#include "meancycle/solvers/find_in_history.hpp"
#include "meancycle/solvers/find_in_policy.hpp"
#include "meancycle/solvers/full_history.hpp"
#include "meancycle/solvers/history_walk.hpp"
#include "meancycle/solvers/howard.hpp"
#include "meancycle/solvers/karp.hpp"
#include "meancycle/solvers/phased.hpp"
#include "meancycle/solvers/stepper.hpp"
#include "meancycle/solvers/value_iteration.hpp"
#include "meancycle/solvers/yto.hpp"

#include "meancycle/core/detail/restore_macros.inc"

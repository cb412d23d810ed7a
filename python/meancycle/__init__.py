"""The cycle of highest or lowest mean weight in a directed graph: exact, with a proof.

>>> max_mean_cycle([("a", "b", 4), ("b", "a", 5), ("b", "b", 3)]).value
Fraction(9, 2)

Every call takes its graph in any of these forms, and names edges by what indexes them there:

- a networkx graph, with edges named (from, to), or (from, to, key) in a multigraph;
- a list of (from, to, weight) or (from, to, weight, time), with edges named by position;
- a tuple of arrays or lists, (sources, targets, weights) with or without times, likewise;
- a square NumPy array or SciPy sparse matrix, with edges named (row, column).

int, Fraction and Decimal weights are exact at any size, and give Fractions. Floats give floats.
An infinity on the losing side is no edge. Bad values raise ValueError, and wrong types TypeError.
"""

from ._core import SOLVERS, __version__
from ._critical import CriticalComponent, CriticalGraph, critical_graph
from ._dataflow import Channel, DataflowStatus, Throughput, throughput
from ._incremental import IncrementalSolver
from ._max_plus import Spectrum, max_plus_spectrum
from ._options import Objective, Options, Progress
from ._policy import DiscountedPolicy, Policy, optimal_discounted_policy, optimal_policy
from ._result import Result, Status
from ._solve import max_mean_cycle, max_ratio_cycle, min_mean_cycle, min_ratio_cycle, solve
from ._verify import Verdict, verify

__all__ = [
    "SOLVERS",
    "Channel",
    "CriticalComponent",
    "CriticalGraph",
    "DataflowStatus",
    "DiscountedPolicy",
    "IncrementalSolver",
    "Objective",
    "Options",
    "Policy",
    "Progress",
    "Result",
    "Spectrum",
    "Status",
    "Throughput",
    "Verdict",
    "__version__",
    "critical_graph",
    "max_mean_cycle",
    "max_plus_spectrum",
    "max_ratio_cycle",
    "min_mean_cycle",
    "min_ratio_cycle",
    "optimal_discounted_policy",
    "optimal_policy",
    "solve",
    "throughput",
    "verify",
]

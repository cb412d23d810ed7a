"""The cycle of highest or lowest mean weight in a directed graph: exact, with a proof.

>>> max_mean_cycle([("a", "b", 4), ("b", "a", 5), ("b", "b", 3)]).value
Fraction(9, 2)

Every call takes its graph in any of these forms, and names edges by what indexes them there:

- a list of (from, to, weight) or (from, to, weight, time), with edges named by position;
- a tuple of arrays or lists, (sources, targets, weights) with or without times, likewise;
- a pandas DataFrame with an edge in each row, or what `read` and `generate` return, likewise;
- a networkx graph or a dict of dicts, with edges named (from, to) or (from, to, key);
- a rustworkx or igraph graph, with edges named by index;
- a square NumPy array, SciPy sparse matrix or labelled DataFrame, with edges named (row, column).

int, Fraction, Decimal and durations are exact at any size, and give Fractions. Floats give floats.
When maximising, an edge of weight -inf is ignored; when minimising, one of +inf is. GraphOptions
lists the keywords that say how a graph is read. Bad values raise ValueError, wrong types raise
TypeError, and what may have been meant in another way gets an InputWarning.
"""

from ._buffers import Buffers, Sizing, SizingProgress, SizingStatus, size_buffers
from ._core import FAMILIES, SOLVERS, __version__
from ._critical import CriticalComponent, CriticalGraph, critical_graph
from ._dataflow import DataflowStatus, Throughput, throughput
from ._draw import Drawing, draw
from ._edge_list import EdgeList
from ._files import read, read_sdf3, write_sdf3
from ._incremental import IncrementalSolver
from ._iteration import Iteration, generate, value_iteration
from ._max_plus import Spectrum, max_plus_spectrum
from ._mdp import MdpSolution, solve_mdp
from ._model import Channel
from ._options import GraphOptions, Objective, Options, Progress
from ._paths import (
    Feasibility,
    NegativeCycle,
    Schedule,
    ShortestPaths,
    find_negative_cycle,
    schedule,
    shortest_paths,
)
from ._policy import DiscountedPolicy, Policy, optimal_discounted_policy, optimal_policy
from ._ranking import BestCycles, best_cycles
from ._result import Cycle, Result, Status
from ._solve import max_mean_cycle, max_ratio_cycle, min_mean_cycle, min_ratio_cycle, solve
from ._text import InputWarning
from ._verify import Verdict, verify

__all__ = [
    "FAMILIES",
    "SOLVERS",
    "BestCycles",
    "Buffers",
    "Channel",
    "CriticalComponent",
    "CriticalGraph",
    "Cycle",
    "DataflowStatus",
    "DiscountedPolicy",
    "Drawing",
    "EdgeList",
    "Feasibility",
    "GraphOptions",
    "IncrementalSolver",
    "InputWarning",
    "Iteration",
    "MdpSolution",
    "NegativeCycle",
    "Objective",
    "Options",
    "Policy",
    "Progress",
    "Result",
    "Schedule",
    "ShortestPaths",
    "Sizing",
    "SizingProgress",
    "SizingStatus",
    "Spectrum",
    "Status",
    "Throughput",
    "Verdict",
    "__version__",
    "best_cycles",
    "critical_graph",
    "draw",
    "find_negative_cycle",
    "generate",
    "max_mean_cycle",
    "max_plus_spectrum",
    "max_ratio_cycle",
    "min_mean_cycle",
    "min_ratio_cycle",
    "optimal_discounted_policy",
    "optimal_policy",
    "read",
    "read_sdf3",
    "schedule",
    "shortest_paths",
    "size_buffers",
    "solve",
    "solve_mdp",
    "throughput",
    "value_iteration",
    "verify",
    "write_sdf3",
]

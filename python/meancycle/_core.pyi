"""The compiled part, from python/src. Edges are slots, and numbers are in the caller's units."""

from collections.abc import Hashable, Iterable, Sequence
from enum import Enum
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._numbers import Value
from ._options import Settings
from ._table import Column, Indices

__version__: str
SOLVERS: tuple[str, ...]

_Columns: TypeAlias = tuple[
    list[Hashable], Indices, Indices, Column, Column | None, list[Hashable] | None
]
"""Nodes, sources, targets, weights, times and keys."""

_Verdict: TypeAlias = tuple[str, int | None]
"""The fault, and the edge at fault."""

_Answer: TypeAlias = tuple[str, tuple[Value, Value, Value], Indices, Proof, int, int]
"""Status, (value, lower, upper), the cycle's edges, proof, iterations and edge scans."""

class InvalidEdge(ValueError):
    """Its arguments are the edge and the cause."""

class Objective(Enum):
    max_mean = 0
    min_mean = 1
    max_ratio = 2
    min_ratio = 3

class Units:
    def __init__(self, weight: Fraction, time: Fraction, floating: bool, /) -> None: ...

class Graph:
    def __init__(
        self,
        vertex_count: int,
        sources: Indices,
        targets: Indices,
        weights: Column,
        times: Column | None,
        units: Units,
    ) -> None: ...

class Proof:
    def __init__(self, multiples: list[int], unit: Fraction, levels: list[int], /) -> None: ...
    def parts(self) -> tuple[list[int], Fraction, list[int]]: ...

class Incremental:
    def __init__(self, graph: Graph, goal: Objective, settings: Settings, /) -> None: ...
    def set_weight(self, edge: int, stored: float, /) -> None: ...
    def set_time(self, edge: int, stored: float, /) -> None: ...
    def set_enabled(self, edge: int, enabled: bool, /) -> None: ...
    def solve(self) -> _Answer: ...
    def verify(self) -> _Verdict: ...

def read_networkx(graph: Any, weight: Any, time: Any) -> _Columns: ...
def read_edge_list(rows: Iterable[Any], timed: bool) -> _Columns: ...
def read_numbers(numbers: Iterable[Any]) -> Column: ...
def solve(graph: Graph, goal: Objective, settings: Settings, /) -> _Answer: ...
def verify(
    graph: Graph,
    goal: Objective,
    status: str,
    values: tuple[Value, Value, Value],
    vertices: NDArray[np.uint32],
    edges: NDArray[np.uint32],
    proof: Proof,
    /,
) -> _Verdict: ...
def optimal_policy(
    graph: Graph, goal: Objective, settings: Settings, /
) -> tuple[str, Indices, list[Value | None], list[Value | None]]:
    """Status, and the edge, gain and bias of each vertex that has an edge to take."""

def discounted(
    graph: Graph, discount: float, goal: Objective, settings: Settings, /
) -> tuple[str, Indices, NDArray[np.float64]]:
    """Status, and the edge and value of each vertex that has an edge to take."""

def critical_graph(
    graph: Graph, goal: Objective, settings: Settings, max_cycles: int, /
) -> tuple[str, Value | None, list[tuple[Indices, Indices, int]], list[Indices], bool]:
    """Status, value, (vertices, edges, cyclicity) of each component, cycles, and if that is all."""

def max_plus_spectrum(
    graph: Graph, goal: Objective, settings: Settings, max_vectors: int, no_edge: float, /
) -> tuple[str, Value | None, list[list[Value]], int, list[Value], int]:
    """Status, eigenvalue, eigenvectors, the size of their basis, cycle times and cyclicity."""

def throughput(
    actors: Sequence[tuple[str, list[Fraction]]],
    channels: Sequence[tuple[str, int, int, list[int], list[int], int]],
    serial: bool,
    memory_limit: int | None,
    settings: Settings,
) -> tuple[
    str, Fraction | None, Fraction | None, Fraction | None, list[int], list[int], list[int], bool
]:
    """Status, period, its bounds, repetitions, critical actors and channels, and if verified."""

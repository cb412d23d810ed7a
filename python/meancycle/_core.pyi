"""The compiled part, from python/src. Edges are slots, and numbers are in the caller's units."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from enum import Enum
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._column import Indices, Value
from ._options import Settings

__version__: str
FAMILIES: tuple[str, ...]
FORMATS: tuple[str, ...]
SOLVERS: tuple[str, ...]

_Ids: TypeAlias = NDArray[np.uint32]
_Values: TypeAlias = NDArray[Any] | list[Any]

_Verdict: TypeAlias = tuple[str, int | None]
"""The fault, and the edge at fault."""

class InvalidEdge(ValueError):
    """Its arguments are the edge, the cause, and the edges of any cycle of negative total time."""

class Objective(Enum):
    max_mean = 0
    min_mean = 1
    max_ratio = 2
    min_ratio = 3

# numbers.cpp

class Form(Enum):
    fraction = 0
    nearest_float = 1
    factor = 2

class Units:
    def __init__(self, weight: Fraction, time: Fraction, form: Form, /) -> None: ...

class Numbers:
    """Exact numbers, some of which may be missing."""

    def __init__(self, numbers: Iterable[Value | None], form: Form, /) -> None: ...
    def tolist(self, missing: Any) -> list[Any]:
        """In their form."""
    def by(self, keys: Iterable[Hashable], /) -> dict[Any, Any]:
        """The same under these keys, without the missing numbers."""
    def exact(self) -> list[Fraction | None]: ...
    def signs(self) -> Indices:
        """-1, 0 or 1, and 2 for a missing number."""

# readers.cpp

_Wanted: TypeAlias = tuple[Any, int, bool]
"""A name or a function, the number where it is missing, and whether bare data stands for it."""

_Found: TypeAlias = tuple[list[_Values], list[int], list[Hashable]]
"""For each wanted attribute its column and how often it was missing; other names with numbers."""

def read_adjacency(
    nodes: Any, rows: Iterable[tuple[Any, Any]], keyed: bool, wanted: list[_Wanted], /
) -> tuple[list[Hashable], Indices, Indices, list[Hashable] | None, _Found]:
    """Vertices, sources, targets, keys and attributes."""

def read_attributes(
    data: Iterable[Any], ends: tuple[list[Any], list[Any]] | None, wanted: list[_Wanted]
) -> tuple[list[int], _Found]:
    """The positions that a function hid, and the attributes of the others."""

def read_edge_list(
    rows: Iterable[Any], timed: bool, needs_weights: bool, /
) -> tuple[list[Hashable], Indices, Indices, _Values, _Values | None]: ...
def read_numbers(numbers: Iterable[Any]) -> _Values: ...

# files.cpp

_Reading: TypeAlias = Mapping[str, Any]
"""Fields of io::read_options."""

_Edges: TypeAlias = tuple[Indices, Indices, NDArray[Any], NDArray[Any] | None]

_File: TypeAlias = tuple[
    list[str], bool, _Edges, tuple[Fraction, Fraction], list[Fraction], list[str], str
]
"""Names, whether they are numbers, edges, their two units, factors, notes and a description."""

def read_file(path: str | os.PathLike[str], reading: _Reading, settings: Settings, /) -> _File: ...
def read_text(text: str, reading: _Reading, source: str, /) -> _File: ...
def choose_columns(
    header: list[str], reading: _Reading, /
) -> tuple[int, int, int, int | None, int | None, int | None, int | None]:
    """The positions of from, to, weight, time, fee, ask and direction."""

def notes_on_unused(edges: list[str], vertices: list[str], reading: _Reading, /) -> list[str]: ...
def notes_on_matrix(entries: NDArray[np.float64], order: int, product: bool, /) -> list[str]: ...
def compare_product(factors: list[Fraction], /) -> int:
    """The sign of the product less 1."""

def decimal_text(number: Fraction, /) -> str: ...
def draw(
    title: str,
    vertex_count: int,
    edges: list[_Ids],
    vertex_label: Callable[[int], str],
    edge_label: Callable[[int], str],
    /,
) -> str:
    """`edges` is sources, targets, red vertices, red edges, bold edges and hidden edges."""

# graph.cpp, solve.cpp and proof.cpp

_Answer: TypeAlias = tuple[str, tuple[Value, Value, Value], Indices, Proof, int, int]
"""Status, (value, lower, upper), the cycle's edges, proof, iterations and edge scans."""

class Graph:
    def __init__(
        self,
        vertex_count: int,
        sources: Indices,
        targets: Indices,
        weights: _Values,
        times: _Values | None,
        units: Units,
    ) -> None: ...
    def has_rounded_times(self) -> bool: ...
    def lags(self) -> Numbers | None:
        """By how much each vertex's times were shifted, if any was negative."""

class Proof:
    def __init__(self, multiples: list[int], unit: Fraction, levels: list[int], /) -> None: ...
    def parts(self) -> tuple[list[int], Fraction, list[int]]: ...

class Incremental:
    """It takes numbers as they are stored."""

    def __init__(self, graph: Graph, goal: Objective, settings: Settings, /) -> None: ...
    def set_weight(self, edge: int, weight: float, /) -> None: ...
    def set_time(self, edge: int, time: float, /) -> None: ...
    def set_enabled(self, edge: int, enabled: bool, /) -> None: ...
    def add_edge(self, source: int, target: int, weight: float, time: float, /) -> None: ...
    def solve(self) -> _Answer: ...
    def verify(self) -> _Verdict: ...

def solve(graph: Graph, goal: Objective, settings: Settings, /) -> _Answer: ...
def verify(
    graph: Graph,
    goal: Objective,
    status: str,
    values: tuple[Value, Value, Value],
    vertices: _Ids,
    edges: _Ids,
    proof: Proof,
    /,
) -> _Verdict: ...

# analysis.cpp

class Critical:
    def __init__(self, graph: Graph, goal: Objective, settings: Settings, /) -> None: ...
    def summary(self) -> tuple[str, Value | None, list[tuple[Indices, Indices, int]]]:
        """Status, value, and (vertices, edges, cyclicity) of each component."""
    def cycles(self, limit: int, settings: Settings, /) -> tuple[list[Indices], bool]: ...
    def slacks(self, edges: _Ids, /) -> Numbers: ...
    def margin(self, edge: int, settings: Settings, /) -> Value | None: ...

def optimal_policy(
    graph: Graph, goal: Objective, settings: Settings, /
) -> tuple[str, Indices, Numbers, Numbers]:
    """Status, and the edge, gain and bias of each vertex that has an edge to take."""

def verify_policy(
    graph: Graph,
    goal: Objective,
    status: str,
    vertices: _Ids,
    next: _Ids,
    edges: _Ids,
    gains: list[Fraction | None],
    biases: list[Fraction | None],
    /,
) -> _Verdict: ...
def discounted(
    graph: Graph, discount: float, goal: Objective, settings: Settings, /
) -> tuple[str, Indices, NDArray[np.float64]]:
    """Status, and the edge and value of each vertex that has an edge to take."""

def max_plus_spectrum(
    graph: Graph, goal: Objective, settings: Settings, max_vectors: int, /
) -> tuple[str, Value | None, list[Numbers], int, Numbers, int]:
    """Status, eigenvalue, eigenvectors, the size of their basis, cycle times and cyclicity."""

# paths.cpp

_Paths: TypeAlias = tuple[str, Indices, Indices, Fraction, Numbers]
"""Status, the cycle, the tree's edges, the total or the period, and distances or starts."""

_PathClaim: TypeAlias = tuple[str, _Ids, _Ids, _Ids, Fraction, list[Fraction | None]]
"""The same, but the cycle's vertices come before its edges, and the tree is by vertex."""

def find_negative_cycle(graph: Graph, source: int | None, settings: Settings, /) -> _Paths: ...
def shortest_paths(graph: Graph, source: int, settings: Settings, /) -> _Paths: ...
def schedule(graph: Graph, period: Fraction | None, kind: str, settings: Settings, /) -> _Paths: ...
def verify_paths(
    graph: Graph, source: int | None, claim: _PathClaim, parents: _Ids, /
) -> _Verdict: ...
def verify_schedule(graph: Graph, kind: str, is_least: bool, claim: _PathClaim, /) -> _Verdict: ...

# ranking.cpp

_Asked: TypeAlias = tuple[int | None, int | None, int | None, Fraction | None]
"""Count, through, max_length and bound."""

def best_cycles(
    graph: Graph,
    goal: Objective,
    asked: _Asked,
    seconds: float | None,
    memory_limit: int | None,
    settings: Settings,
    /,
) -> tuple[Indices, list[int], Numbers, bool, Any]:
    """The cycles' edges end to end, where each ends, their values, `proved` and `stopped_by`."""

def verify_cycles(
    graph: Graph,
    goal: Objective,
    asked: _Asked,
    vertices: _Ids,
    edges: _Ids,
    ends: list[int],
    values: list[Fraction | None],
    /,
) -> _Verdict: ...

# paper.cpp

_Step: TypeAlias = tuple[Numbers, Indices, tuple[Indices, list[int], Numbers]]
"""Values, the policy's edges, and its cycles as `best_cycles` gives them."""

class Stepper:
    def __init__(
        self, graph: Graph, goal: Objective, gauss_seidel: bool, initial: list[Fraction], /
    ) -> None: ...
    def step(self) -> _Step: ...

def generate(family: str, size: int, seed: int, /) -> tuple[int, _Edges, Indices]:
    """The number of vertices, the edges, and any initial values."""

# dataflow.cpp

_Channel: TypeAlias = tuple[str, int, int, list[int], list[int], int]

_Sizing: TypeAlias = tuple[int, int, Fraction, list[int | None]]
"""Total, lower bound, period and capacities."""

class Model:
    def __init__(
        self,
        actors: Sequence[tuple[str, list[Fraction]]],
        channels: Sequence[_Channel],
        serial: bool,
        /,
    ) -> None: ...

class FlowProof: ...

def throughput(
    model: Model, memory_limit: int | None, settings: Settings, /
) -> tuple[
    str,
    Fraction | None,
    Fraction | None,
    Fraction | None,
    list[int],
    list[int],
    list[int],
    bool,
    FlowProof,
]:
    """Status, period, its bounds, repetitions, critical actors and channels, and if verified."""

def verify_throughput(
    model: Model,
    status: str,
    period: Value,
    repetitions: list[int],
    actors: list[int],
    channels: list[int],
    proof: FlowProof,
    settings: Settings,
    /,
) -> str: ...
def size_buffers(
    model: Model,
    period: Fraction | None,
    front: bool,
    rules: list[tuple[int, int | None, int | None]],
    seconds: float | None,
    memory_limit: int | None,
    settings: Settings,
    /,
) -> tuple[str, _Sizing | None, list[_Sizing], Fraction | None, list[int], list[int], list[int]]:
    """Status, sizing, front, least period, and critical actors, channels and full channels."""

def read_sdf3(
    path: str | os.PathLike[str], /
) -> tuple[list[tuple[str, list[Fraction]]], list[_Channel], list[int | None], list[str]]:
    """Actors, channels, token sizes and notes."""

def sdf3_text(
    model: Model, capacity: list[int | None], token_sizes: list[int | None], name: str, /
) -> str: ...

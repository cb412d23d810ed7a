"""Negative cycles, shortest paths, and start times that repeat with a period."""

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple, Unpack, get_args

import numpy as np

from . import _core
from ._column import Indices, Number, Value
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._numbers import enclose
from ._options import Options, settings_of
from ._problem import Problem, problem_of, problem_with, read_graph
from ._record import Record, on_first_use, unfinished
from ._result import Cycle
from ._table import Table
from ._text import brief
from ._weights import weight_of

ScheduleKind = Literal["earliest", "latest", "balanced"]


class Feasibility(StrEnum):
    """Whether the constraints that the edges stand for can be met. Each equals its name."""

    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    """The answer's cycle shows that they cannot."""
    CANCELLED = "cancelled"
    """The progress callback returned False."""


class PathEvidence(NamedTuple):
    tree: Table
    """The edges that fix the distances or the starts."""
    number: Fraction
    """The cycle's weight or the period, before any rounding."""
    shown: Value | None
    """The same as the caller got it."""
    by_vertex: _core.Numbers


def _by_vertex(answer: Any) -> dict[Any, Value]:
    evidence: PathEvidence = answer._evidence
    return evidence.by_vertex.by(evidence.tree.nodes)


def _last_edges(answer: Any) -> dict[Any, Any]:
    tree: Table = answer._evidence.tree
    edges = tree.edges_at(np.arange(len(tree.sources)))
    return dict(zip(tree.nodes_at(tree.targets), edges, strict=True))


@dataclass(frozen=True, repr=False, kw_only=True)
class NegativeCycle(Cycle):
    """A simple cycle whose total weight, `value`, is below zero."""

    source: Any = field(repr=False)
    """The vertex that reaches it, if one was given."""
    _evidence: PathEvidence = field(compare=False, repr=False)


@dataclass(frozen=True, repr=False)
class ShortestPaths(Record):
    """It is true if the paths were found, and false if the source reaches a negative cycle."""

    status: Feasibility
    source: Any
    value: Value | None
    """The total weight of the negative cycle, if there is one."""
    cycle: list[Any]
    """Its vertices in the order travelled, the first not repeated."""
    edges: list[Any]
    """The edge that leaves each of those vertices."""
    _evidence: PathEvidence = field(compare=False, repr=False)
    distance: dict[Any, Value] = on_first_use(_by_vertex)
    """The least total weight of a path to each vertex that the source reaches."""
    edge: dict[Any, Any] = on_first_use(_last_edges)
    """The last edge of the path to each of those vertices but the source."""

    def path(self, vertex: Any) -> list[Any]:
        """The vertices of a shortest path from the source. Raises ValueError if there is none."""
        tree = self._evidence.tree
        if not self:
            raise ValueError(f"there are no shortest paths: the status is {self.status}")
        backwards, source = [tree.vertex_of(vertex)], tree.vertex_of(self.source)
        while backwards[-1] != source:
            if (parent := self._parents[backwards[-1]]) < 0:
                raise ValueError(f"the source does not reach vertex {brief(vertex)}")
            backwards.append(parent)
        return tree.nodes_at(np.array(backwards[::-1]))

    def __bool__(self) -> bool:
        return self.status == Feasibility.FEASIBLE

    def __repr__(self) -> str:
        shown = f"distance={brief(self.distance)}" if self else f"cycle={brief(self.cycle)}"
        return f"ShortestPaths(status={brief(self.status)}, source={brief(self.source)}, {shown})"

    @cached_property
    def _parents(self) -> list[int]:
        tree = self._evidence.tree
        parents = np.full(len(tree.nodes), -1)
        parents[tree.targets] = tree.sources
        listed: list[int] = parents.tolist()
        return listed


@dataclass(frozen=True, repr=False, kw_only=True)
class Schedule(Record):
    """It is true if there are start times, and false if a cycle forbids the period."""

    status: Feasibility
    kind: ScheduleKind
    period: Value | None
    """The period that was given, or else the least that works. None if none does."""
    start: dict[Any, Value] = on_first_use(_by_vertex)
    """Every edge has start[to] >= start[from] + weight - period * time."""
    cycle: list[Any]
    """The vertices of the cycle that forbids the period, or of one that forbids any less than a
    least period above 0."""
    edges: list[Any]
    """The edge that leaves each of those vertices."""
    is_least: bool = field(repr=False)
    """Whether no period was given."""
    _evidence: PathEvidence = field(compare=False, repr=False)

    def __bool__(self) -> bool:
        return self.status == Feasibility.FEASIBLE


def find_negative_cycle(
    graph: Graph, source: Any = None, weight: Weight = WEIGHT, **options: Unpack[Options]
) -> NegativeCycle | None:
    """A simple cycle whose total weight is below zero, or None if there is none.

    With a `source`, it is one that the source reaches. A float counts at its binary value, so every
    sign is exact. An edge of weight +inf is ignored. `solve` describes the other arguments; it
    ignores `solver` and `threads`, and raises RuntimeError if `progress` cancels it.

    It takes O(nm) time, and close to linear time in practice.
    """
    settings = settings_of(options)
    problem = problem_of(graph, "min_mean", weight, None, options)
    start = None if source is None else problem.table.vertex_of(source, "source")
    with problem.naming_edges():
        status, slots, _, total, nothing = _core.find_negative_cycle(problem.graph, start, settings)
    if status == Feasibility.CANCELLED:
        raise RuntimeError("the search for a negative cycle was cancelled")
    if status == Feasibility.FEASIBLE:
        return None
    value = _total_of(problem, slots, total)
    return NegativeCycle(
        value,
        problem.starts_of(slots),
        problem.edges_at(slots),
        float(value) if problem.table.product else None,
        source=source,
        _evidence=PathEvidence(problem.table.part(slots[:0]), total, value, nothing),
    )


def shortest_paths(
    graph: Graph, source: Any, weight: Weight = WEIGHT, **options: Unpack[Options]
) -> ShortestPaths:
    """The shortest paths from `source`, or a negative cycle that it reaches.

    Weights may be negative, and an edge of weight +inf is ignored. Paths are compared exactly, and
    for floats each distance is the float nearest to the exact one. `solve` describes the other
    arguments; it ignores `solver` and `threads`.

    It takes O(nm) time, and close to linear time in practice.
    """
    settings = settings_of(options)
    problem = problem_of(graph, "min_mean", weight, None, options)
    start = problem.table.vertex_of(source, "source")
    with problem.naming_edges():
        status, slots, tree, total, distances = _core.shortest_paths(problem.graph, start, settings)
    value = _total_of(problem, slots, total) if len(slots) else None
    return unfinished(
        ShortestPaths,
        status=Feasibility(status),
        source=source,
        value=value,
        cycle=problem.starts_of(slots),
        edges=problem.edges_at(slots),
        _evidence=PathEvidence(
            problem.table.part(problem.positions_at(tree)), total, value, distances
        ),
    )


def schedule(
    graph: Graph,
    period: Number | None = None,
    kind: ScheduleKind = "earliest",
    weight: Weight = WEIGHT,
    time: Time = TIME,
    **options: Unpack[Options],
) -> Schedule:
    """Start times with start[to] >= start[from] + weight - period * time on every edge.

    No period means the least that works, which is 0 or more; for floats it is rounded up. The
    graph need have no cycle. An edge of weight -inf is ignored. `kind` chooses the starts:

    - "earliest": the least that are all 0 or more;
    - "latest": the greatest that are all at most the largest earliest start;
    - "balanced": the least slack on a cycle is as large as it can be, then the next, and so on.

    For floats each start is the float nearest to the exact one. `solve` describes the other
    arguments. A given period takes O(nm) time, and close to linear time in practice.
    """
    settings = settings_of(options)
    if not isinstance(kind, str) or kind not in get_args(ScheduleKind):
        raise ValueError(f"kind is {brief(kind)}: expected {', '.join(get_args(ScheduleKind))}")
    table = read_graph(graph, "max_ratio", weight, time, options)
    given = None if period is None else weight_of(period, table, "the period")
    if given is not None and given < 0:
        raise ValueError(f"the period must be {int(table.product)} or more, not {brief(period)}")
    problem = problem_with(table, "max_ratio", given)
    with problem.naming_edges():
        name, slots, tree, exact, starts = _core.schedule(problem.graph, given, kind, settings)
    status = Feasibility(name)
    shown = problem.shown(exact) if given is not None or status == Feasibility.FEASIBLE else None
    if given is None and isinstance(shown, float) and not table.product:
        shown = enclose(exact)[2]
    return unfinished(
        Schedule,
        status=status,
        kind=kind,
        period=shown,
        cycle=problem.starts_of(slots),
        edges=problem.edges_at(slots),
        is_least=given is None,
        _evidence=PathEvidence(table.part(problem.positions_at(tree)), exact, shown, starts),
    )


def _total_of(problem: Problem, slots: Indices, total: Fraction) -> Value:
    if problem.table.product:
        return problem.products_along(slots, [len(slots)])[0]
    return problem.shown(total)

"""Every optimal cycle at once, and how far each edge is from being on one."""

import sys
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Unpack

import numpy as np

from . import _core
from ._column import Value
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._options import Objective, Options, Settings, count_of, settings_of
from ._problem import Problem, read_graph
from ._record import Record
from ._result import Outcome, Status
from ._table import Table


@dataclass(frozen=True, repr=False)
class CriticalComponent(Record):
    """A strongly connected part of the critical graph."""

    nodes: list[Any]
    edges: list[Any]
    cyclicity: int
    """The greatest common divisor of the lengths of its cycles."""


class _Analysis:
    """What later questions need. Its pickle holds the graph, and solves it again when asked."""

    def __init__(self, table: Table, objective: Objective, settings: Settings, limit: int) -> None:
        self.table, self.objective, self.max_cycles = table, objective, limit
        self.settings: Settings = (*settings[:2], None)
        self.solved = self._solve(settings)

    @cached_property
    def solved(self) -> tuple[Problem, _core.Critical]:
        return self._solve(self.settings)

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "solved"}

    def _solve(self, settings: Settings) -> tuple[Problem, _core.Critical]:
        problem = Problem(self.table, self.objective)
        with problem.naming_edges():
            return problem, _core.Critical(problem.graph, problem.goal, settings)


@dataclass(frozen=True, repr=False)
class CriticalGraph(Outcome):
    """The vertices and edges that lie on an optimal cycle. It keeps a copy of the graph."""

    value: Value | None
    """The optimum, if there is one."""
    components: list[CriticalComponent]
    """If unbounded, the only one is a cycle that makes it so."""
    _analysis: _Analysis = field(compare=False, repr=False)

    @property
    def nodes(self) -> list[Any]:
        """Those of all components."""
        return [node for component in self.components for node in component.nodes]

    @property
    def edges(self) -> list[Any]:
        """Those of all components."""
        return [edge for component in self.components for edge in component.edges]

    @cached_property
    def cycles(self) -> list[list[Any]]:
        """At most `max_cycles` distinct simple optimal cycles, each as its vertices.

        They are listed on first use, in O(n + m) time each.
        """
        return self._listed[0]

    @cached_property
    def cycle_edges(self) -> list[list[Any]]:
        """The same cycles as edges, which tells parallel edges apart."""
        return self._listed[1]

    @cached_property
    def has_all_cycles(self) -> bool:
        """Whether `cycles` lists every optimal cycle."""
        return self._listed[2]

    @cached_property
    def slacks(self) -> dict[Any, Value]:
        """`slack` for every edge that has one."""
        if not self:
            return {}
        problem, found = self._analysis.solved
        slots = np.arange(len(problem.stored.weights), dtype=np.uint32)
        pairs = zip(problem.edges_at(slots), found.slacks(slots).tolist(None), strict=True)
        return {edge: slack for edge, slack in pairs if slack is not None}

    def slack(self, edge: Any) -> Value | None:
        """How far the edge's weight may improve before it breaks the potentials' inequality.

        All edges may use their slacks at once, and the optimum stays. It is None unless the status
        is optimal, and for an edge that is ignored. It takes O(1) time.
        """
        if (slot := self._slot_of(edge)) is None:
            return None
        [slack] = self._analysis.solved[1].slacks(np.array([slot], np.uint32)).tolist(None)
        room: Value | None = slack
        return room

    def margin(self, edge: Any) -> Value | None:
        """How far this one weight may improve before the optimum changes.

        To improve is to rise for a maximum, and to fall for a minimum. It is None for an edge on no
        cycle, and where `slack` is. It takes one run of Dijkstra's algorithm.
        """
        if (slot := self._slot_of(edge)) is None:
            return None
        return self._analysis.solved[1].margin(slot, self._analysis.settings)

    def _slot_of(self, edge: Any) -> int | None:
        [position] = self._analysis.table.positions_of([edge])
        return self._analysis.solved[0].slot_of(position) if self else None

    @cached_property
    def _listed(self) -> tuple[list[list[Any]], list[list[Any]], bool]:
        if not self:
            return [], [], True
        problem, found = self._analysis.solved
        cycles, complete = found.cycles(self._analysis.max_cycles, self._analysis.settings)
        return list(map(problem.starts_of, cycles)), list(map(problem.edges_at, cycles)), complete


def critical_graph(
    graph: Graph,
    objective: Objective = "max_mean",
    weight: Weight = WEIGHT,
    time: Time = TIME,
    *,
    max_cycles: int = 100,
    **options: Unpack[Options],
) -> CriticalGraph:
    """All that lies on an optimal cycle, and each edge's slack and margin.

    Optimal cycles can be exponentially many, so no more than `max_cycles` are listed. Floats count
    at their binary values, so 0.1 + 0.2 does not tie with 0.3; Decimals do. `solve` describes the
    other arguments. It takes one solve, and O(n + m log m) time more.
    """
    settings = settings_of(options)
    limit = min(count_of(max_cycles, "max_cycles"), sys.maxsize)
    table = read_graph(graph, objective, weight, time, options).copy()
    analysis = _Analysis(table, objective, settings, limit)
    problem, found = analysis.solved
    status, value, parts = found.summary()
    components = [
        CriticalComponent(table.nodes_at(vertices), problem.edges_at(slots), cyclicity)
        for vertices, slots, cyclicity in parts
    ]
    return CriticalGraph(Status(status), objective, value, components, analysis)

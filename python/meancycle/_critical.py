"""Every optimal cycle at once."""

import sys
from dataclasses import dataclass
from typing import Any, Unpack

from . import _core
from ._numbers import Value
from ._options import Objective, Options, count_of, settings_of
from ._problem import Problem, table_of
from ._read import Graph, Time, Weight
from ._result import Outcome, Status
from ._text import Record


@dataclass(frozen=True, repr=False)
class CriticalComponent(Record):
    """A strongly connected part of the critical graph."""

    nodes: list[Any]
    edges: list[Any]
    cyclicity: int
    """The greatest common divisor of the lengths of its cycles."""


@dataclass(frozen=True, repr=False)
class CriticalGraph(Outcome):
    """The nodes and edges that lie on an optimal cycle."""

    value: Value | None
    """The optimum, if there is one."""
    components: list[CriticalComponent]
    """If unbounded, the only one is a winning cycle that takes no time."""
    cycles: list[list[Any]]
    """Distinct simple optimal cycles, each as its nodes; at most `max_cycles` of them."""
    cycle_edges: list[list[Any]]
    """The same cycles as edges, which tells parallel edges apart."""
    has_all_cycles: bool

    @property
    def nodes(self) -> list[Any]:
        """Those of all components."""
        return [node for component in self.components for node in component.nodes]

    @property
    def edges(self) -> list[Any]:
        """Those of all components."""
        return [edge for component in self.components for edge in component.edges]


def critical_graph(
    graph: Graph,
    objective: Objective = "max_mean",
    weight: Weight = "weight",
    time: Time = "time",
    *,
    max_cycles: int = 100,
    **options: Unpack[Options],
) -> CriticalGraph:
    """All that lies on an optimal cycle. `solve` describes the arguments.

    Optimal cycles can be exponentially many, so no more than `max_cycles` are listed.
    Floats count at their binary values, so 0.1 + 0.2 does not tie with 0.3; Decimals do.
    """
    settings = settings_of(options)
    limit = min(count_of(max_cycles, "max_cycles"), sys.maxsize)
    problem = Problem(table_of(graph, objective, weight, time), objective)
    with problem.naming_edges():
        status, value, parts, cycles, complete = _core.critical_graph(
            problem.graph, problem.goal, settings, limit
        )
    components = [
        CriticalComponent(problem.table.nodes_at(vertices), problem.edges_at(slots), cyclicity)
        for vertices, slots, cyclicity in parts
    ]
    return CriticalGraph(
        Status(status),
        objective,
        value,
        components,
        cycles=[problem.starts_of(slots) for slots in cycles],
        cycle_edges=[problem.edges_at(slots) for slots in cycles],
        has_all_cycles=complete,
    )

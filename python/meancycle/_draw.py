"""Draws a graph with an answer marked on it."""

import shutil
import subprocess
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Unpack

import numpy as np

from . import _core
from ._column import Column, Indices, is_float
from ._critical import CriticalGraph
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._input.request import Default
from ._iteration import Iteration
from ._options import GraphOptions, Objective, check_keywords
from ._paths import NegativeCycle, Schedule, ShortestPaths
from ._policy import DiscountedPolicy, Policy
from ._problem import no_edge_under, read_graph
from ._ranking import BestCycles
from ._result import Cycle, Result
from ._svg import Sketch
from ._table import Table
from ._text import brief

_SECONDS_FOR_GRAPHVIZ = 30


@dataclass(frozen=True, repr=False)
class Drawing:
    """A picture, which a notebook shows."""

    source: str
    """The picture in Graphviz's DOT language."""
    _sketch: Sketch = field(compare=False)

    def svg(self) -> str:
        """The picture as SVG: laid out by Graphviz if its `dot` is on the PATH, or on a circle."""
        if program := shutil.which("dot"):
            try:
                laid_out = subprocess.run(
                    [program, "-Tsvg"],
                    input=self.source,
                    capture_output=True,
                    encoding="utf-8",
                    check=True,
                    timeout=_SECONDS_FOR_GRAPHVIZ,
                )
                return laid_out.stdout
            except (OSError, subprocess.SubprocessError):
                pass
        return self._sketch.svg()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        return f"<Drawing: {self._sketch.title}>"


@dataclass
class _Marks:
    title: str
    objective: Objective
    red: list[Any] = field(default_factory=list)
    bold: list[Any] = field(default_factory=list)
    numbers: dict[Any, Any] = field(default_factory=dict)
    """To show after the vertices' names."""


def draw(
    graph: Graph,
    answer: Any = None,
    weight: Weight = WEIGHT,
    time: Time = TIME,
    **options: Unpack[GraphOptions],
) -> Drawing:
    """Draws a graph, with the cycles of `answer` in red and its policy or paths in bold.

    `answer` is a Result, Cycle, BestCycles, CriticalGraph, Policy, DiscountedPolicy, Iteration,
    ShortestPaths or Schedule. Give the keywords that the call which made it had. Of a large graph
    only the marked part and its neighbours are drawn, and the title says so.
    """
    check_keywords(options, GraphOptions)
    marks = _marks_of(answer, "max_mean" if isinstance(time, Default) else "max_ratio")
    table = read_graph(graph, marks.objective, weight, time, options)
    red, bold = (np.array(table.positions_of(e), np.int64) for e in (marks.red, marks.bold))
    hidden = np.flatnonzero(table.weights.among([*table.absent, no_edge_under(marks.objective)]))
    sketch = Sketch(marks.title, set(red.tolist()), set(bold.tolist()))

    def vertex_label(vertex: int) -> str:
        sketch.vertices[vertex] = _vertex_label(table, vertex, marks.numbers)
        return sketch.vertices[vertex]

    def edge_label(position: int) -> str:
        label = _written(table.weights, position)
        if table.times is not None:
            label += f" in {_written(table.times, position)}"
        sketch.edges[position] = int(table.sources[position]), int(table.targets[position]), label
        return label

    parts = (table.sources, table.targets, table.sources[red], red, bold, hidden)
    columns = [part.astype(np.uint32) for part in parts]
    source = _core.draw(marks.title, len(table.nodes), columns, vertex_label, edge_label)
    sketch.order = _in_order(table.sources[red])
    sketch.total = len(table.nodes)
    return Drawing(source, sketch)


def _in_order(vertices: Indices) -> list[int]:
    return list(dict.fromkeys(vertices.tolist()))


def _marks_of(answer: Any, objective: Objective) -> _Marks:
    match answer:
        case None:
            return _Marks("", objective)
        case Result() | CriticalGraph():
            outcome = _shown(answer.value) if answer else str(answer.status)
            return _Marks(f"{_words(answer.objective)}: {outcome}", answer.objective, answer.edges)
        case NegativeCycle():
            return _Marks(f"negative cycle: {_shown(answer.value)}", "min_mean", answer.edges)
        case Cycle():
            return _Marks(f"cycle: {_shown(answer.value)}", objective, answer.edges)
        case BestCycles():
            edges = [edge for cycle in answer.cycles for edge in cycle.edges]
            best = answer.cycles[0].edges if answer.cycles else []
            title = f"{len(answer.cycles)} cycles by {_words(answer.objective)} (bold: the best)"
            return _Marks(title, answer.objective, edges, best)
        case Policy() | DiscountedPolicy():
            name = "gain" if isinstance(answer, Policy) else "value"
            title = f"{_words(answer.objective)}: the policy, and each vertex's {name}"
            return _policy_marks(title, answer.objective, answer, getattr(answer, name))
        case Iteration():
            title = f"iteration {answer.number}: the policy, and each vertex's value"
            return _policy_marks(title, answer._problem.objective, answer, answer.values)
        case ShortestPaths():
            title = f"distances from {answer.source}" if answer else "negative cycle"
            return _Marks(
                title, "min_mean", answer.edges, list(answer.edge.values()), answer.distance
            )
        case Schedule():
            title = f"{answer.kind} starts" if answer else "no schedule"
            period = "" if answer.period is None else f" at period {_shown(answer.period)}"
            return _Marks(title + period, "max_ratio", answer.edges, numbers=answer.start)
    raise TypeError(f"expected a graph and then an answer to draw, not {brief(answer)}")


def _policy_marks(title: str, objective: Objective, policy: Any, numbers: dict[Any, Any]) -> _Marks:
    on_cycles: list[Any] = []
    reached_from: dict[Any, int] = {}
    for walk, node in enumerate(policy.next):
        while node in policy.next and node not in reached_from:
            reached_from[node] = walk
            node = policy.next[node]
        while reached_from.get(node) == walk:
            reached_from[node] = -1
            on_cycles.append(policy.edge[node])
            node = policy.next[node]
    return _Marks(title, objective, on_cycles, list(policy.edge.values()), numbers)


def _words(objective: Objective) -> str:
    return objective.replace("_", "imum ")


def _shown(number: Any) -> str:
    if isinstance(number, Fraction) and max(abs(number.numerator), number.denominator) >= 10**30:
        return brief(number)
    return f"{number:.12g}" if is_float(number) else str(number)


def _written(column: Column, position: int) -> str:
    """A weight or a time as the caller wrote it."""
    number = column.item(position)
    if column.unit != 1 and 10**60 % column.unit.denominator == 0:
        return _core.decimal_text(number)
    if column.holds_floats:
        return str(column.precision(number)).removesuffix(".0")
    return str(number)


def _vertex_label(table: Table, vertex: int, numbers: dict[Any, Any]) -> str:
    node = table.nodes[vertex]
    label = str(node).encode(errors="replace").decode()
    if table.vertex_weights is not None:
        label += f" ({_written(table.vertex_weights, vertex)})"
    return f"{label}: {_shown(numbers[node])}" if node in numbers else label
